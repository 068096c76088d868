//! `memset` and `memmove` for generated code. The C library has them in the processor's widest instructions.

/// # Safety
/// The bytes must lie within the map's array or the memory, as `passes/counted` bounds them.
pub unsafe extern "C" fn fill(to: *mut u8, byte: u32, length: usize) -> usize {
    // SAFETY: the caller has checked the bytes, and nothing else refers to them while generated code runs.
    unsafe { to.write_bytes(byte as u8, length) };
    length
}

/// # Safety
/// As for [`fill`], of both stretches. They may overlap.
pub unsafe extern "C" fn copy(to: *mut u8, from: *const u8, length: usize) -> usize {
    // SAFETY: the caller has checked both stretches, and nothing else refers to them while generated code runs.
    unsafe { to.copy_from(from, length) };
    length
}

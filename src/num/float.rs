//! The f64 operations that never fail and that Rust's `std` does not already spell.

/// The golden ratio.
pub const PHI: f64 = 1.618_033_988_749_895;

/// `a - b * floor(a / b)`, with each of its three roundings.
#[inline(always)]
pub fn modulo(a: f64, b: f64) -> f64 {
    // The test is off the path that waits for `a`, and `%2` is by far the most common use.
    let quotient = exact_reciprocal(b).map_or_else(|| a / b, |reciprocal| a * reciprocal);
    a - b * quotient.floor()
}

/// -1, 0 or 1. NaN and both zeros give 0.
pub fn sign(a: f64) -> f64 {
    f64::from(i8::from(a > 0.0) - i8::from(a < 0.0))
}

/// `a`, unless `b` is less. Unlike [`f64::min`], it keeps a NaN on the left.
#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// `a`, unless `b` is greater.
#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

/// A host can read the bits of a formula's result, so every NaN gives the same ones.
pub fn canonical(a: f64) -> f64 {
    // Chosen between bits, since a compiler may take one NaN for another.
    f64::from_bits(if a.is_nan() { f64::NAN.to_bits() } else { a.to_bits() })
}

/// A map key or a line number: cut toward zero, saturating, with NaN as 0.
#[inline(always)]
pub fn to_index(a: f64) -> i32 {
    a as i32
}

/// A signed 16-bit integer: cut toward zero, saturating, with NaN as 0.
pub fn to_word(a: f64) -> u16 {
    (a as i16).cast_unsigned()
}

/// Programs can read a single's bits, so every NaN gives the same ones.
#[inline(always)]
pub fn single_bits(a: f32) -> u32 {
    if a.is_nan() {
        std::hint::cold_path();
        return 0x7FC0_0000;
    }
    a.to_bits()
}

pub fn from_single(bits: u32) -> f64 {
    f64::from(f32::from_bits(bits))
}

/// The top 53 of 64 random bits, over 2⁵³.
pub fn from_random_bits(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

/// The exponent fields of a power of two and of its reciprocal add up to this.
const EXPONENT_SUM: u64 = 2046;

/// `1 / divisor` for a positive power of two. Multiplying by that always gives the same bits as dividing.
#[inline(always)]
pub fn exact_reciprocal(divisor: f64) -> Option<f64> {
    let exponent = exponent_of_power(divisor);
    (1..EXPONENT_SUM).contains(&exponent).then(|| f64::from_bits((EXPONENT_SUM - exponent) << 52))
}

/// Whether it is 1, 2, 4 and so on, and has an [`exact_reciprocal`].
#[inline(always)]
pub fn is_whole_power_of_two(divisor: f64) -> bool {
    (exponent_of_power(1.0)..EXPONENT_SUM).contains(&exponent_of_power(divisor))
}

/// The exponent field of a positive power of two. Any sign or fraction lands above it, and makes the result huge.
#[inline(always)]
fn exponent_of_power(number: f64) -> u64 {
    number.to_bits().rotate_right(52)
}

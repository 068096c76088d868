//! Where a run is, for another thread to see.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// The latest instruction that the run has marked. It marks each pause, each counted line, and each slow instruction.
#[derive(Clone, Debug, Default)]
pub struct Marker(Arc<AtomicU32>);

impl Marker {
    /// Is added to an instruction that machine code runs. No file has this many.
    pub const NATIVE: usize = 1 << 31;
    /// Stands for no instruction, while machine code is being made.
    pub const COMPILING: usize = Self::NATIVE - 1;

    #[inline(always)]
    pub fn set(&self, mark: usize) {
        self.0.store(mark as u32, Ordering::Relaxed);
    }

    pub fn get(&self) -> usize {
        self.0.load(Ordering::Relaxed) as usize
    }

    #[cfg(feature = "native")]
    pub fn as_ptr(&self) -> *mut u32 {
        self.0.as_ptr()
    }
}

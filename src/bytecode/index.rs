//! The indexes of instructions and of registers.

use std::marker::PhantomData;
use std::sync::Arc;

/// The index of an instruction.
pub type Pc = usize;

pub type Text = Arc<str>;

/// The number of a register that holds a `T`.
#[derive(Debug)]
pub struct Reg<T>(u32, PhantomData<fn() -> T>);

impl<T> Reg<T> {
    #[inline(always)]
    pub fn new(number: u32) -> Self {
        Self(number, PhantomData)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

// Not derived, which would ask the same of `T`.
impl<T> Copy for Reg<T> {}

impl<T> Clone for Reg<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for Reg<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

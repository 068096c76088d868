//! One bank of registers for each type, and an index type for each bank.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::{BankPlan, Draft};
use crate::num::ratio::Ratio;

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

#[derive(Debug, Default)]
pub struct Bank<T>(pub Vec<T>);

impl<T: Clone + Default> Bank<T> {
    fn reset(&mut self, plan: &BankPlan<T>) {
        self.0.clear();
        self.0.extend_from_slice(&plan.constants);
        self.0.extend_from_slice(&plan.variables);
        self.0.resize(plan.size(), T::default());
    }
}

impl<T> Index<Reg<T>> for Bank<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, register: Reg<T>) -> &T {
        &self.0[register.index()]
    }
}

impl<T> IndexMut<Reg<T>> for Bank<T> {
    #[inline(always)]
    fn index_mut(&mut self, register: Reg<T>) -> &mut T {
        &mut self.0[register.index()]
    }
}

#[derive(Debug, Default)]
pub struct Registers {
    pub floats: Bank<f64>,
    pub words: Bank<u16>,
    pub ratios: Bank<Ratio>,
    pub texts: Bank<Text>,
}

impl Registers {
    /// Gives every register the value that a run of `module` starts with.
    pub fn reset(&mut self, module: &Draft) {
        self.floats.reset(&module.floats);
        self.words.reset(&module.words);
        self.ratios.reset(&module.ratios);
        self.texts.reset(&module.texts);
    }
}

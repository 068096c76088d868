//! One bank of registers for each type.

use std::ops::{Index, IndexMut};

use super::{BankLayout, Draft, Reg, Text};
use crate::num::ratio::Ratio;

#[derive(Debug, Default)]
pub struct Bank<T>(pub Vec<T>);

impl<T: Clone + Default> Bank<T> {
    fn reset(&mut self, layout: &BankLayout<T>) {
        self.0.clear();
        self.0.extend_from_slice(&layout.constants);
        self.0.extend_from_slice(&layout.variables);
        self.0.resize(layout.size(), T::default());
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

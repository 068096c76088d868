//! The bytecode of a formula.

use std::ops::Range;

use super::Module;

/// A module that works on floats and words alone, and jumps only forward. So it needs none of a run's state, and no budget.
///
/// Its first float variables are its inputs, which it never writes, and it leaves its result in the next.
#[derive(Debug)]
pub struct Expression {
    pub module: Module,
    pub input_count: usize,
}

impl Expression {
    /// Their registers.
    pub fn inputs(&self) -> Range<usize> {
        let first = self.module.floats.constants.len();
        first..first + self.input_count
    }

    /// Its register.
    pub fn result(&self) -> u32 {
        self.inputs().end as u32
    }
}

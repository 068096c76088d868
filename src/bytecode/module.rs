//! A compiled program, as a file holds it.

use std::ops::Range;

use super::positions::Positions;
use super::{Pc, Reg, Text};
use crate::ir::{Array, Scope};
use crate::num::ratio::Ratio;
use crate::op::{Op, Slot, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub op: Op,
    /// What each one is, and how many there are, is up to [`Op::slots`]. The rest are 0.
    pub operands: [u32; 3],
}

impl Instruction {
    pub fn new(op: Op, operands: impl IntoIterator<Item = u32>) -> Self {
        let mut operands = operands.into_iter();
        Self { op, operands: std::array::from_fn(|_| operands.next().unwrap_or(0)) }
    }

    /// Each operand with its role.
    pub fn slots(self) -> impl Iterator<Item = (Slot, u32)> {
        self.op.slots().iter().copied().zip(self.operands)
    }

    /// A bit for each operand that reads the result of `previous`.
    #[inline]
    pub fn slots_fed_by(self, previous: Self) -> u8 {
        let Some(bank) = previous.op.result() else { return 0 };
        self.slots()
            .enumerate()
            .map(|(index, operand)| u8::from(operand == (Slot::In(bank), previous.operands[0])) << index)
            .sum()
    }

    /// Where a direct jump goes.
    #[inline]
    pub fn target(self) -> Option<Pc> {
        let slots = self.op.slots();
        (slots.last() == Some(&Slot::Target)).then(|| self.operands[slots.len() - 1] as Pc)
    }
}

/// A bank holds its constants, then its variables, then its temporaries, which start as zero.
/// Since a constant is a register like any other, no op needs a second form for a constant operand.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BankLayout<T> {
    pub constants: Vec<T>,
    pub variables: Vec<T>,
    pub temporaries: u32,
}

impl<T> BankLayout<T> {
    pub fn size(&self) -> usize {
        self.variable_range().end + self.temporaries as usize
    }

    pub fn variable_range(&self) -> Range<usize> {
        self.constants.len()..self.constants.len() + self.variables.len()
    }
}

/// A function. None is ever active twice at once, so each has registers of its own and a call moves no frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    pub name: String,
    pub parameters: Vec<String>,
    pub start: Pc,
    /// Its rational registers, which start with its parameters.
    pub ratios: Range<usize>,
}

impl Routine {
    #[cfg(feature = "native")]
    pub fn parameter_range(&self) -> Range<usize> {
        self.ratios.start..self.ratios.start + self.parameters.len()
    }
}

/// The register of a variable that has a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variable {
    Float(Reg<f64>),
    Word(Reg<u16>),
}

/// A module that has not been verified, and so cannot be run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    pub source_name: String,
    pub floats: BankLayout<f64>,
    pub words: BankLayout<u16>,
    pub ratios: BankLayout<Ratio>,
    pub texts: BankLayout<Text>,
    /// This many word variables, from the first, are saved and zeroed by each call by pointer.
    pub per_call_words: usize,
    /// Sorted by name.
    pub variables: Vec<(String, Variable)>,
    /// Sorted by name.
    pub arrays: Vec<Array>,
    pub scopes: Vec<Scope<Reg<f64>>>,
    /// A run starts in the last.
    pub routines: Vec<Routine>,
    pub code: Vec<Instruction>,
    pub jump_table: Vec<u32>,
    pub positions: Positions,
}

impl Draft {
    /// A bank's variables, whose start is the number of its constants, and its whole size.
    pub fn bank(&self, bank: Type) -> (Range<usize>, usize) {
        match bank {
            Type::Float => (self.floats.variable_range(), self.floats.size()),
            Type::Word => (self.words.variable_range(), self.words.size()),
            Type::Ratio => (self.ratios.variable_range(), self.ratios.size()),
            Type::Text => (self.texts.variable_range(), self.texts.size()),
        }
    }

    pub fn variable(&self, name: &str) -> Option<Variable> {
        let index = self.variables.binary_search_by(|(other, _)| other.as_str().cmp(name)).ok()?;
        Some(self.variables[index].1)
    }

    pub fn array(&self, name: &str) -> Option<&[Text]> {
        let index = self.arrays.binary_search_by(|array| array.name.as_str().cmp(name)).ok()?;
        Some(&self.arrays[index].elements)
    }

    /// Whether the function that a run starts in has a result.
    pub fn returns_value(&self) -> bool {
        let start = self.routines.last().map_or(0, |entry| entry.start);
        self.code.iter().skip(start).any(|instruction| instruction.op == Op::ReturnRatio)
    }

    pub fn per_call_range(&self) -> Range<usize> {
        let first = self.words.constants.len();
        first..first + self.per_call_words
    }
}

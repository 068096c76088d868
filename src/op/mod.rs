//! The instruction set. One table gives each op's number, operands and meaning; the IR, the folder,
//! the encoder, the verifier, the disassembler and the interpreter all work from it.

mod meaning;
mod table;

use std::fmt;

pub use meaning::{Effect, Meaning, Slot, Type};
pub use table::{FIRST_POINTER, Op};

/// Worked out while compiling mvm, since every pass asks for these for every instruction.
static SIGNATURES: [(Effect, &[Slot]); 256] = {
    let mut signatures: [(Effect, &[Slot]); 256] = [(Effect::Pure, &[]); 256];
    let mut index = 0;
    while index < Op::ALL.len() {
        signatures[Op::ALL[index] as usize] = Op::ALL[index].meaning().signature();
        index += 1;
    }
    signatures
};

impl Op {
    #[inline]
    pub fn effect(self) -> Effect {
        SIGNATURES[self as usize].0
    }

    #[inline]
    pub fn slots(self) -> &'static [Slot] {
        SIGNATURES[self as usize].1
    }

    #[inline]
    pub fn result(self) -> Option<Type> {
        match self.slots().first() {
            Some(&Slot::Out(result)) => Some(result),
            _ => None,
        }
    }

    /// The first version of the `.mbc` format that has it.
    pub fn format_version(self) -> u16 {
        if self <= Self::RequireSet { 1 } else { 2 }
    }

    /// Whether its two inputs may change places. The bits of a NaN may then differ, but no program can see them.
    pub fn commutes(self) -> bool {
        use Op::{
            FloatAdd, FloatEqual, FloatMultiply, WordAdd, WordAnd, WordCarry, WordEqual, WordMultiply,
            WordMultiplyHigh, WordOr, WordXor,
        };
        matches!(
            self,
            FloatAdd
                | FloatMultiply
                | FloatEqual
                | WordAdd
                | WordCarry
                | WordMultiply
                | WordMultiplyHigh
                | WordAnd
                | WordOr
                | WordXor
                | WordEqual
        )
    }

    /// The index of the first slot after the result.
    pub const fn first_input(self) -> usize {
        matches!(self.meaning().signature().1.first(), Some(Slot::Out(_))) as usize
    }

    /// The index of the last slot, for an op that has any.
    pub fn last_slot(self) -> usize {
        self.slots().len() - 1
    }

    /// The slots after the result.
    #[inline]
    pub fn inputs(self) -> &'static [Slot] {
        &self.slots()[usize::from(self.result().is_some())..]
    }
}

/// In snake case, as listings show it.
impl fmt::Display for Op {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = String::new();
        for letter in format!("{self:?}").chars() {
            if letter.is_ascii_uppercase() && !name.is_empty() {
                name.push('_');
            }
            name.push(letter.to_ascii_lowercase());
        }
        out.pad(&name)
    }
}

//! The instruction set. One table gives each op's number, operands, meaning and properties; the IR, the folder,
//! the encoder, the verifier, the disassembler and the interpreter all work from it.

mod meaning;
mod properties;
mod table;

use std::fmt;

pub use meaning::{Effect, Meaning, Slot, Type};
pub use properties::Properties;
pub(crate) use table::with_op_names;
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
        1 + u16::from(self > Self::RequireSet) + u16::from(self > Self::RangeIndex)
    }

    #[inline]
    pub fn commutes(self) -> bool {
        self.properties().commutes
    }

    /// Whether machine code must ask the interpreter to carry it out. It is for ops that go on to the next instruction.
    #[cfg(feature = "native")]
    pub fn needs_interpreter(self) -> bool {
        matches!(self.meaning(), Meaning::Stateful(..)) && !self.properties().is_native
    }

    /// Whether it reads or writes a register of that bank.
    #[cfg(feature = "native")]
    pub fn uses(self, bank: Type) -> bool {
        self.slots().iter().any(|&slot| slot == Slot::In(bank) || slot == Slot::Out(bank))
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

//! Choosing the registers that a region keeps out of their banks.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::region::Region;
use crate::bytecode::Module;
use crate::op::{Slot, Type};

/// The rest stay in their banks.
pub const MAX_HELD: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Register {
    Float(u32),
    Word(u32),
}

impl Register {
    /// The float or word register that an operand names, if it names one.
    pub fn of((slot, number): (Slot, u32)) -> Option<Self> {
        match slot {
            Slot::In(Type::Float) | Slot::Out(Type::Float) => Some(Self::Float(number)),
            Slot::In(Type::Word) | Slot::Out(Type::Word) => Some(Self::Word(number)),
            _ => None,
        }
    }

    pub fn parts(self) -> (Type, usize) {
        match self {
            Self::Float(number) => (Type::Float, number as usize),
            Self::Word(number) => (Type::Word, number as usize),
        }
    }

    pub fn is_variable(self, module: &Module) -> bool {
        let (bank, number) = self.parts();
        module.bank(bank).0.contains(&number)
    }

    fn is_constant(self, module: &Module) -> bool {
        let (bank, number) = self.parts();
        number < module.bank(bank).0.start
    }
}

#[derive(Clone, Copy)]
pub struct Held {
    pub register: Register,
    pub is_written: bool,
}

/// The registers that the region uses most, other than constants.
pub fn most_used(module: &Module, region: &Region) -> Vec<Held> {
    let mut uses: FxHashMap<Register, (usize, bool)> = FxHashMap::default();
    for operand @ (slot, _) in region.instructions.iter().flat_map(|&pc| module.code[pc].slots()) {
        if let Some(register) = Register::of(operand).filter(|register| !register.is_constant(module)) {
            let is_per_call = matches!(register.parts(), (Type::Word, at) if module.per_call_range().contains(&at));
            let (count, is_written) = uses.entry(register).or_default();
            *count += 1;
            *is_written |= matches!(slot, Slot::Out(_)) || is_per_call;
        }
    }
    let mut uses: Vec<_> = uses.into_iter().collect();
    uses.sort_by_key(|&(register, (count, _))| (Reverse(count), register));
    uses.into_iter().take(MAX_HELD).map(|(register, (_, is_written))| Held { register, is_written }).collect()
}

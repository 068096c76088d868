//! What lowering works from.

use crate::bytecode::{Module, Pc};
use crate::native::ir::Location;
use crate::native::profile::{Keys, Profile, Speculation};
use crate::native::region::{Node, Region};
use crate::op::{Slot, Type};

/// Whether code counts its steps. A run that no limit could stop gets code that does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metering {
    On,
    Off,
}

/// When the host may look at a program's variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    /// After a failure, one that would have been overwritten may hold an older value.
    #[default]
    AtEnd,
    AtAnyStop,
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub module: &'a Module,
    pub region: &'a Region,
    pub profile: &'a Profile,
    pub metering: Metering,
    pub visibility: Visibility,
    /// What the word registers hold at the region's entry, this time.
    pub words: &'a [u16],
}

impl Input<'_> {
    /// An operand's place in its bank. `None` for a constant, and for what is no float or word.
    pub fn register(&self, (slot, register): (Slot, u32)) -> Option<Location> {
        let (Slot::In(bank) | Slot::Out(bank)) = slot else { return None };
        match bank {
            _ if (register as usize) < self.module.bank(bank).0.start => None,
            Type::Float => Some(Location::Float(register)),
            Type::Word => Some(Location::Word(register)),
            Type::Ratio | Type::Text => None,
        }
    }

    /// Likewise, but an inlined call has per-call words of its own.
    pub fn location(&self, node: &Node, operand: (Slot, u32)) -> Option<Location> {
        let per_call = self.module.per_call_range();
        match (self.register(operand)?, node.frames.len().checked_sub(1)) {
            (Location::Word(register), Some(depth)) if per_call.contains(&(register as usize)) => {
                Some(Location::Local { depth: depth as u8, word: (register as usize - per_call.start) as u8 })
            }
            (location, _) => Some(location),
        }
    }

    pub fn per_call_words(&self) -> impl Iterator<Item = Location> + use<> {
        self.module.per_call_range().map(|register| Location::Word(register as u32))
    }

    /// The keys that the access at `pc` should be ready for.
    pub fn keys(&self, pc: Pc) -> Keys {
        let site = self.profile.site(pc);
        if site.speculation() == Speculation::Full { site.keys } else { Keys::Anywhere }
    }

    pub fn is_variable(&self, location: Location) -> bool {
        match location {
            Location::Float(register) => self.module.floats.variable_range().contains(&(register as usize)),
            Location::Word(register) => self.module.words.variable_range().contains(&(register as usize)),
            _ => false,
        }
    }

    pub fn is_temporary(&self, location: Location) -> bool {
        matches!(location, Location::Float(_) | Location::Word(_)) && !self.is_variable(location)
    }
}

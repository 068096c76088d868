//! What lowering works from.

use super::accesses::{self, Accesses};
use crate::bytecode::{Module, Pc};
use crate::native::ir::Location;
use crate::native::profile::{Keys, Profile, Speculation};
use crate::native::region::{Node, Region};
use crate::op::Slot;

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
    pub fn accesses(&self, node: &Node) -> Accesses {
        Accesses::of(self.module, self.module.code[node.pc], node.frames.len())
    }

    pub fn location(&self, node: &Node, operand: (Slot, u32)) -> Option<Location> {
        accesses::location(self.module, operand, node.frames.len())
    }

    pub fn per_call_words(&self) -> impl Iterator<Item = Location> + use<> {
        self.module.per_call_range().map(|register| Location::Word(register as u32))
    }

    /// The keys that the access at `pc` should be ready for.
    pub fn keys(&self, pc: Pc) -> Keys {
        let site = self.profile.site(pc);
        if site.speculation() == Speculation::Full { site.keys } else { Keys::Anywhere }
    }

    pub fn is_temporary(&self, location: Location) -> bool {
        matches!(location, Location::Float(_) | Location::Word(_)) && !accesses::is_variable(self.module, location)
    }
}

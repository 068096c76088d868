//! What lowering works from.

use std::sync::OnceLock;

use super::accesses::{self, Accesses, parts};
use super::temporaries::Strays;
use crate::bytecode::{Module, Pc};
use crate::native::feedback::{Feedback, Keys, Speculation};
use crate::native::flow::BlockId;
use crate::native::ir::Location;
use crate::native::region::{Action, Check, Edge, Linkage, Node, Region};
use crate::op::{Op, Slot};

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
    pub feedback: &'a Feedback,
    pub metering: Metering,
    pub visibility: Visibility,
    /// It is worked out for the first region that asks.
    pub strays: &'a OnceLock<Strays>,
    /// What the word registers hold at the region's entry, this time.
    pub words: &'a [u16],
}

impl Input<'_> {
    /// What the interpreter does in running the node's instruction.
    pub fn accesses(&self, node: &Node) -> Accesses {
        Accesses::of(self.module, self.module.code[node.pc], node.frames.len())
    }

    /// The instruction's accesses as far as the node's own code makes them.
    pub fn accesses_of_code(&self, node: &Node) -> Accesses {
        let mut accesses = match node.action {
            Action::Leave | Action::Jump => return Accesses::default(),
            _ => self.accesses(node),
        };
        let rounds = |deeper: usize| Location::Rounds((node.frames.len() + deeper) as u8);
        match node.action {
            // The result is written by the edge that ends the iteration.
            Action::Check(Check::Begins) => accesses.writes = vec![rounds(1)],
            Action::Check(Check::HasMoved { state }) => accesses.reads.extend(parts(self.module, state)),
            Action::Check(Check::HasRoundsLeft) => {
                accesses.reads.push(rounds(0));
                accesses.writes.push(rounds(0));
            }
            _ if self.module.code[node.pc].op == Op::Return => accesses.reads.push(Location::StackUsed),
            _ => {}
        }
        accesses
    }

    pub fn accesses_of_edge(&self, node: &Node, edge: &Edge) -> Accesses {
        let mut accesses = Accesses::default();
        let Accesses { reads, writes, .. } = &mut accesses;
        writes.extend((edge.to == BlockId::default()).then_some(Location::Rounds(0)));
        writes.extend((edge.is_step && self.metering == Metering::On).then_some(Location::Fuel));
        match edge.linkage {
            Linkage::None => {}
            Linkage::Inline => reads.push(Location::StackUsed),
            Linkage::Push | Linkage::Pop => {
                reads.extend(self.per_call_words());
                writes.extend(self.per_call_words().chain([Location::StackUsed]));
            }
            Linkage::Pass { to, from } => {
                reads.extend(parts(self.module, from));
                writes.extend(parts(self.module, to));
            }
            Linkage::Extrapolate { terms, .. } => {
                reads.extend(terms.into_iter().flat_map(|term| parts(self.module, term)));
                reads.push(Location::Rounds(node.frames.len() as u8));
                writes.extend(parts(self.module, terms[0]));
            }
        }
        accesses
    }

    pub fn location(&self, node: &Node, operand: (Slot, u32)) -> Option<Location> {
        accesses::location(self.module, operand, node.frames.len())
    }

    pub fn per_call_words(&self) -> impl Iterator<Item = Location> + use<> {
        self.module.per_call_range().map(|register| Location::Word(register as u32))
    }

    /// The keys that the access at `pc` should be ready for.
    pub fn keys(&self, pc: Pc) -> Keys {
        let site = self.feedback.site(pc);
        if site.speculation() == Speculation::Full { site.keys } else { Keys::Anywhere }
    }

    pub fn is_temporary(&self, location: Location) -> bool {
        matches!(location, Location::Float(_) | Location::Word(_)) && !accesses::is_variable(self.module, location)
    }
}

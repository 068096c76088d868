//! What tells one node of an instruction from another. Calls are inlined by giving each context its own nodes.

use super::graph::Linkage;
use crate::bytecode::Pc;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// The inlined calls that are under way, the outermost first.
    pub calls: Vec<Call>,
    /// A link register, and the constant register that it has been given.
    pub link: Option<(u32, u32)>,
    /// The return of an iterated function takes two nodes, since it asks two questions.
    pub progress: Progress,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub start: Pc,
    pub resume: Pc,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Once,
    Iterated,
    /// The two calls that reveal an affine function.
    FirstProbe,
    SecondProbe,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Progress {
    #[default]
    Unknown,
    Moved,
    /// The region's own iteration is at a fixed point.
    Settled,
}

/// An edge, before its node has a number.
pub struct Successor {
    pub pc: Pc,
    pub context: Context,
    pub is_step: bool,
    pub linkage: Linkage,
}

impl Context {
    /// Goes on at `pc`, with no step and no change to the calls.
    pub fn at(self, pc: Pc) -> Successor {
        Successor { pc, context: self, is_step: false, linkage: Linkage::None }
    }

    /// A direct jump is a step if it leads backward.
    pub fn jump(self, from: Pc, to: Pc) -> Successor {
        Successor { is_step: to <= from, ..self.at(to) }
    }
}

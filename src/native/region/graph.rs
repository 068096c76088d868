//! A region: the control-flow graph that one piece of machine code covers, with one instruction to a node.

use crate::bytecode::Pc;
use crate::native::flow::{BlockId, Flow};

/// An instruction has a node for each context in which it runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub pc: Pc,
    /// Where the inlined calls around it return to, the outermost first.
    pub frames: Vec<Pc>,
    /// A link register, and the constant register whose value it is known to hold.
    pub link: Option<(u32, u32)>,
    pub action: Action,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// It has machine code of its own, and one edge.
    Compute,
    /// The host runs it. It has one edge.
    Interpret,
    /// A jump whose target is known, which is its one edge.
    Jump,
    /// Its first edge is taken if it jumps, and else its second.
    Branch,
    /// Each edge is for one of these entries of the jump table, or for a return to one of these instructions.
    Switch(Vec<u32>),
    /// Its first edge is taken if an iteration goes on, and else its second.
    Check(Check),
    /// The interpreter takes over here.
    Leave,
}

/// What decides whether an iteration of a function goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// At the call: its count is positive.
    Begins,
    /// At a return: the result differs from what this register holds.
    HasMoved { state: u32 },
    /// At a return: the count has not run out.
    HasRoundsLeft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: BlockId,
    /// Whether it costs fuel.
    pub is_step: bool,
    pub linkage: Linkage,
}

/// What an edge does to the calls that are under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    None,
    /// It starts a call that has no frame on the stack. The end of one takes no work.
    Inline,
    Push,
    Pop,
    /// It passes a rational into an inlined function or out of one, from register to register.
    Pass {
        to: u32,
        from: u32,
    },
    /// It ends the affine iteration at `call` from its first three terms, which it replaces the first of by the result.
    Extrapolate {
        call: Pc,
        terms: [u32; 3],
    },
}

/// What a region's outermost cycle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// The interpreter can take over in front of any instruction.
    Loop,
    /// Of this function. It is pure, so the interpreter takes over by running the unfinished round again.
    Iteration(u32),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Region {
    /// The first is the entry.
    pub nodes: Vec<Node>,
    pub repetition: Repetition,
}

impl Region {
    pub fn entry(&self) -> Pc {
        self.nodes[0].pc
    }

    /// The instructions that it runs, once for each node.
    pub fn instructions(&self) -> impl Iterator<Item = Pc> {
        self.nodes.iter().filter(|node| node.action != Action::Leave).map(|node| node.pc)
    }

    pub fn flow(&self) -> Flow {
        let successors = |node: &Node| node.edges.iter().map(|edge| edge.to).collect();
        Flow::new(&self.nodes.iter().map(successors).collect::<Vec<_>>())
    }

    /// Leaves to the interpreter whatever cannot come back to the entry, and so would run only once.
    pub fn keep_cycles(&mut self) {
        let mut comes_back = vec![false; self.nodes.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Most edges lead to later nodes, so few sweeps are needed.
            for (index, node) in self.nodes.iter().enumerate().rev() {
                if !comes_back[index] && node.edges.iter().any(|edge| edge.to.index() == 0 || comes_back[edge.to]) {
                    (comes_back[index], has_changed) = (true, true);
                }
            }
        }
        for (node, _) in self.nodes.iter_mut().zip(comes_back).filter(|(_, comes_back)| !comes_back) {
            (node.action, node.edges) = (Action::Leave, Vec::new());
        }
    }
}

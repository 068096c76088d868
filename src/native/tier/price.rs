//! What compiling takes, in the account's units of work.

use crate::bytecode::Module;
use crate::native::region::{Action, Node, Region};
use crate::op::Effect;

/// Compiling anything at all, and each byte of machine code that comes of it.
pub const OVERHEAD: u64 = 1_000_000;
const PER_BYTE: u64 = 1400;
/// No loop is compiled on less, however small it is.
const MIN_EVIDENCE: u64 = 250_000;

/// What it takes for a region to be compiled.
#[derive(Clone, Copy)]
pub struct Price {
    /// The work of compiling it.
    pub cost: u64,
    /// The work that the run must have done in it, outside machine code.
    pub evidence: u64,
}

impl Price {
    /// New code is a bet that the run goes on, and the less it can gain, the longer it waits: if `compiled` of its
    /// instructions have code already, as inner loops, or if the loop has had `earlier` versions and may need more.
    pub fn of(module: &Module, region: &Region, compiled: usize, earlier: u32) -> Self {
        let (cost, nodes) = (estimate(module, region), region.instructions().count() as u64);
        let evidence = ((cost / 32) << earlier.min(4)) + cost * compiled as u64 / nodes / 3;
        Self { cost, evidence: evidence.max(MIN_EVIDENCE) }
    }
}

/// The work of compiling a region. Allocating registers grows faster than the code, and most with its branches.
/// The factors are fitted to timings, most of which lie within a half of the result.
pub fn estimate(module: &Module, region: &Region) -> u64 {
    let of_node = |node: &Node| {
        let op = module.code[node.pc].op;
        let guarded = u64::from(op.effect() == Effect::Fails) + u64::from(op.properties().divides);
        if node.action == Action::Leave { 0 } else { 28_000 + 70_000 * guarded }
    };
    let forks: u64 = region.nodes.iter().map(|node| node.edges.len().saturating_sub(1) as u64).sum();
    let nodes: u64 = region.nodes.iter().map(of_node).sum();
    OVERHEAD + nodes + forks * (60_000 + 30 * region.nodes.len() as u64)
}

/// The work that has gone into so many bytes of machine code, which tell it better than any region does.
pub fn bill(bytes: usize) -> u64 {
    OVERHEAD + PER_BYTE * bytes as u64
}

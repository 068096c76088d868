//! What compiling takes, in the account's units of work.

use rustc_hash::FxHashSet;

use crate::bytecode::{Module, Pc};
use crate::native::feedback::{Feedback, Seen};
use crate::native::region::Region;
use crate::op::{Effect, Op, Type};

/// Compiling anything at all, and each byte of machine code that comes of it.
pub const OVERHEAD: u64 = 1_000_000;
const PER_BYTE: u64 = 1400;
/// With more float registers than this, many stay in memory, and so cannot be held as integers.
const CROWD: usize = 56;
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
    pub fn of(module: &Module, feedback: &Feedback, region: &Region, compiled: usize, earlier: u32) -> Self {
        let (cost, nodes) = (estimate(module, feedback, region), region.instructions().count() as u64);
        let evidence = ((cost / 32) << earlier.min(4)) + cost * compiled as u64 / nodes / 3;
        Self { cost, evidence: evidence.max(MIN_EVIDENCE) }
    }
}

/// The work of compiling a region. Allocating registers grows faster than the code, and most with its branches.
/// The factors are fitted to timings, most of which lie within a half of the result.
pub fn estimate(module: &Module, feedback: &Feedback, region: &Region) -> u64 {
    let results = region.instructions().map(|pc| module.code[pc]).filter(|it| it.op.result() == Some(Type::Float));
    let is_crowded = results.map(|it| it.operands[0]).collect::<FxHashSet<u32>>().len() > CROWD;
    let of_instruction = |pc: Pc| match module.code[pc].op {
        // A rounding has paths of its own, unless its number is held as an integer.
        Op::PrintedValue | Op::PrintedNumber if is_crowded => 500_000,
        Op::PrintedValue | Op::PrintedNumber if feedback.site(pc).result == Seen::Anything => 300_000,
        op if op.properties().divides => 100_000,
        op if op.effect() == Effect::Fails => 70_000,
        _ => 28_000,
    };
    let forks: u64 = region.nodes.iter().map(|node| node.edges.len().saturating_sub(1) as u64).sum();
    let nodes: u64 = region.instructions().map(of_instruction).sum();
    OVERHEAD + nodes + forks * (70_000 + 30 * region.nodes.len() as u64)
}

/// The work that has gone into so many bytes of machine code, which tell it better than any region does.
pub fn bill(bytes: usize) -> u64 {
    OVERHEAD + PER_BYTE * bytes as u64
}

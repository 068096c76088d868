//! The form that the fast loop runs, built when a module is loaded.
//!
//! Fusing rewrites nothing. Every instruction stays at its index with its verified operands, and only gains a handler:
//! the one that runs the longest sequence starting there. So a jump into the middle of a sequence needs no care,
//! and the interpreter, native code and the position table all agree on what an index means.

use super::handlers::{Handler, SEQUENCES};
use crate::bytecode::Module;
use crate::num::ratio::Ratio;
use crate::op::{Effect, Op};

/// An instruction with its handler.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fused {
    pub handler: Handler,
    /// What taking its jump costs: 1 if that leads backward, else 0.
    pub steps: u8,
    pub operands: [u32; 3],
}

#[derive(Debug)]
pub struct Executable {
    pub module: Module,
    pub(super) code: Vec<Fused>,
    pub(super) writes_memory: bool,
    /// The most work that one step can be, before any large value is made.
    pub(super) step_weight: usize,
}

impl Executable {
    pub fn new(module: Module) -> Self {
        let mut code = Vec::with_capacity(module.code.len());
        let mut writes_memory = false;
        // The next eight ops, the first in the lowest byte, so that matching a sequence is one masked comparison.
        let mut window = u64::MAX;
        for (pc, instruction) in module.code.iter().enumerate().rev() {
            window = window << 8 | instruction.op as u64;
            let (first, end) = PATTERNS_BY_OP[instruction.op as usize];
            let pattern =
                PATTERNS[first.into()..end.into()].iter().find(|pattern| window & pattern.mask == pattern.ops);
            let steps = instruction.target().is_some_and(|target| target <= pc).into();
            code.push(Fused {
                handler: pattern.map_or(Handler::General, |pattern| pattern.handler),
                steps,
                operands: instruction.operands,
            });
            writes_memory |= instruction.op.effect() == Effect::Stores && instruction.op != Op::StoreMap;
        }
        code.reverse();
        let constant_sizes = module
            .ratios
            .constants
            .iter()
            .map(Ratio::heap_share)
            .chain(module.texts.constants.iter().map(|text| text.len()));
        let step_weight = code.len() + constant_sizes.sum::<usize>();
        Self { module, code, writes_memory, step_weight }
    }
}

#[derive(Clone, Copy)]
struct Pattern {
    ops: u64,
    mask: u64,
    handler: Handler,
}

/// The sequences by their first op, and then longest first.
static PATTERNS: [Pattern; SEQUENCES.len()] = index_sequences().0;
/// For each op, the range of the patterns that start with it.
static PATTERNS_BY_OP: [(u8, u8); 256] = index_sequences().1;

/// Runs while mvm is compiled, so that start-up pays nothing for it; hence the bare loops.
const fn index_sequences() -> ([Pattern; SEQUENCES.len()], [(u8, u8); 256]) {
    let mut patterns = [Pattern { ops: 0, mask: 0, handler: Handler::General }; SEQUENCES.len()];
    let mut ranges = [(0, 0); 256];
    let mut index = 0;
    while index < SEQUENCES.len() {
        let (handler, ops) = SEQUENCES[index];
        let (mut rank, mut other) = (0, 0);
        let (mut first, mut end) = (0, 0);
        while other < SEQUENCES.len() {
            let others = SEQUENCES[other].1;
            let is_earlier = (others[0] as u8) < ops[0] as u8;
            let is_sibling = others[0] as u8 == ops[0] as u8;
            let goes_first = others.len() > ops.len() || (others.len() == ops.len() && other < index);
            rank += (is_earlier || (is_sibling && goes_first)) as usize;
            first += is_earlier as u8;
            end += (is_earlier || is_sibling) as u8;
            other += 1;
        }
        let (mut bytes, mut position) = ([0; 8], 0);
        while position < ops.len() {
            bytes[position] = ops[position] as u8;
            position += 1;
        }
        patterns[rank] = Pattern { ops: u64::from_le_bytes(bytes), mask: u64::MAX >> (64 - 8 * ops.len()), handler };
        ranges[ops[0] as usize] = (first, end);
        index += 1;
    }
    (patterns, ranges)
}

const _: () = assert!(size_of::<Fused>() == 16, "four instructions share a cache line");

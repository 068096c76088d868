//! The form that the fast loop runs, built when a module is loaded.
//!
//! Fusing rewrites nothing. Every instruction stays at its index with its verified operands, and only gains a handler:
//! the one that runs the longest sequence starting there. So a jump into the middle of a sequence needs no care,
//! and the interpreter, native code and the position table all agree on what an index means.

use super::handlers::{ALONE, FUSED, Link, MAX_LINKS, link};
use crate::bytecode::Module;
use crate::num::ratio::Ratio;
use crate::op::{Effect, Op};

const GENERAL: u8 = u8::MAX;
pub(super) const BREAKPOINT: u8 = GENERAL - 1;

/// An instruction with its handler.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fused {
    pub handler: u8,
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
        let (mut window, (patterns, ranges)) = (Window::MAX, &INDEX);
        for (pc, &instruction) in module.code.iter().enumerate().rev() {
            let chained = pc.checked_sub(1).map_or(0, |previous| instruction.slots_fed_by(module.code[previous]));
            window = window << 16 | entry(instruction.op as u8, chained);
            let (first, end) = ranges[instruction.op as usize];
            let pattern =
                patterns[first.into()..end.into()].iter().find(|pattern| window & pattern.mask == pattern.wanted);
            let steps = instruction.target().is_some_and(|target| target <= pc).into();
            code.push(Fused {
                handler: pattern.map_or(GENERAL, |pattern| pattern.handler),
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

#[cfg(test)]
impl Executable {
    pub fn handler(&self, pc: usize) -> u8 {
        self.code[pc].handler
    }
}

/// The number and the ops of each handler that runs more than one.
#[cfg(test)]
pub fn fused_handlers() -> impl Iterator<Item = (u8, Vec<Op>)> {
    (ALONE.len() as u8..).zip(FUSED).map(|(handler, links)| (handler, links.iter().map(|link| link.op).collect()))
}

/// The next few instructions: the op of each and its chained operands, the first in the lowest bits.
/// Matching a sequence against them is one masked comparison.
type Window = u64;

const fn entry(op: u8, chained: u8) -> Window {
    u16::from_le_bytes([op, chained]) as Window
}

#[derive(Clone, Copy)]
struct Pattern {
    wanted: Window,
    mask: Window,
    handler: u8,
}

const HANDLERS: usize = ALONE.len() + FUSED.len();

/// The patterns by their first op and then best first, and for each op the range of those that start with it.
/// Built while mvm is compiled, so that start-up pays nothing for it; hence the bare loops.
static INDEX: ([Pattern; HANDLERS], [(u8, u8); 256]) = {
    let mut patterns = [pattern(0); HANDLERS];
    let mut handler = 1;
    while handler < HANDLERS {
        let (new, mut place) = (pattern(handler), handler);
        while place > 0 && order(new) < order(patterns[place - 1]) {
            patterns[place] = patterns[place - 1];
            place -= 1;
        }
        patterns[place] = new;
        handler += 1;
    }
    let (mut ranges, mut index) = ([(0, 0); 256], 0);
    while index < HANDLERS {
        let range = &mut ranges[patterns[index].wanted as u8 as usize];
        *range = (if range.1 == 0 { index as u8 } else { range.0 }, index as u8 + 1);
        index += 1;
    }
    (patterns, ranges)
};

const fn pattern(handler: usize) -> Pattern {
    let (mut pattern, mut position) = (Pattern { wanted: 0, mask: 0, handler: handler as u8 }, 0);
    while let Some(Link { op, chained }) = link(handler, position) {
        pattern.wanted |= entry(op as u8, chained) << (16 * position);
        pattern.mask |= entry(u8::MAX, chained) << (16 * position);
        position += 1;
    }
    pattern
}

/// A pattern that fixes more bits is longer, or as long and more chained.
const fn order(pattern: Pattern) -> u32 {
    (pattern.wanted as u8 as u32) << 8 | pattern.mask.count_zeros()
}

const _: () = assert!(HANDLERS <= BREAKPOINT as usize && 16 * MAX_LINKS <= Window::BITS as usize);
const _: () = assert!(size_of::<Fused>() == 16, "four instructions share a cache line");

//! A region's loops, each taken as the instructions from a backward jump's target to the last such jump.

use rustc_hash::{FxHashMap, FxHashSet};

use super::held::Register;
use super::region::Region;
use crate::bytecode::{Module, Pc};
use crate::op::{Effect, Op, Slot};

/// In a longer loop the jump is too small a part of the work for unrolling to pay.
const MAX_TIGHT_LENGTH: usize = 10;

struct Loop {
    end: Pc,
    is_tight: bool,
    /// The registers that it reads and never writes.
    inputs: Vec<Register>,
}

/// By their headers.
pub struct Loops(FxHashMap<Pc, Loop>);

impl Loops {
    pub fn new(module: &Module, region: &Region) -> Self {
        let back_target = |pc: Pc| module.code[pc].target().filter(|&target| target <= pc);
        let ends: FxHashMap<Pc, Pc> =
            region.instructions.iter().filter_map(|&pc| Some((back_target(pc)?, pc))).collect();
        let describe = |(header, end): (Pc, Pc)| {
            let body = region.between(header, end);
            let operands = || body.iter().flat_map(|&pc| module.code[pc].slots());
            let written: FxHashSet<Register> =
                operands().filter(|(slot, _)| matches!(slot, Slot::Out(_))).filter_map(Register::of).collect();
            let read: FxHashSet<Register> = operands().filter_map(Register::of).collect();
            let is_plain = |pc: Pc| {
                let op = module.code[pc].op;
                back_target(pc).is_none() && op.effect() != Effect::Leaves && op != Op::CallPointer
            };
            let is_tight =
                body.len() == end + 1 - header && body.len() <= MAX_TIGHT_LENGTH && (header..end).all(is_plain);
            (header, Loop { end, is_tight, inputs: read.difference(&written).copied().collect() })
        };
        Self(ends.into_iter().map(describe).collect())
    }

    /// Whether these two bound a short loop with no other inside it.
    pub fn is_tight(&self, header: Pc, end: Pc) -> bool {
        self.0.get(&header).is_some_and(|found| found.end == end && found.is_tight)
    }

    /// Empty if no loop starts there.
    pub fn inputs(&self, header: Pc) -> &[Register] {
        self.0.get(&header).map_or(&[], |found| &found.inputs)
    }
}

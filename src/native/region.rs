//! Choosing the instructions that one piece of machine code covers.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::{Module, Pc};
use crate::op::{Effect, Op};

/// Bounds the time of one compilation, however large the program.
const MAX_INSTRUCTIONS: usize = 1500;

pub struct Region {
    pub entry: Pc,
    /// In order.
    pub instructions: Vec<Pc>,
    /// Those of them that a computed jump or a return can lead to, in order.
    pub indirect_targets: Vec<Pc>,
}

/// Whether the op goes to an entry of the jump table, or returns.
pub fn is_indirect(op: Op) -> bool {
    matches!(op, Op::JumpToLine | Op::JumpToPointer | Op::CallPointer | Op::Return)
}

/// Where the instruction can go, other than indirectly.
pub fn successors(module: &Module, pc: Pc) -> impl Iterator<Item = Pc> {
    let instruction = module.code[pc];
    (instruction.op.effect() != Effect::Leaves).then_some(pc + 1).into_iter().chain(instruction.target())
}

/// Every instruction that a computed jump or a return can lead to.
pub fn indirect_targets(module: &Module) -> impl Iterator<Item = Pc> {
    let after_calls = module
        .code
        .iter()
        .enumerate()
        .filter(|(_, instruction)| instruction.op == Op::CallPointer)
        .map(|(pc, _)| pc + 1);
    module.jump_table.iter().map(|&target| target as Pc).chain(after_calls)
}

impl Region {
    /// What can be reached from `entry`, nearest first, and directly before indirectly.
    pub fn reachable(module: &Module, entry: Pc) -> Self {
        let mut members = FxHashSet::default();
        let mut explore = |starts: Vec<Pc>| {
            let (mut pending, mut goes_indirectly) = (VecDeque::new(), false);
            let mut starts = starts.into_iter();
            while let Some(pc) =
                pending.pop_front().or_else(|| starts.next()).filter(|_| members.len() < MAX_INSTRUCTIONS)
            {
                if members.insert(pc) {
                    pending.extend(successors(module, pc));
                    goes_indirectly |= is_indirect(module.code[pc].op);
                }
            }
            goes_indirectly
        };
        let mut targets = Vec::new();
        if explore(vec![entry]) {
            targets.extend(indirect_targets(module));
            targets.sort_by_key(|target| target.abs_diff(entry));
            explore(targets.clone());
        }
        Self::new(entry, &members, targets)
    }

    /// The part of that which can come back to `header`. What runs only once is left to the interpreter.
    pub fn around_loop(module: &Module, header: Pc) -> Self {
        let Self { instructions, indirect_targets, .. } = Self::reachable(module, header);
        let mut predecessors: FxHashMap<Pc, Vec<Pc>> = FxHashMap::default();
        for &pc in &instructions {
            successors(module, pc).for_each(|next| predecessors.entry(next).or_default().push(pc));
        }
        let mut indirect: Vec<Pc> = instructions.into_iter().filter(|&pc| is_indirect(module.code[pc].op)).collect();
        let (mut members, mut pending) = (FxHashSet::default(), vec![header]);
        while let Some(pc) = pending.pop() {
            if members.insert(pc) {
                pending.extend(predecessors.remove(&pc).unwrap_or_default());
                if indirect_targets.binary_search(&pc).is_ok() {
                    pending.append(&mut indirect);
                }
            }
        }
        Self::new(header, &members, indirect_targets)
    }

    fn new(entry: Pc, members: &FxHashSet<Pc>, mut indirect_targets: Vec<Pc>) -> Self {
        let mut instructions: Vec<Pc> = members.iter().copied().collect();
        instructions.sort_unstable();
        indirect_targets.retain(|target| members.contains(target));
        indirect_targets.sort_unstable();
        indirect_targets.dedup();
        Self { entry, instructions, indirect_targets }
    }

    /// Its instructions from `first` to `last`.
    pub fn between(&self, first: Pc, last: Pc) -> &[Pc] {
        let [start, end] = [first, last + 1].map(|bound| self.instructions.partition_point(|&pc| pc < bound));
        &self.instructions[start..end]
    }

    pub fn contains(&self, pc: Pc) -> bool {
        self.instructions.binary_search(&pc).is_ok()
    }
}

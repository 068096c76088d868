//! The form that the fast loop runs, built when a module is loaded.
//!
//! Fusing rewrites nothing. Every instruction stays at its index with its verified operands, and only gains a handler:
//! the one that starts the fewest dispatches from there on. So a jump into the middle of a tree needs no care, and the
//! interpreter, native code and the position table all agree on what an index means.

use std::cmp::Reverse;

use super::cpu::{Fused, Handler};
use super::handlers::{self, GROUPS, Tree};
use super::state::State;
use super::trees::{MAX_LINKS, Window, window_entry};
use crate::bytecode::{Instruction, Module, Pc};
use crate::num::ratio::Ratio;
use crate::op::{Effect, Op};

#[derive(Debug)]
pub struct Executable {
    pub module: Module,
    pub(super) code: Vec<Fused>,
    writes_memory: bool,
    counts_lines: bool,
    /// The most work that one step can be, before any large value is made.
    step_weight: usize,
}

impl Executable {
    pub fn new(module: Module) -> Self {
        let mut chooser = Chooser::default();
        let is_supported = handlers::are_supported();
        let mut code = Vec::with_capacity(module.code.len());
        let (mut writes_memory, mut counts_lines) = (false, false);
        for (pc, &instruction) in module.code.iter().enumerate().rev() {
            let (handler, _) = chooser.choose(instruction.op, chained_slots(&module.code, pc), |_| true);
            code.push(fused(instruction, pc, if is_supported { handler } else { handlers::general }));
            counts_lines |= instruction.op == Op::CountLine;
            writes_memory |= instruction.op.effect() == Effect::Stores && instruction.op != Op::StoreMap;
        }
        code.reverse();
        let constant_sizes = module
            .ratios
            .constants
            .iter()
            .map(Ratio::heap_share)
            .chain(module.texts.constants.iter().map(|text| text.len()));
        let weights = code.iter().map(|fused| usize::from(fused.op.properties().weight));
        let step_weight = weights.chain(constant_sizes).fold(0, usize::saturating_add);
        Self { module, code, writes_memory, counts_lines, step_weight }
    }

    /// Has a run start with a handler that may not be the best, so that each can be tried. It must fit the code.
    #[cfg(test)]
    pub fn start_with(&mut self, handler: Handler) {
        if handlers::are_supported() {
            self.code[0].handler = handler;
        }
    }

    /// Forgets what earlier runs of this have stored.
    pub fn clear(&self, state: &mut State) {
        (state.map, state.named, state.heap_estimate) = Default::default();
        if self.writes_memory {
            state.memory.clear();
        }
    }

    /// Gets the registers and the budget ready for a run. The map, the memory and named values stay as they are.
    pub fn load(&self, state: &mut State) {
        state.registers.reset(&self.module);
        state.subroutines.clear();
        state.frames.clear();
        state.counts.clear();
        if self.counts_lines {
            state.counts.resize(self.module.code.len(), 0);
        }
        state.named.draft.clear();
        state.doubts = Default::default();
        (state.result, state.heap_room) = (None, 0);
        state.budget.start(self.step_weight);
    }
}

fn chained_slots(code: &[Instruction], pc: Pc) -> u8 {
    pc.checked_sub(1).map_or(0, |previous| code[pc].slots_fed_by(code[previous]))
}

fn fused(instruction: Instruction, pc: Pc, handler: Handler) -> Fused {
    let mut fused = Fused { handler, operands: instruction.operands, op: instruction.op, steps: 0 };
    if let Some(target) = instruction.target() {
        fused.operands[instruction.op.last_slot()] = target.wrapping_sub(pc) as u32;
        fused.steps = (target <= pc).into();
    }
    fused
}

/// What is known of the code from some instruction on.
#[derive(Clone, Copy, Default)]
struct Outlook {
    /// If no jump is taken, up to the next that always is.
    dispatches: usize,
    /// For each group, the best of its trees that starts here.
    trees: [Option<&'static Tree>; GROUPS],
}

/// Takes the instructions from the last to the first.
#[derive(Default)]
struct Chooser {
    window: Window,
    next_op: Option<Op>,
    /// A ring, with the latest at `position`.
    outlooks: [Outlook; 4 * MAX_LINKS],
    position: usize,
}

impl Chooser {
    fn ahead(&self, distance: usize) -> &Outlook {
        &self.outlooks[self.position.wrapping_add(distance) % self.outlooks.len()]
    }

    /// Gives the instruction's handler, and how many ops that runs. It uses only the trees that are `allowed`.
    fn choose(&mut self, op: Op, chained: u8, allowed: impl Fn(&Tree) -> bool) -> (Handler, usize) {
        self.window = self.window << 16 | window_entry(op as u8, chained);
        self.position = self.position.wrapping_sub(1);
        let next_op = self.next_op.replace(op).unwrap_or(Op::Halt);
        let (mut handler, mut length) = (handlers::SINGLES[op as usize], 1);
        let mut trees = [None; GROUPS];
        // A long first dispatch breaks a tie, since the next may be skipped by a jump.
        let merit = |length: usize| (Reverse(self.ahead(length).dispatches), length);
        let mut offer = |other: Handler, its_length: usize| {
            if merit(its_length) > merit(length) {
                (handler, length) = (other, its_length);
            }
        };
        for tree in handlers::matches(op, next_op, self.window).filter(|tree| allowed(tree)) {
            offer(tree.alone, tree.pattern.length);
            let Some(group) = tree.group.map(usize::from) else { continue };
            trees[group].get_or_insert(tree);
            if let Some(second) = self.ahead(tree.pattern.length).trees[group]
                && let Some(&pair) = tree.pairs.get(usize::from(second.number))
            {
                offer(pair, tree.pattern.length + second.pattern.length);
            }
        }
        let dispatches = if op.effect() == Effect::Leaves { 1 } else { 1 + self.ahead(length).dispatches };
        let slot = self.position % self.outlooks.len();
        self.outlooks[slot] = Outlook { dispatches, trees };
        (handler, length)
    }
}

/// How many ops a dispatch runs from each instruction, if only some trees are `allowed`.
#[cfg(test)]
pub fn dispatch_lengths(code: &[Instruction], allowed: impl Fn(&Tree) -> bool) -> Vec<usize> {
    let mut chooser = Chooser::default();
    let mut lengths = vec![0; code.len()];
    for pc in (0..code.len()).rev() {
        lengths[pc] = chooser.choose(code[pc].op, chained_slots(code, pc), &allowed).1;
    }
    lengths
}

const _: () = assert!(size_of::<Fused>() <= 24);

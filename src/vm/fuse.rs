//! The form that the fast loop runs, built when a module is loaded.
//!
//! Fusing rewrites nothing. Every instruction stays at its index with its verified operands, and only gains a handler:
//! the one that starts the fewest dispatches from there on. So a jump into the middle of a tree needs no care, and the
//! interpreter, native code and the position table all agree on what an index means.

use super::cpu::{Fused, Handler};
use super::handlers::{self, NO_GROUP};
use super::index::{self, Candidate};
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
        let (mut chooser, is_supported) = (Chooser::default(), handlers::are_supported());
        let mut code = Vec::with_capacity(module.code.len());
        let (mut writes_memory, mut counts_lines) = (false, false);
        for (pc, &instruction) in module.code.iter().enumerate().rev() {
            let chained = pc.checked_sub(1).map_or(0, |previous| instruction.slots_fed_by(module.code[previous]));
            let handler = chooser.choose(instruction.op, chained);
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
        let step_weight = code.len() + constant_sizes.sum::<usize>();
        Self { module, code, writes_memory, counts_lines, step_weight }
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
        state.result = None;
        state.budget.start(self.step_weight);
    }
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
    trees: [Option<&'static Candidate>; NO_GROUP],
}

/// Takes the instructions from the last to the first.
#[derive(Default)]
struct Chooser {
    window: Window,
    /// A ring, with the latest at `position`.
    outlooks: [Outlook; 4 * MAX_LINKS],
    position: usize,
}

impl Chooser {
    fn ahead(&self, distance: usize) -> &Outlook {
        &self.outlooks[self.position.wrapping_add(distance) % self.outlooks.len()]
    }

    fn choose(&mut self, op: Op, chained: u8) -> Handler {
        self.window = self.window << 16 | window_entry(op as u8, chained);
        self.position = self.position.wrapping_sub(1);
        // A long first dispatch breaks a tie, since the next may be skipped by a jump.
        let merit = |length: usize| (usize::MAX - self.ahead(length).dispatches, length);
        let (mut best, mut handler, mut trees) = (merit(1), handlers::SINGLES[op as usize], [None; NO_GROUP]);
        for candidate in index::matches(self.window) {
            let &Candidate { ref tree, group, number, leads } = candidate;
            if merit(tree.length) > best {
                (best, handler) = (merit(tree.length), handlers::of_tree(group, number));
            }
            if let Some(known) = trees.get_mut(group) {
                known.get_or_insert(candidate);
            }
            if leads
                && let Some(second) = self.ahead(tree.length).trees[group]
                && merit(tree.length + second.tree.length) > best
            {
                (best, handler) =
                    (merit(tree.length + second.tree.length), handlers::of_pair(group, number, second.number));
            }
        }
        let dispatches = if op.effect() == Effect::Leaves { 1 } else { 1 + self.ahead(best.1).dispatches };
        let slot = self.position % self.outlooks.len();
        self.outlooks[slot] = Outlook { dispatches, trees };
        handler
    }
}

const _: () = assert!(size_of::<Fused>() <= 24);

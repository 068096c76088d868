//! Which registers the interpreter may read once it has taken over from a region.
//!
//! This is liveness on the bytecode near the region's exits. Whatever lies further off is taken to read everything,
//! so the cost follows the size of the region and not that of the program.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::accesses::Accesses;
use super::input::Input;
use super::locations::Locations;
use super::temporaries::Strays;
use crate::bytecode::Pc;
use crate::native::region::Action;
use crate::op::{Effect, Op};

/// How many instructions are looked at: this many, and this many more for each node of the region.
const REACH: usize = 100;
const REACH_PER_NODE: usize = 2;

pub struct Outside {
    numbers: FxHashMap<Pc, usize>,
    live: Vec<FixedBitSet>,
}

impl Outside {
    pub fn new(input: Input<'_>, locations: &Locations) -> Self {
        let leaves = input.region.nodes.iter().filter(|node| matches!(node.action, Action::Leave | Action::Switch(_)));
        let (mut places, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |places: &mut Vec<Pc>, pc: Pc| {
            *numbers.entry(pc).or_insert_with(|| {
                places.push(pc);
                places.len() - 1
            })
        };
        leaves.for_each(|node| _ = number(&mut places, node.pc));
        let reach = REACH + REACH_PER_NODE * input.region.nodes.len();
        let everything = locations.set_where(|_| true);
        let mut after_any_jump = None;
        let (mut live, mut steps) = (Vec::new(), Vec::new());
        while let Some(&pc) = places.get(live.len()) {
            let instruction = input.module.code[pc];
            let accesses = Accesses::of(input.module, instruction, 0);
            let mut reads = locations.read_by(&accesses);
            let goes_on = !matches!(instruction.op.effect(), Effect::Leaves);
            match instruction.op {
                Op::Halt => {}
                _ if live.len() >= reach => reads.union_with(&everything),
                Op::JumpToLine | Op::JumpToPointer | Op::CallPointer | Op::Return => {
                    let strays = input.strays.get_or_init(|| Strays::of(input.module));
                    let may_be_read = || locations.set_where(|location| strays.may_be_read(input.module, location));
                    reads.union_with(after_any_jump.get_or_insert_with(may_be_read));
                }
                op if instruction.target().is_none() && matches!(op.effect(), Effect::Branches | Effect::Leaves) => {
                    reads.union_with(&everything)
                }
                _ => {
                    let written = accesses.writes.first().and_then(|&result| locations.find(result));
                    let successors = goes_on.then_some(pc + 1).into_iter().chain(instruction.target());
                    steps.extend(successors.map(|next| (pc, live.len(), number(&mut places, next), written)));
                }
            }
            live.push(reads);
        }

        steps.sort_unstable_by_key(|&(pc, ..)| std::cmp::Reverse(pc));
        let (mut has_changed, mut through) = (true, locations.empty_set());
        while std::mem::take(&mut has_changed) {
            for &(_, from, to, written) in &steps {
                through.clone_from(&live[to]);
                written.into_iter().for_each(|index| through.remove(index));
                has_changed |= !through.is_subset(&live[from]);
                live[from].union_with(&through);
            }
        }
        Self { numbers, live }
    }

    /// `pc` must be one at which the region can be left.
    pub fn live_at(&self, pc: Pc) -> &FixedBitSet {
        &self.live[self.numbers[&pc]]
    }
}

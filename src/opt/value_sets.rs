//! Finds the values that can only be one of a few numbers, such as `5+7*!r`.
//!
//! The analysis is optimistic. It starts by taking a computed jump to go nowhere, and adds its targets as it finds
//! them. Starting from "anywhere" would make every line a join, and nothing would carry from one line to the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::fold::fold;
use crate::ir::{BlockId, Constant, Exit, Flow, Function, Inst, Lifetime, Value};
use crate::num::float;
use crate::op::{Effect, Meaning, Op, Slot, Type};

const MAX_MEMBERS: usize = 4;
/// The variables that are followed from block to block. One more slot stands for all the map's values.
const TRACKED: usize = 31;
const MAP: usize = TRACKED;
/// How often, on average, an instruction may be looked at before the analysis gives up on variables.
const PATIENCE: usize = 12;

/// An interned set of numbers. Words are held as the floats of the same value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Set(u32);

impl Set {
    const ANY: Self = Self(0);
}

type State = [Set; TRACKED + 1];

pub struct ValueSets {
    /// The members of each set, as bits, in order. [`Set::ANY`] has none.
    members: Vec<Vec<u64>>,
    ids: FxHashMap<Vec<u64>, Set>,
    of_value: Vec<Set>,
    escapes: Vec<bool>,
}

impl ValueSets {
    pub fn new(function: &Function, lifetime: Lifetime) -> Self {
        let mut sets = Self {
            members: vec![Vec::new()],
            ids: FxHashMap::default(),
            of_value: vec![Set::ANY; function.insts.len()],
            escapes: function.escaping_values(),
        };
        for value in (0..function.insts.len()).map(Value::new) {
            if let Some(number) = function.constant(value).and_then(number) {
                sets.of_value[value] = sets.intern([number]);
            }
        }
        // The host may have set any variable, but has no way into the map.
        let mut start = [Set::ANY; TRACKED + 1];
        if lifetime == Lifetime::OneRun {
            start[MAP] = sets.intern([0.0]);
        }
        if !sets.propagate(function, start) {
            function.layout.iter().for_each(|&block| sets.transfer(function, block, &mut [Set::ANY; TRACKED + 1]));
        }
        sets
    }

    /// Every number that `value` can be, if they are few.
    pub fn get(&self, value: Value) -> Option<Vec<f64>> {
        let set = self.of_value[value];
        (set != Set::ANY).then(|| self.numbers(set).collect())
    }

    /// Says whether it reached the fixed point in the time allowed.
    fn propagate(&mut self, function: &Function, start: State) -> bool {
        let flow = Flow::new(function);
        let mut states: Vec<Option<State>> = vec![None; function.blocks.len()];
        let mut table_state = None;
        let mut is_pending = vec![false; function.blocks.len()];
        let mut pending = BinaryHeap::from([Reverse(0)]);
        let mut work_left = PATIENCE * (function.insts.len() + function.blocks.len()) + 10_000;
        states[function.layout[0]] = Some(start);
        while let Some(Reverse(rank)) = pending.pop() {
            let id = function.layout[rank];
            let (block, mut state) = (&function.blocks[id], states[id].unwrap_or(start));
            is_pending[id] = false;
            self.transfer(function, id, &mut state);
            let mut targets = block.exit.targets().to_vec();
            if let Exit::ToLine(line) = block.exit {
                match self.get(line) {
                    Some(lines) => targets
                        .extend(lines.iter().filter_map(|&line| function.table.get(float::to_index(line) as usize))),
                    None if self.join(&mut table_state, &state) => targets.extend(&function.table),
                    None => {}
                }
            }
            let Some(left) = work_left.checked_sub(block.body.len() + targets.len()) else { return false };
            work_left = left;
            for target in targets {
                if self.join(&mut states[target], &state) && !std::mem::replace(&mut is_pending[target], true) {
                    pending.push(Reverse(flow.rank(target)));
                }
            }
        }
        true
    }

    fn transfer(&mut self, function: &Function, block: BlockId, state: &mut State) {
        for &value in &function.blocks[block].body {
            self.of_value[value] = match function.insts[value] {
                // Another block would not be looked at again when this value's set grew.
                _ if self.escapes[value] => Set::ANY,
                Inst::Get(var) if var.index() < TRACKED => state[var.index()],
                Inst::Set(var, stored) if var.index() < TRACKED => {
                    state[var.index()] = self.of_value[stored];
                    continue;
                }
                Inst::Apply(Op::LoadMap, _) => state[MAP],
                Inst::Apply(Op::StoreMap, [_, stored]) => {
                    state[MAP] = self.union(state[MAP], self.of_value[stored]);
                    continue;
                }
                Inst::Apply(op, _) if op.effect() == Effect::WritesVariables => {
                    state[..TRACKED].fill(Set::ANY);
                    Set::ANY
                }
                Inst::Apply(op, _) if op.effect() == Effect::Pure => self.apply(op, function.operands(value)),
                _ => Set::ANY,
            };
        }
    }

    fn apply(&mut self, op: Op, operands: &[Value]) -> Set {
        let (left, right) = (self.of_value[operands[0]], self.of_value[operands[operands.len() - 1]]);
        if matches!(op.meaning(), Meaning::FloatTest(_) | Meaning::WordTest(_)) {
            return self.intern([0.0, 1.0]);
        }
        if left == Set::ANY || right == Set::ANY {
            return Set::ANY;
        }
        let constant = |number: f64| {
            if op.inputs()[0] == Slot::In(Type::Word) { Constant::Word(number as u16) } else { Constant::Float(number) }
        };
        let pairs = self.numbers(left).flat_map(|a| self.numbers(right).map(move |b| (a, b)));
        let results: Option<Vec<f64>> = pairs.map(|(a, b)| number(&fold(op, &constant(a), &constant(b))?)).collect();
        results.map_or(Set::ANY, |results| self.intern(results))
    }

    /// Says whether `into` has changed.
    fn join(&mut self, into: &mut Option<State>, from: &State) -> bool {
        let joined = into.map_or(*from, |old| std::array::from_fn(|slot| self.union(old[slot], from[slot])));
        into.replace(joined) != Some(joined)
    }

    fn union(&mut self, a: Set, b: Set) -> Set {
        match (a, b) {
            (Set::ANY, _) | (_, Set::ANY) => Set::ANY,
            _ if a == b => a,
            _ => self.intern(self.numbers(a).chain(self.numbers(b)).collect::<Vec<_>>()),
        }
    }

    fn numbers(&self, set: Set) -> impl Iterator<Item = f64> {
        self.members[set.0 as usize].iter().copied().map(f64::from_bits)
    }

    fn intern(&mut self, numbers: impl IntoIterator<Item = f64>) -> Set {
        let mut members: Vec<u64> = numbers.into_iter().map(f64::to_bits).collect();
        members.sort_unstable();
        members.dedup();
        if members.len() > MAX_MEMBERS {
            return Set::ANY;
        }
        *self.ids.entry(members).or_insert_with_key(|members| {
            self.members.push(members.clone());
            Set(self.members.len() as u32 - 1)
        })
    }
}

fn number(constant: &Constant) -> Option<f64> {
    match *constant {
        Constant::Float(float) => Some(float),
        Constant::Word(word) => Some(word.into()),
        _ => None,
    }
}

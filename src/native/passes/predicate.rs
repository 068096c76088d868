//! One check in front of a counted loop, in place of one in each round.
//!
//! If the number of rounds is known on entry, so is each counter's last value. A value that is linear in the counters
//! moves one way, so if it lies within bounds in the first round and in the last, it does in all. That takes the bounds
//! checks and the size checks out of nearly every loop over an array.
//!
//! A loop that leaves early may fail a check for a round that it would not have reached. The interpreter then runs it,
//! and if that happens again and again, the feedback keeps the loop's checks in place.

use rustc_hash::FxHashMap;

use super::homes::Homes;
use crate::native::feedback::{Feedback, Speculation};
use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{
    Cause, Editor, Function, Guess, IntOp, Kind, Linear, Operands, Placement, Range, Relation, Test, Type, Value,
};

/// A loop of fewer rounds than this, on average, would spend more on the checks in front of it than it saves.
const MIN_ROUNDS: u32 = 8;
const MAX_DEPTH: usize = 6;
/// These keep what a counter grows by far from overflowing.
const STEPS: Range = Range::within(1 << 13);
const DISTANCES: Range = Range::within(1 << 47);

pub fn run(function: &mut Function, feedback: &Feedback) {
    let flow = function.flow();
    let mut homes = Homes::new(function, &flow);
    let mut editor = Editor::new(function);
    for looped in &flow.loops {
        let Some([preheader, latch]) = flow.ends(looped) else { continue };
        let header = &editor.blocks[looped.header];
        if feedback.site(header.pc).loop_speculation() == Speculation::Full
            && header.weight / MIN_ROUNDS >= editor.blocks[preheader].weight
        {
            let counters = counters(&editor, looped.header, preheader, latch);
            editor.append_to(preheader);
            Predicator { editor: &mut editor, flow: &flow, looped, homes: &homes, counters }.run(latch);
            homes.update(&editor, preheader);
        }
    }
}

/// A parameter that grows by a constant in each round.
#[derive(Clone, Copy)]
struct Counter {
    parameter: Value,
    first: Value,
    step: i64,
}

fn counters(function: &Function, header: BlockId, preheader: BlockId, latch: BlockId) -> Vec<Counter> {
    let [firsts, nexts] = [preheader, latch].map(|block| function.blocks[block].terminator.operands());
    let counter = |(&parameter, (&first, &next)): (&Value, (&Value, &Value))| {
        let (base, step) = function.split_offset(next);
        (base == parameter && step != 0 && STEPS.contains(step)).then_some(Counter { parameter, first, step })
    };
    function.blocks[header].parameters.iter().zip(firsts.iter().zip(nexts)).filter_map(counter).collect()
}

/// The loop goes on while a distance is negative, or is not zero. Each round adds a positive stride to it.
struct Countdown {
    first_distance: Linear,
    stride: i64,
    stops_only_at_zero: bool,
}

/// The first round or the last, with what has been worked out for it.
struct Round {
    /// How many rounds go before it, if any do.
    number: Option<Value>,
    values: FxHashMap<Value, Value>,
}

struct Predicator<'a, 'f> {
    /// At the end of the preheader.
    editor: &'a mut Editor<'f>,
    flow: &'a Flow,
    looped: &'a Loop,
    homes: &'a Homes,
    counters: Vec<Counter>,
}

impl Predicator<'_, '_> {
    fn run(&mut self, latch: BlockId) -> Option<()> {
        let countdown = self.countdown(latch)?;
        let mut guards = Vec::new();
        for &block in self.looped.blocks.iter().filter(|&&block| self.flow.dominates(block, latch)) {
            let body = std::mem::take(&mut self.editor.blocks[block].body);
            let (moved, kept): (Vec<_>, _) = body.into_iter().partition(|&value| self.can_move(value));
            self.editor.blocks[block].body = kept;
            guards.extend(moved);
        }
        self.editor.origin = self.editor.origins[*guards.first()?];
        let later_rounds = self.later_rounds(&countdown);
        let mut ends = [None, Some(later_rounds)].map(|number| Round { number, values: FxHashMap::default() });
        for guard in guards {
            let inst = self.editor.insts[guard];
            let Kind::Guard(test, exit) = inst.kind else { continue };
            let Cause::Guard(guess, _) = self.editor.exits[exit].cause else { continue };
            for round in &mut ends {
                let operands = inst.pair().map(|operand| self.in_round(round, operand));
                let cause = self.cause(guess);
                self.editor.guard_for(cause, test, operands);
            }
        }
        Some(())
    }

    fn is_invariant(&self, value: Value) -> bool {
        self.homes.is_invariant(self.flow, self.looped, value)
    }

    fn cause(&self, guess: Guess) -> Cause {
        Cause::Guard(guess, Placement::Predicated(self.editor.blocks[self.looped.header].pc))
    }

    /// From the test that ends each round.
    fn countdown(&self, latch: BlockId) -> Option<Countdown> {
        let (test, [a, b]) = self.editor.entry_test(self.flow, latch)?;
        if self.editor.value_type(a) != Some(Type::Int) {
            return None;
        }
        let (sum, offset) = match (test.relation, test.wanted) {
            (Relation::Equal, false) | (Relation::Less, true) => (vec![(a, 1), (b, -1)], 0),
            (Relation::AtMost, true) => (vec![(a, 1), (b, -1)], -1),
            (Relation::Less, false) => (vec![(b, 1), (a, -1)], -1),
            (Relation::AtMost, false) => (vec![(b, 1), (a, -1)], 0),
            _ => return None,
        };
        let distance = Linear::of_sum(self.editor, sum, |value| !self.is_invariant(value));
        let (mut terms, mut stride) = (Vec::new(), 0);
        for (term, factor) in distance.terms {
            match self.counters.iter().find(|counter| counter.parameter == term) {
                Some(counter) => {
                    terms.push((counter.first, factor));
                    stride += factor * counter.step;
                }
                None => terms.push(self.is_invariant(term).then_some((term, factor))?),
            }
        }
        let stops_only_at_zero = test.relation == Relation::Equal;
        let sign = if stops_only_at_zero { stride.signum() } else { 1 };
        terms.iter_mut().for_each(|(_, factor)| *factor *= sign);
        let mut first_distance = Linear::of_sum(self.editor, terms, |_| false);
        first_distance.offset =
            first_distance.offset.checked_add(distance.offset.checked_add(offset)?.checked_mul(sign)?)?;
        (stride * sign > 0).then_some(Countdown { first_distance, stride: stride * sign, stops_only_at_zero })
    }

    /// How many rounds follow the first, at most.
    fn later_rounds(&mut self, countdown: &Countdown) -> Value {
        let cause = self.cause(Guess::Usual(self.editor.origin));
        let (distance, zero) = (countdown.first_distance.build(self.editor), self.editor.int(0));
        let editor = &mut *self.editor;
        let mut gap = editor.integer(IntOp::Subtract, zero, distance);
        if countdown.stops_only_at_zero {
            let rest = editor.with_int(IntOp::Modulo(Operands::Signed), gap, countdown.stride);
            editor.guard_for(cause, Test::EQUAL, [rest, zero]);
        } else {
            editor.require_for(cause, gap, DISTANCES);
            gap = editor.with_int(IntOp::Add, gap, countdown.stride - 1);
            gap = editor.integer(IntOp::Max, gap, zero);
        }
        editor.require_for(cause, gap, Range::up_to(DISTANCES.high));
        editor.with_int(IntOp::Divide(Operands::Signed), gap, countdown.stride)
    }

    /// Whether it is a guard that passes between any two rounds in which it passes.
    fn can_move(&self, value: Value) -> bool {
        let (Kind::Guard(test, exit), [a, b]) = (self.editor.kind(value), self.editor.insts[value].pair()) else {
            return false;
        };
        let is_convex = match test.relation {
            Relation::Less | Relation::AtMost => true,
            Relation::Below => test.wanted && self.is_invariant(b),
            Relation::Fits(_) => test.wanted && (self.is_invariant(a) || self.is_invariant(b)),
            Relation::Equal | Relation::ProductKeepsSign => false,
        };
        is_convex
            && matches!(self.editor.exits[exit].cause, Cause::Guard(..))
            && [a, b].into_iter().all(|operand| self.is_linear(operand, MAX_DEPTH))
    }

    fn is_linear(&self, value: Value, depth: usize) -> bool {
        if self.is_invariant(value) || self.counters.iter().any(|counter| counter.parameter == value) {
            return true;
        }
        let operands @ [a, b] = self.editor.insts[value].pair();
        let is_linear_op = match self.editor.kind(value) {
            Kind::Integer(IntOp::Add | IntOp::Subtract) => true,
            Kind::Integer(IntOp::Multiply) => self.is_invariant(a) || self.is_invariant(b),
            _ => false,
        };
        is_linear_op && depth > 0 && operands.into_iter().all(|operand| self.is_linear(operand, depth - 1))
    }

    /// What a linear value would be in a round. No step may wrap.
    fn in_round(&mut self, round: &mut Round, value: Value) -> Value {
        if let Some(&known) = round.values.get(&value) {
            return known;
        }
        let cause = self.cause(Guess::Usual(self.editor.origin));
        if let Some(&Counter { first, step, .. }) = self.counters.iter().find(|counter| counter.parameter == value) {
            let Some(number) = round.number else { return first };
            let growth = self.editor.with_int(IntOp::Multiply, number, step);
            // Floor's integers start anywhere in 64 bits.
            self.editor.guard_for(cause, Test::that(Relation::Fits(IntOp::Add)), [first, growth]);
            let result = self.editor.integer(IntOp::Add, first, growth);
            round.values.insert(value, result);
            return result;
        }
        let Kind::Integer(op) = self.editor.kind(value) else { return value };
        if self.is_invariant(value) {
            return value;
        }
        let [a, b] = self.editor.insts[value].pair().map(|operand| self.in_round(round, operand));
        self.editor.guard_for(cause, Test::that(Relation::Fits(op)), [a, b]);
        let result = self.editor.integer(op, a, b);
        round.values.insert(value, result);
        result
    }
}

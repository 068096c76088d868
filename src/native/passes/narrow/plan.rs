//! Deciding which floats become integers.
//!
//! An integer costs a conversion wherever it meets a float, and a guard wherever it could outgrow one. So a float is
//! narrowed only if it is expected to be whole, and there is a gain:
//!
//! - something *demands* an integer: a key, a bit operation, a macro's digits, or a division that the next round waits for;
//! - or it is a counter, is compared or is divided, and is *free*: it comes from constants and integers alone.
//!
//! A demand stops short of a much hotter loop. A sum is converted once, and not each of its terms.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::rules::{self, Form, Gain};
use crate::native::feedback::{Feedback, Seen, Speculation};
use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{Conversion, Element, Function, Kind, Location, Range, Terminator, Type, Value};
use crate::native::passes::needs::Needs;
use crate::op::Op;

/// An op gains at most about as much from integers as this many conversions cost.
const CONVERSIONS_PER_GAIN: u32 = 8;

pub struct Narrowing {
    /// For each value, what it is expected to be.
    pub expected: Vec<Seen>,
    /// For each value, how it is computed if it is narrowed.
    pub forms: Vec<Form>,
    pub is_narrowed: Vec<bool>,
    /// Its integer may be 0 where it is -0, since that is only compared or used as a key. Other uses take it as a float.
    pub is_loose: Vec<bool>,
}

impl Narrowing {
    pub fn new(function: &Function, flow: &Flow, feedback: &Feedback) -> Self {
        let count = function.insts.len();
        let mut planner = Planner {
            function,
            flow,
            inputs: vec![Vec::new(); count],
            weights: vec![0; count],
            plan: Self {
                expected: vec![Seen::Nothing; count],
                forms: vec![Form::Converted; count],
                is_narrowed: vec![false; count],
                is_loose: vec![false; count],
            },
        };
        for (block, value) in planner.values() {
            planner.weights[value] = function.blocks[block].weight;
        }
        planner.expect(feedback);
        planner.narrow_demanded();
        planner.narrow_free();
        planner.loosen();
        planner.plan
    }

    pub fn range(&self, value: Value) -> Option<Range> {
        if let Seen::Whole(range) = self.expected[value] { Some(range) } else { None }
    }
}

struct Planner<'a> {
    function: &'a Function,
    flow: &'a Flow,
    /// For each value, the floats that must be integers for it to be one.
    inputs: Vec<Vec<Value>>,
    /// The weight of each value's block.
    weights: Vec<u32>,
    plan: Narrowing,
}

impl<'a> Planner<'a> {
    fn values(&self) -> impl Iterator<Item = (BlockId, Value)> + use<'a> {
        let function = self.function;
        self.flow.order.iter().flat_map(move |&id| {
            let block = &function.blocks[id];
            block.parameters.iter().chain(&block.body).map(move |&value| (id, value))
        })
    }

    /// Starts by hoping that everything is whole, and gives way until nothing changes.
    fn expect(&mut self, feedback: &Feedback) {
        let function = self.function;
        for value in (0..function.insts.len()).map(Value::new) {
            self.plan.expected[value] = function.as_float(value).map_or(Seen::Nothing, Seen::of);
        }
        for &block in &self.flow.order {
            for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                self.inputs[parameter] = function.arguments(self.flow, block, index).collect();
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (block, value) in self.values() {
                let expected = self.expectation(feedback, block, value).union(self.plan.expected[value]);
                has_changed |= std::mem::replace(&mut self.plan.expected[value], expected) != expected;
            }
        }
    }

    fn expectation(&mut self, feedback: &Feedback, block: BlockId, value: Value) -> Seen {
        let (function, pc) = (self.function, self.function.origins[value]);
        let site = feedback.site(pc);
        let of_inputs = |this: &Self, start: Seen| {
            this.inputs[value].iter().fold(start, |seen, &input| seen.union(this.plan.expected[input]))
        };
        match function.kind(value) {
            Kind::Read(Location::Float(register)) if block.index() == 0 => {
                feedback.register(pc, register).union(Seen::of(0.0))
            }
            Kind::Parameter(Location::Float(register), Type::Float) => of_inputs(self, feedback.register(pc, register)),
            Kind::Load(Element::Entry) | Kind::LoadOrZero | Kind::LoadAnyKey
                if site.speculation() == Speculation::Full =>
            {
                site.result.union(Seen::of(0.0))
            }
            Kind::Apply(_) if site.speculation() == Speculation::Full => {
                let is_whole = |value: Value| matches!(self.plan.expected[value], Seen::Whole(_));
                let form = rules::form(function, value, site.result, is_whole);
                (self.plan.forms[value], self.inputs[value]) = (form, form.whole_operands());
                match (site.result, form) {
                    _ if function.value_type(value) != Some(Type::Float) => Seen::Anything,
                    (Seen::Nothing, Form::Converted) => Seen::Anything,
                    (Seen::Nothing, _) => of_inputs(self, Seen::of(0.0)),
                    (seen, _) => seen,
                }
            }
            _ => Seen::Anything,
        }
    }

    /// Narrows `value` if it is expected to be whole, and with it all that it is computed from.
    fn narrow(&mut self, value: Value) {
        // Each comes with the least weight at which its sources have proved affordable, to spare asking again.
        let mut pending = vec![(value, u32::MAX)];
        while let Some((value, mut cleared)) = pending.pop() {
            if self.plan.range(value).is_some() && !std::mem::replace(&mut self.plan.is_narrowed[value], true) {
                if self.plan.forms[value].is_integral() && self.weights[value] < cleared {
                    self.spare_hot_sources(value);
                    cleared = self.weights[value];
                }
                pending.extend(self.inputs[value].iter().map(|&input| (input, cleared)));
            }
        }
    }

    /// Has the op computed on floats, if its operands would cost too much as integers.
    fn spare_hot_sources(&mut self, op: Value) {
        if !self.can_afford(op, &self.inputs[op]) {
            (self.plan.forms[op], self.inputs[op]) = (Form::Converted, Vec::new());
        }
    }

    /// Whether narrowing the operands takes no new conversion that runs far more often than `user` does.
    fn can_afford(&self, user: Value, operands: &[Value]) -> bool {
        let affordable = self.weights[user].max(1).saturating_mul(CONVERSIONS_PER_GAIN);
        let (mut pending, mut reached) = (operands.to_vec(), FxHashSet::default());
        while let Some(value) = pending.pop() {
            if !self.plan.is_narrowed[value] && reached.insert(value) {
                if self.is_source(value) && self.weights[value] > affordable {
                    return false;
                }
                pending.extend(&self.inputs[value]);
            }
        }
        true
    }

    fn narrow_demanded(&mut self) {
        let function = self.function;
        let mut is_carried = vec![false; function.insts.len()];
        let headers = self.flow.order.iter().filter(|&&block| self.flow.closes_cycle(block));
        let mut pending: Vec<Value> = headers.flat_map(|&block| &function.blocks[block].parameters).copied().collect();
        while let Some(value) = pending.pop() {
            if !std::mem::replace(&mut is_carried[value], true) {
                pending.extend(&self.inputs[value]);
            }
        }
        // What the hottest demands narrow costs the others nothing.
        let mut values: Vec<Value> = self.values().map(|(_, value)| value).collect();
        values.sort_by_key(|&value| Reverse(self.weights[value]));
        for value in values {
            match function.kind(value) {
                // Converting a key that is no integer anyway takes no guard.
                Kind::Convert(Conversion::ToInt) => {
                    let [key, _] = function.insts[value].pair();
                    let gains = !self.is_source(key) || matches!(function.kind(key), Kind::Read(_));
                    if gains && self.plan.range(key).is_some() && self.can_afford(value, &[key]) {
                        self.narrow(key);
                    }
                }
                Kind::Apply(_)
                    if self.gain(value) == Gain::Much || (self.gain(value) == Gain::Latency && is_carried[value]) =>
                {
                    // `narrow` would not ask this of an op that gives a word.
                    self.spare_hot_sources(value);
                    if self.plan.forms[value].is_integral() {
                        self.narrow(value);
                        self.inputs[value].clone().into_iter().for_each(|input| self.narrow(input));
                    }
                }
                _ => {}
            }
        }
    }

    fn gain(&self, value: Value) -> Gain {
        if let Kind::Apply(op) = self.function.kind(value) {
            rules::gain(op, self.plan.forms[value])
        } else {
            Gain::Little
        }
    }

    /// Whether narrowing it takes a conversion and its guards.
    fn is_source(&self, value: Value) -> bool {
        let is_joined = matches!(self.function.kind(value), Kind::Parameter(..));
        !self.function.is_constant(value) && !is_joined && !self.plan.forms[value].is_integral()
    }

    /// Finds the values that need no guard against -0.
    fn loosen(&mut self) {
        let function = self.function;
        let values: Vec<Value> = self.values().map(|(_, value)| value).collect();
        let op = |value: Value| match (function.kind(value), self.plan.forms[value]) {
            (Kind::Apply(op), Form::Whole(_)) if self.plan.is_narrowed[value] => Some(op),
            _ => None,
        };
        let passes_sign_on = |value: Value| op(value).is_some_and(rules::may_ignore_sign);
        let sees_sign = |&&value: &&Value| {
            let takes_integers = self.plan.is_narrowed[value] || function.value_type(value) == Some(Type::Word);
            takes_integers && !passes_sign_on(value) && op(value) != Some(Op::FloatAbs)
        };
        let mut pending: Vec<Value> =
            values.iter().filter(sees_sign).flat_map(|&user| &self.inputs[user]).copied().collect();
        let mut must_be_exact = vec![false; function.insts.len()];
        while let Some(value) = pending.pop() {
            if !std::mem::replace(&mut must_be_exact[value], true) && passes_sign_on(value) {
                pending.extend(&self.inputs[value]);
            }
        }
        let mut is_loose = vec![false; function.insts.len()];
        for &value in values.iter().filter(|&&value| !must_be_exact[value] && passes_sign_on(value)) {
            let [a, b] = function.insts[value].pair();
            // Otherwise range analysis drops the guard, and a second form would gain nothing.
            let may_give_it = |zero: Value, negative: Value| {
                !function.is_constant(zero) && self.plan.range(negative).is_some_and(|range| !range.is_natural())
            };
            is_loose[value] = match op(value) {
                Some(Op::FloatNegate) => true,
                Some(Op::FloatMultiply) if may_give_it(a, b) || may_give_it(b, a) => true,
                _ => is_loose[a] || is_loose[b],
            };
        }
        self.plan.is_loose = is_loose;
    }

    fn narrow_free(&mut self) {
        let function = self.function;
        let is_cheap = |value: Value| !self.is_source(value) || matches!(function.kind(value), Kind::Read(_));
        let mut is_free: Vec<bool> = (0..function.insts.len())
            .map(Value::new)
            .map(|value| self.plan.is_narrowed[value] || (self.plan.range(value).is_some() && is_cheap(value)))
            .collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (_, value) in self.values() {
                if is_free[value] && !self.inputs[value].iter().all(|&input| is_free[input]) {
                    (is_free[value], has_changed) = (false, true);
                }
            }
        }
        // A floor is left unused where it has been found to spell a comparison.
        let mut needs = Needs::new(function, self.flow);
        needs.mark_effects();
        let divisions = self.values().filter(|&(_, value)| self.gain(value) == Gain::Latency && needs.is_marked[value]);
        let mut groups: Vec<[Value; 2]> = divisions.map(|(_, value)| [value; 2]).collect();
        for &id in &self.flow.order {
            let block = &function.blocks[id];
            if self.flow.closes_cycle(id) {
                groups.extend(block.parameters.iter().map(|&counter| [counter; 2]));
            }
            if let Terminator::Branch(_, operands, _) = block.terminator {
                groups.push(operands);
            }
            let is_comparison = |kind| {
                matches!(kind, Kind::Guard(..)) || matches!(kind, Kind::Apply(op) if rules::float_test(op).is_some())
            };
            let comparisons = block.body.iter().filter(|&&value| is_comparison(function.kind(value)));
            groups.extend(comparisons.map(|&value| function.insts[value].pair()));
        }
        for group in groups {
            if group.iter().all(|&value| is_free[value] || function.is_constant(value)) {
                group.into_iter().for_each(|value| self.narrow(value));
            }
        }
    }
}

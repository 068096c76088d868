//! Marks the iterations whose function is `p*x + q`, with `p` and `q` fixed, so that the VM takes their closed form.
//!
//! It only has to know that the function has that form. The VM finds `p` and `q` by calling the function twice, and so computes
//! nothing that the plain iteration would not have.

use super::inline::{Inliner, MAX_CALLEE, copy_body};
use crate::ir::{Call, Constant, Function, Inst, Value};
use crate::num::ratio::{IterationKind, Ratio};
use crate::op::Op;
use crate::source::Place;

/// Parameters are told apart up to this one, which stands for all the later ones too.
const LAST: usize = 7;

/// How a value depends on the parameters of its function.
#[derive(Clone, Copy, Debug, Default)]
struct Dependence {
    /// A bit for each parameter that it depends on.
    inputs: u8,
    /// For each parameter, the ones that it may be multiplied by. One that is used in any other way than in sums and
    /// products has its own bit set. The value is affine in a set of parameters if no two of them, or one twice, meet here.
    partners: [u8; LAST + 1],
}

impl Dependence {
    fn parameter(index: usize) -> Self {
        Self { inputs: 1 << index.min(LAST), ..Self::default() }
    }

    fn sum(self, other: Self) -> Self {
        Self {
            inputs: self.inputs | other.inputs,
            partners: std::array::from_fn(|index| self.partners[index] | other.partners[index]),
        }
    }

    fn product(self, other: Self) -> Self {
        let mut dependence = self.sum(other);
        for (index, partners) in dependence.partners.iter_mut().enumerate() {
            let meets = |one: Self, another: Self| if one.inputs >> index & 1 == 1 { another.inputs } else { 0 };
            *partners |= meets(self, other) | meets(other, self);
        }
        dependence
    }

    /// Any function of this value.
    fn opaque(self) -> Self {
        self.product(self)
    }

    fn is_affine_in_first(self) -> bool {
        self.partners[0] & 1 == 0
    }

    /// The dependence of a call, given this dependence of the function.
    fn substitute(self, arguments: impl Iterator<Item = Self>) -> Self {
        let mut given = [Self::default(); LAST + 1];
        for (index, argument) in arguments.enumerate() {
            given[index.min(LAST)] = given[index.min(LAST)].sum(argument);
        }
        let members = |set: u8| (0..=LAST).filter(move |index| set >> index & 1 == 1);
        members(self.inputs).fold(Self::default(), |dependence, index| {
            members(self.partners[index]).fold(dependence.sum(given[index]), |dependence, partner| {
                dependence.sum(given[index].product(given[partner]))
            })
        })
    }
}

/// What is known of each function so far. Callees are run before their callers.
#[derive(Default)]
pub struct Linearity {
    results: Vec<Dependence>,
    /// For a function that is affine unless one of these is 0, the divisors that do not depend on its first parameter.
    divisors: Vec<Vec<Value>>,
}

impl Linearity {
    pub fn run(&mut self, function: &mut Function, callees: &[Function], inliner: &mut Inliner) {
        let block = function.layout[0];
        for value in std::mem::take(&mut function.blocks[block].body) {
            if let Inst::Call(id) = function.insts[value]
                && let Call { function: callee, iteration: Some(IterationKind::General), .. } = function.calls[id]
            {
                if self.results[callee].is_affine_in_first() {
                    function.calls[id].iteration = Some(IterationKind::Affine);
                } else if !self.divisors[callee].is_empty()
                    && self.divisors[callee].iter().all(|_| inliner.admits(&callees[callee.index()]))
                {
                    let call = function.calls[id].clone();
                    function.insts[value] = affine_unless_zero(
                        function,
                        &callees[callee.index()],
                        &call,
                        &self.divisors[callee],
                        function.places[value],
                    );
                }
            }
            function.blocks[block].body.push(value);
        }
        let (dependences, result) =
            (self.dependences(function, &[]), function.as_formula().expect("it is not scheduled yet").1);
        let divisors = fixed_divisors(function, &dependences);
        let would_be_affine =
            !divisors.is_empty() && self.dependences(function, &divisors)[result].is_affine_in_first();
        self.results.push(dependences[result]);
        self.divisors.push(if would_be_affine { divisors } else { Vec::new() });
    }

    /// The dependence of each value, supposing that none of `nonzero` is 0.
    fn dependences(&self, function: &Function, nonzero: &[Value]) -> Vec<Dependence> {
        let parameter_or_nothing = |inst: &Inst| {
            if let Inst::Parameter(index) = *inst {
                Dependence::parameter(index as usize)
            } else {
                Dependence::default()
            }
        };
        let mut dependences: Vec<Dependence> = function.insts.iter().map(parameter_or_nothing).collect();
        function
            .values()
            .for_each(|value| dependences[value] = self.dependence(function, value, &dependences, nonzero));
        dependences
    }

    fn dependence(
        &self,
        function: &Function,
        value: Value,
        dependences: &[Dependence],
        nonzero: &[Value],
    ) -> Dependence {
        let of = |operand: Value| dependences[operand.index()];
        match function.insts[value] {
            Inst::Apply(Op::RatioAdd | Op::RatioSubtract, [a, b]) => of(a).sum(of(b)),
            Inst::Apply(Op::RatioNegate, [a, _]) | Inst::Resume([_, a]) => of(a),
            Inst::Apply(Op::RatioMultiply, [a, b]) => of(a).product(of(b)),
            // Dividing by zero is not affine: it gives 1 for 0, and 0 for the rest.
            Inst::Apply(Op::RatioDivide, [a, b])
                if nonzero.contains(&b) || function.ratio(b).is_some_and(|divisor| !divisor.is_zero()) =>
            {
                of(a).product(of(b).opaque())
            }
            Inst::Select([condition, a, b]) => of(condition).opaque().product(of(a).sum(of(b))),
            Inst::Call(call) => {
                let call = &function.calls[call];
                let callee = self.results[call.function];
                let once = if call.iteration.is_some() { iterated(callee) } else { callee };
                let count = call.count().map_or_else(Dependence::default, of);
                count.opaque().product(once.substitute(call.arguments().iter().copied().map(of)))
            }
            _ => function.operands(value).iter().copied().map(of).fold(Dependence::default(), Dependence::sum).opaque(),
        }
    }
}

/// The divisors of a small function that stay the same while it is iterated, and that every call of it computes.
fn fixed_divisors(function: &Function, dependences: &[Dependence]) -> Vec<Value> {
    let Some((body, _)) = function.as_formula().filter(|(body, _)| body.len() <= MAX_CALLEE) else { return Vec::new() };
    let (mut divisors, mut deferred, mut depth) = (Vec::new(), Vec::new(), 0);
    for &value in body {
        match function.insts[value] {
            Inst::Defer(_) => depth += 1,
            Inst::Resume(_) => depth -= 1,
            Inst::Apply(Op::RatioDivide, [_, divisor])
                if dependences[divisor.index()].inputs & 1 == 0 && function.ratio(divisor).is_none() =>
            {
                divisors.extend(Some(divisor).filter(|divisor| !deferred.contains(divisor)));
            }
            _ => {}
        }
        deferred.extend((depth > 0).then_some(value));
    }
    divisors
}

/// Appends a test of the divisors, and gives the choice between the closed form and the plain iteration.
fn affine_unless_zero(caller: &mut Function, callee: &Function, call: &Call, divisors: &[Value], place: Place) -> Inst {
    let (block, body) = (caller.layout[0], callee.as_formula().expect("it is not scheduled yet").0);
    let [zero, one] = [Ratio::ZERO, Ratio::ONE].map(|ratio| caller.intern(Constant::Ratio(ratio)));
    let (no, append) =
        (caller.intern(Constant::Word(0)), |caller: &mut Function, inst| caller.append(block, inst, place));
    let is_idle = append(caller, Inst::Apply(Op::RatioLess, [call.count().expect("it is an iteration"), one]));
    // The divisors are needed only if the function runs at all.
    let runs = append(caller, Inst::Apply(Op::WordEqual, [is_idle, no]));
    let running = append(caller, Inst::Defer(runs));
    let mut any_is_zero = None;
    for &divisor in divisors {
        let divisor = copy_body(caller, callee, call, (body, divisor));
        let is_zero = append(caller, Inst::Apply(Op::RatioEqual, [divisor, zero]));
        any_is_zero =
            Some(any_is_zero.map_or(is_zero, |earlier| append(caller, Inst::Apply(Op::WordOr, [earlier, is_zero]))));
    }
    let any_is_zero = any_is_zero.unwrap_or(no);
    let none_is_zero = append(caller, Inst::Apply(Op::WordEqual, [any_is_zero, no]));
    let [general, affine] =
        [(any_is_zero, IterationKind::General), (none_is_zero, IterationKind::Affine)].map(|(guard, kind)| {
            let (defer, iteration) =
                (append(caller, Inst::Defer(guard)), caller.add_call(Call { iteration: Some(kind), ..call.clone() }));
            let result = append(caller, iteration);
            append(caller, Inst::Resume([defer, result]))
        });
    let choice = append(caller, Inst::Select([any_is_zero, general, affine]));
    Inst::Select([is_idle, call.arguments()[0], append(caller, Inst::Resume([running, choice]))])
}

/// The dependence of `function` applied any fixed number of times to its own result.
fn iterated(function: Dependence) -> Dependence {
    let mut dependence = Dependence::parameter(0);
    // Each round can only add pairs. After the second all inputs are in, and after the third all that they meet.
    for _ in 0..3 {
        dependence = dependence
            .sum(function.substitute(std::iter::once(dependence).chain((1..=LAST).map(Dependence::parameter))));
    }
    dependence
}

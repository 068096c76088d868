//! Marks the iterations whose step is `p*x + q`, with `p` and `q` fixed, so that the VM takes their closed form.
//!
//! It only has to know that a step has that shape. The VM finds `p` and `q` by calling the step twice, and so computes
//! nothing that the plain iteration would not have.

use crate::ir::{Call, Function, Inst, Value};
use crate::num::ratio::Step;
use crate::op::Op;

/// Parameters are told apart up to this one, which stands for all the later ones too.
const LAST: usize = 7;

/// How a value depends on the parameters of its function.
#[derive(Clone, Copy, Debug, Default)]
struct Shape {
    /// A bit for each parameter that it depends on.
    inputs: u8,
    /// For each parameter, the ones that it may be multiplied by. One that is used in any other way than in sums and
    /// products has its own bit set. The value is affine in a set of parameters if no two of them, or one twice, meet here.
    partners: [u8; LAST + 1],
}

impl Shape {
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
        let mut shape = self.sum(other);
        for (index, partners) in shape.partners.iter_mut().enumerate() {
            let meets = |one: Self, another: Self| if one.inputs >> index & 1 == 1 { another.inputs } else { 0 };
            *partners |= meets(self, other) | meets(other, self);
        }
        shape
    }

    /// Any function of this value.
    fn opaque(self) -> Self {
        self.product(self)
    }

    fn is_affine_in_first(self) -> bool {
        self.partners[0] & 1 == 0
    }

    /// The shape of a call, given this shape of the function.
    fn substitute(self, arguments: impl Iterator<Item = Self>) -> Self {
        let mut given = [Self::default(); LAST + 1];
        for (index, argument) in arguments.enumerate() {
            given[index.min(LAST)] = given[index.min(LAST)].sum(argument);
        }
        let members = |set: u8| (0..=LAST).filter(move |index| set >> index & 1 == 1);
        members(self.inputs).fold(Self::default(), |shape, index| {
            members(self.partners[index])
                .fold(shape.sum(given[index]), |shape, partner| shape.sum(given[index].product(given[partner])))
        })
    }
}

/// The shape of each function so far. Callees are run before their callers.
#[derive(Default)]
pub struct Linearity {
    results: Vec<Shape>,
}

impl Linearity {
    pub fn run(&mut self, function: &mut Function) {
        let parameter_or_nothing = |inst: &Inst| {
            if let Inst::Parameter(index) = *inst { Shape::parameter(index as usize) } else { Shape::default() }
        };
        let mut shapes: Vec<Shape> = function.insts.iter().map(parameter_or_nothing).collect();
        for value in function.values().collect::<Vec<Value>>() {
            if let Inst::Call(call) = function.insts[value]
                && let Call { function: callee, iteration: Some(step), .. } = &mut function.calls[call]
                && self.results[*callee].is_affine_in_first()
            {
                *step = Step::Affine;
            }
            shapes[value] = self.shape(function, value, &shapes);
        }
        self.results.push(function.as_formula().map_or_else(Shape::default, |(_, result)| shapes[result]));
    }

    fn shape(&self, function: &Function, value: Value, shapes: &[Shape]) -> Shape {
        let of = |operand: Value| shapes[operand.index()];
        match function.insts[value] {
            Inst::Apply(Op::RatioAdd | Op::RatioSubtract, [a, b]) => of(a).sum(of(b)),
            Inst::Apply(Op::RatioNegate, [a, _]) => of(a),
            Inst::Apply(Op::RatioMultiply, [a, b]) => of(a).product(of(b)),
            // Dividing by zero is not affine: it gives 1 for 0, and 0 for the rest.
            Inst::Apply(Op::RatioDivide, [a, b]) if function.ratio(b).is_some_and(|divisor| !divisor.is_zero()) => {
                of(a)
            }
            Inst::Select([condition, a, b]) => of(condition).opaque().product(of(a).sum(of(b))),
            Inst::Call(call) => {
                let call = &function.calls[call];
                let callee = self.results[call.function];
                let once = if call.iteration.is_some() { iterated(callee) } else { callee };
                let count = call.count().map_or_else(Shape::default, of);
                count.opaque().product(once.substitute(call.arguments().iter().copied().map(of)))
            }
            _ => function.operands(value).iter().copied().map(of).fold(Shape::default(), Shape::sum).opaque(),
        }
    }
}

/// The shape of `step` applied any fixed number of times to its own result.
fn iterated(step: Shape) -> Shape {
    let mut shape = Shape::parameter(0);
    // Each round can only add pairs. After the second all inputs are in, and after the third all that they meet.
    for _ in 0..3 {
        shape = shape.sum(step.substitute(std::iter::once(shape).chain((1..=LAST).map(Shape::parameter))));
    }
    shape
}

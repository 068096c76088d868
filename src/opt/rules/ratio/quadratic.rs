//! Values as polynomials, of degree two at most, in one other value. Where such a polynomial is negative can be worked out.

use crate::ir::{Function, Inst, Value};
use crate::num::ratio::{Bounded, Ratio, Workspace};
use crate::op::Op;
use crate::opt::fold::{self, MAX_FOLDED_BITS};

/// How many instructions deep a polynomial is looked for.
const DEPTH: usize = 6;

/// The coefficients, the constant first. An operation gives `None` if they would be huge.
#[derive(Clone)]
pub struct Quadratic([Ratio; 3]);

/// Where a polynomial is not negative.
pub enum Region {
    Everywhere,
    Nowhere,
    From(Ratio),
    UpTo(Ratio),
    OnlyAt(Ratio),
}

fn fold(operation: fn(&Ratio, &Ratio, &mut Workspace) -> Bounded, a: &Ratio, b: &Ratio) -> Option<Ratio> {
    operation(a, b, &mut fold::workspace()).ok()
}

impl Quadratic {
    pub const UNKNOWN: Self = Self([Ratio::ZERO, Ratio::ONE, Ratio::ZERO]);

    pub fn constant(constant: Ratio) -> Self {
        Self([constant, Ratio::ZERO, Ratio::ZERO])
    }

    /// `value` in terms of `unknown`.
    pub fn of(function: &Function, value: Value, unknown: Value) -> Option<Self> {
        Self::within(function, value, unknown, DEPTH)
    }

    fn within(function: &Function, value: Value, unknown: Value, depth: usize) -> Option<Self> {
        if value == unknown {
            return Some(Self::UNKNOWN);
        }
        if let Some(constant) = function.ratio(value) {
            return (constant.bits() <= MAX_FOLDED_BITS).then(|| Self::constant(constant.clone()));
        }
        let part = |part: Value| Self::within(function, part, unknown, depth.checked_sub(1)?);
        match function.insts[value] {
            Inst::Resume([_, result]) => part(result),
            Inst::Apply(Op::RatioNegate, [a, _]) => part(a)?.negate(),
            Inst::Apply(Op::RatioAdd, [a, b]) => part(a)?.plus(&Ratio::ONE, &part(b)?),
            Inst::Apply(Op::RatioSubtract, [a, b]) => part(a)?.plus(&Ratio::integer(-1), &part(b)?),
            Inst::Apply(Op::RatioMultiply, [a, b]) => part(a)?.times(&part(b)?),
            Inst::Apply(Op::RatioDivide, [a, b]) => {
                let divisor = function.ratio(b).filter(|divisor| (1..=MAX_FOLDED_BITS).contains(&divisor.bits()))?;
                let factor = fold(Ratio::divide, &Ratio::ONE, divisor).filter(|factor| !factor.is_zero())?;
                part(a)?.times(&Self::constant(factor))
            }
            _ => None,
        }
    }

    pub fn coefficients(&self) -> &[Ratio; 3] {
        &self.0
    }

    pub fn negate(&self) -> Option<Self> {
        self.times(&Self::constant(Ratio::integer(-1)))
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: &Ratio, other: &Self) -> Option<Self> {
        let term = |power: usize| fold(Ratio::add, &self.0[power], &fold(Ratio::multiply, factor, &other.0[power])?);
        Some(Self([term(0)?, term(1)?, term(2)?]))
    }

    /// `None` also if the degree would be too high.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::constant(Ratio::ZERO);
        for (power, factor) in self.0.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            let mut raised = other.clone();
            raised.0.rotate_right(power);
            raised.0[..power].iter().all(Ratio::is_zero).then_some(())?;
            product = product.plus(factor, &raised)?;
        }
        Some(product)
    }

    /// `None` if it takes two roots to say.
    pub fn where_not_negative(&self) -> Option<Region> {
        let [constant, linear, square] = &self.0;
        let root_of = |constant: &Ratio, slope: &Ratio| {
            fold(Ratio::subtract, &Ratio::ZERO, &fold(Ratio::divide, constant, slope)?)
        };
        if square.is_zero() {
            return Some(match (linear.is_zero(), linear.is_negative()) {
                (true, _) if constant.is_negative() => Region::Nowhere,
                (true, _) => Region::Everywhere,
                (_, true) => Region::UpTo(root_of(constant, linear)?),
                (_, false) => Region::From(root_of(constant, linear)?),
            });
        }
        let vertex = root_of(linear, &fold(Ratio::add, square, square)?)?;
        let at_vertex = fold(
            Ratio::subtract,
            constant,
            &fold(Ratio::multiply, square, &fold(Ratio::multiply, &vertex, &vertex)?)?,
        )?;
        match (square.is_negative(), at_vertex.is_negative()) {
            (false, false) => Some(Region::Everywhere),
            (true, true) => Some(Region::Nowhere),
            (true, false) if at_vertex.is_zero() => Some(Region::OnlyAt(vertex)),
            _ => None,
        }
    }

    pub fn is_always_negative(&self) -> bool {
        matches!(self.where_not_negative(), Some(Region::Nowhere))
    }
}

/// What is left of `value` without the constants that it has been multiplied by and added to. It is never lazy.
pub fn core(function: &Function, mut value: Value) -> Value {
    for _ in 0..DEPTH {
        let is_constant = |operand: Value| function.ratio(operand).is_some();
        let inner = match function.insts[value] {
            Inst::Apply(Op::RatioNegate, [a, _]) => a,
            Inst::Apply(Op::RatioAdd | Op::RatioSubtract | Op::RatioMultiply, [a, b]) if is_constant(a) => b,
            Inst::Apply(Op::RatioAdd | Op::RatioSubtract | Op::RatioMultiply | Op::RatioDivide, [a, b])
                if is_constant(b) =>
            {
                a
            }
            _ => break,
        };
        if function.is_lazy(inner) {
            break;
        }
        value = inner;
    }
    value
}

/// The values that `value` could be of degree two in: those of the first factors of its terms, which are never lazy.
pub fn unknowns(function: &Function, value: Value) -> Vec<Value> {
    let (mut found, mut terms) = (Vec::new(), vec![(value, DEPTH)]);
    while let Some((term, depth)) = terms.pop() {
        match function.insts[core(function, term)] {
            Inst::Apply(Op::RatioAdd | Op::RatioSubtract, parts) if depth > 0 => {
                terms.extend(parts.map(|part| (part, depth / 2)));
            }
            Inst::Apply(Op::RatioMultiply, [factor, _]) => found.push(core(function, factor)),
            _ => {}
        }
    }
    found
}

//! Rewrites of `floor`. One whose argument stays between a few integers is no more than a comparison or two.

use super::quadratic::{self, Quadratic, Region};
use super::shapes::{indicator, integer, is_floor_of, is_zero, negated};
use crate::ir::{Constant, Value};
use crate::num::ratio::Ratio;
use crate::op::Op;
use crate::opt::numbering::Simplifier;
use crate::opt::rules::word::not;

/// The floors that are turned into comparisons lie in this range.
const LOWEST: i64 = -2;
const HIGHEST: i64 = 2;

pub fn rewrite(s: &mut Simplifier<'_>, value: Value) -> Option<Value> {
    if s.facts(value).is_whole {
        return Some(value);
    }
    // floor(x) - x is 0 for an integer, and otherwise between -1 and 0.
    if let Some([whole, x]) = s.operands_of(Op::RatioSubtract, value)
        && is_floor_of(s, whole, x)
    {
        let is_integer = s.apply(Op::RatioIsInteger, &[x]);
        let is_fraction = not(s, is_integer);
        let one_if_fraction = indicator(s, is_fraction);
        return Some(s.apply(Op::RatioNegate, &[one_if_fraction]));
    }
    let quotient = quadratic::core(s.function, value);
    // A bare quotient gets its turn as a `floor_divide`.
    if quotient != value
        && let Some(operands) = s.operands_of(Op::RatioDivide, quotient)
        && let Some(scaling) = Quadratic::of(s.function, value, quotient)
        && let Some(floor) = of_bounded_quotient(s, operands, &scaling)
    {
        return Some(floor);
    }
    // No gcd is needed to find only the whole part.
    match negated(s, value) {
        None => s.operands_of(Op::RatioDivide, value).map(|operands| s.apply(Op::RatioFloorDivide, &operands)),
        Some(opposite) => s.operands_of(Op::RatioDivide, opposite).map(|operands| of_negated_quotient(s, operands)),
    }
}

/// For a `floor_divide`, whose operands inlining may have brought to light.
pub fn of_quotient(s: &mut Simplifier<'_>, operands: [Value; 2]) -> Option<Value> {
    of_bounded_quotient(s, operands, &Quadratic::UNKNOWN)
}

/// The minus can move to the dividend, except that `0/0` is 1 either way.
fn of_negated_quotient(s: &mut Simplifier<'_>, [dividend, divisor]: [Value; 2]) -> Value {
    let opposite = s.apply(Op::RatioNegate, &[dividend]);
    let quotient = s.apply(Op::RatioFloorDivide, &[opposite, divisor]);
    let (by_zero, negated) = (is_zero(s, divisor), s.apply(Op::RatioNegate, &[quotient]));
    s.select([by_zero, negated, quotient])
}

/// The floor of `p/q`, after a linear `scaling`, where both are quadratic in one value and `q` has no root. Such a
/// quotient is bounded, and with `q` positive it reaches an integer `k` just where `p - k*q` is not negative.
fn of_bounded_quotient(s: &mut Simplifier<'_>, [p, q]: [Value; 2], scaling: &Quadratic) -> Option<Value> {
    let function = &*s.function;
    let in_terms_of = |x: Value| Some((x, Quadratic::of(function, p, x)?, Quadratic::of(function, q, x)?));
    let (x, p, q) = quadratic::unknowns(function, q).into_iter().find_map(in_terms_of)?;
    let (p, q) = if q.is_always_negative() { (p.negate()?, q.negate()?) } else { (p, q) };
    let [offset, factor, _] = scaling.coefficients();
    let p = Quadratic::constant(Ratio::ZERO).plus(factor, &p)?.plus(offset, &q)?;
    let reaches = |k: i64| p.plus(&Ratio::integer(-k), &q)?.where_not_negative();
    let is_bounded = matches!((reaches(LOWEST)?, reaches(HIGHEST + 1)?), (Region::Everywhere, Region::Nowhere));
    (is_bounded && q.negate()?.is_always_negative()).then_some(())?;

    let steps: Vec<(i64, Region)> = (LOWEST + 1..=HIGHEST).map(|k| Some((k, reaches(k)?))).collect::<Option<_>>()?;
    let mut floor = integer(s, 0);
    for (k, region) in steps {
        let is_reached = lies_in(s, x, region);
        let (op, truth) = if k > 0 { (Op::RatioAdd, is_reached) } else { (Op::RatioSubtract, not(s, is_reached)) };
        let step = indicator(s, truth);
        floor = s.apply(op, &[floor, step]);
    }
    Some(floor)
}

fn lies_in(s: &mut Simplifier<'_>, x: Value, region: Region) -> Value {
    let is_outside = match region {
        Region::Everywhere => s.constant(Constant::Word(0)),
        Region::Nowhere => s.constant(Constant::Word(1)),
        Region::From(low) => {
            let low = s.constant(Constant::Ratio(low));
            s.apply(Op::RatioLess, &[x, low])
        }
        Region::UpTo(high) => {
            let high = s.constant(Constant::Ratio(high));
            s.apply(Op::RatioLess, &[high, x])
        }
        Region::OnlyAt(point) => {
            let point = s.constant(Constant::Ratio(point));
            return s.apply(Op::RatioEqual, &[x, point]);
        }
    };
    not(s, is_outside)
}

//! Rewrites of rational operations. Besides the identities, they turn the arithmetic that stands in for comparisons
//! and conditionals back into those, so that the side that is not chosen is never computed.
//!
//! A rule may drop or delay an operand, but takes nothing out of a lazy region.

mod floor;
mod quadratic;
mod shapes;

use shapes::{indicator, integer, is, is_floor_of, is_zero, negated, truth};

use super::word::{negation_of, not};
use crate::ir::{Constant, Inst, Value};
use crate::num::ratio::Ratio;
use crate::op::Op;
use crate::opt::fold::fold;
use crate::opt::numbering::Simplifier;

pub fn rewrite(s: &mut Simplifier<'_>, op: Op, [a, b]: [Value; 2]) -> Option<Value> {
    match op {
        Op::RatioAdd if is(s, b, 0) => Some(a),
        Op::RatioAdd if is(s, a, 0) => Some(b),
        Op::RatioAdd => add(s, a, b),
        Op::RatioSubtract => subtract(s, a, b),
        Op::RatioMultiply => multiply(s, a, b),
        // `0/0` is 1.
        Op::RatioDivide | Op::RatioFloorDivide if a == b => Some(integer(s, 1)),
        Op::RatioDivide | Op::RatioFloorDivide if is(s, a, 0) => Some(one_if_zero(s, b)),
        Op::RatioDivide if is(s, b, 1) => Some(a),
        Op::RatioFloorDivide if is(s, b, 1) => Some(s.apply(Op::RatioFloor, &[a])),
        Op::RatioFloorDivide => floor::of_quotient(s, [a, b]),
        Op::RatioPower => power(s, a, b),
        Op::RatioNegate => negated(s, a),
        Op::RatioFloor => floor::rewrite(s, a),
        Op::RatioIsInteger if s.facts(a).is_whole => Some(s.constant(Constant::Word(1))),
        Op::RatioEqual | Op::RatioLess => compare(s, op, a, b),
        _ => None,
    }
}

fn one_if_zero(s: &mut Simplifier<'_>, value: Value) -> Value {
    let truth = is_zero(s, value);
    indicator(s, truth)
}

fn power(s: &mut Simplifier<'_>, base: Value, exponent: Value) -> Option<Value> {
    Some(match s.function.ratio(exponent).and_then(Ratio::as_word) {
        Some(0) => integer(s, 1),
        Some(1) => base,
        // The other rules then have one form of a square to look for.
        Some(2) => s.apply(Op::RatioMultiply, &[base, base]),
        _ if is(s, base, 1) => base,
        _ if is(s, base, 0) => {
            let times = s.apply(Op::RatioFloor, &[exponent]);
            one_if_zero(s, times)
        }
        _ => return None,
    })
}

fn add(s: &mut Simplifier<'_>, a: Value, b: Value) -> Option<Value> {
    if let Some(positive) = negated(s, b) {
        return Some(s.apply(Op::RatioSubtract, &[a, positive]));
    }
    // c*x + (1-c)*y
    let ((first, x), (second, y)) = (guarded(s, a)?, guarded(s, b)?);
    let [x, y] = [x, y].map(|term| term.unwrap_or_else(|| integer(s, 1)));
    // Both terms share the truth value that is not negated, so that one was computed outside either's lazy side.
    if negation_of(s, second) == Some(first) {
        return Some(s.select([first, x, y]));
    }
    (negation_of(s, first) == Some(second)).then(|| s.select([second, y, x]))
}

/// Takes apart a value that is 0 unless a truth value holds: that, and what the value is then, with `None` for 1.
fn guarded(s: &Simplifier<'_>, value: Value) -> Option<(Value, Option<Value>)> {
    match s.function.insts[value] {
        // A lazy side belongs to its own choice, which may have other users. Scheduling drops the second test.
        Inst::Select([condition, _, otherwise]) if is(s, otherwise, 0) => Some((condition, Some(value))),
        _ => match s.operands_of(Op::RatioMultiply, value) {
            Some([factor, indicator]) => Some((truth(s, indicator)?, Some(factor))),
            None => Some((truth(s, value)?, None)),
        },
    }
}

fn subtract(s: &mut Simplifier<'_>, a: Value, b: Value) -> Option<Value> {
    if is(s, b, 0) {
        return Some(a);
    }
    if a == b {
        return Some(integer(s, 0));
    }
    if is(s, a, 0) {
        return Some(s.apply(Op::RatioNegate, &[b]));
    }
    if let (true, Some(truth)) = (is(s, a, 1), truth(s, b)) {
        let opposite = not(s, truth);
        return Some(indicator(s, opposite));
    }
    if let Some(positive) = negated(s, b) {
        return Some(s.apply(Op::RatioAdd, &[a, positive]));
    }
    // a - m*floor(a/m). With the floor on the left, `m` has been computed for it anyway.
    let [left, right] = s.operands_of(Op::RatioMultiply, b)?;
    let is_quotient =
        |quotient: Value, divisor: Value| s.operands_of(Op::RatioFloorDivide, quotient) == Some([a, divisor]);
    let divisor =
        [(right, left), (left, right)].into_iter().find(|&(quotient, divisor)| is_quotient(quotient, divisor))?.1;
    Some(s.apply(Op::RatioModulo, &[a, divisor]))
}

fn multiply(s: &mut Simplifier<'_>, a: Value, b: Value) -> Option<Value> {
    if is(s, a, 0) || is(s, b, 1) {
        return Some(a);
    }
    if is(s, b, 0) || is(s, a, 1) {
        return Some(b);
    }
    if let Some(other) = [(a, b), (b, a)].into_iter().find_map(|(factor, other)| is(s, factor, -1).then_some(other)) {
        return Some(s.apply(Op::RatioNegate, &[other]));
    }
    if a == b {
        // The sign does not matter to a square, and 0 and 1 are their own.
        return negated(s, a)
            .map(|positive| s.apply(Op::RatioMultiply, &[positive, positive]))
            .or(truth(s, a).map(|_| a));
    }
    if let Some(condition) = truth(s, a) {
        let (is_conjunction, zero) = (truth(s, b).is_some(), integer(s, 0));
        let product = s.select([condition, b, zero]);
        if !is_conjunction {
            return Some(product);
        }
        // In this form, the other rules know it for a truth value.
        let fails = is_zero(s, product);
        let holds = not(s, fails);
        return Some(indicator(s, holds));
    }
    [(a, b), (b, a)]
        .into_iter()
        .find_map(|(factor, other)| divide_instead(s, factor, other).or_else(|| cancel(s, factor, other)))
}

/// Multiplying by `1/k` is dividing by `k`, which the rules for floors and remainders know.
fn divide_instead(s: &mut Simplifier<'_>, factor: Value, other: Value) -> Option<Value> {
    let factor = s.function.constant(factor).filter(|_| !s.function.is_lazy(other))?;
    let divisor = fold(Op::RatioDivide, &Constant::Ratio(Ratio::ONE), factor)?;
    let divisor = s.constant(divisor);
    s.facts(divisor).is_whole.then(|| s.apply(Op::RatioDivide, &[other, divisor]))
}

/// The product of `m` and a value that has it for a denominator: `a/m`, or the fractional part of that.
fn cancel(s: &mut Simplifier<'_>, m: Value, fraction: Value) -> Option<Value> {
    let fractional_part = s.operands_of(Op::RatioSubtract, fraction).filter(|&[x, whole]| is_floor_of(s, whole, x));
    let quotient = fractional_part.map_or(fraction, |[x, _]| x);
    let [a, _] = s.operands_of(Op::RatioDivide, quotient).filter(|&[_, divisor]| divisor == m)?;
    let numerator =
        s.in_place_of(fraction, |s| if fractional_part.is_some() { s.apply(Op::RatioModulo, &[a, m]) } else { a })?;
    let (by_zero, zero) = (is_zero(s, m), integer(s, 0));
    let is_product = not(s, by_zero);
    Some(if is(s, numerator, 1) { indicator(s, is_product) } else { s.select([is_product, numerator, zero]) })
}

pub fn select(s: &mut Simplifier<'_>, [condition, then, otherwise]: [Value; 3]) -> Option<Value> {
    match s.function.word(condition) {
        Some(0) => Some(otherwise),
        Some(_) => Some(then),
        None => (then == otherwise).then_some(then),
    }
}

/// Comparisons with zero.
fn compare(s: &mut Simplifier<'_>, op: Op, a: Value, b: Value) -> Option<Value> {
    let (value, is_on_left) = [(a, b, true), (b, a, false)]
        .into_iter()
        .find(|&(_, zero, _)| is(s, zero, 0))
        .map(|(value, _, side)| (value, side))?;
    if let Some(truth) = truth(s, value) {
        return Some(match (op, is_on_left) {
            (Op::RatioEqual, _) => not(s, truth),
            (_, true) => s.constant(Constant::Word(0)),
            (_, false) => truth,
        });
    }
    // The difference itself need not be computed. Neither of its sides is 0, so this goes no deeper.
    let [x, y] = s.operands_of(Op::RatioSubtract, value)?;
    Some(s.apply(op, &if is_on_left { [x, y] } else { [y, x] }))
}

//! Rewrites of rational operations. Besides the identities, they turn the arithmetic that stands in for comparisons
//! and conditionals back into those, so that the side that is not chosen is never computed.
//!
//! A rule may drop or delay an operand, but takes nothing out of a lazy region.

use super::word::{negation_of, not};
use crate::ir::{Constant, Inst, Value};
use crate::num::ratio::Ratio;
use crate::op::Op;
use crate::opt::numbering::Simplifier;

pub fn rewrite(s: &mut Simplifier<'_>, op: Op, [a, b]: [Value; 2]) -> Option<Value> {
    match op {
        Op::RatioAdd if is(s, b, 0) => Some(a),
        Op::RatioAdd if is(s, a, 0) => Some(b),
        Op::RatioAdd => add(s, a, b),
        Op::RatioSubtract => subtract(s, a, b),
        Op::RatioMultiply => multiply(s, a, b),
        Op::RatioDivide | Op::RatioPower if is(s, b, 1) => Some(a),
        Op::RatioPower if is(s, b, 0) => Some(integer(s, 1)),
        // The other rules then have one form of a square to look for.
        Op::RatioPower if is(s, b, 2) => Some(s.apply(Op::RatioMultiply, &[a, a])),
        Op::RatioNegate => negated(s, a),
        Op::RatioFloor if s.facts(a).is_whole => Some(a),
        Op::RatioFloor => floor(s, a),
        Op::RatioIsInteger if s.facts(a).is_whole => Some(s.constant(Constant::Word(1))),
        Op::RatioEqual | Op::RatioLess => compare(s, op, a, b),
        _ => None,
    }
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
        return Some(s.apply(Op::RatioFromWord, &[opposite]));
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
    let (condition, zero) = (truth(s, a)?, integer(s, 0));
    Some(s.select([condition, b, zero]))
}

pub fn select(s: &mut Simplifier<'_>, [condition, then, otherwise]: [Value; 3]) -> Option<Value> {
    match s.function.word(condition) {
        Some(0) => Some(otherwise),
        Some(_) => Some(then),
        None => (then == otherwise).then_some(then),
    }
}

fn floor(s: &mut Simplifier<'_>, value: Value) -> Option<Value> {
    let minus_one_if = |s: &mut Simplifier<'_>, truth: Value| {
        let indicator = s.apply(Op::RatioFromWord, &[truth]);
        Some(s.apply(Op::RatioNegate, &[indicator]))
    };
    // floor(x) - x is 0 for an integer, and otherwise between -1 and 0.
    if let Some([whole, x]) = s.operands_of(Op::RatioSubtract, value)
        && s.operands_of(Op::RatioFloor, whole).is_some_and(|[inner, _]| inner == x)
    {
        let is_integer = s.apply(Op::RatioIsInteger, &[x]);
        let is_fraction = not(s, is_integer);
        return minus_one_if(s, is_fraction);
    }
    let (quotient, is_negated) = without_sign(s, value);
    let [dividend, divisor] = s.operands_of(Op::RatioDivide, quotient)?;
    match sign_test(s, dividend, divisor, is_negated) {
        Some(is_negative) => minus_one_if(s, is_negative),
        // No gcd is needed to find only the whole part.
        None if !is_negated => Some(s.apply(Op::RatioFloorDivide, &[dividend, divisor])),
        None => Some(floor_of_negated(s, dividend, divisor)),
    }
}

/// The minus can move to the dividend, except that `0/0` is 1 either way.
fn floor_of_negated(s: &mut Simplifier<'_>, dividend: Value, divisor: Value) -> Value {
    let (zero, opposite) = (integer(s, 0), s.apply(Op::RatioNegate, &[dividend]));
    let quotient = s.apply(Op::RatioFloorDivide, &[opposite, divisor]);
    let (by_zero, negated) = (s.apply(Op::RatioEqual, &[divisor, zero]), s.apply(Op::RatioNegate, &[quotient]));
    s.select([by_zero, negated, quotient])
}

/// For `k` at least 1, both `x/(x²+k)` and `x²/(x²+k)` lie strictly between -1 and 1, so the floor of either is -1 if it
/// is negative and else 0. Gives whether such a quotient, perhaps negated, is negative.
fn sign_test(s: &mut Simplifier<'_>, dividend: Value, divisor: Value, is_negated: bool) -> Option<Value> {
    let [first, second] = s.operands_of(Op::RatioAdd, divisor)?;
    let is_at_least_one = |value: Value| s.function.ratio(value).is_some_and(|k| *k >= Ratio::ONE);
    let square = [(first, second), (second, first)].into_iter().find(|&(_, k)| is_at_least_one(k))?.0;
    let [x, _] = s.operands_of(Op::RatioMultiply, square).filter(|[x, same]| x == same)?;

    let (size, has_minus) = without_sign(s, dividend);
    let (is_negated, zero) = (is_negated != has_minus, integer(s, 0));
    if size == x {
        return Some(s.apply(Op::RatioLess, &if is_negated { [zero, x] } else { [x, zero] }));
    }
    let factors = s.operands_of(Op::RatioMultiply, size)?.map(|factor| without_sign(s, factor));
    let [(_, first_minus), (_, second_minus)] =
        Some(factors).filter(|factors| factors.iter().all(|&(factor, _)| factor == x))?;
    if is_negated == (first_minus != second_minus) {
        return Some(s.constant(Constant::Word(0)));
    }
    let is_zero = s.apply(Op::RatioEqual, &[x, zero]);
    Some(not(s, is_zero))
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

/// The word that `value` is, if that is known to be 0 or 1.
fn truth(s: &Simplifier<'_>, value: Value) -> Option<Value> {
    s.operands_of(Op::RatioFromWord, value).map(|[word, _]| word).filter(|&word| s.facts(word).is_truth)
}

fn negated(s: &Simplifier<'_>, value: Value) -> Option<Value> {
    s.operands_of(Op::RatioNegate, value).map(|[positive, _]| positive)
}

fn without_sign(s: &Simplifier<'_>, value: Value) -> (Value, bool) {
    negated(s, value).map_or((value, false), |positive| (positive, true))
}

fn is(s: &Simplifier<'_>, value: Value, integer: i64) -> bool {
    s.function.ratio(value) == Some(&Ratio::integer(integer))
}

fn integer(s: &mut Simplifier<'_>, integer: i64) -> Value {
    s.constant(Constant::Ratio(Ratio::integer(integer)))
}

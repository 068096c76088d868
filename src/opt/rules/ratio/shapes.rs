//! Recognising and making the simplest rationals.

use crate::ir::{Constant, Value};
use crate::num::ratio::Ratio;
use crate::op::Op;
use crate::opt::numbering::Simplifier;

/// The word that `value` is, if that is known to be 0 or 1.
pub fn truth(s: &Simplifier<'_>, value: Value) -> Option<Value> {
    s.operands_of(Op::RatioFromWord, value).map(|[word, _]| word).filter(|&word| s.facts(word).is_truth)
}

/// 1 if `truth` holds, and else 0.
pub fn indicator(s: &mut Simplifier<'_>, truth: Value) -> Value {
    s.apply(Op::RatioFromWord, &[truth])
}

pub fn is_zero(s: &mut Simplifier<'_>, value: Value) -> Value {
    let zero = integer(s, 0);
    s.apply(Op::RatioEqual, &[value, zero])
}

pub fn negated(s: &Simplifier<'_>, value: Value) -> Option<Value> {
    s.operands_of(Op::RatioNegate, value).map(|[positive, _]| positive)
}

pub fn is_floor_of(s: &Simplifier<'_>, whole: Value, value: Value) -> bool {
    let quotient = s.operands_of(Op::RatioFloorDivide, whole);
    s.operands_of(Op::RatioFloor, whole).is_some_and(|[inner, _]| inner == value)
        || (quotient.is_some() && quotient == s.operands_of(Op::RatioDivide, value))
}

pub fn is(s: &Simplifier<'_>, value: Value, integer: i64) -> bool {
    s.function.ratio(value) == Some(&Ratio::integer(integer))
}

pub fn integer(s: &mut Simplifier<'_>, integer: i64) -> Value {
    s.constant(Constant::Ratio(Ratio::integer(integer)))
}

//! Rewrites of float operations. They keep every bit, so nothing is regrouped and `x + 0` stays: it changes -0.

use crate::ir::{Constant, Value};
use crate::num::{float, printed};
use crate::op::Op;
use crate::opt::numbering::Simplifier;
use crate::text_macros::marks;

pub fn rewrite(s: &mut Simplifier<'_>, op: Op, [a, b]: [Value; 2]) -> Option<Value> {
    let right = s.function.float(b).filter(|_| op.inputs().len() == 2);
    match op {
        Op::FloatMultiply if right == Some(1.0) => Some(a),
        Op::FloatMultiply if s.function.float(a) == Some(1.0) => Some(b),
        // A multiplication takes a third of the time.
        Op::FloatDivide => Some(with_float(s, Op::FloatMultiply, a, float::exact_reciprocal(right?)?)),
        // A power is correctly rounded, and so is a product.
        Op::FloatPower if right == Some(2.0) => Some(s.apply(Op::FloatMultiply, &[a, a])),
        Op::FloatNegate => Some(s.operands_of(Op::FloatNegate, a)?[0]),
        Op::FloatFloor | Op::FloatCeil | Op::FloatRound | Op::FloatTrunc if s.facts(a).is_whole => Some(a),

        // Checks that cannot fail.
        Op::CheckedDivide if right? != 0.0 => Some(s.apply(Op::FloatDivide, &[a, b])),
        Op::CheckedSqrt if s.facts(a).is_not_negative => Some(s.apply(Op::FloatSqrt, &[a])),
        Op::RequireSet if !marks::is_unset(s.function.float(a)?) => Some(a),

        Op::PrintedValue | Op::PrintedNumber if s.facts(a).is_short => Some(a),
        Op::PrintedValue => {
            let rounded = printed::read_back_finite(s.function.float(a)?)?;
            Some(s.constant(Constant::Float(rounded)))
        }

        Op::FloatEqual if s.function.float(a).is_some() && right.is_none() => Some(s.apply(op, &[b, a])),
        Op::FloatEqual => equal_to_constant(s, a, right?),
        _ => None,
    }
}

/// Recovers the comparisons that a language with none has to spell in arithmetic.
fn equal_to_constant(s: &mut Simplifier<'_>, value: Value, constant: f64) -> Option<Value> {
    if let Some([word, _]) = s.operands_of(Op::FloatFromWord, value) {
        let as_word = Some(constant as u16).filter(|&as_word| f64::from(as_word) == constant);
        let wanted = s.constant(Constant::Word(as_word.unwrap_or(0)));
        return Some(if as_word.is_some() { s.apply(Op::WordEqual, &[word, wanted]) } else { wanted });
    }
    if constant != 0.0 {
        return None;
    }
    // With gradual underflow a difference is zero only for equal numbers. One side must be finite, as inf - inf is NaN.
    if let Some(operands) = s.operands_of(Op::FloatSubtract, value).filter(|_| !s.facts(value).is_stored)
        && operands
            .iter()
            .any(|&operand| s.function.float(operand).is_some_and(|finite| finite.is_finite() && finite != 0.0))
    {
        return Some(s.apply(Op::FloatEqual, &operands));
    }
    // The floor of what is not negative is zero just when it is below 1. NaN fails both.
    let [fraction, _] = s.operands_of(Op::FloatFloor, value).filter(|&[inner, _]| s.facts(inner).is_not_negative)?;
    // Scaling by a power of two is exact near 1, so the scale can move to the other side.
    let scaled = s.operands_of(Op::FloatMultiply, fraction);
    let unscaled = scaled.and_then(|[x, scale]| Some((x, float::exact_reciprocal(s.function.float(scale)?)?)));
    let (left, bound) = unscaled.unwrap_or((fraction, 1.0));
    Some(with_float(s, Op::FloatLess, left, bound))
}

fn with_float(s: &mut Simplifier<'_>, op: Op, left: Value, right: f64) -> Value {
    let right = s.constant(Constant::Float(right));
    s.apply(op, &[left, right])
}

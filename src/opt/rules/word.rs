//! Rewrites of word operations: identities, truth values, and strength reduction.

use crate::ir::{Constant, Value};
use crate::num::word;
use crate::op::Op;
use crate::opt::numbering::Simplifier;

pub fn rewrite(s: &mut Simplifier<'_>, op: Op, [a, b]: [Value; 2]) -> Option<Value> {
    if op.inputs().len() != 2 {
        return None;
    }
    let Some(constant) = s.function.word(b) else {
        // The rules below then need to look only on the right.
        return (op.commutes() && s.function.word(a).is_some()).then(|| s.apply(op, &[b, a]));
    };
    let bit = constant.is_power_of_two().then(|| constant.trailing_zeros() as u16);
    match (op, constant) {
        (Op::WordAdd | Op::WordSubtract | Op::WordOr | Op::WordXor | Op::WordShiftLeft | Op::WordShiftRight, 0) => {
            Some(a)
        }
        (Op::WordAnd, u16::MAX) | (Op::WordRemainder, 0) => Some(a),
        (Op::WordAnd, 1) if s.facts(a).is_truth => Some(a),
        (Op::WordMultiply | Op::WordAnd | Op::WordCarry | Op::WordBorrow | Op::WordLess, 0)
        | (Op::WordMultiplyHigh, 0 | 1) => Some(s.constant(Constant::Word(0))),

        (Op::WordMultiply, _) => Some(with_word(s, Op::WordShiftLeft, a, bit?)),
        (Op::WordMultiplyHigh, _) => Some(with_word(s, Op::WordShiftRight, a, 16 - bit?)),
        (Op::WordRemainder, _) => bit.map(|_| with_word(s, Op::WordAnd, a, constant - 1)),
        (Op::WordDivide, 1..) => Some(match bit {
            Some(bit) => with_word(s, Op::WordShiftRight, a, bit),
            None => {
                let factor = s.constant(Constant::Immediate(word::reciprocal(constant)));
                s.apply(Op::WordScale, &[a, factor])
            }
        }),

        (Op::WordEqual, 1) if s.facts(a).is_truth => Some(a),
        // Not not.
        (Op::WordEqual, 0) if let Some(truth) = negation_of(s, a) => Some(truth),
        (Op::WordEqual, 0) if !s.facts(a).is_stored => {
            let operands = s.operands_of(Op::WordSubtract, a).or(s.operands_of(Op::WordXor, a))?;
            // With a zero on either side this rule would apply again, as often as the operands are nested.
            operands.iter().all(|&operand| s.function.word(operand) != Some(0)).then(|| s.apply(op, &operands))
        }
        _ => None,
    }
}

/// The truth value whose opposite `value` is.
pub fn negation_of(s: &Simplifier<'_>, value: Value) -> Option<Value> {
    let [truth, zero] = s.operands_of(Op::WordEqual, value)?;
    (s.function.word(zero) == Some(0) && s.facts(truth).is_truth).then_some(truth)
}

pub fn not(s: &mut Simplifier<'_>, truth: Value) -> Value {
    with_word(s, Op::WordEqual, truth, 0)
}

fn with_word(s: &mut Simplifier<'_>, op: Op, left: Value, right: u16) -> Value {
    let right = s.constant(Constant::Word(right));
    s.apply(op, &[left, right])
}

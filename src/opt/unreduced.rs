//! Skips the gcds of a quotient that is only floored or ordered, however its ceiling or rounding is spelt.

use crate::ir::{Function, Inst, Value};
use crate::op::Op;

/// Each operation without a gcd can double the size of the terms, so a long chain is better off with them.
const LONGEST_CHAIN: u8 = 6;

pub fn run(function: &mut Function) {
    let Some((body, result)) = function.as_formula() else { return };
    let body = body.to_vec();
    // For each value, the most operations between it and a use that takes any terms.
    let mut distances = vec![0u8; function.insts.len()];
    distances[result] = u8::MAX;
    for &value in body.iter().rev() {
        let distance = match function.insts[value] {
            Inst::Apply(Op::RatioFloor | Op::RatioFloorDivide | Op::RatioLess, _) | Inst::Defer(_) => 0,
            Inst::Apply(Op::RatioNegate, _) | Inst::Resume(_) => distances[value],
            Inst::Apply(op, _) if unreduced(op).is_some() => distances[value].saturating_add(1),
            _ => u8::MAX,
        };
        for &operand in function.operands(value) {
            distances[operand] = distances[operand].max(distance);
        }
    }
    let mut is_unreduced = vec![false; function.insts.len()];
    for &value in &body {
        let has_unreduced_operand = function.operands(value).iter().any(|&operand| is_unreduced[operand]);
        match function.insts[value] {
            Inst::Apply(Op::RatioNegate, _) | Inst::Resume(_) => is_unreduced[value] = has_unreduced_operand,
            // A chain starts where a fraction is made, so that sums and products of integers keep their quicker ops.
            Inst::Apply(op, operands)
                if distances[value] < LONGEST_CHAIN
                    && (makes_fraction(function, op, operands) || has_unreduced_operand)
                    && let Some(op) = unreduced(op) =>
            {
                function.insts[value] = Inst::Apply(op, operands);
                is_unreduced[value] = true;
            }
            _ => {}
        }
    }
}

fn makes_fraction(function: &Function, op: Op, operands: [Value; 2]) -> bool {
    let may_be_fraction = |factor: Value| {
        let factor = function.look_through(factor);
        function.ratio(factor).is_some_and(|constant| !constant.is_integer())
            || matches!(function.insts[factor], Inst::Apply(Op::RatioPower, _))
    };
    op == Op::RatioDivide || (op == Op::RatioMultiply && operands.into_iter().any(may_be_fraction))
}

fn unreduced(op: Op) -> Option<Op> {
    match op {
        Op::RatioAdd => Some(Op::UnreducedAdd),
        Op::RatioSubtract => Some(Op::UnreducedSubtract),
        Op::RatioMultiply => Some(Op::UnreducedMultiply),
        Op::RatioDivide => Some(Op::UnreducedDivide),
        _ => None,
    }
}

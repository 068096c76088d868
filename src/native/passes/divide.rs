//! The cheapest way to divide, given the ranges of the operands. A division takes as long as four multiplications.

use crate::native::ir::{Editor, Inst, IntOp, Kind, Operands, Range, Value};

/// `None` if the division or the modulo is as cheap as it can be.
pub fn cheapest(editor: &mut Editor<'_>, inst: Inst, [dividends, divisors]: [Range; 2]) -> Option<Value> {
    let (Kind::Integer(op @ (IntOp::Divide(known) | IntOp::Modulo(known))), [a, b]) = (inst.kind, inst.pair()) else {
        return None;
    };
    let is_modulo = matches!(op, IntOp::Modulo(_));
    let constant = divisors.as_constant().filter(|&divisor| divisor > 0);
    if let Some(power) = constant.filter(|divisor| divisor.count_ones() == 1) {
        return Some(match is_modulo {
            true => editor.with_int(IntOp::And, a, power - 1),
            false => editor.with_int(IntOp::ShiftRight, a, power.trailing_zeros().into()),
        });
    }
    if let Some([one, count]) = editor.operands_if(Kind::Integer(IntOp::ShiftLeft), b)
        && editor.as_int(one) == Some(1)
    {
        let mask = editor.with_int(IntOp::Add, b, -1);
        return Some(if is_modulo {
            editor.integer(IntOp::And, a, mask)
        } else {
            editor.integer(IntOp::ShiftRight, a, count)
        });
    }
    let is_natural = dividends.is_natural() || known != Operands::Signed;
    let largest = i64::try_from(dividends.magnitude()).unwrap_or(i64::MAX);
    let is_narrow = known == Operands::Narrow || largest.max(divisors.high) <= u32::MAX.into();
    let operands = if is_narrow { Operands::Narrow } else { Operands::Natural };
    if is_natural && constant.is_none() {
        let op = if is_modulo { IntOp::Modulo(operands) } else { IntOp::Divide(operands) };
        return (operands != known).then(|| editor.integer(op, a, b));
    }
    let natural_quotient = |editor: &mut Editor<'_>, dividend: Value| match constant {
        Some(divisor) => by_reciprocal(editor, dividend, largest, divisor),
        None => editor.integer(IntOp::Divide(operands), dividend, b),
    };
    let quotient = if is_natural {
        natural_quotient(editor, a)
    } else {
        // Inverting the bits of a negative number, before and after, rounds its quotient down.
        let sign = editor.with_int(IntOp::ShiftRight, a, 63);
        let size = editor.integer(IntOp::Xor, a, sign);
        let quotient = natural_quotient(editor, size);
        editor.integer(IntOp::Xor, quotient, sign)
    };
    if !is_modulo {
        return Some(quotient);
    }
    if dividends.low.checked_sub(divisors.high).is_none() && !is_natural {
        // The multiple may wrap. A sum is still right then, but `fold` takes any difference for one that did not.
        let zero = editor.int(0);
        let negated = editor.integer(IntOp::Subtract, zero, b);
        let multiple = editor.integer(IntOp::Multiply, quotient, negated);
        return Some(editor.integer(IntOp::Add, a, multiple));
    }
    let multiple = editor.integer(IntOp::Multiply, quotient, b);
    Some(editor.integer(IntOp::Subtract, a, multiple))
}

/// Granlund and Montgomery's method. With as many bits as both operands have, the reciprocal errs by too little to
/// change any quotient.
fn by_reciprocal(editor: &mut Editor<'_>, dividend: Value, largest: i64, divisor: i64) -> Value {
    let bits = |number: i64| i64::BITS - number.leading_zeros();
    let is_short = bits(largest) <= 31;
    let shift = (bits(largest) + bits(divisor)).max(if is_short { 0 } else { 64 });
    let reciprocal = (1u128 << shift).div_ceil(divisor as u128) as i64;
    let (op, rest) = if is_short { (IntOp::Multiply, shift) } else { (IntOp::MultiplyHigh, shift - 64) };
    let product = editor.with_int(op, dividend, reciprocal);
    editor.with_int(IntOp::ShiftRight, product, rest.min(63).into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::native::ir::tests::integer;
    use crate::native::ir::{Function, Location};

    fn evaluate(function: &Function, value: Value, dividend: i64) -> i64 {
        match function.kind(value) {
            Kind::Integer(op) => {
                let [a, b] = function.insts[value].pair().map(|operand| evaluate(function, operand, dividend));
                op.evaluate(a, b).unwrap()
            }
            _ => function.as_int(value).unwrap_or(dividend),
        }
    }

    proptest! {
        #![proptest_config(crate::num::seeded_cases(20_000))]

        #[test]
        fn a_division_by_a_constant_is_exact(ends in [integer(), integer()], divisor in integer(), is_modulo: bool) {
            let (dividends, divisor) = (Range::only(ends[0]).union(Range::only(ends[1])), divisor.saturating_abs().max(1));
            let op = if is_modulo { IntOp::Modulo(Operands::Signed) } else { IntOp::Divide(Operands::Signed) };
            let mut function = Function::default();
            function.add_block(0, 0);
            let mut editor = Editor::new(&mut function);
            let operands = [editor.push(Kind::Read(Location::Fuel), &[]), editor.int(divisor)];
            let inst = Inst::new(Kind::Integer(op), &operands);
            let result = cheapest(&mut editor, inst, [dividends, Range::only(divisor)]).unwrap();
            // A reciprocal errs most beside the largest multiples.
            let multiples = ends.map(|end| end - end % divisor);
            let beside = multiples.into_iter().flat_map(|multiple| [-1, 0, 1].map(|step| multiple.saturating_add(step)));
            for dividend in beside.chain(ends).filter(|&dividend| dividends.contains(dividend)) {
                prop_assert_eq!(Some(evaluate(&editor, result, dividend)), op.evaluate(dividend, divisor), "{}", dividend);
            }
        }
    }
}

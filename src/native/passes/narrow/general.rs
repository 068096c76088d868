//! The ops on floats and words that are no single machine instruction, spelt out with their guards.
//!
//! What this leaves as it is, the emitter has an instruction for, or else calls the op's function in `num`.

use crate::native::feedback::Speculation;
use crate::native::ir::{Conversion, Editor, IntOp, Kind, Operands, Range, Sizes, Test, Value};
use crate::native::passes::roundings::is_rounded;
use crate::num::float;
use crate::op::{Effect, Op};
use crate::text_macros::marks;
use crate::text_macros::words::Shape;

pub fn expand(editor: &mut Editor<'_>, op: Op, operands: &[Value], speculation: Speculation) -> Value {
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    let is_usual = speculation == Speculation::Full;
    match op {
        Op::FloatModulo => modulo(editor, a, b),
        Op::FloatMin => editor.push(Kind::Select(Test::LESS), &[b, a, b, a]),
        Op::FloatMax => editor.push(Kind::Select(Test::LESS), &[a, b, b, a]),
        Op::FloatFromWord => {
            let integer = editor.convert(Conversion::Extend, a);
            editor.convert(Conversion::ToFloat, integer)
        }
        Op::FloatSign => {
            let zero = editor.float(0.0);
            let flags = [[zero, a], [a, zero]].map(|pair| editor.push(Kind::Flag(Test::LESS), &pair));
            let [above, below] = flags.map(|flag| editor.convert(Conversion::Extend, flag));
            let sign = editor.integer(IntOp::Subtract, above, below);
            editor.convert(Conversion::ToFloat, sign)
        }
        Op::CheckedDivide => {
            refuse(editor, Test::EQUAL, b, 0.0);
            editor.apply(Op::FloatDivide, &[a, b])
        }
        Op::CheckedSqrt => {
            refuse(editor, Test::LESS, a, 0.0);
            editor.apply(Op::FloatSqrt, &[a])
        }
        Op::CheckedPositive => {
            refuse(editor, Test::AT_MOST, a, 0.0);
            a
        }
        // As `checked::modulo` has it.
        Op::CheckedModulo if is_usual && editor.as_float(b).is_some_and(float::is_whole_power_of_two) => {
            let operands = [editor.float(0.0), modulo(editor, a, b)];
            editor.guard(Test::AT_MOST, operands);
            operands[1]
        }
        Op::PrintedValue | Op::PrintedNumber if is_rounded(editor, a) => a,
        Op::PrintedValue | Op::PrintedNumber => {
            let rounded = editor.push(if is_usual { Kind::Round(Sizes::Steady) } else { Kind::Apply(op) }, &[a]);
            editor.guard(Test::EQUAL, [rounded, rounded]);
            rounded
        }
        Op::MacroTruth => {
            let [zero, no, yes] = [0.0, marks::truth(0.0), marks::truth(1.0)].map(|float| editor.float(float));
            editor.push(Kind::Select(Test::EQUAL), &[a, zero, no, yes])
        }
        Op::MarkShape => {
            let bits = editor.convert(Conversion::Bits, a);
            let high = editor.with_int(IntOp::ShiftRight, bits, 32);
            let tag = editor.with_int(IntOp::Subtract, high, marks::FIRST_TAG.into());
            let word = Shape::Word as u16;
            let operands = [tag, editor.int(word.into()), editor.convert(Conversion::Truncate, tag), editor.word(word)];
            editor.push(Kind::Select(Test::BELOW), &operands)
        }
        Op::MacroSymbol => {
            let bits = editor.convert(Conversion::Bits, a);
            let symbol = editor.with_int(IntOp::Subtract, bits, marks::SYMBOLS.cast_signed());
            let operands = [
                symbol,
                editor.int(Range::WORD.high + 1),
                editor.convert(Conversion::Truncate, symbol),
                editor.word(0),
            ];
            editor.push(Kind::Select(Test::BELOW), &operands)
        }
        // The interpreter finds out whether a NaN is the result or an error.
        _ if op.effect() == Effect::Fails => {
            let result = editor.apply(op, operands);
            editor.guard(Test::EQUAL, [result, result]);
            result
        }

        Op::WordEqual => editor.push(Kind::Flag(Test::EQUAL), &[a, b]),
        Op::WordLess => editor.push(Kind::Flag(Test::LESS), &[a, b]),
        Op::WordCarry => {
            let sum = editor.apply(Op::WordAdd, &[a, b]);
            editor.push(Kind::Flag(Test::LESS), &[sum, a])
        }
        Op::WordBorrow => {
            let operands = [editor.word(0), editor.push(Kind::Flag(Test::LESS), &[a, b])];
            editor.apply(Op::WordSubtract, &operands)
        }
        Op::WordMultiplyHigh => {
            let [a, b] = [a, b].map(|word| editor.convert(Conversion::Extend, word));
            let product = editor.integer(IntOp::Multiply, a, b);
            let high = editor.with_int(IntOp::ShiftRight, product, 16);
            editor.convert(Conversion::Truncate, high)
        }
        Op::WordDivide if is_usual => divide_words(editor, IntOp::Divide, a, b),
        Op::WordRemainder if is_usual => divide_words(editor, IntOp::Modulo, a, b),
        Op::WordSignedDivide if is_usual => {
            let [size, divisor] = [a, b].map(|word| editor.apply(Op::WordAbs, &[word]));
            let (quotient, zero) = (divide_words(editor, IntOp::Divide, size, divisor), editor.word(0));
            let (signs, negated) =
                (editor.apply(Op::WordXor, &[a, b]), editor.apply(Op::WordSubtract, &[zero, quotient]));
            let sign_bit = editor.word(1 << 15);
            editor.push(Kind::Select(Test::LESS), &[signs, sign_bit, quotient, negated])
        }
        Op::WordPowerOfTwo => {
            let [one, low_byte, bits, zero] = [1, u8::MAX.into(), u16::BITS as u16, 0].map(|word| editor.word(word));
            let count = editor.apply(Op::WordAnd, &[a, low_byte]);
            let power = editor.apply(Op::WordShiftLeft, &[one, count]);
            editor.push(Kind::Select(Test::LESS), &[count, bits, power, zero])
        }
        // A float's root of a word never rounds up to the next whole number, and is never halfway to it.
        Op::WordSqrt | Op::WordNearestSqrt => {
            let float = expand(editor, Op::FloatFromWord, operands, speculation);
            let root = editor.apply(Op::FloatSqrt, &[float]);
            let whole = if op == Op::WordSqrt { editor.apply(Op::FloatFloor, &[root]) } else { root };
            let bias = editor.float(Conversion::BIAS);
            let biased = editor.apply(Op::FloatAdd, &[whole, bias]);
            let integer = editor.convert(Conversion::Unbias, biased);
            editor.convert(Conversion::Truncate, integer)
        }
        Op::WordFromFloat => {
            let integer = editor.convert(Conversion::ToInt, a);
            let integer = editor.with_int(IntOp::Min, integer, i16::MAX.into());
            let integer = editor.with_int(IntOp::Max, integer, i16::MIN.into());
            editor.convert(Conversion::Truncate, integer)
        }
        _ => editor.apply(op, operands),
    }
}

fn refuse(editor: &mut Editor<'_>, test: Test, value: Value, bound: f64) {
    let bound = editor.float(bound);
    editor.guard(!test, [value, bound]);
}

/// As [`float::modulo`] has it.
fn modulo(editor: &mut Editor<'_>, a: Value, b: Value) -> Value {
    let quotient = match editor.as_float(b).and_then(float::exact_reciprocal) {
        Some(reciprocal) => {
            let reciprocal = editor.float(reciprocal);
            editor.apply(Op::FloatMultiply, &[a, reciprocal])
        }
        None => editor.apply(Op::FloatDivide, &[a, b]),
    };
    let whole = editor.apply(Op::FloatFloor, &[quotient]);
    let multiple = editor.apply(Op::FloatMultiply, &[whole, b]);
    editor.apply(Op::FloatSubtract, &[a, multiple])
}

fn divide_words(editor: &mut Editor<'_>, op: fn(Operands) -> IntOp, a: Value, b: Value) -> Value {
    let ([a, b], zero) = ([a, b].map(|word| editor.convert(Conversion::Extend, word)), editor.int(0));
    editor.guard(!Test::EQUAL, [b, zero]);
    let result = editor.integer(op(Operands::Narrow), a, b);
    editor.convert(Conversion::Truncate, result)
}

//! Each float op on whole numbers: the integer ops that compute it, and the guards that make them exact.
//!
//! A rule says nothing of ranges. It asks for every guard that its op could need, and range analysis, which knows the
//! integer ops, drops those that cannot fail. Guards turn away whatever would differ from the float's result: too
//! large a number, a fraction, and -0.

use crate::native::feedback::{Seen, Site};
use crate::native::ir::{Conversion, Editor, Function, IntOp, Kind, Operands, Range, Relation, Test, Value};
use crate::num::{checked, float, printed};
use crate::op::Op;
use crate::text_macros::counts;

/// The whole numbers that 15 digits print exactly.
const SHORT: Range = Range::within(printed::EXACT_BOUND as i64);
const POSITIVE: Range = Range { low: 1, high: i64::MAX };
const NATURAL: Range = Range::up_to(i64::MAX);

/// How a whole result comes to be an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It is computed as a float, and converted.
    Converted,
    /// By the rule for its op, from these whole operands.
    Whole([Value; 2]),
    /// As a division of a whole number, which rounds down or else must come out even.
    Quotient { dividend: Value, divisor: Divisor, is_even: bool },
    /// By a bit operator, from whichever of these operands are whole, and from the others cut to integers.
    Bitwise([Option<Value>; 2]),
    /// From a word.
    Extended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Divisor {
    Value(Value),
    /// The optimiser has made the division a product with the reciprocal of this.
    PowerOfTwo(i64),
}

impl Form {
    pub fn is_integral(self) -> bool {
        self != Self::Converted
    }

    pub fn whole_operands(self) -> Vec<Value> {
        match self {
            Self::Converted | Self::Extended => Vec::new(),
            Self::Whole(operands) => operands.to_vec(),
            Self::Quotient { dividend, divisor: Divisor::Value(divisor), .. } => vec![dividend, divisor],
            Self::Quotient { dividend, .. } => vec![dividend],
            Self::Bitwise(operands) => operands.into_iter().flatten().collect(),
        }
    }
}

/// `seen` is what its results have been.
pub fn form(function: &Function, value: Value, seen: Seen, is_whole: impl Fn(Value) -> bool) -> Form {
    let (Kind::Apply(op), operands) = (function.kind(value), function.insts[value].pair()) else {
        return Form::Converted;
    };
    let quotient = |division: Value, is_even: bool| {
        let (dividend, divisor) = as_division(function, division)?;
        Some(Form::Quotient { dividend, divisor, is_even })
            .filter(|form| form.whole_operands().into_iter().all(&is_whole))
    };
    match op {
        Op::FloatFromWord => Form::Extended,
        _ if bit_op(op).is_some() => {
            Form::Bitwise(operands.map(|operand| Some(operand).filter(|&operand| is_whole(operand))))
        }
        Op::FloatFloor if let Some(form) = quotient(operands[0], false) => form,
        // A division is not expected to come out even until it has been seen to.
        _ if seen != Seen::Nothing
            && let Some(form) = quotient(value, true) =>
        {
            form
        }
        _ if rule(op).is_some() && operands.into_iter().all(&is_whole) => Form::Whole(operands),
        _ => Form::Converted,
    }
}

fn as_division(function: &Function, value: Value) -> Option<(Value, Divisor)> {
    let [a, b] = function.insts[value].pair();
    match function.kind(value) {
        Kind::Apply(Op::FloatDivide | Op::CheckedDivide) => Some((a, Divisor::Value(b))),
        Kind::Apply(Op::FloatMultiply) => [(a, b), (b, a)].into_iter().find_map(|(dividend, factor)| {
            let divisor = float::exact_reciprocal(function.as_float(factor)?)?;
            (2.0..printed::EXACT_BOUND).contains(&divisor).then_some((dividend, Divisor::PowerOfTwo(divisor as i64)))
        }),
        _ => None,
    }
}

/// How much an op gains from integers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gain {
    /// No more than it would cost to convert an operand.
    Little,
    /// It is a division, which is slow to finish but holds nothing else up.
    Latency,
    Much,
}

pub fn gain(op: Op, form: Form) -> Gain {
    use Op::{
        CheckedModulo, CheckedRemainder, PrintedAtMost, PrintedCount, PrintedDigits, PrintedEqual, PrintedLess,
        PrintedNumber, PrintedValue,
    };
    match (form, op) {
        (Form::Bitwise(_) | Form::Extended, _) | (Form::Whole(_), CheckedModulo | CheckedRemainder) => Gain::Much,
        (
            Form::Whole(_),
            PrintedValue | PrintedNumber | PrintedCount | PrintedDigits | PrintedEqual | PrintedLess | PrintedAtMost,
        ) => Gain::Much,
        (Form::Quotient { is_even: false, .. }, _) | (Form::Whole(_), Op::FloatModulo) => Gain::Latency,
        _ => Gain::Little,
    }
}

pub fn float_test(op: Op) -> Option<Test> {
    match op {
        Op::FloatEqual => Some(Test::EQUAL),
        Op::FloatLess => Some(Test::LESS),
        Op::FloatAtMost => Some(Test::AT_MOST),
        _ => None,
    }
}

/// Computes an op on integers, given what its site has seen. A unary op gets its operand twice.
type Rule = fn(&mut Editor<'_>, [Value; 2], &Site) -> Value;

pub fn rule(op: Op) -> Option<Rule> {
    Some(match op {
        Op::FloatFloor | Op::FloatCeil | Op::FloatRound | Op::FloatTrunc => |_, [a, _], _| a,
        Op::FloatAdd => |editor, operands, _| ignoring_sign(editor, Op::FloatAdd, operands),
        Op::FloatSubtract => |editor, operands, _| ignoring_sign(editor, Op::FloatSubtract, operands),
        Op::FloatMultiply => |editor, operands, _| {
            let product = ignoring_sign(editor, Op::FloatMultiply, operands);
            editor.guard(Test::that(Relation::ProductKeepsSign), operands);
            product
        },
        Op::FloatNegate => |editor, [a, _], _| {
            let zero = editor.int(0);
            editor.guard(!Test::EQUAL, [a, zero]);
            ignoring_sign(editor, Op::FloatNegate, [a, a])
        },
        Op::FloatAbs => |editor, [a, _], _| editor.push(Kind::Integer(IntOp::Abs), &[a]),
        Op::FloatMin => |editor, [a, b], _| editor.integer(IntOp::Min, a, b),
        Op::FloatMax => |editor, [a, b], _| editor.integer(IntOp::Max, a, b),
        Op::FloatSign => |editor, [a, _], _| {
            let at_most_one = editor.with_int(IntOp::Min, a, 1);
            editor.with_int(IntOp::Max, at_most_one, -1)
        },
        Op::FloatModulo => |editor, [a, b], site| {
            // The float formula multiplies back to a number that may lie a divisor below `a`, and must be exact too.
            if site.has_negative_input {
                [a, b].into_iter().for_each(|operand| editor.require(operand, SHORT));
            }
            divide(editor, IntOp::Modulo, [a, b], site)
        },
        Op::CheckedModulo => |editor, operands, site| divide(editor, IntOp::Modulo, operands, site),
        Op::CheckedRemainder => |editor, [a, b], site| {
            editor.require(a, NATURAL);
            divide(editor, IntOp::Modulo, [a, b], site)
        },
        Op::CheckedPositive => |editor, [a, _], _| within(editor, a, POSITIVE),
        Op::PrintedValue | Op::PrintedNumber => |editor, [a, _], _| within(editor, a, SHORT),
        Op::PrintedCount => {
            |editor, [a, _], _| within(editor, a, Range { low: 1, high: counts::MAX_REPEAT_COUNT.into() })
        }
        Op::PrintedEqual => |editor, operands, _| compare_digits(editor, Test::EQUAL, operands, SHORT),
        Op::PrintedDigits => |editor, operands, _| {
            operands.into_iter().for_each(|operand| editor.require(operand, Range::up_to(SHORT.high)));
            editor.word(1)
        },
        // Texts with a minus have no order.
        Op::PrintedLess => |editor, operands, _| compare_digits(editor, Test::LESS, operands, Range::up_to(SHORT.high)),
        Op::PrintedAtMost => {
            |editor, operands, _| compare_digits(editor, Test::AT_MOST, operands, Range::up_to(SHORT.high))
        }
        _ => return None,
    })
}

/// Whether the sign of a zero operand can show in nothing but the sign of a zero result.
pub fn may_ignore_sign(op: Op) -> bool {
    matches!(op, Op::FloatAdd | Op::FloatSubtract | Op::FloatMultiply | Op::FloatNegate)
}

/// Computes such an op, with 0 for -0.
pub fn ignoring_sign(editor: &mut Editor<'_>, op: Op, [a, b]: [Value; 2]) -> Value {
    match op {
        Op::FloatAdd => exact(editor, IntOp::Add, a, b),
        Op::FloatSubtract => exact(editor, IntOp::Subtract, a, b),
        Op::FloatMultiply => {
            editor.guard(Test::that(Relation::Fits(IntOp::Multiply)), [a, b]);
            exact(editor, IntOp::Multiply, a, b)
        }
        _ => {
            let zero = editor.int(0);
            editor.integer(IntOp::Subtract, zero, a)
        }
    }
}

fn within(editor: &mut Editor<'_>, value: Value, range: Range) -> Value {
    editor.require(value, range);
    value
}

fn exact(editor: &mut Editor<'_>, op: IntOp, a: Value, b: Value) -> Value {
    let result = editor.integer(op, a, b);
    within(editor, result, Range::EXACT)
}

fn compare_digits(editor: &mut Editor<'_>, test: Test, operands: [Value; 2], range: Range) -> Value {
    operands.into_iter().for_each(|operand| editor.require(operand, range));
    editor.push(Kind::Flag(test), &operands)
}

fn divide(editor: &mut Editor<'_>, op: fn(Operands) -> IntOp, [a, b]: [Value; 2], site: &Site) -> Value {
    editor.require(b, POSITIVE);
    // A mask or a shift serves for either sign. Other divisions are cheaper without one.
    if !site.has_negative_input && editor.as_int(b).is_none_or(|divisor| divisor.count_ones() != 1) {
        editor.require(a, NATURAL);
    }
    editor.integer(op(Operands::Signed), a, b)
}

/// A quotient of exact integers is too far from the next whole number for rounding to reach it, so the floors agree.
pub fn quotient(editor: &mut Editor<'_>, [a, b]: [Value; 2], is_even: bool, site: &Site) -> Value {
    let quotient = divide(editor, IntOp::Divide, [a, b], site);
    if is_even {
        // For a constant, the program has often just tested this very remainder.
        let operands = match editor.is_constant(b) {
            true => [editor.integer(IntOp::Modulo(Operands::Signed), a, b), editor.int(0)],
            false => [editor.integer(IntOp::Multiply, quotient, b), a],
        };
        editor.guard(Test::EQUAL, operands);
    }
    quotient
}

pub fn bit_op(op: Op) -> Option<IntOp> {
    match op {
        Op::CheckedAnd => Some(IntOp::And),
        Op::CheckedOr => Some(IntOp::Or),
        Op::CheckedXor => Some(IntOp::Xor),
        Op::CheckedShiftLeft => Some(IntOp::ShiftLeft),
        Op::CheckedShiftRight => Some(IntOp::ShiftRight),
        _ => None,
    }
}

/// The result may have more bits than a float holds.
pub fn bitwise(editor: &mut Editor<'_>, op: IntOp, [a, b]: [Value; 2]) -> Value {
    if matches!(op, IntOp::ShiftLeft | IntOp::ShiftRight) {
        editor.require(b, Range::up_to(63));
    }
    editor.integer(op, a, b)
}

/// A float as a bit operator takes it.
pub fn cut(editor: &mut Editor<'_>, value: Value) -> Value {
    let operands = [editor.apply(Op::FloatAbs, &[value]), editor.float(checked::INTEGER_BOUND)];
    editor.guard(Test::LESS, operands);
    editor.convert(Conversion::ToInt, value)
}

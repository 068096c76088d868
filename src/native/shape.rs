//! When a float is held as an integer, and what each op makes of that.
//!
//! Counters, keys and remainders are whole numbers, on which integer instructions are several times quicker. Where a
//! rule here is a guess, the code in `integers` guards it.

use super::range::Range;
use crate::op::Op;

/// How a register is held at some place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// As in its bank.
    Plain,
    /// As an integer alone.
    Whole(Range),
    /// As a float, with the integer that was divided beside it, so that rounding it down needs no float.
    Quotient { dividend: Range, divisor: i64 },
}

impl Shape {
    pub fn range(self) -> Option<Range> {
        if let Self::Whole(range) = self { Some(range) } else { None }
    }

    /// Its shape where two paths meet.
    pub fn join(self, other: Self, merge: fn(Range, Range) -> Range) -> Self {
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) => Self::Whole(merge(a, b)),
            (Self::Quotient { dividend: a, divisor }, Self::Quotient { dividend: b, divisor: same })
                if divisor == same =>
            {
                Self::Quotient { dividend: merge(a, b), divisor }
            }
            _ => Self::Plain,
        }
    }
}

/// How far an instruction may be trusted to stay within whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// It has been seen to leave them.
    Never,
    /// Except that a division is not expected to come out even.
    Usual,
    /// Its result has been seen to be whole.
    Full,
}

/// An instruction's op and inputs. A unary op's input is given twice.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub op: Op,
    pub inputs: [Shape; 2],
}

impl Operation {
    /// Its result, with a range that the guard for [`Range::WHOLE`] has yet to narrow.
    pub fn result(self, trust: Trust) -> Shape {
        let ranges = self.inputs.map(Shape::range);
        match (self.op, ranges) {
            (Op::FloatFromWord, _) => Shape::Whole(Range::up_to(u16::MAX.into())),
            (Op::FloatDivide | Op::CheckedDivide, [Some(dividend), Some(divisor)]) => match divisor.as_constant() {
                _ if trust == Trust::Full => Shape::Whole(quotient(dividend, divisor)),
                Some(divisor @ 1..) => Shape::Quotient { dividend, divisor },
                _ => Shape::Plain,
            },
            _ if trust == Trust::Never => Shape::Plain,
            (Op::FloatFloor | Op::FloatTrunc, _) if let Shape::Quotient { dividend, divisor } = self.inputs[0] => {
                Shape::Whole(quotient(dividend, Range::only(divisor)))
            }
            (op, _) if let Some(range) = bitwise(op, ranges.map(|range| range.unwrap_or(Range::ANY))) => {
                Shape::Whole(range)
            }
            (op, [Some(a), Some(b)]) => arithmetic(op, a, b).map_or(Shape::Plain, Shape::Whole),
            _ => Shape::Plain,
        }
    }
}

/// Whether the op gives back a whole number as it is.
pub fn keeps_whole_numbers(op: Op) -> bool {
    use Op::{FloatCeil, FloatFloor, FloatMove, FloatRound, FloatTrunc, PrintedNumber, PrintedValue};
    matches!(op, FloatMove | FloatFloor | FloatCeil | FloatRound | FloatTrunc | PrintedValue | PrintedNumber)
}

fn arithmetic(op: Op, a: Range, b: Range) -> Option<Range> {
    Some(match op {
        _ if keeps_whole_numbers(op) => a,
        Op::FloatAdd => a.combine(b, i64::saturating_add),
        Op::FloatSubtract => a.combine(b, i64::saturating_sub),
        Op::FloatMultiply => a.combine(b, i64::saturating_mul),
        Op::FloatMin => a.combine(b, i64::min),
        Op::FloatMax => a.combine(b, i64::max),
        Op::FloatNegate => Range { low: -a.high, high: -a.low },
        Op::FloatAbs => Range::up_to(a.high.max(-a.low)),
        Op::FloatModulo | Op::CheckedModulo | Op::CheckedRemainder => Range::up_to(b.high - 1),
        _ => return None,
    })
}

fn quotient(dividend: Range, divisor: Range) -> Range {
    dividend.clamp(Range::NATURAL).combine(divisor.clamp(Range::POSITIVE), i64::wrapping_div)
}

/// These cut any float to an integer first.
fn bitwise(op: Op, [a, b]: [Range; 2]) -> Option<Range> {
    let counts = b.clamp(Range::up_to(63));
    Some(match op {
        Op::CheckedAnd => {
            let masks = [a, b].into_iter().filter(|mask| mask.low >= 0);
            masks.map(|mask| mask.high).min().map_or(Range::ANY, Range::up_to)
        }
        Op::CheckedOr | Op::CheckedXor if a.low >= 0 && b.low >= 0 => {
            Range::up_to(i64::MAX >> ((a.high | b.high).leading_zeros() - 1))
        }
        Op::CheckedOr | Op::CheckedXor => Range::ANY,
        // Bits that are shifted out are lost, so after an overflow the result may be anything.
        Op::CheckedShiftLeft => {
            let shifted = a.combine(counts, |value, count| value.saturating_mul(2i64.saturating_pow(count as u32)));
            if shifted.has_saturated() || counts.high == 63 { Range::ANY } else { shifted }
        }
        Op::CheckedShiftRight => a.combine(counts, |value, count| value >> count),
        _ => return None,
    })
}

/// A comparison of floats, made on integers.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub order: Order,
    /// Whether the op asks for the order to fail.
    pub is_negated: bool,
    pub operands: [Range; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Equal,
    Less,
    AtMost,
}

impl Comparison {
    /// `None` unless the op is a comparison, and each operand is whole or else a constant that can be rounded.
    pub fn new(op: Op, operands: [(Shape, Option<f64>); 2]) -> Option<Self> {
        let (order, is_negated) = match op {
            Op::JumpIfFloatEqual | Op::FloatEqual => (Order::Equal, false),
            Op::JumpIfFloatLess | Op::FloatLess => (Order::Less, false),
            Op::JumpIfFloatAtMost | Op::FloatAtMost => (Order::AtMost, false),
            Op::JumpUnlessFloatEqual => (Order::Equal, true),
            Op::JumpUnlessFloatLess => (Order::Less, true),
            Op::JumpUnlessFloatAtMost => (Order::AtMost, true),
            _ => return None,
        };
        // For a whole `n`, `2.5 < n` is `2 < n` and `n < 2.5` is `n < 3`. With `≤` they round the other way.
        let rounded = |(_, constant): (Shape, Option<f64>), is_upward: bool| {
            let constant = constant.filter(|_| order != Order::Equal)?;
            let bound = if is_upward { constant.ceil() } else { constant.floor() };
            Range::of(if bound == 0.0 { 0.0 } else { bound })
        };
        let [a, b] = operands;
        let operands = match (a.0.range(), b.0.range()) {
            (Some(a), Some(b)) => [a, b],
            (None, whole) => [rounded(a, order == Order::AtMost)?, whole?],
            (Some(whole), None) => [whole, rounded(b, order == Order::Less)?],
        };
        Some(Self { order, is_negated, operands })
    }

    /// The operands for which the op's answer is `answer`, if there are any.
    pub fn operands_if(self, answer: bool) -> Option<[Range; 2]> {
        let ([a, b], gap) = (self.operands, i64::from(self.order == Order::Less));
        match (self.order, answer != self.is_negated) {
            (Order::Equal, true) => Range::where_equal([a, b]),
            (Order::Equal, false) => Range::where_unequal([a, b]),
            (_, true) => Range::where_below([a, b], gap),
            (_, false) => Range::where_below([b, a], 1 - gap).map(|[b, a]| [a, b]),
        }
    }
}

//! What is known about a value, whatever it turns out to be.

use crate::ir::{Constant, Function, Inst, Value};
use crate::num::printed;
use crate::op::{Meaning, Op};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// A word that is 0 or 1.
    pub is_truth: bool,
    /// A rational that is an integer, or a float that `floor` leaves as it is.
    pub is_whole: bool,
    /// A float that is not below zero, though it may be NaN.
    pub is_not_negative: bool,
    /// A float that 15 digits print exactly.
    pub is_short: bool,
    /// A variable has been given it, so it is probably computed whether or not a rule finds a way around it.
    pub is_stored: bool,
}

impl Facts {
    pub fn of(constant: &Constant) -> Self {
        let nothing = Self::default();
        match constant {
            Constant::Float(float) => Self {
                is_whole: float.floor() == *float,
                is_not_negative: *float >= 0.0,
                is_short: printed::read_back_finite(*float) == Some(*float),
                ..nothing
            },
            Constant::Word(word) => Self { is_truth: *word <= 1, ..nothing },
            Constant::Ratio(ratio) => Self { is_whole: ratio.is_integer(), ..nothing },
            Constant::Text(_) | Constant::Immediate(_) => nothing,
        }
    }
}

/// What follows from the instructions at most `depth` below `value`.
pub fn looking_into(function: &Function, value: Value, depth: usize) -> Facts {
    match function.constant(value) {
        Some(constant) => Facts::of(constant),
        None if depth == 0 => Facts::default(),
        None => derive(function, function.insts[value], &|operand| looking_into(function, operand, depth - 1)),
    }
}

/// What follows for an instruction from what is `known` of its operands.
pub fn derive(function: &Function, inst: Inst, known: &dyn Fn(Value) -> Facts) -> Facts {
    let nothing = Facts::default();
    let (op, a, b) = match inst {
        Inst::Apply(op, [a, b]) => (op, a, b),
        Inst::Select([_, a, b]) => {
            return Facts { is_whole: known(a).is_whole && known(b).is_whole, ..nothing };
        }
        Inst::Resume([_, result]) => return known(result),
        _ => return nothing,
    };
    let (left, right) = (|| known(a), || known(b));
    let both = |holds: fn(Facts) -> bool| holds(left()) && holds(right());
    match op {
        Op::WordCarry | Op::TextCondition => Facts { is_truth: true, ..nothing },
        Op::WordAnd | Op::WordMin => Facts { is_truth: left().is_truth || right().is_truth, ..nothing },
        Op::WordOr | Op::WordXor | Op::WordMax | Op::WordMultiply => {
            Facts { is_truth: both(|facts| facts.is_truth), ..nothing }
        }

        Op::FloatFromWord => Facts { is_whole: true, is_not_negative: true, is_short: true, ..nothing },
        Op::FloatFloor | Op::FloatCeil | Op::FloatRound | Op::FloatTrunc => {
            Facts { is_whole: true, is_not_negative: left().is_not_negative, ..nothing }
        }
        Op::FloatMin | Op::FloatMax => Facts { is_short: both(|facts| facts.is_short), ..nothing },
        Op::CheckedAnd => {
            let is_small_mask = |value| function.float(value).is_some_and(printed::is_all_digits);
            Facts { is_whole: true, is_short: is_small_mask(a) || is_small_mask(b), ..nothing }
        }
        Op::FloatAbs | Op::FloatSqrt | Op::CheckedSqrt | Op::FloatExp | Op::RandomFloat => {
            Facts { is_not_negative: true, ..nothing }
        }
        Op::FloatAdd => Facts { is_not_negative: both(|facts| facts.is_not_negative), ..nothing },
        Op::FloatMultiply => Facts { is_not_negative: a == b || both(|facts| facts.is_not_negative), ..nothing },

        Op::RatioFloor | Op::RatioFloorDivide | Op::RatioFromWord => Facts { is_whole: true, ..nothing },
        Op::RatioNegate => Facts { is_whole: left().is_whole, ..nothing },
        Op::RatioAdd | Op::RatioSubtract | Op::RatioMultiply | Op::RatioModulo => {
            Facts { is_whole: both(|facts| facts.is_whole), ..nothing }
        }
        _ => {
            let is_test = matches!(
                op.meaning(),
                Meaning::FloatTest(_) | Meaning::WordTest(_) | Meaning::RatioTest(_) | Meaning::RatioProperty(_)
            );
            Facts { is_truth: is_test, ..nothing }
        }
    }
}

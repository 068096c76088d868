//! The IR's own arithmetic, on 64-bit integers: each op's value and the range of its results.

use super::range::Range;
use crate::num::natural::word_gcd;

/// All of these wrap. A shift's count is 0 to 63 and a divisor is positive, which guards see to beforehand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    /// The upper half of the unsigned product.
    MultiplyHigh,
    /// The upper half of the signed product.
    SignedMultiplyHigh,
    /// Rounds down.
    Divide(Operands),
    /// What `Divide` leaves.
    Modulo(Operands),
    And,
    Or,
    Xor,
    ShiftLeft,
    /// Keeps the sign.
    ShiftRight,
    Min,
    Max,
    /// Of the first operand.
    Abs,
    /// Of any integer and a positive one.
    Gcd,
    /// The least integer, if the power would not fit.
    Power,
    /// The address of the float that the second operand numbers, in the array at the first.
    FloatAddress,
}

/// What is known of a division's operands. Each is cheaper than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operands {
    Signed,
    Natural,
    /// Natural, and below 2³².
    Narrow,
}

impl IntOp {
    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor | Self::Min | Self::Max)
    }

    /// Whether running it ahead of its guards could stop the process.
    pub fn can_trap(self) -> bool {
        matches!(self, Self::Divide(_) | Self::Modulo(_))
    }

    pub fn evaluate(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::MultiplyHigh => ((u128::from(a.cast_unsigned()) * u128::from(b.cast_unsigned())) >> 64) as i64,
            Self::SignedMultiplyHigh => ((i128::from(a) * i128::from(b)) >> 64) as i64,
            Self::Divide(_) => (b > 0).then(|| a.div_euclid(b))?,
            Self::Modulo(_) => (b > 0).then(|| a.rem_euclid(b))?,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.wrapping_shl(b as u32),
            Self::ShiftRight => a.wrapping_shr(b as u32),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Abs => a.wrapping_abs(),
            Self::Gcd => (b > 0).then(|| word_gcd(a.unsigned_abs(), b.unsigned_abs()).cast_signed())?,
            Self::Power => u32::try_from(b).ok().and_then(|times| a.checked_pow(times)).unwrap_or(i64::MIN),
            Self::FloatAddress => return None,
        })
    }

    pub fn range(self, a: Range, b: Range) -> Range {
        self.bounded_range(a, b).unwrap_or(Range::ANY)
    }

    /// The results of a sum, a difference or a product that is known not to overflow.
    pub fn range_if_it_fits(self, a: Range, b: Range) -> Range {
        let saturating: fn(i64, i64) -> Option<i64> = match self {
            Self::Add => |a, b| Some(a.saturating_add(b)),
            Self::Subtract => |a, b| Some(a.saturating_sub(b)),
            _ => |a, b| Some(a.saturating_mul(b)),
        };
        a.combine(b, saturating).unwrap_or(Range::ANY)
    }

    /// The integers whose sum with a constant, or whose product with a positive one, does not overflow.
    pub fn operands_that_fit(self, constant: i64) -> Option<Range> {
        let [low, high] = match (self, constant) {
            (Self::Add, _) => [i64::MIN, i64::MAX].map(|end| end.saturating_sub(constant)),
            (Self::Multiply, 1..) => [i64::MIN, i64::MAX].map(|end| end / constant),
            _ => return None,
        };
        Some(Range { low, high })
    }

    /// `None` if the op may overflow, or nothing is known.
    pub fn bounded_range(self, a: Range, b: Range) -> Option<Range> {
        let divisors = || b.intersection(Range { low: 1, high: i64::MAX });
        let counts = || Some(b).filter(|&counts| Range::up_to(62).includes(counts));
        match self {
            Self::Add => a.combine(b, i64::checked_add),
            Self::Subtract => a.combine(b, i64::checked_sub),
            Self::Multiply => a.combine(b, i64::checked_mul),
            // Whatever the other factor, it is below 2⁶⁴.
            Self::MultiplyHigh => a.is_natural().then(|| Range::up_to(a.high)),
            Self::SignedMultiplyHigh => a.combine(b, |a, b| Self::SignedMultiplyHigh.evaluate(a, b)),
            Self::Divide(_) => a.combine(divisors()?, i64::checked_div_euclid),
            Self::Modulo(_) if a.is_natural() => Some(Range::up_to(a.high.min(divisors()?.high - 1))),
            Self::Modulo(_) => Some(Range::up_to(divisors()?.high - 1)),
            Self::And => [a, b].iter().filter(|mask| mask.is_natural()).map(|mask| mask.high).min().map(Range::up_to),
            Self::Or | Self::Xor if a.is_natural() && b.is_natural() => {
                Some(Range::up_to(i64::MAX >> ((a.high | b.high).leading_zeros() - 1)))
            }
            Self::ShiftLeft => a.combine(counts()?, |value, count| value.checked_mul(1 << count)),
            Self::ShiftRight => a.combine(counts().unwrap_or(Range::up_to(63)), |value, count| Some(value >> count)),
            Self::Min => a.combine(b, |a, b| Some(a.min(b))),
            Self::Max => a.combine(b, |a, b| Some(a.max(b))),
            Self::Abs => Some(Range::up_to(a.magnitude().try_into().ok()?)),
            Self::Gcd => Some(Range { low: 1, high: divisors()?.high }),
            Self::Or | Self::Xor | Self::Power | Self::FloatAddress => None,
        }
    }
}

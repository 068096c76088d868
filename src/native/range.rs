//! Ranges of integers, and what arithmetic does to them.

use crate::num::printed;

/// Whole numbers up to this size print exactly, and every step of [`float::modulo`](crate::num::float::modulo) on them
/// is exact. So integer arithmetic that stays within it gives the same numbers as float arithmetic.
const MAX_WHOLE: i64 = printed::EXACT_BOUND as i64 - 1;

/// Includes both ends. An end that would overflow saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Self = Self { low: i64::MIN, high: i64::MAX };
    /// What may stand in for a float.
    pub const WHOLE: Self = Self { low: -MAX_WHOLE, high: MAX_WHOLE };
    pub const NATURAL: Self = Self { low: 0, high: MAX_WHOLE };
    pub const POSITIVE: Self = Self { low: 1, high: MAX_WHOLE };

    pub fn only(value: i64) -> Self {
        Self { low: value, high: value }
    }

    pub fn up_to(high: i64) -> Self {
        Self { low: 0, high: high.max(0) }
    }

    /// The integer that can stand in for `float`. None can for -0.
    pub fn of(float: f64) -> Option<Self> {
        let is_minus_zero = float == 0.0 && float.is_sign_negative();
        (printed::is_small_integer(float) && !is_minus_zero).then(|| Self::only(float as i64))
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Whether the arithmetic that gave it may have overflowed 64 bits.
    pub fn has_saturated(self) -> bool {
        self.low == i64::MIN || self.high == i64::MAX
    }

    /// What is left after a guard for `bounds`. If nothing is, any range will do.
    pub fn clamp(self, bounds: Self) -> Self {
        let [low, high] = [self.low, self.high].map(|end| end.clamp(bounds.low, bounds.high));
        Self { low, high }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Holds both, and can grow only a few more times.
    pub fn widen(self, other: Self) -> Self {
        let low = if other.low >= 0 { 0 } else { -MAX_WHOLE };
        Self {
            low: if other.low < self.low { low } else { self.low },
            high: if other.high > self.high { MAX_WHOLE } else { self.high },
        }
    }

    /// The results of an operation that is monotonic in each operand, and so has its extremes at the corners.
    pub fn combine(self, other: Self, operation: fn(i64, i64) -> i64) -> Self {
        let corners = [(self.low, other.high), (self.high, other.low), (self.high, other.high)];
        let first = Self::only(operation(self.low, other.low));
        corners.into_iter().fold(first, |range, (a, b)| range.union(Self::only(operation(a, b))))
    }

    /// The pairs of which the first is at least `gap` below the second, if there are any.
    pub fn where_below([a, b]: [Self; 2], gap: i64) -> Option<[Self; 2]> {
        let narrowed = [Self { high: a.high.min(b.high - gap), ..a }, Self { low: b.low.max(a.low + gap), ..b }];
        (a.low + gap <= b.high).then_some(narrowed)
    }

    pub fn where_equal([a, b]: [Self; 2]) -> Option<[Self; 2]> {
        let both = Self { low: a.low.max(b.low), high: a.high.min(b.high) };
        (both.low <= both.high).then_some([both; 2])
    }

    pub fn where_unequal([a, b]: [Self; 2]) -> Option<[Self; 2]> {
        let without = |range: Self, other: Self| Self {
            low: range.low + i64::from(other.as_constant() == Some(range.low)),
            high: range.high - i64::from(other.as_constant() == Some(range.high)),
        };
        Some([without(a, b), without(b, a)]).filter(|pair| pair.iter().all(|range| range.low <= range.high))
    }
}

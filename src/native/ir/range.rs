//! Ranges of integers.

use std::fmt;

/// Includes both ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Self = Self { low: i64::MIN, high: i64::MAX };
    /// A float holds each of these exactly, so integer arithmetic that stays among them gives what floats would.
    pub const EXACT: Self = Self::within(1 << f64::MANTISSA_DIGITS);
    pub const WORD: Self = Self::up_to(u16::MAX as i64);

    pub const fn only(value: i64) -> Self {
        Self { low: value, high: value }
    }

    pub const fn up_to(high: i64) -> Self {
        Self { low: 0, high }
    }

    /// The numbers of smaller magnitude than `bound`.
    pub const fn within(bound: i64) -> Self {
        Self { low: 1 - bound, high: bound - 1 }
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn includes(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn magnitude(self) -> u64 {
        self.low.unsigned_abs().max(self.high.unsigned_abs())
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let both = Self { low: self.low.max(other.low), high: self.high.min(other.high) };
        (both.low <= both.high).then_some(both)
    }

    /// The results of an operation that has its extremes at the corners, or `None` if it overflows at one.
    pub fn combine(self, other: Self, operation: fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let mut range = Self::only(operation(self.low, other.low)?);
        for (a, b) in [(self.low, other.high), (self.high, other.low), (self.high, other.high)] {
            range = range.union(Self::only(operation(a, b)?));
        }
        Some(range)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}..={}", self.low, self.high)
    }
}

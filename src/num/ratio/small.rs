//! Fractions of two machine words. An operation gives `None` when its result would not fit.

use std::cmp::Ordering;
use std::num::NonZeroU64;

use num_integer::Integer;

use crate::num::natural::word_gcd;

/// In lowest terms, with a denominator below 2⁶³.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Small {
    pub numerator: i64,
    /// Its zero is left free to mark a big number, which keeps a `Ratio` at two words.
    denominator: NonZeroU64,
}

impl Small {
    #[inline(always)]
    pub const fn integer(numerator: i64) -> Self {
        Self { numerator, denominator: NonZeroU64::MIN }
    }

    /// From parts that may have a common factor.
    pub fn new(is_negative: bool, size: u64, denominator: u64) -> Option<Self> {
        let factor = word_gcd(size, denominator);
        let size = i128::from(size / factor);
        Self::reduced(i64::try_from(if is_negative { -size } else { size }).ok()?, denominator / factor)
    }

    /// From parts that have no common factor.
    #[inline(always)]
    pub fn reduced(numerator: i64, denominator: u64) -> Option<Self> {
        let denominator = NonZeroU64::new(denominator).filter(|value| value.get().cast_signed() > 0)?;
        Some(Self { numerator, denominator })
    }

    #[inline(always)]
    pub fn denominator(self) -> i64 {
        self.denominator.get().cast_signed()
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i64> {
        (self.denominator() == 1).then_some(self.numerator)
    }

    pub fn bits(self) -> u64 {
        u64::from(64 - (self.numerator.unsigned_abs() | self.denominator.get()).leading_zeros())
    }

    /// Knuth's method (TAOCP 4.5.1): only a factor that the denominators share can divide the sum.
    #[inline]
    pub fn add(self, other: Self) -> Option<Self> {
        let shared = common_factor(self.denominator(), other.denominator());
        let (own_rest, other_rest) = (without(self.denominator(), shared), without(other.denominator(), shared));
        let sum = self.numerator.checked_mul(other_rest)?.checked_add(other.numerator.checked_mul(own_rest)?)?;
        let factor = common_factor(sum, shared);
        Self::reduced(without(sum, factor), own_rest.checked_mul(without(other.denominator(), factor))?.cast_unsigned())
    }

    /// Reduces crosswise first, so that the product is in lowest terms already.
    #[inline]
    pub fn multiply(self, other: Self) -> Option<Self> {
        let first = common_factor(self.numerator, other.denominator());
        let second = common_factor(other.numerator, self.denominator());
        let numerator = without(self.numerator, first).checked_mul(without(other.numerator, second))?;
        let denominator = without(self.denominator(), second).checked_mul(without(other.denominator(), first))?;
        Self::reduced(numerator, denominator.cast_unsigned())
    }

    #[inline]
    pub fn floor_divide(self, other: Self) -> Option<Self> {
        let dividend = self.numerator.checked_mul(other.denominator()).filter(|&value| value != i64::MIN)?;
        let divisor = other.numerator.checked_mul(self.denominator()).filter(|&value| value != 0)?;
        Some(Self::integer(Integer::div_floor(&dividend, &divisor)))
    }

    pub fn power(self, times: u64) -> Option<Self> {
        let times = u32::try_from(times).ok()?;
        Self::reduced(self.numerator.checked_pow(times)?, self.denominator.get().checked_pow(times)?)
    }

    #[inline]
    pub fn reciprocal(self) -> Option<Self> {
        Self::reduced(self.denominator() * self.numerator.signum(), self.numerator.unsigned_abs())
    }

    #[inline(always)]
    pub fn negate(self) -> Option<Self> {
        Some(Self { numerator: self.numerator.checked_neg()?, ..self })
    }

    #[inline(always)]
    pub fn floor(self) -> i64 {
        self.as_integer().unwrap_or_else(|| self.numerator.div_euclid(self.denominator()))
    }

    #[inline(always)]
    pub fn compare(self, other: Self) -> Ordering {
        let cross = |a: Self, b: Self| i128::from(a.numerator) * i128::from(b.denominator());
        cross(self, other).cmp(&cross(other, self))
    }
}

/// At most `denominator`, so it fits.
#[inline(always)]
fn common_factor(value: i64, denominator: i64) -> i64 {
    word_gcd(value.unsigned_abs(), denominator.cast_unsigned()).cast_signed()
}

/// Most factors are 1, and a branch is much cheaper than a division.
#[inline(always)]
fn without(value: i64, factor: i64) -> i64 {
    if factor > 1 { value / factor } else { value }
}

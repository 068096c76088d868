//! How a rational is held, and what can be asked of it without arithmetic.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::Sign;
use num_bigint::BigInt;
use num_rational::BigRational;
// Unlike the standard one, it hands out a value that nobody shares without an atomic write.
use triomphe::Arc;

use super::bounds::{Bounds, Overrun};
use super::fraction::Fraction;
use super::large::Large;
use super::small::Small;
use crate::num::integer::{Operand, WordLimbs};
use crate::num::natural::{Natural, from_public, to_public};

pub type Bounded = Result<Ratio, Overrun>;

/// A rational in lowest terms. It is `Large` only if it cannot be `Small`, so equal values have equal forms.
/// Only the operations named `unreduced` make a large one in other terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ratio(pub(super) Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Small(Small),
    Large(Arc<Large>),
}

impl Ratio {
    pub const ZERO: Self = Self::integer(0);
    pub const ONE: Self = Self::integer(1);

    #[inline(always)]
    pub const fn integer(value: i64) -> Self {
        Self(Form::Small(Small::integer(value)))
    }

    /// The numerator and the denominator, if they fit.
    #[cfg(feature = "native")]
    #[inline(always)]
    pub fn as_words(&self) -> Option<[i64; 2]> {
        self.as_small().map(|small| [small.numerator, small.denominator()])
    }

    /// The denominator must be positive.
    #[cfg(feature = "native")]
    pub fn from_words([numerator, denominator]: [i64; 2]) -> Self {
        Small::new(numerator < 0, numerator.unsigned_abs(), denominator.unsigned_abs()).map_or(Self::ZERO, Self::from)
    }

    /// If it is an integer that fits a machine word.
    #[inline(always)]
    pub fn as_word(&self) -> Option<i64> {
        self.as_small().and_then(Small::as_integer)
    }

    #[inline(always)]
    pub(super) fn as_small(&self) -> Option<Small> {
        match self.0 {
            Form::Small(small) => Some(small),
            Form::Large(_) => None,
        }
    }

    #[inline(always)]
    pub fn as_integer<'a>(&'a self, room: &'a mut WordLimbs) -> Option<Operand<'a>> {
        match &self.0 {
            Form::Small(small) => Some(Operand::of_word(small.as_integer()?, room)),
            Form::Large(large) if let Large::Integer(integer) = &**large => Some(integer.operand()),
            Form::Large(_) => None,
        }
    }

    #[inline(always)]
    pub(super) fn integers<'a>(&'a self, other: &'a Self, room: &'a mut [WordLimbs; 2]) -> Option<[Operand<'a>; 2]> {
        let [own_room, other_room] = room;
        Some([self.as_integer(own_room)?, other.as_integer(other_room)?])
    }

    /// If it is a fraction that does not fit two words.
    #[cfg(feature = "native")]
    pub fn as_large_fraction(&self) -> Option<[Operand<'_>; 2]> {
        let Form::Large(large) = &self.0 else { return None };
        let Large::Fraction(Fraction { sign, numerator, denominator, .. }) = &**large else { return None };
        Some([Operand::new(*sign == Sign::Negative, numerator), Operand::new(false, denominator)])
    }

    pub(super) fn as_fraction(&self) -> Cow<'_, Fraction> {
        match &self.0 {
            Form::Small(small) => Cow::Owned(Fraction::from(*small)),
            Form::Large(large) => match &**large {
                Large::Integer(integer) => Cow::Owned(Fraction::from(integer.operand())),
                Large::Fraction(fraction) => Cow::Borrowed(fraction),
            },
        }
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.as_word() == Some(0)
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(small) => small.numerator < 0,
            Form::Large(large) => match &**large {
                Large::Integer(integer) => integer.operand().is_negative,
                Large::Fraction(fraction) => fraction.sign == Sign::Negative,
            },
        }
    }

    #[inline(always)]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Form::Small(small) => small.as_integer().is_some(),
            Form::Large(large) => matches!(**large, Large::Integer(_)),
        }
    }

    /// The length of the numerator or the denominator, whichever is longer.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(small) => small.bits(),
            Form::Large(large) => large.bits(),
        }
    }

    /// Bytes on the heap. A shared number is divided among its holders, so that a sum counts it once.
    #[inline(always)]
    pub fn heap_share(&self) -> usize {
        match &self.0 {
            Form::Small(_) => 0,
            Form::Large(large) if large.is_unique() => large.bytes(),
            Form::Large(large) => large.bytes().div_ceil(Arc::count(large)),
        }
    }

    /// Passes the number on if its size is within bounds.
    #[inline(always)]
    pub fn within(self, bounds: &Bounds) -> Bounded {
        if bounds.max_bits >= 64 && self.as_small().is_some() {
            return Ok(self);
        }
        bounds.admit(self.bits()).map(|()| self)
    }

    fn compare_large(&self, other: &Self) -> Ordering {
        match self.integers(other, &mut Default::default()) {
            Some([a, b]) => a.compare(b),
            None => self.as_fraction().compare(&other.as_fraction()),
        }
    }

    pub fn to_rational(&self) -> BigRational {
        let fraction = self.as_fraction();
        let size = BigInt::from(to_public(&fraction.numerator));
        BigRational::new_raw(if self.is_negative() { -size } else { size }, to_public(&fraction.denominator).into())
    }
}

impl Default for Ratio {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Ratio {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.as_small().zip(other.as_small()) {
            Some((a, b)) => a.compare(b),
            None => self.compare_large(other),
        }
    }
}

impl PartialOrd for Ratio {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Small> for Ratio {
    #[inline(always)]
    fn from(small: Small) -> Self {
        Self(Form::Small(small))
    }
}

impl From<Fraction> for Ratio {
    fn from(fraction: Fraction) -> Self {
        if fraction.numerator.is_zero() {
            return Self::ZERO;
        }
        let is_negative = fraction.sign == Sign::Negative;
        let words = u64::try_from(&fraction.numerator).ok().zip(u64::try_from(&fraction.denominator).ok());
        Self(match words.and_then(|(size, denominator)| Small::new(is_negative, size, denominator)) {
            Some(small) => Form::Small(small),
            None if fraction.is_integer() => return Operand::new(is_negative, &fraction.numerator).into(),
            None => Form::Large(Arc::new(Large::Fraction(fraction))),
        })
    }
}

impl From<Operand<'_>> for Ratio {
    fn from(integer: Operand<'_>) -> Self {
        let large = || Self(Form::Large(Arc::new(Large::Integer(integer.into()))));
        integer.as_word().map_or_else(large, Self::integer)
    }
}

impl From<Natural> for Ratio {
    fn from(size: Natural) -> Self {
        Fraction::new(Sign::Positive, size, Natural::ONE).into()
    }
}

impl From<BigInt> for Ratio {
    fn from(integer: BigInt) -> Self {
        let sign = if integer.sign() == num_bigint::Sign::Minus { Sign::Negative } else { Sign::Positive };
        Fraction::new(sign, from_public(integer.magnitude()), Natural::ONE).into()
    }
}

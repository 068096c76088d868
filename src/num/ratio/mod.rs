//! Exact rationals: in machine words while they fit, and as big numbers beyond that.
//!
//! Each operation tries small integers inline, small fractions next, and big numbers last.
//! The left operand is taken by value, so that a big one which nobody shares is updated in place.

mod big;
mod bounds;
mod orbit;
mod small;
#[cfg(test)]
mod tests;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::Sign;
use dashu_int::ops::BitTest;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::natural::{Natural, from_public, to_public};
use big::{Big, Terms};
pub use bounds::{Bounds, Overrun};
pub use orbit::{IterationKind, Orbit};
use small::Small;
pub use text::NumberForm;

pub type Bounded = Result<Ratio, Overrun>;

/// A rational in lowest terms. It is `Big` only if it cannot be `Small`, so equal values have equal forms.
/// Only the operations named `unreduced` make a big one in other terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ratio(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Small(Small),
    Big(Arc<Big>),
}

impl Ratio {
    pub const ZERO: Self = Self::integer(0);
    pub const ONE: Self = Self::integer(1);

    #[inline(always)]
    pub const fn integer(value: i64) -> Self {
        Self(Form::Small(Small::integer(value)))
    }

    /// Reduces a fraction. A zero denominator gives `None`.
    pub fn from_fraction(numerator: BigInt, denominator: BigInt) -> Option<Self> {
        let denominator = Some(Self::from(denominator)).filter(|value| !value.is_zero())?;
        Self::from(numerator).divide(&denominator, &Bounds::NONE).ok()
    }

    /// The numerator and the denominator, if they fit.
    #[cfg(feature = "native")]
    pub fn as_words(&self) -> Option<[i64; 2]> {
        self.as_small().map(|small| [small.numerator, small.denominator()])
    }

    /// The denominator must be positive.
    #[cfg(feature = "native")]
    pub fn from_words([numerator, denominator]: [i64; 2]) -> Self {
        Small::new(numerator < 0, numerator.unsigned_abs(), denominator.unsigned_abs()).map_or(Self::ZERO, Self::from)
    }

    #[inline(always)]
    fn as_integer(&self) -> Option<i64> {
        self.as_small().and_then(Small::as_integer)
    }

    #[inline(always)]
    fn as_small(&self) -> Option<Small> {
        match self.0 {
            Form::Small(small) => Some(small),
            Form::Big(_) => None,
        }
    }

    fn as_big(&self) -> Cow<'_, Big> {
        match &self.0 {
            Form::Small(small) => Cow::Owned(Big::from(*small)),
            Form::Big(big) => Cow::Borrowed(big),
        }
    }

    /// Hands over the number itself if nobody else holds it, and else lends it.
    fn consume<T>(self, operation: impl FnOnce(Cow<'_, Big>) -> T) -> T {
        match self.0 {
            Form::Small(small) => operation(Cow::Owned(small.into())),
            Form::Big(big) => match Arc::try_unwrap(big) {
                Ok(big) => operation(Cow::Owned(big)),
                Err(shared) => operation(Cow::Borrowed(&shared)),
            },
        }
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.as_integer() == Some(0)
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(small) => small.numerator < 0,
            Form::Big(big) => big.sign == Sign::Negative,
        }
    }

    #[inline(always)]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Form::Small(small) => small.as_integer().is_some(),
            Form::Big(big) => big.is_integer(),
        }
    }

    /// The length of the numerator or the denominator, whichever is longer.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(small) => small.bits(),
            Form::Big(big) => big.bits(),
        }
    }

    /// Bytes on the heap. A shared number is divided among its holders, so that a sum counts it once.
    #[inline(always)]
    pub fn heap_share(&self) -> usize {
        match &self.0 {
            Form::Small(_) => 0,
            Form::Big(big) => big.bytes().div_ceil(Arc::strong_count(big)),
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

    #[inline(always)]
    pub fn add(self, other: &Self, bounds: &Bounds) -> Bounded {
        match self.integers(other, i64::checked_add) {
            Some(sum) => sum.within(bounds),
            None => self.add_fractions(other, Sign::Positive, Terms::Lowest, bounds),
        }
    }

    #[inline(always)]
    pub fn subtract(self, other: &Self, bounds: &Bounds) -> Bounded {
        match self.integers(other, i64::checked_sub) {
            Some(difference) => difference.within(bounds),
            None => self.add_fractions(other, Sign::Negative, Terms::Lowest, bounds),
        }
    }

    fn add_fractions(self, other: &Self, sign: Sign, terms: Terms, bounds: &Bounds) -> Bounded {
        match self.smalls(other, |a, b| a.add(if sign == Sign::Negative { b.negate()? } else { b })) {
            Some(sum) => sum,
            // A choice by arithmetic adds 0 and multiplies by 1, and neither should copy a long number.
            None if other.is_zero() => self,
            None if self.is_zero() && sign == Sign::Positive => other.clone(),
            None => self.consume(|big| Big::add(big, &other.as_big(), sign, terms, &bounds.alarm))?.into(),
        }
        .within(bounds)
    }

    #[inline(always)]
    pub fn multiply(self, other: &Self, bounds: &Bounds) -> Bounded {
        match self.integers(other, i64::checked_mul) {
            Some(product) => product.within(bounds),
            None => self.multiply_fractions(other, Terms::Lowest, bounds),
        }
    }

    fn multiply_fractions(self, other: &Self, terms: Terms, bounds: &Bounds) -> Bounded {
        match self.smalls(other, Small::multiply) {
            Some(product) => product,
            None if self.is_zero() || other.is_zero() => Self::ZERO,
            None if other.as_integer() == Some(1) => self,
            None if self.as_integer() == Some(1) => other.clone(),
            None => self.consume(|big| Big::multiply(big, &other.as_big(), terms, bounds))?.into(),
        }
        .within(bounds)
    }

    /// `0/0` is 1, and any other division by zero is 0.
    pub fn divide(self, other: &Self, bounds: &Bounds) -> Bounded {
        self.divide_fractions(other, Terms::Lowest, bounds)
    }

    fn divide_fractions(self, other: &Self, terms: Terms, bounds: &Bounds) -> Bounded {
        if other.is_zero() {
            return Ok(Self::integer(self.is_zero().into()));
        }
        self.multiply_fractions(&other.reciprocal(), terms, bounds)
    }

    pub fn add_unreduced(self, other: &Self, bounds: &Bounds) -> Bounded {
        self.unreduced(other, bounds, |a, b, terms| a.add_fractions(b, Sign::Positive, terms, bounds))
    }

    pub fn subtract_unreduced(self, other: &Self, bounds: &Bounds) -> Bounded {
        self.unreduced(other, bounds, |a, b, terms| a.add_fractions(b, Sign::Negative, terms, bounds))
    }

    pub fn multiply_unreduced(self, other: &Self, bounds: &Bounds) -> Bounded {
        self.unreduced(other, bounds, |a, b, terms| a.multiply_fractions(b, terms, bounds))
    }

    pub fn divide_unreduced(self, other: &Self, bounds: &Bounds) -> Bounded {
        self.unreduced(other, bounds, |a, b, terms| a.divide_fractions(b, terms, bounds))
    }

    /// Takes no gcd of big numbers, unless that is the only way to stay within bounds. The result is fit only for
    /// these operations, negation, flooring and ordering, none of which needs lowest terms.
    #[inline(always)]
    fn unreduced(self, other: &Self, bounds: &Bounds, operation: impl Fn(Self, &Self, Terms) -> Bounded) -> Bounded {
        match operation(self.clone(), other, Terms::Any) {
            Err(Overrun::TooLarge) => {
                operation(self.in_lowest_terms(bounds)?, &other.in_lowest_terms(bounds)?, Terms::Lowest)
            }
            result => result,
        }
    }

    /// It takes a gcd only if an `unreduced` operation made it.
    pub fn in_lowest_terms(&self, bounds: &Bounds) -> Bounded {
        Ok(match &self.0 {
            Form::Big(big) if big.terms == Terms::Any => big.reduce(&bounds.alarm)?.into(),
            _ => self.clone(),
        })
    }

    /// Not for zero.
    fn reciprocal(&self) -> Self {
        let small = self.as_small().and_then(Small::reciprocal);
        small.map_or_else(|| self.as_big().reciprocal().into(), Self::from)
    }

    /// `floor(self / other)`, which needs no gcd.
    pub fn floor_divide(self, other: &Self, bounds: &Bounds) -> Bounded {
        if other.is_zero() {
            return self.divide(other, bounds);
        }
        match self.smalls(other, Small::floor_divide) {
            Some(whole) => whole,
            None => self.as_big().floor_divide(&other.as_big(), &bounds.alarm)?.into(),
        }
        .within(bounds)
    }

    /// `self - other * floor(self / other)`.
    pub fn modulo(self, other: &Self, bounds: &Bounds) -> Bounded {
        if let Some(rest) = self.integers(other, |a, b| (b > 0).then(|| a.rem_euclid(b))) {
            return rest.within(bounds);
        }
        if self.is_integer() && other.is_integer() && !other.is_zero() {
            return Self::from(self.as_big().modulo(&other.as_big(), &bounds.alarm)?).within(bounds);
        }
        let unlimited = &bounds.widened(u64::MAX);
        let multiple = self.clone().floor_divide(other, unlimited)?.multiply(other, unlimited)?;
        self.subtract(&multiple, bounds)
    }

    /// Raises to the floor of `exponent`. `0^0` is 1, and zero to a negative power is 0.
    pub fn power(self, exponent: &Self, bounds: &Bounds) -> Bounded {
        let exponent = exponent.floor(bounds)?;
        match self.as_integer() {
            _ if exponent.is_zero() => return Ok(Self::ONE),
            Some(-1) if !exponent.as_big().numerator.bit(0) => return Ok(Self::ONE),
            Some(-1..=1) => return Ok(self),
            _ => {}
        }
        let times = exponent.as_integer().ok_or(Overrun::TooLarge)?.unsigned_abs();
        let base = if exponent.is_negative() { self.reciprocal() } else { self };
        match base.as_small().and_then(|small| small.power(times)) {
            Some(small) => Self::from(small).within(bounds),
            None => Self::from(base.as_big().power(times, bounds)?).within(bounds),
        }
    }

    pub fn negate(&self) -> Self {
        let small = self.as_small().and_then(Small::negate);
        small.map_or_else(|| self.as_big().into_owned().negate().into(), Self::from)
    }

    #[inline(always)]
    pub fn floor(&self, bounds: &Bounds) -> Bounded {
        Ok(match &self.0 {
            Form::Small(small) => Self::integer(small.floor()),
            Form::Big(big) if big.is_integer() => self.clone(),
            Form::Big(big) => big.floor(&bounds.alarm)?.into(),
        })
    }

    #[inline(always)]
    fn integers(&self, other: &Self, operation: impl FnOnce(i64, i64) -> Option<i64>) -> Option<Self> {
        operation(self.as_integer()?, other.as_integer()?).map(Self::integer)
    }

    #[inline(always)]
    fn smalls(&self, other: &Self, operation: impl FnOnce(Small, Small) -> Option<Small>) -> Option<Self> {
        operation(self.as_small()?, other.as_small()?).map(Self::from)
    }

    pub fn to_rational(&self) -> BigRational {
        let big = self.as_big();
        let size = BigInt::from(to_public(&big.numerator));
        BigRational::new_raw(if self.is_negative() { -size } else { size }, to_public(&big.denominator).into())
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
            None => self.as_big().compare(&other.as_big()),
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

impl From<Big> for Ratio {
    fn from(big: Big) -> Self {
        if big.numerator.is_zero() {
            return Self::ZERO;
        }
        let words = u64::try_from(&big.numerator).ok().zip(u64::try_from(&big.denominator).ok());
        let small = words.and_then(|(size, denominator)| Small::new(big.sign == Sign::Negative, size, denominator));
        small.map_or_else(|| Self(Form::Big(Arc::new(big))), Self::from)
    }
}

impl From<Natural> for Ratio {
    fn from(size: Natural) -> Self {
        Big::new(Sign::Positive, size, Natural::ONE).into()
    }
}

impl From<BigInt> for Ratio {
    fn from(integer: BigInt) -> Self {
        let sign = if integer.sign() == num_bigint::Sign::Minus { Sign::Negative } else { Sign::Positive };
        Big::new(sign, from_public(integer.magnitude()), Natural::ONE).into()
    }
}

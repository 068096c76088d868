//! Exact rationals: in machine words while they fit, and in `num-bigint` beyond that.
//!
//! Each operation tries small integers inline, small fractions next, and big numbers last.
//! The left operand is taken by value, so that a big one which nobody shares is updated in place.

mod big;
mod gcd;
mod orbit;
mod small;
#[cfg(test)]
mod tests;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use big::Big;
pub use orbit::{Orbit, Step};
use small::Small;
pub use text::{NumberForm, parse_digits};

/// The most bits that a numerator or a denominator may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MaxBits(pub u64);

impl MaxBits {
    pub const DEFAULT: Self = Self(1 << 26);
    pub const UNLIMITED: Self = Self(u64::MAX);

    fn admit(self, bits: u64) -> Result<(), TooLarge> {
        if bits > self.0 { Err(TooLarge) } else { Ok(()) }
    }
}

impl Default for MaxBits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// A result would have more than [`MaxBits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

pub type Bounded = Result<Ratio, TooLarge>;

/// A rational in lowest terms. It is `Big` only if it cannot be `Small`, so equal values have equal forms.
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
        Self::from(numerator).divide(&denominator, MaxBits::UNLIMITED).ok()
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

    fn into_big(self) -> Big {
        match self.0 {
            Form::Small(small) => Big::from(small),
            Form::Big(big) => Arc::unwrap_or_clone(big),
        }
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.as_integer() == Some(0)
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(small) => small.numerator < 0,
            Form::Big(big) => big.numerator.is_negative(),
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
            Form::Big(big) => big.numerator.bits().max(big.denominator.bits()),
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

    /// Passes the number on if it is within `max`.
    #[inline(always)]
    pub fn within(self, max: MaxBits) -> Bounded {
        if max.0 >= 64 && self.as_small().is_some() { Ok(self) } else { max.admit(self.bits()).map(|()| self) }
    }

    #[inline(always)]
    pub fn add(self, other: &Self, max: MaxBits) -> Bounded {
        match self.integers(other, i64::checked_add) {
            Some(sum) => sum.within(max),
            None => self.add_signed(other, Sign::Plus).within(max),
        }
    }

    #[inline(always)]
    pub fn subtract(self, other: &Self, max: MaxBits) -> Bounded {
        match self.integers(other, i64::checked_sub) {
            Some(difference) => difference.within(max),
            None => self.add_signed(other, Sign::Minus).within(max),
        }
    }

    fn add_signed(self, other: &Self, sign: Sign) -> Self {
        let small = self.smalls(other, |a, b| a.add(if sign == Sign::Minus { b.negate()? } else { b }));
        small.unwrap_or_else(|| self.into_big().add(&other.as_big(), sign).into())
    }

    #[inline(always)]
    pub fn multiply(self, other: &Self, max: MaxBits) -> Bounded {
        match self.integers(other, i64::checked_mul) {
            Some(product) => product.within(max),
            None => self.multiply_fractions(other, max),
        }
    }

    fn multiply_fractions(self, other: &Self, max: MaxBits) -> Bounded {
        match self.smalls(other, Small::multiply) {
            Some(product) => product.within(max),
            None if self.is_zero() || other.is_zero() => Ok(Self::ZERO),
            None => Self::from(self.into_big().multiply(&other.as_big(), max)?).within(max),
        }
    }

    /// `0/0` is 1, and any other division by zero is 0.
    pub fn divide(self, other: &Self, max: MaxBits) -> Bounded {
        if other.is_zero() {
            return Ok(Self::integer(self.is_zero().into()));
        }
        self.multiply_fractions(&other.reciprocal(), max)
    }

    /// Not for zero.
    fn reciprocal(&self) -> Self {
        let small = self.as_small().and_then(Small::reciprocal);
        small.map_or_else(|| self.as_big().reciprocal().into(), Self::from)
    }

    /// `floor(self / other)`, which needs no gcd.
    pub fn floor_divide(self, other: &Self, max: MaxBits) -> Bounded {
        if other.is_zero() {
            return self.divide(other, max);
        }
        let small = self.smalls(other, Small::floor_divide);
        small.unwrap_or_else(|| self.as_big().floor_divide(&other.as_big()).into()).within(max)
    }

    /// `self - other * floor(self / other)`.
    pub fn modulo(self, other: &Self, max: MaxBits) -> Bounded {
        if let Some(rest) = self.integers(other, |a, b| (b > 0).then(|| a.rem_euclid(b))) {
            return rest.within(max);
        }
        if self.is_integer() && other.is_integer() && !other.is_zero() {
            return Self::from(self.as_big().numerator.mod_floor(&other.as_big().numerator)).within(max);
        }
        let unlimited = MaxBits::UNLIMITED;
        let multiple = self.clone().floor_divide(other, unlimited)?.multiply(other, unlimited)?;
        self.subtract(&multiple, max)
    }

    /// Raises to the floor of `exponent`. `0^0` is 1, and zero to a negative power is 0.
    pub fn power(self, exponent: &Self, max: MaxBits) -> Bounded {
        let exponent = exponent.floor();
        match self.as_integer() {
            _ if exponent.is_zero() => return Ok(Self::ONE),
            Some(-1) if !exponent.as_big().numerator.bit(0) => return Ok(Self::ONE),
            Some(-1..=1) => return Ok(self),
            _ => {}
        }
        let times = exponent.as_integer().ok_or(TooLarge)?.unsigned_abs();
        let base = if exponent.is_negative() { self.reciprocal() } else { self };
        match base.as_small().and_then(|small| small.power(times)) {
            Some(small) => Self::from(small).within(max),
            None => Self::from(base.as_big().power(times, max)?).within(max),
        }
    }

    pub fn negate(&self) -> Self {
        let small = self.as_small().and_then(Small::negate);
        small.map_or_else(|| self.clone().into_big().negate().into(), Self::from)
    }

    #[inline(always)]
    pub fn floor(&self) -> Self {
        match &self.0 {
            Form::Small(small) => Self::integer(small.floor()),
            Form::Big(big) if big.is_integer() => self.clone(),
            Form::Big(big) => big.floor().into(),
        }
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
        let Big { numerator, denominator } = self.clone().into_big();
        BigRational::new_raw(numerator, denominator.into())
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
        let words = big.numerator.to_i64().zip(big.denominator.to_u64());
        let small = words.and_then(|(numerator, denominator)| Small::reduced(numerator, denominator));
        small.map_or_else(|| Self(Form::Big(Arc::new(big))), Self::from)
    }
}

impl From<BigInt> for Ratio {
    fn from(numerator: BigInt) -> Self {
        Big { numerator, denominator: 1u8.into() }.into()
    }
}

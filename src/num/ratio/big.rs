//! Fractions of any size, arranged so that each gcd is skipped or is taken on the smallest numbers possible.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive};

use super::gcd::gcd;
use super::small::Small;
use super::{MaxBits, TooLarge};

/// In lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Big {
    pub numerator: BigInt,
    pub denominator: BigUint,
}

impl From<Small> for Big {
    fn from(small: Small) -> Self {
        Self { numerator: small.numerator.into(), denominator: small.denominator().cast_unsigned().into() }
    }
}

impl Big {
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + ((self.numerator.bits() + self.denominator.bits()) / 8) as usize
    }

    /// Adds `other` with `sign`, by Knuth's method (TAOCP 4.5.1). With an integer on either side no gcd is taken.
    pub fn add(self, other: &Self, sign: Sign) -> Self {
        if self.is_integer() && other.is_integer() {
            let numerator =
                if sign == Sign::Minus { self.numerator - &other.numerator } else { self.numerator + &other.numerator };
            return Self { numerator, ..self };
        }
        let shared = gcd(&self.denominator, &other.denominator);
        let own_rest = without(Cow::Owned(self.denominator), &shared).into_owned();
        let other_rest = without(Cow::Borrowed(&other.denominator), &shared);
        let addend = BigInt::from_biguint(other.numerator.sign() * sign, other.numerator.magnitude() * &own_rest);
        let (own_sign, own_size) = self.numerator.into_parts();
        let (sign, sum) = (BigInt::from_biguint(own_sign, times(own_size, &other_rest)) + addend).into_parts();
        let factor = gcd(&sum, &shared);
        Self {
            numerator: BigInt::from_biguint(sign, without(Cow::Owned(sum), &factor).into_owned()),
            denominator: times(own_rest, &without(Cow::Borrowed(&other.denominator), &factor)),
        }
    }

    /// Reduces crosswise, which also tells the product's size before it is computed. Not for zero.
    pub fn multiply(self, other: &Self, max: MaxBits) -> Result<Self, TooLarge> {
        let (sign, size) = self.numerator.into_parts();
        // A square and `x*(1-x)` have one denominator, with which neither numerator has a factor in common.
        let [first, second] = if self.denominator == other.denominator {
            [BigUint::one(), BigUint::one()]
        } else {
            [gcd(&size, &other.denominator), gcd(other.numerator.magnitude(), &self.denominator)]
        };
        let product = |own: BigUint, own_factor: &BigUint, theirs: &BigUint, their_factor: &BigUint| {
            let (own, theirs) = (without(Cow::Owned(own), own_factor), without(Cow::Borrowed(theirs), their_factor));
            max.admit(own.bits() + theirs.bits() - 1).map(|()| times(own.into_owned(), &theirs))
        };
        let size = product(size, &first, other.numerator.magnitude(), &second)?;
        let denominator = product(self.denominator, &second, &other.denominator, &first)?;
        Ok(Self { numerator: BigInt::from_biguint(sign * other.numerator.sign(), size), denominator })
    }

    /// Powers of coprime numbers are coprime. One that would be too large is refused before it is computed.
    pub fn power(&self, times: u64, max: MaxBits) -> Result<Self, TooLarge> {
        let size = self.numerator.magnitude();
        // Shaved, so that rounding never refuses a power that fits. The caller checks the exact size.
        max.admit((log2(size.max(&self.denominator)) * times as f64 * (1.0 - 1e-12)) as u64)?;
        let raise = |base: &BigUint| {
            // The factors of two become one shift.
            let twos = base.trailing_zeros().unwrap_or(0);
            Pow::pow(base >> twos, times) << (twos * times)
        };
        let sign = if times.is_even() { Sign::Plus } else { self.numerator.sign() };
        Ok(Self { numerator: BigInt::from_biguint(sign, raise(size)), denominator: raise(&self.denominator) })
    }

    pub fn reciprocal(&self) -> Self {
        let numerator = BigInt::from_biguint(self.numerator.sign(), self.denominator.clone());
        Self { numerator, denominator: self.numerator.magnitude().clone() }
    }

    pub fn negate(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    /// Not for integers, so the division is never exact.
    pub fn floor(&self) -> BigInt {
        let toward_zero = BigInt::from(quotient(self.numerator.magnitude(), &self.denominator));
        if self.numerator.is_negative() { !toward_zero } else { toward_zero }
    }

    pub fn floor_divide(&self, other: &Self) -> BigInt {
        self.cross(other).div_floor(&other.cross(self))
    }

    /// By cross-multiplying: comparing continued fractions, as `BigRational` does, recurses on their length.
    pub fn compare(&self, other: &Self) -> Ordering {
        self.numerator.sign().cmp(&other.numerator.sign()).then_with(|| self.cross(other).cmp(&other.cross(self)))
    }

    fn cross(&self, other: &Self) -> BigInt {
        BigInt::from_biguint(self.numerator.sign(), self.numerator.magnitude() * &other.denominator)
    }
}

/// A quotient that is much shorter than its divisor is nearly always settled by their leading bits.
fn quotient(dividend: &BigUint, divisor: &BigUint) -> BigUint {
    let length = dividend.bits().saturating_sub(divisor.bits());
    if let Some(dropped) = divisor.bits().checked_sub(length + 64).filter(|&dropped| dropped > 2 * length + 128) {
        let (dividend, divisor) = (dividend >> dropped, divisor >> dropped);
        let least = &dividend / (&divisor + 1u8);
        if least == (dividend + 1u8) / divisor {
            return least;
        }
    }
    dividend / divisor
}

/// In place when the factor is one word.
fn times(value: BigUint, factor: &BigUint) -> BigUint {
    match factor.to_u64() {
        Some(1) => value,
        Some(word) => value * word,
        None if let Some(twos) = power_of_two(factor) => value << twos,
        None => value * factor,
    }
}

fn without<'a>(value: Cow<'a, BigUint>, factor: &BigUint) -> Cow<'a, BigUint> {
    match factor.to_u64() {
        Some(1) => value,
        Some(word) => Cow::Owned(value.into_owned() / word),
        None if let Some(twos) = power_of_two(factor) => Cow::Owned(&*value >> twos),
        None => Cow::Owned(&*value / factor),
    }
}

/// Its exponent, if it is one.
fn power_of_two(value: &BigUint) -> Option<u64> {
    value.trailing_zeros().filter(|twos| twos + 1 == value.bits())
}

fn log2(value: &BigUint) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    (value >> dropped).to_f64().map_or(0.0, f64::log2) + dropped as f64
}

//! Fractions of any size, arranged so that each gcd is skipped or is taken on the smallest numbers possible.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, Sign};

use super::bounds::{Bounds, Overrun};
use super::small::Small;
use crate::num::integer::Operand;
use crate::num::natural::{Alarm, Natural, Stoppable, divide, gcd, power, product, quotient};

#[derive(Clone, Debug)]
pub struct Fraction {
    pub sign: Sign,
    pub numerator: Natural,
    pub denominator: Natural,
    pub terms: Terms,
    /// The floor and the numerator of the rest, if this is the sum of just those. `a + 1/b` is how a Floor program
    /// holds two numbers in one, and this lets it take them out again without dividing.
    mixed: Option<Box<[Natural; 2]>>,
}

/// What a fraction is in, or what a result must be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terms {
    Lowest,
    Any,
}

impl Fraction {
    pub fn new(sign: Sign, numerator: Natural, denominator: Natural) -> Self {
        Self { sign, numerator, denominator, terms: Terms::Lowest, mixed: None }
    }

    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn bits(&self) -> u64 {
        self.numerator.bit_len().max(self.denominator.bit_len()) as u64
    }

    pub fn bytes(&self) -> usize {
        let parts =
            [&self.numerator, &self.denominator].into_iter().chain(self.mixed.iter().flat_map(|parts| &**parts));
        size_of::<Self>() + parts.map(|part| part.bit_len() / 8).sum::<usize>()
    }

    /// Adds `other` with `sign`, by Knuth's method (TAOCP 4.5.1). With an integer on either side no gcd is taken.
    pub fn add(&self, other: &Self, sign: Sign, terms: Terms, alarm: &Alarm) -> Stoppable<Self> {
        let (own_sign, other_sign) = (self.sign, other.sign * sign);
        if let Some([whole, rest]) = self.mixed.as_deref()
            && other.is_integer()
            && other_sign != own_sign
            && other.numerator == *whole
        {
            return Ok(Self { terms, ..Self::new(own_sign, rest.clone(), self.denominator.clone()) });
        }
        let mixed =
            if own_sign == other_sign { self.mixed_with(other).or_else(|| other.mixed_with(self)) } else { None };
        let shared = match terms {
            _ if self.denominator == other.denominator => other.denominator.clone(),
            Terms::Lowest => gcd(&self.denominator, &other.denominator, alarm)?,
            Terms::Any => Natural::ONE,
        };
        let own_rest = without(Cow::Borrowed(&self.denominator), &shared, alarm)?;
        let other_rest = without(Cow::Borrowed(&other.denominator), &shared, alarm)?;
        let own = IBig::from_parts(own_sign, times(Cow::Borrowed(&self.numerator), &other_rest, alarm)?.into_owned());
        let addend = times(Cow::Borrowed(&other.numerator), &own_rest, alarm)?;
        let (sign, sum) = if other_sign == Sign::Negative { own - &*addend } else { own + &*addend }.into_parts();
        let factor = if terms == Terms::Lowest { gcd(&sum, &shared, alarm)? } else { Natural::ONE };
        let numerator = without(Cow::Owned(sum), &factor, alarm)?.into_owned();
        let denominator = times(own_rest, &*without(Cow::Borrowed(&other.denominator), &factor, alarm)?, alarm)?;
        Ok(Self { sign, numerator, denominator: denominator.into_owned(), terms, mixed })
    }

    /// The parts of a sum, where they would be long work to find again.
    fn mixed_with(&self, fraction: &Self) -> Option<Box<[Natural; 2]>> {
        let is_long = self.numerator.bit_len().min(fraction.denominator.bit_len()) > 128;
        (is_long && self.is_integer() && fraction.numerator < fraction.denominator && !fraction.numerator.is_zero())
            .then(|| Box::new([self.numerator.clone(), fraction.numerator.clone()]))
    }

    /// Reduces crosswise, which also tells the product's size before it is computed. Not for zero.
    pub fn multiply(&self, other: &Self, terms: Terms, bounds: &Bounds) -> Result<Self, Overrun> {
        let (sign, alarm) = (self.sign * other.sign, &bounds.alarm);
        // A square and `x*(1-x)` have one denominator, with which neither numerator has a factor in common.
        let [first, second] = if terms == Terms::Any || self.denominator == other.denominator {
            [Natural::ONE, Natural::ONE]
        } else {
            [gcd(&self.numerator, &other.denominator, alarm)?, gcd(&other.numerator, &self.denominator, alarm)?]
        };
        let reduced_product = |own: &Natural, theirs: &Natural, [own_factor, their_factor]: [&Natural; 2]| {
            let own = without(Cow::Borrowed(own), own_factor, alarm)?;
            let theirs = without(Cow::Borrowed(theirs), their_factor, alarm)?;
            bounds.admit((own.bit_len() + theirs.bit_len() - 1) as u64)?;
            Ok::<_, Overrun>(times(own, &theirs, alarm)?.into_owned())
        };
        let numerator = reduced_product(&self.numerator, &other.numerator, [&first, &second])?;
        let denominator = reduced_product(&self.denominator, &other.denominator, [&second, &first])?;
        Ok(Self { terms, ..Self::new(sign, numerator, denominator) })
    }

    /// Powers of coprime numbers are coprime. One that would be too large is refused before it is computed.
    pub fn power(&self, times: u64, bounds: &Bounds) -> Result<Self, Overrun> {
        // Shaved, so that rounding never refuses a power that fits. The caller checks the exact size.
        bounds.admit((log2((&self.numerator).max(&self.denominator)) * times as f64 * (1.0 - 1e-12)) as u64)?;
        let sign = if times.is_multiple_of(2) { Sign::Positive } else { self.sign };
        let raise = |base: &Natural| power(base, times, &bounds.alarm);
        Ok(Self::new(sign, raise(&self.numerator)?, raise(&self.denominator)?))
    }

    pub fn reduce(&self, alarm: &Alarm) -> Stoppable<Self> {
        let factor = gcd(&self.numerator, &self.denominator, alarm)?;
        Ok(Self::new(
            self.sign,
            quotient(&self.numerator, &factor, alarm)?,
            quotient(&self.denominator, &factor, alarm)?,
        ))
    }

    pub fn reciprocal(&self) -> Self {
        Self { terms: self.terms, ..Self::new(self.sign, self.denominator.clone(), self.numerator.clone()) }
    }

    pub fn negate(self) -> Self {
        Self { sign: -self.sign, ..self }
    }

    pub fn floor(&self, alarm: &Alarm) -> Stoppable<Self> {
        match self.mixed.as_deref() {
            Some([whole, _]) if self.sign == Sign::Positive => Ok(Self::new(self.sign, whole.clone(), Natural::ONE)),
            _ => floor_of(self.sign, &self.numerator, &self.denominator, alarm),
        }
    }

    pub fn floor_divide(&self, other: &Self, alarm: &Alarm) -> Stoppable<Self> {
        floor_of(self.sign * other.sign, &*self.cross(other, alarm)?, &*other.cross(self, alarm)?, alarm)
    }

    /// By cross-multiplying, unless the leading bits tell.
    pub fn compare(&self, other: &Self) -> Ordering {
        if self.sign != other.sign {
            return self.sign.cmp(&other.sign);
        }
        let estimate = |value: &Self| log2(&value.numerator) - log2(&value.denominator);
        let sizes = if self.denominator == other.denominator {
            self.numerator.cmp(&other.numerator)
        } else if (estimate(self) - estimate(other)).abs() > 0.01 {
            estimate(self).total_cmp(&estimate(other))
        } else {
            (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
        };
        if self.sign == Sign::Negative { sizes.reverse() } else { sizes }
    }

    fn cross(&self, other: &Self, alarm: &Alarm) -> Stoppable<Cow<'_, Natural>> {
        times(Cow::Borrowed(&self.numerator), &other.denominator, alarm)
    }

    pub fn value(&self) -> (bool, &Natural, &Natural) {
        (self.sign == Sign::Negative, &self.numerator, &self.denominator)
    }
}

impl From<Small> for Fraction {
    fn from(small: Small) -> Self {
        let sign = if small.numerator < 0 { Sign::Negative } else { Sign::Positive };
        Self::new(sign, small.numerator.unsigned_abs().into(), small.denominator().cast_unsigned().into())
    }
}

impl From<Operand<'_>> for Fraction {
    fn from(integer: Operand<'_>) -> Self {
        Self::new(if integer.is_negative { Sign::Negative } else { Sign::Positive }, integer.size(), Natural::ONE)
    }
}

fn floor_of(sign: Sign, dividend: &Natural, divisor: &Natural, alarm: &Alarm) -> Stoppable<Fraction> {
    let size = if sign == Sign::Positive || dividend.is_zero() {
        quotient(dividend, divisor, alarm)?
    } else {
        quotient(&(dividend - Natural::ONE), divisor, alarm)? + Natural::ONE
    };
    Ok(Fraction::new(sign, size, Natural::ONE))
}

/// In place when the factor is one word.
fn times<'a>(value: Cow<'a, Natural>, factor: &Natural, alarm: &Alarm) -> Stoppable<Cow<'a, Natural>> {
    Ok(match factor.as_words() {
        [1] => value,
        [_] => Cow::Owned(value.into_owned() * factor),
        _ => Cow::Owned(product(&value, factor, alarm)?),
    })
}

/// The factor must divide the value.
fn without<'a>(value: Cow<'a, Natural>, factor: &Natural, alarm: &Alarm) -> Stoppable<Cow<'a, Natural>> {
    Ok(match value {
        _ if factor.is_one() => value,
        Cow::Owned(value) if factor.is_power_of_two() => Cow::Owned(value >> (factor.bit_len() - 1)),
        _ => Cow::Owned(divide(&value, factor, alarm)?.0),
    })
}

/// Minus infinity for zero.
fn log2(value: &Natural) -> f64 {
    let dropped = value.bit_len().saturating_sub(64);
    (value >> dropped).to_f64().value().log2() + dropped as f64
}

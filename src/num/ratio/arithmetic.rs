//! The operations on rationals. Each tries machine words inline, and then small fractions, integers and large fractions.

use std::mem::replace;

use dashu_int::Sign;
use num_bigint::BigInt;

use super::bounds::{Bounds, Overrun};
use super::form::{Bounded, Form, Ratio};
use super::fraction::{Fraction, Terms};
use super::large::Large;
use super::small::Small;
use super::workspace::Workspace;
use crate::num::natural::threshold::SHORT_FACTOR;

impl Ratio {
    /// Reduces a fraction. A zero denominator gives `None`.
    pub fn from_fraction(numerator: BigInt, denominator: BigInt) -> Option<Self> {
        let denominator = Some(Self::from(denominator)).filter(|value| !value.is_zero())?;
        Self::from(numerator).divide(&denominator, &mut Workspace::new(Bounds::NONE)).ok()
    }

    #[inline(always)]
    pub fn add(&self, other: &Self, work: &mut Workspace) -> Bounded {
        match self.words(other, i64::checked_add) {
            Some(sum) => sum.within(&work.bounds),
            None => self.sum(other, Sign::Positive, Terms::Lowest, work),
        }
    }

    #[inline(always)]
    pub fn subtract(&self, other: &Self, work: &mut Workspace) -> Bounded {
        match self.words(other, i64::checked_sub) {
            Some(difference) => difference.within(&work.bounds),
            None => self.sum(other, Sign::Negative, Terms::Lowest, work),
        }
    }

    fn sum(&self, other: &Self, sign: Sign, terms: Terms, work: &mut Workspace) -> Bounded {
        let is_difference = sign == Sign::Negative;
        match self.smalls(other, |a, b| a.add(if is_difference { b.negate()? } else { b })) {
            Some(sum) => sum,
            // A choice by arithmetic adds 0 and multiplies by 1, and neither should copy a long number.
            None if other.is_zero() => self.clone(),
            None if self.is_zero() && !is_difference => other.clone(),
            None if let Some([a, b]) = self.integers(other, &mut Default::default()) => {
                return work.integer(|sum| sum.set_sum(a, if is_difference { b.negate() } else { b }));
            }
            None => self.as_fraction().add(&other.as_fraction(), sign, terms, &work.bounds.alarm)?.into(),
        }
        .within(&work.bounds)
    }

    #[inline(always)]
    pub fn multiply(&self, other: &Self, work: &mut Workspace) -> Bounded {
        match self.words(other, i64::checked_mul) {
            Some(product) => product.within(&work.bounds),
            None => self.product(other, Terms::Lowest, work),
        }
    }

    fn product(&self, other: &Self, terms: Terms, work: &mut Workspace) -> Bounded {
        match self.smalls(other, Small::multiply) {
            Some(product) => product,
            None if self.is_zero() || other.is_zero() => Self::ZERO,
            None if other.as_word() == Some(1) => self.clone(),
            None if self.as_word() == Some(1) => other.clone(),
            None if let Some([a, b]) = self.integers(other, &mut Default::default()) => {
                if a.most_bits() + b.most_bits() > work.bounds.max_bits {
                    work.bounds.admit(a.bits() + b.bits() - 1)?;
                }
                return work.long_integer(|product, _, alarm| product.set_product(a, b, alarm));
            }
            None => self.as_fraction().multiply(&other.as_fraction(), terms, &work.bounds)?.into(),
        }
        .within(&work.bounds)
    }

    /// `0/0` is 1, and any other division by zero is 0.
    pub fn divide(&self, other: &Self, work: &mut Workspace) -> Bounded {
        self.quotient(other, Terms::Lowest, work)
    }

    fn quotient(&self, other: &Self, terms: Terms, work: &mut Workspace) -> Bounded {
        if other.is_zero() {
            return Ok(Self::integer(self.is_zero().into()));
        }
        // A large integer is mostly divided by what is known to go into it, and trying costs far less than a gcd.
        if terms == Terms::Lowest
            && self.as_small().is_none()
            && let Some([a, b]) = self.integers(other, &mut Default::default())
            && let Some(whole) = work.integer_if(|whole, divider, alarm| whole.set_quotient(a, b, divider, alarm))?
        {
            return Ok(whole);
        }
        self.product(&other.reciprocal(), terms, work)
    }

    pub fn add_unreduced(&self, other: &Self, work: &mut Workspace) -> Bounded {
        self.unreduced(other, work, |a, b, terms, work| a.sum(b, Sign::Positive, terms, work))
    }

    pub fn subtract_unreduced(&self, other: &Self, work: &mut Workspace) -> Bounded {
        self.unreduced(other, work, |a, b, terms, work| a.sum(b, Sign::Negative, terms, work))
    }

    pub fn multiply_unreduced(&self, other: &Self, work: &mut Workspace) -> Bounded {
        self.unreduced(other, work, Self::product)
    }

    pub fn divide_unreduced(&self, other: &Self, work: &mut Workspace) -> Bounded {
        self.unreduced(other, work, Self::quotient)
    }

    /// Takes no gcd of large numbers, unless that is the only way to stay within bounds. The result is fit only for
    /// these operations, negation, flooring and ordering, none of which needs lowest terms.
    #[inline(always)]
    fn unreduced(
        &self,
        other: &Self,
        work: &mut Workspace,
        operation: impl Fn(&Self, &Self, Terms, &mut Workspace) -> Bounded,
    ) -> Bounded {
        match operation(self, other, Terms::Any, work) {
            Err(Overrun::TooLarge) => {
                let (a, b) = (self.in_lowest_terms(&work.bounds)?, other.in_lowest_terms(&work.bounds)?);
                operation(&a, &b, Terms::Lowest, work)
            }
            result => result,
        }
    }

    /// It takes a gcd only if an `unreduced` operation made it.
    pub fn in_lowest_terms(&self, bounds: &Bounds) -> Bounded {
        Ok(match &self.0 {
            Form::Large(large) if let Large::Fraction(fraction @ Fraction { terms: Terms::Any, .. }) = &**large => {
                fraction.reduce(&bounds.alarm)?.into()
            }
            _ => self.clone(),
        })
    }

    /// Not for zero.
    fn reciprocal(&self) -> Self {
        let small = self.as_small().and_then(Small::reciprocal);
        small.map_or_else(|| self.as_fraction().reciprocal().into(), Self::from)
    }

    /// `floor(self / other)`, which needs no gcd.
    pub fn floor_divide(&self, other: &Self, work: &mut Workspace) -> Bounded {
        match self.smalls(other, Small::floor_divide) {
            Some(whole) => whole,
            None if other.is_zero() => return self.divide(other, work),
            None if let Some([a, b]) = self.integers(other, &mut Default::default()) => {
                return work.long_integer(|whole, divider, alarm| whole.set_floor(a, b, divider, alarm));
            }
            None => self.as_fraction().floor_divide(&other.as_fraction(), &work.bounds.alarm)?.into(),
        }
        .within(&work.bounds)
    }

    /// `self - other * floor(self / other)`.
    pub fn modulo(&self, other: &Self, work: &mut Workspace) -> Bounded {
        if let Some(rest) = self.words(other, |a, b| (b > 0).then(|| a.rem_euclid(b))) {
            return rest.within(&work.bounds);
        }
        if !other.is_zero()
            && let Some([a, b]) = self.integers(other, &mut Default::default())
        {
            return work.long_integer(|rest, divider, alarm| rest.set_modulo(a, b, divider, alarm));
        }
        let multiple = work.widened(u64::MAX, |work| self.floor_divide(other, work)?.multiply(other, work))?;
        self.subtract(&multiple, work)
    }

    /// Raises to the floor of `exponent`. `0^0` is 1, and zero to a negative power is 0.
    pub fn power(&self, exponent: &Self, work: &mut Workspace) -> Bounded {
        let exponent = exponent.floor(work)?;
        let is_odd = || exponent.as_integer(&mut Default::default()).is_some_and(|whole| whole.is_odd());
        match self.as_word() {
            _ if exponent.is_zero() => return Ok(Self::ONE),
            Some(-1) if !is_odd() => return Ok(Self::ONE),
            Some(-1..=1) => return Ok(self.clone()),
            _ => {}
        }
        let times = exponent.as_word().ok_or(Overrun::TooLarge)?.unsigned_abs();
        let base = if exponent.is_negative() { &self.reciprocal() } else { self };
        match (base.as_small().and_then(|small| small.power(times)), base.as_word()) {
            (Some(small), _) => Self::from(small).within(&work.bounds),
            (_, Some(word @ 2..)) if word.count_ones() == 1 => {
                let shift = times.saturating_mul(word.ilog2().into());
                work.bounds.admit(shift.saturating_add(1))?;
                work.integer(|power| power.set_power_of_two(shift))
            }
            _ if base.is_integer() && base.bits().saturating_mul(times) <= SHORT_FACTOR as u64 => {
                base.short_power(times, work)
            }
            _ => Self::from(base.as_fraction().power(times, &work.bounds)?).within(&work.bounds),
        }
    }

    /// By squaring, in storage that is at hand. `times` is at least 1.
    fn short_power(&self, times: u64, work: &mut Workspace) -> Bounded {
        let mut power = self.clone();
        for bit in (0..times.ilog2()).rev() {
            let square = power.multiply(&power, work)?;
            work.recycle(replace(&mut power, square));
            if times >> bit & 1 == 1 {
                let product = power.multiply(self, work)?;
                work.recycle(replace(&mut power, product));
            }
        }
        power.within(&work.bounds)
    }

    /// It is held to no limit, since it is no larger.
    pub fn negate(&self, work: &mut Workspace) -> Bounded {
        match self.as_small().and_then(Small::negate) {
            Some(small) => Ok(small.into()),
            None if let Some(integer) = self.as_integer(&mut Default::default()) => {
                work.widened(u64::MAX, |work| work.integer(|negated| negated.set(integer.negate())))
            }
            None => Ok(self.as_fraction().into_owned().negate().into()),
        }
    }

    #[inline(always)]
    pub fn floor(&self, work: &mut Workspace) -> Bounded {
        Ok(match &self.0 {
            Form::Small(small) => Self::integer(small.floor()),
            Form::Large(large) if let Large::Fraction(fraction) = &**large => {
                fraction.floor(&work.bounds.alarm)?.into()
            }
            Form::Large(_) => self.clone(),
        })
    }

    #[inline(always)]
    fn words(&self, other: &Self, operation: impl FnOnce(i64, i64) -> Option<i64>) -> Option<Self> {
        operation(self.as_word()?, other.as_word()?).map(Self::integer)
    }

    #[inline(always)]
    fn smalls(&self, other: &Self, operation: impl FnOnce(Small, Small) -> Option<Small>) -> Option<Self> {
        operation(self.as_small()?, other.as_small()?).map(Self::from)
    }
}

//! Short fractions in any terms. No operation takes a gcd or allocates, so each is a few products of integers.

use std::cmp::Ordering;
use std::mem::swap;

use super::divider::Divider;
use super::signed::{Integer, Operand};
use crate::num::natural::{Alarm, Stoppable};

const ALARM: &Alarm = &Alarm::NONE;

/// The denominator is positive.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub numerator: Operand<'a>,
    pub denominator: Operand<'a>,
}

impl<'a> Parts<'a> {
    /// The divisor is not zero.
    pub fn quotient(dividend: Operand<'a>, divisor: Operand<'a>) -> Self {
        let [numerator, denominator] =
            [dividend, divisor].map(|part| if divisor.is_negative { part.negate() } else { part });
        Self { numerator, denominator }
    }

    pub fn negate(self) -> Self {
        Self { numerator: self.numerator.negate(), ..self }
    }

    /// Not for zero.
    pub fn reciprocal(self) -> Self {
        Self::quotient(self.denominator, self.numerator)
    }
}

/// Room for the values on the way to a result.
#[derive(Default)]
pub struct Scratch {
    products: [Integer; 2],
    pub divider: Divider,
}

impl Scratch {
    pub fn compare(&mut self, a: Parts<'_>, b: Parts<'_>) -> Stoppable<Ordering> {
        let [left, right] = numerators(&mut self.products, a, b)?;
        Ok(left.compare(right))
    }
}

/// Each `set_` method overwrites it. No divisor may be zero.
#[derive(Default)]
pub struct Unreduced {
    pub numerator: Integer,
    pub denominator: Integer,
}

impl Unreduced {
    pub fn parts(&self) -> Parts<'_> {
        Parts { numerator: self.numerator.operand(), denominator: self.denominator.operand() }
    }

    pub fn set(&mut self, value: Parts<'_>) {
        self.numerator.set(value.numerator);
        self.denominator.set(value.denominator);
    }

    pub fn set_sum(&mut self, a: Parts<'_>, b: Parts<'_>, scratch: &mut Scratch) -> Stoppable<()> {
        let [left, right] = self.set_common_denominator(&mut scratch.products, a, b)?;
        self.numerator.set_sum(left, right);
        Ok(())
    }

    pub fn set_product(&mut self, a: Parts<'_>, b: Parts<'_>) -> Stoppable<()> {
        self.numerator.set_product(a.numerator, b.numerator, ALARM)?;
        self.denominator.set_product(a.denominator, b.denominator, ALARM)
    }

    /// `a - b * floor(a / b)`.
    pub fn set_modulo(&mut self, a: Parts<'_>, b: Parts<'_>, scratch: &mut Scratch) -> Stoppable<()> {
        let [left, right] = self.set_common_denominator(&mut scratch.products, a, b)?;
        self.numerator.set_modulo(left, right, &mut scratch.divider, ALARM)
    }

    /// Makes its numerator `floor(a / b)`.
    pub fn set_floor(&mut self, a: Parts<'_>, b: Parts<'_>, scratch: &mut Scratch) -> Stoppable<()> {
        let [left, right] = numerators(&mut scratch.products, a, b)?;
        self.numerator.set_floor(left, right, &mut scratch.divider, ALARM)
    }

    /// If it is an integer, makes that its numerator. Says whether it is.
    pub fn divide_out(&mut self, scratch: &mut Scratch) -> Stoppable<bool> {
        let (Parts { numerator, denominator }, [whole, _]) = (self.parts(), &mut scratch.products);
        let is_whole = whole.set_quotient(numerator, denominator, &mut scratch.divider, ALARM)?;
        if is_whole {
            swap(&mut self.numerator, whole);
        }
        Ok(is_whole)
    }

    /// Gives the numerators over it.
    fn set_common_denominator<'a>(
        &mut self,
        room: &'a mut [Integer; 2],
        a: Parts<'a>,
        b: Parts<'a>,
    ) -> Stoppable<[Operand<'a>; 2]> {
        if a.denominator.compare(b.denominator).is_eq() {
            self.denominator.set(a.denominator);
            return Ok([a.numerator, b.numerator]);
        }
        self.denominator.set_product(a.denominator, b.denominator, ALARM)?;
        cross(room, a, b)
    }
}

/// Over a common denominator, which is not computed.
fn numerators<'a>(room: &'a mut [Integer; 2], a: Parts<'a>, b: Parts<'a>) -> Stoppable<[Operand<'a>; 2]> {
    if a.denominator.compare(b.denominator).is_eq() { Ok([a.numerator, b.numerator]) } else { cross(room, a, b) }
}

fn cross<'a>([left, right]: &'a mut [Integer; 2], a: Parts<'a>, b: Parts<'a>) -> Stoppable<[Operand<'a>; 2]> {
    Ok([times(left, a.numerator, b.denominator)?, times(right, b.numerator, a.denominator)?])
}

fn times<'a>(room: &'a mut Integer, value: Operand<'a>, factor: Operand<'_>) -> Stoppable<Operand<'a>> {
    if factor.as_word() == Some(1) {
        return Ok(value);
    }
    room.set_product(value, factor, ALARM)?;
    Ok(room.operand())
}

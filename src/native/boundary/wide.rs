//! The ops of machine code on rationals that may not fit two words.
//!
//! There is a slot for each constant up to the last that is wide, then for each parameter, and then
//! for each such op, in the order of the code.

use super::slot::{Slot, Words, integer, parts, rational};
use crate::bytecode::Module;
use crate::native::ir::{MAX_PARAMETERS, MAX_WIDE_BITS, REFUSED, WIDE};
use crate::num::integer::{Operand, Parts, Scratch};
use crate::num::limbs::Shift;
use crate::num::natural::Alarm;
use crate::num::ratio::{Bounds, Ratio, Workspace};
use crate::op::{Meaning, Op};

/// Each op in any terms can double a denominator's length, so one that is longer than this is reduced first.
const MAX_UNREDUCED_BITS: u64 = 512;

/// Those of one run. They are so short that no op on them needs to be stopped, or counted against the limit on memory.
#[derive(Default)]
pub struct WideValues {
    slots: Vec<Slot>,
    first_result: usize,
    workspace: Workspace,
    scratch: Scratch,
}

impl WideValues {
    /// Gets ready for code with that many ops on wide rationals.
    pub fn prepare(&mut self, module: &Module, results: usize, max_bits: u64) {
        if self.slots.is_empty() {
            let constants = &module.ratios.constants;
            let kept = constants.iter().rposition(|constant| constant.as_words().is_none()).map_or(0, |last| last + 1);
            self.first_result = kept + MAX_PARAMETERS;
            self.slots.resize_with(self.first_result, Slot::default);
            self.workspace.bounds = Bounds::of_bits(max_bits.min(MAX_WIDE_BITS));
            constants[..kept].iter().enumerate().for_each(|(place, constant)| _ = self.admit(constant, place));
        }
        self.slots.resize_with(self.slots.len().max(self.first_result + results), Slot::default);
    }

    /// The words for an argument. `None` if it is too long.
    pub fn argument(&mut self, value: &Ratio, register: usize) -> Option<Words> {
        self.admit(value, self.first_result - 1 - register % MAX_PARAMETERS)
    }

    fn admit(&mut self, value: &Ratio, place: usize) -> Option<Words> {
        value.as_words().or_else(|| (value.bits() <= MAX_WIDE_BITS).then(|| self.slots[place].keep(value, place)))
    }

    pub fn get(&self, words: Words) -> Ratio {
        rational(words, &self.slots)
    }

    /// Gives the words for the result, which is kept in the op's own slot if it is wide. A test gives 1 or 0. A fraction
    /// is in any terms, except after a move. An integer has the denominator 1, except after an `unreduced` op.
    #[inline(always)]
    pub fn compute(&mut self, op: Op, result: usize, operands: [Words; 2]) -> Words {
        let place = self.first_result + result;
        self.on_integers(op, place, operands).unwrap_or_else(|| self.on_fractions(op, place, operands))
    }

    /// Like [`Self::compute`], for a product, a floored quotient or a remainder whose second operand is the constant
    /// `2^exponent`. If that is wide, `constant` is its slot.
    #[inline(always)]
    pub fn shift(&mut self, op: Op, result: usize, value: Words, exponent: u64, constant: i64) -> Words {
        let (place, shift) = (self.first_result + result, Shift::of(exponent));
        if let (before, [own, ..]) = self.slots.split_at_mut(place)
            && let Some(value) = integer(value, before, &mut Default::default())
        {
            match op {
                Op::RatioMultiply => own.value.numerator.set_shifted_up(value, shift),
                Op::RatioFloorDivide => own.value.numerator.set_shifted_down(value, shift),
                _ => own.value.numerator.set_low_bits(value, shift),
            }
            return own.integer_words(place, self.workspace.bounds.max_bits);
        }
        let power = if exponent < 63 { [1 << exponent, 1] } else { [constant, WIDE] };
        self.on_fractions(op, place, [value, power])
    }

    /// The usual case goes straight to the routines for integers, since making rationals of them would double its time.
    #[inline(always)]
    fn on_integers(&mut self, op: Op, place: usize, [a, b]: [Words; 2]) -> Option<Words> {
        let (before, [own, after @ ..]) = self.slots.split_at_mut(place) else { return None };
        let (mut left, mut right) = Default::default();
        let (result, divider, alarm) = (&mut own.value.numerator, &mut self.scratch.divider, &Alarm::NONE);
        if let Op::RatioMove | Op::RatioFloor = op {
            // Only the move at a loop's header reads a slot that comes after its own.
            result.set(match a {
                [from, WIDE] if from > place as i64 => integer([from - place as i64 - 1, WIDE], after, &mut left)?,
                _ => integer(a, before, &mut left)?,
            });
            // A constant may be beyond the limit, and a move must not be refused.
            return Some(own.integer_words(place, u64::MAX));
        }
        let (a, b) = (integer(a, before, &mut left)?, integer(b, before, &mut right)?);
        match op {
            Op::RatioEqual => return Some([a.compare(b).is_eq().into(), 1]),
            Op::RatioLess => return Some([a.compare(b).is_lt().into(), 1]),
            Op::RatioNegate => result.set(a.negate()),
            Op::RatioAdd | Op::UnreducedAdd => result.set_sum(a, b),
            Op::RatioSubtract | Op::UnreducedSubtract => result.set_sum(a, b.negate()),
            Op::RatioMultiply | Op::UnreducedMultiply => result.set_product(a, b, alarm).ok()?,
            _ if b.is_zero() => return None,
            Op::RatioDivide if result.set_quotient(a, b, divider, alarm).ok()? => {}
            Op::RatioDivide | Op::UnreducedDivide => {
                own.value.set(Parts::quotient(a, b));
                return own.fraction_words(place, self.workspace.bounds.max_bits);
            }
            Op::RatioFloorDivide => result.set_floor(a, b, divider, alarm).ok()?,
            Op::RatioModulo => result.set_modulo(a, b, divider, alarm).ok()?,
            _ => return None,
        }
        Some(own.integer_words(place, self.workspace.bounds.max_bits))
    }

    #[inline(never)]
    fn on_fractions(&mut self, op: Op, place: usize, operands: [Words; 2]) -> Words {
        self.in_any_terms(op, place, operands).unwrap_or_else(|| self.in_lowest_terms(op, place, operands))
    }

    /// Most fractions are soon floored, or multiplied back into integers, so no gcd is taken until one has to be.
    fn in_any_terms(&mut self, op: Op, place: usize, [a, b]: [Words; 2]) -> Option<Words> {
        let (before, [own, ..]) = self.slots.split_at_mut(place) else { return None };
        let (mut left, mut right) = Default::default();
        let (a, b) = (parts(a, before, &mut left)?, parts(b, before, &mut right)?);
        let (result, scratch, max_bits) = (&mut own.value, &mut self.scratch, self.workspace.bounds.max_bits);
        let one = Parts { numerator: Operand::ONE, denominator: Operand::ONE };
        match op {
            Op::RatioEqual => return Some([scratch.compare(a, b).ok()?.is_eq().into(), 1]),
            Op::RatioLess => return Some([scratch.compare(a, b).ok()?.is_lt().into(), 1]),
            Op::RatioFloor => result.set_floor(a, one, scratch).ok()?,
            Op::RatioFloorDivide if !b.numerator.is_zero() => result.set_floor(a, b, scratch).ok()?,
            _ if a.denominator.most_bits().max(b.denominator.most_bits()) > MAX_UNREDUCED_BITS => return None,
            Op::RatioNegate => result.set(a.negate()),
            Op::RatioAdd | Op::UnreducedAdd => result.set_sum(a, b, scratch).ok()?,
            Op::RatioSubtract | Op::UnreducedSubtract => result.set_sum(a, b.negate(), scratch).ok()?,
            Op::RatioMultiply | Op::UnreducedMultiply => result.set_product(a, b).ok()?,
            _ if b.numerator.is_zero() => return None,
            Op::RatioDivide | Op::UnreducedDivide => result.set_product(a, b.reciprocal()).ok()?,
            Op::RatioModulo => result.set_modulo(a, b, scratch).ok()?,
            _ => return None,
        }
        let is_integer = match op {
            Op::RatioFloor | Op::RatioFloorDivide => true,
            _ => !op.properties().is_unreduced && result.divide_out(scratch).ok()?,
        };
        if is_integer { Some(own.integer_words(place, max_bits)) } else { own.fraction_words(place, max_bits) }
    }

    fn in_lowest_terms(&mut self, op: Op, place: usize, [a, b]: [Words; 2]) -> Words {
        let (a, work) = (rational(a, &self.slots), &mut self.workspace);
        let result = match op.meaning() {
            Meaning::RatioUnary(f) => f(&a, work),
            Meaning::RatioBinary(f) => f(&a, &rational(b, &self.slots), work),
            Meaning::RatioTest(f) => Ok(Ratio::integer(f(&a, &rational(b, &self.slots)).into())),
            Meaning::RatioProperty(f) => Ok(Ratio::integer(f(&a).into())),
            _ => unreachable!("{op} is no op on rationals"),
        };
        result.map_or([0, REFUSED], |result| self.slots[place].keep(&result, place))
    }
}

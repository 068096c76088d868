//! An integer with its sign, and the method that each operation takes.

use std::cmp::Ordering;

use super::divider::{self, Divider};
use crate::num::limbs::{self, Limb, Shift};
use crate::num::natural::threshold::{SHORT_DIVISOR, SHORT_FACTOR, WATCHED_PRODUCT};
use crate::num::natural::{self, Alarm, Natural, Stoppable};

const LIMBS_IN_WORD: usize = (u64::BITS / Limb::BITS) as usize;

/// Room for the limbs of a machine word.
pub type WordLimbs = [Limb; LIMBS_IN_WORD];

/// An integer, wherever it is kept. Its top limb is not zero, and zero is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand<'a> {
    pub is_negative: bool,
    limbs: &'a [Limb],
}

impl<'a> Operand<'a> {
    pub const ONE: Self = Self { is_negative: false, limbs: &[1] };

    pub fn new(is_negative: bool, size: &'a Natural) -> Self {
        Self { is_negative, limbs: size.as_words() }
    }

    #[inline(always)]
    pub fn of_word(word: i64, room: &'a mut WordLimbs) -> Self {
        *room = std::array::from_fn(|place| (word.unsigned_abs() >> (place as u32 * Limb::BITS)) as Limb);
        Self { is_negative: word < 0, limbs: limbs::trimmed(room) }
    }

    #[inline(always)]
    pub fn as_word(self) -> Option<i64> {
        let placed = |(place, &limb): (usize, &Limb)| i128::from(limb) << (place as u32 * Limb::BITS);
        let size: i128 =
            (self.limbs.len() <= LIMBS_IN_WORD).then(|| self.limbs.iter().enumerate().map(placed).sum())?;
        i64::try_from(if self.is_negative { -size } else { size }).ok()
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        limbs::bit_length(self.limbs)
    }

    /// A bound on its bits that is quicker to find.
    #[inline(always)]
    pub fn most_bits(self) -> u64 {
        self.limbs.len() as u64 * u64::from(Limb::BITS)
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.limbs.is_empty()
    }

    /// The power of two that it is, if it is one.
    #[inline(always)]
    pub fn exact_log(self) -> Option<Shift> {
        limbs::exact_log(self.limbs).filter(|_| !self.is_negative)
    }

    pub fn is_odd(self) -> bool {
        self.limbs.first().is_some_and(|lowest| lowest % 2 == 1)
    }

    #[inline(always)]
    pub fn negate(self) -> Self {
        Self { is_negative: !self.is_negative && !self.is_zero(), ..self }
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let (left, right) = if self.is_negative { (other, self) } else { (self, other) };
        other.is_negative.cmp(&self.is_negative).then_with(|| limbs::compare(left.limbs, right.limbs))
    }

    pub fn size(self) -> Natural {
        Natural::from_words(self.limbs)
    }
}

/// Each `set_` method overwrites it. No divisor may be zero.
#[derive(Debug, Default)]
pub struct Integer {
    is_negative: bool,
    length: usize,
    /// What lies beyond `length` is left from earlier values.
    storage: Box<[Limb]>,
}

impl From<Operand<'_>> for Integer {
    fn from(Operand { is_negative, limbs }: Operand<'_>) -> Self {
        Self { is_negative, length: limbs.len(), storage: limbs.into() }
    }
}

impl Integer {
    #[inline(always)]
    pub fn operand(&self) -> Operand<'_> {
        Operand { is_negative: self.is_negative && self.length > 0, limbs: &self.storage[..self.length] }
    }

    #[inline(always)]
    pub fn used_bytes(&self) -> usize {
        self.length * size_of::<Limb>()
    }

    #[inline(always)]
    pub fn held_bytes(&self) -> usize {
        size_of_val(&*self.storage)
    }

    /// Gives up the storage that it does not use.
    #[cold]
    pub fn shrink(&mut self) {
        self.storage = self.operand().limbs.into();
    }

    /// Has `write` fill that many limbs, which may end in zeros.
    #[inline(always)]
    fn write<T>(&mut self, length: usize, write: impl FnOnce(&mut [Limb]) -> T) -> T {
        if self.storage.len() < length {
            self.grow(length);
        }
        let room = &mut self.storage[..length];
        let outcome = write(room);
        self.length = limbs::trimmed(room).len();
        outcome
    }

    /// With some to spare, since a number that has grown mostly goes on growing.
    #[cold]
    fn grow(&mut self, length: usize) {
        self.storage = vec![0; length + length / 16 + 8].into();
    }

    fn set_size(&mut self, size: &[Limb]) {
        self.write(size.len(), |out| out.copy_from_slice(size));
    }

    pub fn set(&mut self, value: Operand<'_>) {
        self.is_negative = value.is_negative;
        self.set_size(value.limbs);
    }

    pub fn set_power_of_two(&mut self, exponent: u64) {
        self.set_shifted_up(Operand::ONE, Shift::of(exponent));
    }

    #[inline(always)]
    pub fn set_sum(&mut self, a: Operand<'_>, b: Operand<'_>) {
        let is_difference = a.is_negative != b.is_negative;
        let is_swapped =
            if is_difference { limbs::compare(a.limbs, b.limbs).is_lt() } else { a.limbs.len() < b.limbs.len() };
        let (Operand { is_negative, limbs: long }, short) = if is_swapped { (b, a.limbs) } else { (a, b.limbs) };
        self.is_negative = is_negative;
        self.write(
            long.len() + 1,
            #[inline(always)]
            |out| {
                let (top, out) = out.split_last_mut().expect("it has a limb for the carry");
                *top =
                    if is_difference { limbs::subtract(out, long, short) } else { limbs::add(out, long, short) }.into();
            },
        );
    }

    #[inline(always)]
    pub fn set_product(&mut self, a: Operand<'_>, b: Operand<'_>, alarm: &Alarm) -> Stoppable<()> {
        let (long, short) = if a.limbs.len() < b.limbs.len() { (b, a) } else { (a, b) };
        if short.is_zero() {
            self.length = 0;
        } else if let Some(shift) = limbs::exact_log(short.limbs) {
            self.set_shifted_up(long, shift);
        } else if let Some(shift) = limbs::exact_log(long.limbs) {
            self.set_shifted_up(short, shift);
        } else if short.most_bits() <= SHORT_FACTOR as u64 {
            self.write(long.limbs.len() + short.limbs.len(), |out| limbs::multiply(out, long.limbs, short.limbs));
        } else {
            self.set_size(natural::product(&a.size(), &b.size(), alarm)?.as_words());
        }
        self.is_negative = a.is_negative != b.is_negative;
        Ok(())
    }

    #[inline(always)]
    pub fn set_shifted_up(&mut self, Operand { is_negative, limbs: value }: Operand<'_>, shift: Shift) {
        self.is_negative = is_negative;
        if value.is_empty() {
            self.length = 0;
            return;
        }
        self.write(
            shift.limbs + value.len() + 1,
            #[inline(always)]
            |out| {
                let (low, out) = out.split_at_mut(shift.limbs);
                // Even with nothing to fill, this would be a call.
                if !low.is_empty() {
                    low.fill(0);
                }
                out[value.len()] = limbs::shift_up(&mut out[..value.len()], value, shift.bits);
            },
        );
    }

    /// Rounds down.
    #[inline(always)]
    pub fn set_shifted_down(&mut self, value: Operand<'_>, shift: Shift) {
        self.is_negative = value.is_negative;
        self.set_size_shifted_down(value.limbs, shift);
        if value.is_negative && !shift.divides(value.limbs) {
            self.increase_size();
        }
    }

    /// What [`Self::set_shifted_down`] leaves over.
    #[inline(always)]
    pub fn set_low_bits(&mut self, value: Operand<'_>, shift: Shift) {
        self.is_negative = false;
        if shift.limbs < value.limbs.len() {
            self.write(
                shift.limbs + 1,
                #[inline(always)]
                |out| limbs::mask(out, value.limbs, shift),
            );
        } else {
            self.set_size(value.limbs);
        }
        if value.is_negative {
            self.pad_to(shift.limbs + 1);
            self.write(shift.limbs + 1, |out| limbs::negate(out, shift));
        }
    }

    fn increase_size(&mut self) {
        self.pad_to(self.length + 1);
        self.write(self.length + 1, limbs::increment);
    }

    #[inline(always)]
    fn set_size_shifted_down(&mut self, value: &[Limb], shift: Shift) {
        match value.get(shift.limbs..) {
            None | Some([]) => self.length = 0,
            Some(value) => self.write(
                value.len(),
                #[inline(always)]
                |out| limbs::shift_down(out, value, shift.bits),
            ),
        }
    }

    /// `floor(a / b)`.
    #[inline(always)]
    pub fn set_floor(&mut self, a: Operand<'_>, b: Operand<'_>, divider: &mut Divider, alarm: &Alarm) -> Stoppable<()> {
        self.is_negative = a.is_negative != b.is_negative;
        if let Some(shift) = b.exact_log() {
            self.set_shifted_down(a, shift);
        } else if !self.is_negative && is_long(b) {
            // With no need of the remainder, the leading bits may be enough.
            self.set_size(natural::quotient(&a.size(), &b.size(), alarm)?.as_words());
        } else if !self.set_quotient_size(a, b, divider, alarm)? && self.is_negative {
            self.increase_size();
        }
        Ok(())
    }

    /// `a / b`, if that is whole. Says whether it is.
    pub fn set_quotient(
        &mut self,
        a: Operand<'_>,
        b: Operand<'_>,
        divider: &mut Divider,
        alarm: &Alarm,
    ) -> Stoppable<bool> {
        self.is_negative = a.is_negative != b.is_negative;
        let &[divisor] = b.limbs else { return self.set_quotient_size(a, b, divider, alarm) };
        let twos = Shift::of(divisor.trailing_zeros().into());
        if !twos.divides(a.limbs) {
            return Ok(false);
        }
        self.set_size_shifted_down(a.limbs, twos);
        let odd = divisor >> twos.bits;
        Ok(odd == 1 || self.write(self.length, |limbs| divider::divide_evenly(limbs, odd)))
    }

    /// Rounds toward zero, and says whether nothing was left.
    fn set_quotient_size(
        &mut self,
        a: Operand<'_>,
        b: Operand<'_>,
        divider: &mut Divider,
        alarm: &Alarm,
    ) -> Stoppable<bool> {
        if let Some(shift) = limbs::exact_log(b.limbs) {
            self.set_size_shifted_down(a.limbs, shift);
            return Ok(shift.divides(a.limbs));
        }
        if is_long(b) {
            let (whole, rest) = natural::divide(&a.size(), &b.size(), alarm)?;
            self.set_size(whole.as_words());
            return Ok(rest.is_zero());
        }
        Ok(self.write((a.limbs.len() + 1).saturating_sub(b.limbs.len()), |out| match *b.limbs {
            _ if out.is_empty() => a.limbs.is_empty(),
            [divisor] => divider.by_limb(a.limbs, divisor, |place, digit| out[place] = digit) == 0,
            _ => limbs::is_zero(divider.by_limbs(a.limbs, b.limbs, |place, digit| out[place] = digit).0),
        }))
    }

    /// `a - b * floor(a / b)`, which has the sign of `b`.
    #[inline(always)]
    pub fn set_modulo(
        &mut self,
        a: Operand<'_>,
        b: Operand<'_>,
        divider: &mut Divider,
        alarm: &Alarm,
    ) -> Stoppable<()> {
        self.is_negative = b.is_negative;
        if let Some(shift) = b.exact_log() {
            self.set_low_bits(a, shift);
            return Ok(());
        }
        self.set_remainder_size(a, b, divider, alarm)?;
        if a.is_negative != b.is_negative && self.length > 0 {
            self.pad_to(b.limbs.len());
            self.write(b.limbs.len(), |rest| limbs::subtract_from(rest, b.limbs));
        }
        Ok(())
    }

    fn set_remainder_size(
        &mut self,
        a: Operand<'_>,
        b: Operand<'_>,
        divider: &mut Divider,
        alarm: &Alarm,
    ) -> Stoppable<()> {
        // The caller looks at the clock after a long result, but a remainder is short.
        if a.most_bits() >= WATCHED_PRODUCT as u64 {
            alarm.check()?;
        }
        match *b.limbs {
            _ if a.limbs.len() < b.limbs.len() => self.set_size(a.limbs),
            _ if is_long(b) => self.set_size(natural::remainder(&a.size(), &b.size(), alarm)?.as_words()),
            [divisor] => {
                let rest = natural::remainder_by_word(a.limbs, divisor);
                self.write(1, |out| out[0] = rest.unwrap_or_else(|| divider.by_limb(a.limbs, divisor, |_, _| {})));
            }
            _ => {
                let (rest, bits) = divider.by_limbs(a.limbs, b.limbs, |_, _| {});
                self.set_size_shifted_down(rest, Shift { limbs: 0, bits });
            }
        }
        Ok(())
    }

    /// Makes its storage hold its value in that many limbs, which are no fewer than it has.
    fn pad_to(&mut self, length: usize) {
        if self.storage.len() < length {
            let value = std::mem::take(&mut self.storage);
            self.grow(length);
            self.storage[..self.length].copy_from_slice(&value[..self.length]);
        }
        self.storage[self.length..length].fill(0);
    }
}

/// Whether dividing by it is for `natural` to do.
#[inline(always)]
fn is_long(divisor: Operand<'_>) -> bool {
    divisor.most_bits() > SHORT_DIVISOR as u64
}

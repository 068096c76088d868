//! Loops over the limbs of natural numbers, the lowest first. Each writes into room that its caller has made.

use std::cmp::Ordering;

pub use dashu_int::{DoubleWord as DoubleLimb, Word as Limb};

/// Without the zeros at its top.
#[inline(always)]
pub fn trimmed(mut limbs: &[Limb]) -> &[Limb] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// Of a trimmed number.
#[inline(always)]
pub fn bit_length(limbs: &[Limb]) -> u64 {
    limbs.last().map_or(0, |top| limbs.len() as u64 * u64::from(Limb::BITS) - u64::from(top.leading_zeros()))
}

/// Both are trimmed.
#[inline(always)]
pub fn compare(a: &[Limb], b: &[Limb]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The power of two that a trimmed number is, if it is one.
#[inline(always)]
pub fn exact_log(limbs: &[Limb]) -> Option<Shift> {
    let (top, rest) = limbs.split_last()?;
    (top.is_power_of_two() && is_zero(rest)).then_some(Shift { limbs: rest.len(), bits: top.trailing_zeros() })
}

#[inline(always)]
pub fn is_zero(limbs: &[Limb]) -> bool {
    limbs.iter().all(|&limb| limb == 0)
}

/// A distance in whole limbs, and fewer bits than make another.
#[derive(Clone, Copy)]
pub struct Shift {
    pub limbs: usize,
    pub bits: u32,
}

impl Shift {
    pub fn of(bits: u64) -> Self {
        Self { limbs: (bits / u64::from(Limb::BITS)) as usize, bits: (bits % u64::from(Limb::BITS)) as u32 }
    }

    /// Of the bits below it in its own limb.
    pub fn mask(self) -> Limb {
        (1 << self.bits) - 1
    }

    /// Whether shifting down by it would lose only zeros.
    #[inline(always)]
    pub fn divides(self, limbs: &[Limb]) -> bool {
        is_zero(&limbs[..self.limbs.min(limbs.len())])
            && limbs.get(self.limbs).is_none_or(|&own| own & self.mask() == 0)
    }
}

/// `out` has the length of `long`. Gives the carry.
#[inline(always)]
pub fn add(out: &mut [Limb], long: &[Limb], short: &[Limb]) -> bool {
    ripple(out, long, short, Limb::carrying_add)
}

/// `out` has the length of `long`. Gives the borrow.
#[inline(always)]
pub fn subtract(out: &mut [Limb], long: &[Limb], short: &[Limb]) -> bool {
    ripple(out, long, short, Limb::borrowing_sub)
}

#[inline(always)]
fn ripple(out: &mut [Limb], long: &[Limb], short: &[Limb], step: impl Fn(Limb, Limb, bool) -> (Limb, bool)) -> bool {
    /// Up to here, passing the carry along is quicker than a call to copy.
    const FEW: usize = 8;
    let ((out, out_rest), (long, long_rest)) = (out.split_at_mut(short.len()), long.split_at(short.len()));
    let mut carry = false;
    // The carry stays in the processor's flag within a group, but not from one round to the next.
    let ((out_groups, out), (long_groups, long)) = (out.as_chunks_mut::<4>(), long.as_chunks::<4>());
    let (short_groups, short) = short.as_chunks::<4>();
    for ((out, a), b) in out_groups.iter_mut().zip(long_groups).zip(short_groups) {
        for index in 0..4 {
            (out[index], carry) = step(a[index], b[index], carry);
        }
    }
    for ((out, &a), &b) in out.iter_mut().zip(long).zip(short) {
        (*out, carry) = step(a, b, carry);
    }
    for index in 0..long_rest.len() {
        if !carry && long_rest.len() > FEW {
            out_rest[index..].copy_from_slice(&long_rest[index..]);
            break;
        }
        (out_rest[index], carry) = step(long_rest[index], 0, carry);
    }
    carry
}

/// Adds 1, for which there must be room.
pub fn increment(limbs: &mut [Limb]) {
    for limb in limbs {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            break;
        }
    }
}

/// Adds `other` to as many limbs. What carries over is dropped.
pub fn add_in_place(limbs: &mut [Limb], other: &[Limb]) {
    let mut carry = false;
    limbs.iter_mut().zip(other).for_each(|(limb, &other)| (*limb, carry) = limb.carrying_add(other, carry));
}

/// Replaces the limbs by `other` less them.
pub fn subtract_from(limbs: &mut [Limb], other: &[Limb]) {
    let mut borrow = false;
    limbs.iter_mut().zip(other).for_each(|(limb, &other)| (*limb, borrow) = other.borrowing_sub(*limb, borrow));
}

/// The limb that starts `bits` into `low`. Shifting twice spares a test for a shift of nothing.
#[inline(always)]
fn funnel(low: Limb, high: Limb, bits: u32) -> Limb {
    low >> bits | (high << 1) << (Limb::BITS - 1 - bits)
}

/// `out` has the length of `value`, which is not empty. No limb waits for the one before, so the loop is vectorised.
#[inline(always)]
pub fn shift_down(out: &mut [Limb], value: &[Limb], bits: u32) {
    let (top, out) = out.split_last_mut().expect("it is not empty");
    for ((out, &low), &high) in out.iter_mut().zip(value).zip(&value[1..]) {
        *out = funnel(low, high, bits);
    }
    *top = value[out.len()] >> bits;
}

/// `out` has the length of `value`, which is not empty. Gives what passes the top.
#[inline(always)]
pub fn shift_up(out: &mut [Limb], value: &[Limb], bits: u32) -> Limb {
    let passing = |limb: Limb| (limb >> 1) >> (Limb::BITS - 1 - bits);
    out[0] = value[0] << bits;
    for ((out, &low), &high) in out[1..].iter_mut().zip(value).zip(&value[1..]) {
        *out = high << bits | passing(low);
    }
    passing(value[value.len() - 1])
}

/// The bits of `value` below `shift`, whose limb is the last of `out`.
#[inline(always)]
pub fn mask(out: &mut [Limb], value: &[Limb], shift: Shift) {
    out[shift.limbs] = value[shift.limbs] & shift.mask();
    // Even with nothing to copy, this would be a call.
    if shift.limbs > 0 {
        out[..shift.limbs].copy_from_slice(&value[..shift.limbs]);
    }
}

/// Takes it from the power of two at `shift`, whose limb is its last. Zero stays zero.
pub fn negate(limbs: &mut [Limb], shift: Shift) {
    let mut borrow = false;
    limbs.iter_mut().for_each(|limb| (*limb, borrow) = Limb::borrowing_sub(0, *limb, borrow));
    limbs[shift.limbs] &= shift.mask();
}

/// `out` has the length of both factors together, and `short` is not empty.
#[inline(always)]
pub fn multiply(out: &mut [Limb], long: &[Limb], short: &[Limb]) {
    let mut carry = 0;
    for (out, &limb) in out.iter_mut().zip(long) {
        (*out, carry) = limb.carrying_mul(short[0], carry);
    }
    out[long.len()] = carry;
    for (place, &factor) in short.iter().enumerate().skip(1) {
        carry = 0;
        for (out, &limb) in out[place..].iter_mut().zip(long) {
            (*out, carry) = limb.carrying_mul_add(factor, *out, carry);
        }
        out[place + long.len()] = carry;
    }
}

/// Takes `value * factor` from as many limbs, and gives what is still to be taken from the next.
#[inline(always)]
pub fn subtract_product(limbs: &mut [Limb], value: &[Limb], factor: Limb) -> Limb {
    let mut owed = 0;
    for (limb, &part) in limbs.iter_mut().zip(value) {
        let (low, high) = part.carrying_mul(factor, owed);
        let (difference, borrow) = limb.overflowing_sub(low);
        (*limb, owed) = (difference, high + Limb::from(borrow));
    }
    owed
}

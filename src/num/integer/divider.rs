//! Dividing limbs by a short divisor, which is trimmed and not zero.

use num_modular::{Normalized2by1Divisor, Normalized3by2Divisor};

use crate::num::limbs::{self, DoubleLimb, Limb};

/// Keeps its room, and the reciprocals of the latest divisors, which mostly come again.
#[derive(Debug, Default)]
pub struct Divider {
    /// The dividend and the divisor, shifted until the top bit of the divisor is set.
    room: Vec<Limb>,
    of_one_limb: Recent<Limb, Normalized2by1Divisor<Limb>>,
    of_two_limbs: Recent<DoubleLimb, Normalized3by2Divisor<Limb, DoubleLimb>>,
}

/// The latest two results of a function.
#[derive(Debug)]
struct Recent<K, V>([Option<(K, V)>; 2]);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self([None, None])
    }
}

impl<K: Copy + PartialEq, V: Copy> Recent<K, V> {
    #[inline(always)]
    fn get(&mut self, key: K, compute: impl FnOnce(K) -> V) -> V {
        if let Some(&(_, value)) = self.0.iter().flatten().find(|(known, _)| *known == key) {
            return value;
        }
        let value = compute(key);
        self.0 = [Some((key, value)), self.0[0]];
        value
    }
}

impl Divider {
    /// Hands each limb of the quotient to `emit` with its place, the highest first, and gives the remainder.
    #[inline(always)]
    pub fn by_limb(&mut self, dividend: &[Limb], divisor: Limb, mut emit: impl FnMut(usize, Limb)) -> Limb {
        let bits = divisor.leading_zeros();
        let reciprocal = self.of_one_limb.get(divisor << bits, Normalized2by1Divisor::<Limb>::new);
        // It stays shifted like the divisor, which leaves its low bits free for the top of the next limb.
        let mut rest = 0;
        for (place, &limb) in dividend.iter().enumerate().rev() {
            let digit;
            (digit, rest) = reciprocal.div_rem_2by1(join(0, rest) | DoubleLimb::from(limb) << bits);
            emit(place, digit);
        }
        rest >> bits
    }

    /// As [`Self::by_limb`], by Knuth's algorithm D (TAOCP 4.3.1). The divisor has two limbs or more, and the dividend no
    /// fewer. The remainder has the divisor's length, and is still to be shifted down by the bits beside it.
    #[inline(always)]
    pub fn by_limbs(
        &mut self,
        dividend: &[Limb],
        divisor: &[Limb],
        mut emit: impl FnMut(usize, Limb),
    ) -> (&[Limb], u32) {
        let (length, wanted) = (divisor.len(), divisor.len() + dividend.len() + 1);
        if self.room.len() < wanted {
            self.room.resize(wanted, 0);
        }
        let (shifted, rest) = self.room[..wanted].split_at_mut(length);
        let bits = divisor[length - 1].leading_zeros();
        limbs::shift_up(shifted, divisor, bits);
        rest[dividend.len()] = limbs::shift_up(&mut rest[..dividend.len()], dividend, bits);
        let (lower, leading) = (&shifted[..length - 2], join(shifted[length - 2], shifted[length - 1]));
        let reciprocal = self.of_two_limbs.get(leading, Normalized3by2Divisor::<Limb, DoubleLimb>::new);
        for place in (0..=dividend.len() - length).rev() {
            let (window, top) = rest[place..=place + length].split_at_mut(length);
            let high = join(window[length - 1], top[0]);
            if high == leading {
                limbs::subtract_product(window, shifted, Limb::MAX);
                emit(place, Limb::MAX);
                continue;
            }
            // Three limbs by two give a digit that is at most 1 too high, and very seldom that.
            let (digit, left) = reciprocal.div_rem_3by2(window[length - 2], high);
            let (left, is_too_high) = left.overflowing_sub(limbs::subtract_product(window, lower, digit).into());
            (window[length - 2], window[length - 1]) = (left as Limb, (left >> Limb::BITS) as Limb);
            if is_too_high {
                limbs::add_in_place(window, shifted);
            }
            emit(place, digit - Limb::from(is_too_high));
        }
        (&rest[..length], bits)
    }
}

#[inline(always)]
fn join(low: Limb, high: Limb) -> DoubleLimb {
    DoubleLimb::from(high) << Limb::BITS | DoubleLimb::from(low)
}

/// Divides by an odd limb from the low end (Jebelean, 1993), with no estimates to correct. Says whether it divides
/// evenly, and if not, leaves nonsense.
pub fn divide_evenly(limbs: &mut [Limb], odd: Limb) -> bool {
    // Newton's method, from an inverse that is right to five bits.
    let refine = |inverse: Limb, _| inverse.wrapping_mul(Limb::wrapping_sub(2, odd.wrapping_mul(inverse)));
    let inverse = (0..4).fold(odd.wrapping_mul(3) ^ 2, refine);
    // Two limbs at a time halve the chain of multiplications that each wait for the last.
    let high_inverse = odd.carrying_mul(inverse, 0).1.wrapping_mul(inverse).wrapping_neg();
    let (pairs, last) = limbs.as_chunks_mut::<2>();
    let mut owed: Limb = 0;
    for pair in pairs {
        let (rest, borrow) = join(pair[0], pair[1]).overflowing_sub(owed.into());
        let digits = rest.wrapping_mul(join(inverse, high_inverse));
        *pair = [digits as Limb, (digits >> Limb::BITS) as Limb];
        // The product's two low limbs are `rest`, so its third is that of the high digit, and a carry if they wrapped.
        let (middle, high) = pair[1].carrying_mul(odd, 0);
        owed = high + Limb::from(middle > (rest >> Limb::BITS) as Limb) + Limb::from(borrow);
    }
    for limb in last {
        let (rest, borrow) = limb.overflowing_sub(owed);
        *limb = rest.wrapping_mul(inverse);
        owed = limb.carrying_mul(odd, 0).1 + Limb::from(borrow);
    }
    owed == 0
}

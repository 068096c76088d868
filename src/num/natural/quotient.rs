//! Division. No divisor may be zero.

use dashu_int::ops::{BitTest, DivRem, PowerOfTwo};
use dashu_int::{DoubleWord, UBig, Word};

use super::alarm::{Alarm, Stoppable};
use super::product::product;
use super::threshold::{NEWTON, UNBROKEN_QUOTIENT, WATCHED_PRODUCT};
use crate::num::limbs::{self, Shift};

/// Bits kept beyond those that an estimate needs, so that dropping the rest changes it by far less than one.
const GUARD: usize = 32;

/// The quotient and the remainder.
pub fn divide(dividend: &UBig, divisor: &UBig, alarm: &Alarm) -> Stoppable<(UBig, UBig)> {
    if is_tiny(dividend) {
        return Ok(dividend.div_rem(divisor));
    }
    if let Some(shift) = limbs::exact_log(divisor.as_words()) {
        return Ok((high_bits(dividend, shift), low_bits(dividend, shift)));
    }
    let length = excess(dividend, divisor);
    // A reciprocal of half the length, used twice, is cheaper than a whole one used once.
    let blocks = length.div_ceil(divisor.bit_len()).max(if 3 * length > divisor.bit_len() { 2 } else { 1 });
    let block_bits = length.div_ceil(blocks);
    if divisor.bit_len() < NEWTON || 2 * block_bits < NEWTON {
        return in_blocks(dividend, divisor, UNBROKEN_QUOTIENT, &|block| {
            if block.bit_len() >= WATCHED_PRODUCT {
                alarm.check()?;
            }
            Ok(block.div_rem(divisor))
        });
    }
    let reciprocal = reciprocal(divisor, block_bits, alarm)?;
    in_blocks(dividend, divisor, block_bits, &|block| by_reciprocal(block, divisor, &reciprocal, block_bits, alarm))
}

/// A quotient that is shorter than its divisor is nearly always settled by their leading bits.
pub fn quotient(dividend: &UBig, divisor: &UBig, alarm: &Alarm) -> Stoppable<UBig> {
    if is_tiny(dividend) {
        return Ok(dividend / divisor);
    }
    let dropped = divisor.bit_len().saturating_sub(excess(dividend, divisor) + 2 * GUARD);
    if dropped > 8 * GUARD {
        let (whole, rest) = divide(&(dividend >> dropped), &(divisor >> dropped), alarm)?;
        // The divisor's dropped bits take less than `whole` from the rest.
        if rest >= whole {
            return Ok(whole);
        }
    }
    Ok(divide(dividend, divisor, alarm)?.0)
}

pub fn remainder(dividend: &UBig, divisor: &UBig, alarm: &Alarm) -> Stoppable<UBig> {
    match *divisor.as_words() {
        _ if let Some(shift) = limbs::exact_log(divisor.as_words()) => Ok(low_bits(dividend, shift)),
        [word] if let Some(rest) = remainder_by_word(dividend.as_words(), word) => Ok(rest.into()),
        _ => Ok(divide(dividend, divisor, alarm)?.1),
    }
}

/// Whether choosing a method would take longer than dividing it.
fn is_tiny(dividend: &UBig) -> bool {
    dividend.as_words().len() <= 3
}

/// The quotient by a power of two. Unlike dashu's shift, this one is vectorised.
fn high_bits(value: &UBig, shift: Shift) -> UBig {
    let Some(words @ [_, ..]) = value.as_words().get(shift.limbs..) else { return UBig::ZERO };
    let mut high = vec![0; words.len()];
    limbs::shift_down(&mut high, words, shift.bits);
    UBig::from_words(&high)
}

/// The remainder by a power of two, in a time that does not grow with the value.
fn low_bits(value: &UBig, shift: Shift) -> UBig {
    if value.as_words().len() <= shift.limbs {
        return value.clone();
    }
    let mut low = vec![0; shift.limbs + 1];
    limbs::mask(&mut low, value.as_words(), shift);
    UBig::from_words(&low)
}

/// Folds in four words at a time, each times its place value modulo the divisor. The multiplications do not wait for
/// each other, as those of a division do. `None` for too few words to pay for the place values, or unless the divisor
/// has three bits to spare, with which their sum fits a double word.
#[inline]
pub fn remainder_by_word(words: &[Word], divisor: Word) -> Option<Word> {
    if words.len() < 16 || divisor.leading_zeros() < 3 {
        return None;
    }
    let divisor = DoubleWord::from(divisor);
    let mut places: [Word; 6] = [1; 6];
    for index in 1..places.len() {
        places[index] = ((DoubleWord::from(places[index - 1]) << Word::BITS) % divisor) as Word;
    }
    let (groups, highest) = words.as_chunks::<4>();
    let weigh = |word: Word, place: usize| DoubleWord::from(word) * DoubleWord::from(places[place]);
    let mut sum: DoubleWord = highest.iter().enumerate().map(|(place, &word)| weigh(word, place)).sum();
    for &[first, second, third, fourth] in groups.iter().rev() {
        let group = DoubleWord::from(first) + weigh(second, 1) + weigh(third, 2) + weigh(fourth, 3);
        sum = group + weigh(sum as Word, 4) + weigh((sum >> Word::BITS) as Word, 5);
    }
    Some((sum % divisor) as Word)
}

/// Splits the dividend until `divide_block` is asked for no more than `block_bits` of the quotient.
fn in_blocks(
    dividend: &UBig,
    divisor: &UBig,
    block_bits: usize,
    divide_block: &impl Fn(&UBig) -> Stoppable<(UBig, UBig)>,
) -> Stoppable<(UBig, UBig)> {
    let blocks = excess(dividend, divisor).div_ceil(block_bits);
    if blocks <= 1 {
        return divide_block(dividend);
    }
    let cut = blocks / 2 * block_bits;
    let (low, high) = dividend.clone().split_bits(cut);
    let (upper, carried) = in_blocks(&high, divisor, block_bits, divide_block)?;
    let (lower, rest) = in_blocks(&((carried << cut) | low), divisor, block_bits, divide_block)?;
    Ok(((upper << cut) | lower, rest))
}

/// Barrett's method, with a [`reciprocal`] to that many places. The estimate is never too high, and at most a few too low.
fn by_reciprocal(
    dividend: &UBig,
    divisor: &UBig,
    reciprocal: &UBig,
    places: usize,
    alarm: &Alarm,
) -> Stoppable<(UBig, UBig)> {
    let leading = dividend >> (divisor.bit_len() - GUARD);
    let mut whole = product(&leading, reciprocal, alarm)? >> (places + GUARD);
    let mut rest = dividend - product(&whole, divisor, alarm)?;
    while rest >= *divisor {
        rest -= divisor;
        whole += UBig::ONE;
    }
    Ok((whole, rest))
}

/// `2^(n + places) / value`, where `value` has `n` bits: never more, and at most a few less.
/// Newton's method doubles the places of a shorter reciprocal, and from below it stays below.
fn reciprocal(value: &UBig, places: usize, alarm: &Alarm) -> Stoppable<UBig> {
    let length = places + GUARD;
    let leading = match value.bit_len().checked_sub(length) {
        // Rounded up, which keeps the result on the low side.
        Some(dropped) => (value >> dropped) + UBig::ONE,
        None => value << (length - value.bit_len()),
    };
    if places < NEWTON / 2 || leading.is_power_of_two() {
        return Ok(divide_directly(length + places, &leading));
    }
    let half = places / 2 + GUARD;
    let rough = reciprocal(&leading, half, alarm)?;
    let shortfall = (UBig::ONE << (length + half)) - product(&leading, &rough, alarm)?;
    // Only the shortfall's leading bits reach the result.
    let correction = product(&(shortfall >> half), &rough, alarm)? >> (half + GUARD);
    Ok((rough << (places - half)) + correction)
}

/// `2^exponent / divisor`.
fn divide_directly(exponent: usize, divisor: &UBig) -> UBig {
    if divisor.is_power_of_two() {
        UBig::ONE << (exponent + 1 - divisor.bit_len())
    } else {
        (UBig::ONE << exponent) / divisor
    }
}

/// The quotient has this many bits, or one more.
fn excess(dividend: &UBig, divisor: &UBig) -> usize {
    dividend.bit_len().saturating_sub(divisor.bit_len())
}

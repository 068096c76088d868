//! Floats that stand for their own text in 15 digits.
//!
//! A macro holds text, but one that holds a number is kept as an f64, unrounded. Each function here gives what
//! printing that f64 and reading the text would give, without doing either where it can be avoided.
//! The interpreter inlines the tests for whole numbers, and `cold_path` keeps the rest from standing in their way.

use std::hint::cold_path;

use super::checked::{Checked, Refusal};
use super::comparison::{self, Relation};
use super::float_text::{Significant, parse_c, split_sign};

/// Marks a variable that has no value. No arithmetic makes this NaN, since none is done on it.
pub const UNSET: f64 = f64::from_bits(0x7FF8_0000_0000_0001);
/// Marks a macro whose value is text that is kept elsewhere.
pub const TEXT: f64 = f64::from_bits(0x7FF8_0000_0000_0002);

/// Integers of smaller magnitude have at most 15 digits.
pub const EXACT_BOUND: f64 = 1e15;
pub const MAX_REPEAT_COUNT: u32 = i32::MAX as u32;

#[inline(always)]
pub fn is_marked(value: f64, mark: f64) -> bool {
    value.to_bits() == mark.to_bits()
}

/// Whether `value` prints exactly, as digits and perhaps a minus.
#[inline(always)]
pub fn is_small_integer(value: f64) -> bool {
    value.abs() < EXACT_BOUND && is_whole(value)
}

/// Whether `value` prints exactly, as digits alone. Compared as bits, so that -0 fails.
#[inline(always)]
pub fn is_all_digits(value: f64) -> bool {
    value.to_bits() < EXACT_BOUND.to_bits() && is_whole(value)
}

/// A floor is never above its operand, and on x86 `>=` takes one branch where `==` takes two.
#[inline(always)]
fn is_whole(value: f64) -> bool {
    value.floor() >= value
}

pub fn text(value: f64) -> String {
    Significant::<15>(value).to_string()
}

/// The number that prints as exactly `text`, if there is one.
pub fn from_text(text: &str) -> Option<f64> {
    const LONGEST: usize = "-1.23456789012345e-100".len();
    (text.len() <= LONGEST).then(|| parse_c(text))?.filter(|&value| self::text(value) == text)
}

/// What the text reads back as. A subnormal or a number that rounds past the largest f64 does not.
#[inline(always)]
pub fn read_back(value: f64) -> Checked {
    if is_small_integer(value) {
        return Ok(value);
    }
    cold_path();
    round(value)
}

/// Like [`read_back`], but `None` for `inf` and `nan` too, which read back as names.
#[inline(always)]
pub fn read_back_finite(value: f64) -> Option<f64> {
    if is_small_integer(value) {
        return Some(value);
    }
    cold_path();
    round(value).ok().filter(|rounded| rounded.is_finite())
}

#[inline(never)]
fn round(value: f64) -> Checked {
    match round_without_text(value.abs()) {
        Some(size) => Ok(size.copysign(value)),
        None => parse_c(&text(value)).ok_or(Refusal::Unreadable(value)),
    }
}

/// Rounds to 15 digits in integer arithmetic, ten times faster than through text, for sizes from 1e-8 to 1e15.
fn round_without_text(size: f64) -> Option<f64> {
    const POWERS_OF_FIVE: [u64; 23] = {
        let mut powers = [1; 23];
        let mut index = 1;
        while index < powers.len() {
            powers[index] = powers[index - 1] * 5;
            index += 1;
        }
        powers
    };
    if !(1e-8..EXACT_BOUND).contains(&size) {
        return None;
    }
    let mantissa = u128::from(size.to_bits() & ((1 << 52) - 1) | 1 << 52);
    let binary_exponent = (size.to_bits() >> 52) as i32 - 1023;
    // 1233 / 4096 is log₁₀ 2, near enough that this is the right count of decimal places or one more.
    let most_places = (14 - ((binary_exponent * 1233) >> 12)).min(22) as usize;
    (0..=most_places).rev().find_map(|places| {
        let scaled = mantissa * u128::from(POWERS_OF_FIVE[places]);
        let shift = 52 - binary_exponent - places as i32;
        let digits = (scaled >> shift) as u64;
        let nearest_even = (scaled + (1 << (shift - 1)) - 1 + u128::from(digits & 1)) >> shift;
        // Both sides of the division are exact, so it rounds once, as reading the text would.
        let power_of_ten = POWERS_OF_FIVE[places] as f64 * f64::from(1u32 << places);
        (digits < EXACT_BOUND as u64).then(|| nearest_even as i64 as f64 / power_of_ten)
    })
}

/// Compares two texts with no type hint: as numbers, as versions or as strings, by how they look.
#[inline(always)]
pub fn compare(a: f64, relation: Relation, b: f64) -> bool {
    compare_digits(a, relation, b).unwrap_or_else(|| compare_texts(a, relation, b))
}

/// `None` unless both are digits alone.
#[inline(always)]
pub fn compare_digits(a: f64, relation: Relation, b: f64) -> Option<bool> {
    (is_all_digits(a) && is_all_digits(b)).then(|| relation.holds(a.partial_cmp(&b)))
}

#[cold]
#[inline(never)]
fn compare_texts(a: f64, relation: Relation, b: f64) -> bool {
    if is_small_integer(a) && is_small_integer(b) {
        // One has a minus, so they are strings, which have no order.
        return if a.to_bits() == b.to_bits() { relation == Relation::Equal } else { relation == Relation::NotEqual };
    }
    comparison::compare(&text(a), comparison::Operator::Symbol(relation), &text(b), None)
}

/// The least and the greatest number that equal `digits` by [`compare`]. It must be all digits, and not 0.
/// No other text equals such a one, whatever type it is compared as, so these are just the numbers that round to it.
pub fn equal_range(digits: f64) -> [f64; 2] {
    // Rounding to 15 digits moves a number by fewer than this many floats.
    const REACH: i64 = 64;
    let nearby =
        |step: i64| (0..REACH).map(move |count| f64::from_bits(digits.to_bits().wrapping_add_signed(step * count)));
    [-1, 1].map(|step| nearby(step).take_while(|&near| read_back(near) == Ok(digits)).last().unwrap_or(digits))
}

/// The number of rounds that the text asks a loop for.
pub fn repeat_count(value: f64) -> Checked {
    if is_all_digits(value) && (1.0..=f64::from(MAX_REPEAT_COUNT)).contains(&value) {
        return Ok(value);
    }
    parse_repeat_count(&text(value)).map(f64::from).ok_or(Refusal::RepeatCount(value))
}

/// Reads the leading digits of `text`, in the base that its prefix selects, as a loop's count.
pub fn parse_repeat_count(text: &str) -> Option<u32> {
    let (sign, digits) = split_sign(text.trim());
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    leading_number(digits, radix).filter(|count| sign > 0.0 && (1..=MAX_REPEAT_COUNT).contains(count))
}

/// Reads the leading digits of `text`, after blanks and a sign, as an array index.
pub fn parse_index(text: &str) -> Option<usize> {
    let (sign, digits) = split_sign(text.trim_start_matches([' ', '\t']));
    leading_number(digits, 10).filter(|&index| sign > 0.0 || index == 0).map(|index| index as usize)
}

fn leading_number(text: &str, radix: u32) -> Option<u32> {
    let end = text.find(|digit: char| !digit.is_digit(radix)).unwrap_or(text.len());
    u32::from_str_radix(&text[..end], radix).ok()
}

/// Upper-case hexadecimal of the 64-bit integer, in an even number of digits.
pub fn hexadecimal(value: f64) -> Result<String, Refusal> {
    let bits = super::checked::integer(value)?.cast_unsigned();
    let width = 2 * (8 - bits.leading_zeros() as usize / 8).max(1);
    Ok(format!("{bits:0width$X}"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn near_a_power_of_ten() -> impl Strategy<Value = f64> {
        (-9..17, -40i64..40)
            .prop_map(|(power, ulps)| f64::from_bits(10f64.powi(power).to_bits().wrapping_add_signed(ulps)))
    }

    fn a_tie() -> impl Strategy<Value = f64> {
        (1u64 << 46..1 << 52, 1..8).prop_map(|(digits, shift)| digits as f64 / f64::from(1 << shift))
    }

    proptest! {
        #![proptest_config(crate::num::seeded_cases(50_000))]

        #[test]
        fn a_range_holds_what_compares_equal(digits in prop_oneof![1u64..20, (0u32..15).prop_map(|power| 10u64.pow(power)), 1u64..1_000_000_000_000_000], ulps in -70i64..70) {
            let (digits, [least, greatest]) = (digits as f64, equal_range(digits as f64));
            let near = f64::from_bits(digits.to_bits().wrapping_add_signed(ulps));
            prop_assert_eq!((least..=greatest).contains(&near), compare(near, Relation::Equal, digits));
        }

        #[test]
        fn rounding_agrees_with_the_text(value in prop_oneof![any::<f64>(), (-30.0..52.0).prop_map(f64::exp2), near_a_power_of_ten(), a_tie()]) {
            prop_assert_eq!(read_back(value).ok().map(f64::to_bits), parse_c(&text(value)).map(f64::to_bits));
        }
    }
}

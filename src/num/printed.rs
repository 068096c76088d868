//! Floats that stand for their own text in 15 digits.
//!
//! A macro holds text, but one that holds a number is kept as an f64, unrounded. Each function here gives what
//! printing that f64 and reading the text would give, without doing either where it can be avoided.
//! The interpreter inlines the tests for whole numbers, and `cold_path` keeps the rest from standing in their way.

use std::hint::cold_path;

use super::comparison::{self, Relation};
use super::far_rounding;
use super::float_text::{Significant, parse_c};
use super::refusal::{Checked, Refusal};

/// Integers of smaller magnitude have at most 15 digits.
pub const EXACT_BOUND: f64 = 1e15;

/// Rounding to 15 digits moves a number by fewer than this many floats.
pub const REACH: i64 = 64;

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

#[inline(always)]
pub fn are_all_digits(a: f64, b: f64) -> bool {
    is_all_digits(a) && is_all_digits(b)
}

/// A floor is never above its operand, and on x86 `>=` takes one branch where `==` takes two.
#[inline(always)]
fn is_whole(value: f64) -> bool {
    value.floor() >= value
}

pub fn text(value: f64) -> String {
    let mut text = String::new();
    write(&mut text, value);
    text
}

#[inline]
pub fn write(out: &mut String, value: f64) {
    // A few digits are pushed sooner than they are copied.
    let short = value as u32;
    if short < 10_000 && f64::from(short).to_bits() == value.to_bits() {
        for unit in [1000, 100, 10, 1] {
            if short >= unit || unit == 1 {
                out.push(char::from(b'0' + (short / unit % 10) as u8));
            }
        }
        return;
    }
    // Writing to a string cannot fail.
    _ = Significant::<15>(value).write(out);
}

/// The number that prints as exactly `text`, if there is one.
pub fn from_text(text: &str) -> Option<f64> {
    const LONGEST: usize = "-1.23456789012345e-100".len();
    // Most texts are plainly no number, or plainly one.
    let is_numeral = |byte: u8| byte.is_ascii_digit() || b"+-.e".contains(&byte);
    if text.len() > LONGEST || !(text.bytes().all(is_numeral) || matches!(text, "inf" | "-inf" | "nan")) {
        return None;
    }
    from_digits(text).or_else(|| parse_c(text).filter(|&value| self::text(value) == text))
}

/// Like [`from_text`], for a whole number from 0 alone.
#[inline]
pub fn from_digits(text: &str) -> Option<f64> {
    let is_as_printed = matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && text.len() <= 15;
    let add = |so_far: i64, byte: u8| byte.is_ascii_digit().then(|| 10 * so_far + i64::from(byte - b'0'));
    is_as_printed.then(|| text.bytes().try_fold(0, add))?.map(|digits| digits as f64)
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
    match round_without_text(value.abs()).or_else(|| far_rounding::round(value.abs())) {
        Some(size) => Ok(size.copysign(value)),
        None => parse_c(&text(value)).ok_or(Refusal::Unreadable(value)),
    }
}

/// Those that a float holds exactly.
pub(super) const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// By a float's exponent field: the decimal places that give it 15 digits, or one more; but at least 1 and at most 22.
static MOST_PLACES: [u8; 2048] = {
    let (mut places, mut field) = ([0; 2048], 0);
    while field < places.len() {
        // 1233 / 4096 is log₁₀ 2, near enough.
        let wanted = 14 - (((field as i32 - 1023) * 1233) >> 12);
        places[field] = if wanted < 1 {
            1
        } else if wanted > 22 {
            22
        } else {
            wanted as u8
        };
        field += 1;
    }
    places
};

/// For sizes from 1e-8 to 1e15: scales by an exact power of ten, rounds to an integer, and divides. Both sides of that
/// division are exact, so it rounds once, as reading the text would.
#[inline(always)]
fn round_without_text(size: f64) -> Option<f64> {
    /// Floats this large are 1 apart.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let places = usize::from(MOST_PLACES[(size.to_bits() >> 52) as usize % MOST_PLACES.len()]);
    let (mut scale, mut scaled) = (POWERS_OF_TEN[places], size * POWERS_OF_TEN[places]);
    if scaled >= EXACT_BOUND {
        // As a branch, this is off the path that the result waits for.
        cold_path();
        (scale, scaled) = (POWERS_OF_TEN[places - 1], size * POWERS_OF_TEN[places - 1]);
    }
    let mut digits = (scaled + WHOLE) - WHOLE;
    if (scaled - digits).abs() == 0.5 {
        // The product was rounded, so this may be no tie at all.
        let error = product_error(size, scale);
        digits = if error == 0.0 { digits } else { scaled + 0.5f64.copysign(error) };
    }
    (EXACT_BOUND / 10.0..EXACT_BOUND).contains(&scaled).then(|| digits / scale)
}

/// What the exact product has beyond the rounded one, by Dekker's method, which needs no fused multiply-add.
pub(super) const fn product_error(a: f64, b: f64) -> f64 {
    const fn split(whole: f64) -> (f64, f64) {
        let spread = whole * ((1 << 27) + 1) as f64;
        let high = spread - (spread - whole);
        (high, whole - high)
    }
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    a_high * b_high - a * b + a_high * b_low + a_low * b_high + a_low * b_low
}

/// Compares two texts with no type hint: as numbers, as versions or as strings, by how they look.
#[inline(always)]
pub fn compare(a: f64, relation: Relation, b: f64) -> bool {
    compare_digits(a, relation, b).unwrap_or_else(|| compare_texts(a, relation, b))
}

/// `None` unless both are digits alone.
#[inline(always)]
pub fn compare_digits(a: f64, relation: Relation, b: f64) -> Option<bool> {
    are_all_digits(a, b).then(|| relation.holds(a.partial_cmp(&b)))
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
    let nearby =
        |step: i64| (0..REACH).map(move |count| f64::from_bits(digits.to_bits().wrapping_add_signed(step * count)));
    [-1, 1].map(|step| nearby(step).take_while(|&near| read_back(near) == Ok(digits)).last().unwrap_or(digits))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn near_a_power_of_ten() -> impl Strategy<Value = f64> {
        (prop_oneof![-9..17, -300..300], -40i64..40)
            .prop_map(|(power, ulps)| f64::from_bits(10f64.powi(power).to_bits().wrapping_add_signed(ulps)))
    }

    fn a_tie() -> impl Strategy<Value = f64> {
        (1u64 << 46..1 << 52, 1..8).prop_map(|(digits, shift)| digits as f64 / f64::from(1 << shift))
    }

    /// Its scaled product rounds to a half, which the exact one is only near.
    fn an_apparent_tie() -> impl Strategy<Value = f64> {
        (100_000_000_000_000u64..1_000_000_000_000_000, -5..40)
            .prop_map(|(digits, places)| (digits as f64 + 0.5) / 10f64.powi(places))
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
        fn rounding_agrees_with_the_text(value in prop_oneof![any::<f64>(), (-30.0..52.0).prop_map(f64::exp2), near_a_power_of_ten(), a_tie(), an_apparent_tie()]) {
            prop_assert!(read_back_finite(value).is_none_or(|it| it.to_bits().abs_diff(value.to_bits()) < REACH as u64));
            prop_assert_eq!(read_back(value).ok().map(f64::to_bits), parse_c(&text(value)).map(f64::to_bits));
        }
    }
}

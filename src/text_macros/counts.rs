//! Texts as a loop's count and as an array's index.

use crate::num::float_text::split_sign;
use crate::num::printed::{is_all_digits, text};
use crate::num::refusal::{Checked, Refusal};

pub const MAX_REPEAT_COUNT: u32 = i32::MAX as u32;

/// The number of rounds that the text asks a loop for.
pub fn repeat_count(value: f64) -> Checked {
    if is_all_digits(value) && (1.0..=f64::from(MAX_REPEAT_COUNT)).contains(&value) {
        return Ok(value);
    }
    parse_repeat_count(&text(value)).map(|(count, _)| count.into()).ok_or(Refusal::RepeatCount(value))
}

/// Reads the leading digits of `text`, in the base that its prefix selects, as a loop's count. Says too whether
/// that is all of its value.
pub fn parse_repeat_count(text: &str) -> Option<(u32, bool)> {
    let (sign, digits) = split_sign(text.trim());
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    let count = leading_number(digits, radix).filter(|count| sign > 0.0 && (1..=MAX_REPEAT_COUNT).contains(count))?;
    Some((count, digits.chars().all(|digit| digit.is_digit(radix)) || text.trim().parse() == Ok(f64::from(count))))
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

//! The small pieces that statements are made of.

use super::macros;
use crate::num::comparison::is_digits;
use crate::num::range::{BadRange, Bound};

pub const BLANKS: [char; 2] = [' ', '\t'];

/// The first word, and the rest without the blanks before it.
pub fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(BLANKS).unwrap_or(text.len()));
    (word, rest.trim_start_matches(BLANKS))
}

/// What follows `keyword` and blanks, if anything does.
pub fn after<'a>(keyword: &str, text: &'a str) -> Option<&'a str> {
    let (word, rest) = split_word(text);
    (word == keyword && !rest.is_empty()).then_some(rest)
}

pub fn is_positive(digits: &str) -> bool {
    is_digits(digits) && !digits.starts_with('0')
}

/// The `A` of `$A.SIZE`.
pub fn sized_array(word: &str) -> Option<&str> {
    macros::sole(word.strip_suffix(".SIZE")?)
}

/// Whether it has the form of a range's bound. A number may still be too large.
pub fn is_bound(word: &str) -> bool {
    macros::sole(word).or(sized_array(word)).is_some() || !matches!(Bound::parse(word), Err(BadRange::NoNumber(_)))
}

/// The seconds of a DELAY's two words.
pub fn duration(amount: &str, unit: &str) -> Option<f64> {
    let per_second = [("us", 1e6), ("ms", 1e3), ("sec", 1.0)].into_iter().find(|(known, _)| *known == unit)?.1;
    let amount: u64 = amount.parse().ok().filter(|_| is_positive(amount))?;
    Some(amount as f64 / per_second)
}

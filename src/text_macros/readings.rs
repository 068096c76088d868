//! What a macro's text reads as, in each place that wants a number of it.

use super::counts;
use super::words;
use crate::num::float_text::{parse_c, parse_normal_decimal, split_sign};
use crate::num::range::Bound;
use crate::num::{comparison, printed};

/// The numbers of these are part of the `.mbc` format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reading {
    /// As one operand in MATH: a literal, perhaps with a sign.
    Math,
    /// As `:NUM` in an EVAL.
    Number,
    /// As a loop's count, unless that is only a part of it.
    Count,
    /// As a bound of a range, unless it is a long integer.
    Bound,
    /// As the `$I` of `$A.$I`.
    Index,
    /// As `:VER`: a number that is in the same order, for a short version.
    Version,
    /// As `:BOOL`: 0 or 1.
    Truth,
    /// As a whole term of a condition: 0 for `FALSE` and 1 for `TRUE`.
    Logic,
}

impl Reading {
    pub const ALL: [Self; 8] =
        [Self::Math, Self::Number, Self::Count, Self::Bound, Self::Index, Self::Version, Self::Truth, Self::Logic];

    /// Whether a number can stand for the reading of its own text.
    pub fn keeps_numbers(self) -> bool {
        !matches!(self, Self::Version | Self::Truth | Self::Logic)
    }

    /// What stands for the reading of a text of the source: the number that it is, the reading itself, or NaN.
    pub fn of_constant(self, text: &str) -> f64 {
        printed::from_text(text).filter(|_| self.keeps_numbers()).or_else(|| self.of(text)).unwrap_or(f64::NAN)
    }

    /// `None` wherever putting the text in might do anything but give a number.
    pub fn of(self, text: &str) -> Option<f64> {
        match self {
            Self::Math => {
                let (sign, size) = split_sign(text);
                literal(size).map(|size| sign * size)
            }
            Self::Number => parse_c(text),
            Self::Count => counts::parse_repeat_count(text).and_then(|(count, is_all)| is_all.then_some(count.into())),
            Self::Bound => {
                let bound = Bound::parse(text).ok().filter(|bound| !bound.is_long())?.to_float();
                // The number -0 would stand for the integer 0.
                (bound.to_bits() != (-0f64).to_bits()).then_some(bound)
            }
            Self::Index => counts::parse_index(text).map(|index| index as f64),
            Self::Version => comparison::short_version(text),
            Self::Truth => comparison::truth(text).map(f64::from),
            Self::Logic => [false, true].into_iter().find(|&holds| words::truth(holds) == text).map(f64::from),
        }
    }
}

/// Reads a whole word as a literal of MATH.
pub fn literal(word: &str) -> Option<f64> {
    let (digits, radix) = match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&word[2..], 16),
        [b'0', b'o' | b'O', ..] => (&word[2..], 8),
        [b'0', b'b' | b'B', ..] => (&word[2..], 2),
        _ if is_octal(word) => (word, 8),
        _ => return parse_normal_decimal(word),
    };
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+')).map(|integer| integer as f64)
}

/// Whether MATH takes it for octal by its leading zero.
pub fn is_octal(word: &str) -> bool {
    word.len() > 1 && word.starts_with('0') && word.bytes().all(|digit| matches!(digit, b'0'..=b'7'))
}

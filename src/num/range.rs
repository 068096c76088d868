//! The range of a loop: a begin, an end and a step, as text.
//!
//! A loop counts in floats. That is exact for integers of up to 15 digits too, and prints the same. A range of longer
//! integers is *wide*: its loop counts the rounds instead, and each index is worked out from the round.

use super::float_text::{parse_decimal, split_sign};
use super::printed::EXACT_BOUND;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadRange {
    #[error("a bound of a REPEAT must be a number, but is `{:.60}`", .0.escape_debug().to_string())]
    NoNumber(String),
    #[error("a bound of a REPEAT is too large")]
    TooLarge,
    #[error("the step of a REPEAT cannot be 0")]
    ZeroStep,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    Integer(i64),
    Float(f64),
}

impl Bound {
    pub fn parse(text: &str) -> Result<Self, BadRange> {
        let (sign, size) = split_sign(text);
        let radix = match size.as_bytes() {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'o' | b'O', ..] => 8,
            [b'0', b'b' | b'B', ..] => 2,
            _ => 10,
        };
        let digits = if radix == 10 { size } else { &size[2..] };
        if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
            match i64::from_str_radix(&format!("{}{digits}", if sign < 0.0 { "-" } else { "" }), radix) {
                Ok(integer) => return Ok(Self::Integer(integer)),
                Err(_) if radix != 10 => return Err(BadRange::TooLarge),
                Err(_) => {}
            }
        }
        match parse_decimal(size) {
            Some(f64::INFINITY) => Err(BadRange::TooLarge),
            Some(size) => Ok(Self::Float(sign * size)),
            None => Err(BadRange::NoNumber(text.to_owned())),
        }
    }

    pub fn to_float(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    /// Whether it is an integer that a float would not print in full.
    pub fn is_long(self) -> bool {
        matches!(self, Self::Integer(_)) && self.to_float().abs() >= EXACT_BOUND
    }
}

/// Whether no run could last until such an index has 16 digits, which is 9e14 rounds away.
pub fn stays_short(begin: Bound, step: Bound) -> bool {
    begin.to_float().abs() < EXACT_BOUND / 10.0 && matches!(step, Bound::Integer(1 | -1))
}

#[derive(Clone, Copy, Debug)]
pub struct Range([Bound; 3]);

impl Range {
    /// Reads `begin,end,step`.
    pub fn parse(text: &str) -> Result<Self, BadRange> {
        let mut words = text.splitn(3, ',');
        let mut bound = || Bound::parse(words.next().unwrap_or_default().trim_ascii());
        let bounds @ [_, _, step] = [bound()?, bound()?, bound()?];
        if step.to_float() == 0.0 { Err(BadRange::ZeroStep) } else { Ok(Self(bounds)) }
    }

    fn wide(self) -> Option<[i128; 3]> {
        match self.0 {
            [first @ Bound::Integer(begin), last @ Bound::Integer(end), stride @ Bound::Integer(step)]
                if (first.is_long() || last.is_long()) && !stays_short(first, stride) =>
            {
                Some([begin, end, step].map(i128::from))
            }
            _ => None,
        }
    }

    /// The begin, end and step of the loop's counter, and then 1 if the range is wide or else 0.
    pub fn parts(self) -> [f64; 4] {
        match (self.wide(), self.0.map(Bound::to_float)) {
            (Some([begin, end, step]), _) => [0.0, num_integer::div_ceil(end - begin, step) as f64, 1.0, 1.0],
            (None, [begin, end, step]) => [begin, end, step, 0.0],
        }
    }

    /// For a wide range.
    pub fn index(self, round: f64) -> i128 {
        self.wide().map_or(0, |[begin, _, step]| begin + i128::from(round as i64) * step)
    }
}

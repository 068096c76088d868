//! Rationals as text.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::Ratio;

/// How a Floor argument or result is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumberForm {
    /// `42`, `-7`, and in a result `-3/2`.
    #[default]
    Decimal,
    /// `0x1f`. An argument may leave out the prefix.
    Hexadecimal,
    /// `0b101`. An argument may leave out the prefix.
    Binary,
    /// The text whose UTF-8 bytes are the number's, lowest first.
    Text,
}

impl NumberForm {
    /// Reads an integer argument.
    ///
    /// ```
    /// use mvm::{BigRational, NumberForm};
    ///
    /// assert_eq!(NumberForm::Hexadecimal.parse("-0x1f"), Some(BigRational::from_integer((-31).into())));
    /// assert_eq!(NumberForm::Decimal.parse("1.5"), None);
    /// ```
    pub fn parse(self, word: &str) -> Option<BigRational> {
        let Some((radix, prefix)) = self.radix_and_prefix() else {
            return Some(BigInt::from_bytes_le(Sign::Plus, word.as_bytes()).into());
        };
        let sign = if word.starts_with('-') { Sign::Minus } else { Sign::Plus };
        let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
        let digits = match unsigned.split_at_checked(prefix.len()) {
            Some((start, digits)) if start.eq_ignore_ascii_case(prefix) => digits,
            _ => unsigned,
        };
        Some(BigInt::from_biguint(sign, parse_digits(digits, radix)?).into())
    }

    pub(crate) fn format(self, value: &Ratio) -> String {
        let value = value.as_big();
        let size = value.numerator.magnitude();
        let Some((radix, prefix)) = self.radix_and_prefix() else {
            let bytes =
                Some(size / &value.denominator).filter(|whole| !whole.is_zero()).map(|whole| whole.to_bytes_le());
            return bytes.unwrap_or_default().utf8_chunks().map(|chunk| chunk.valid()).collect();
        };
        let sign = if value.numerator.is_negative() { "-" } else { "" };
        let numerator = format!("{sign}{prefix}{}", size.to_str_radix(radix));
        if value.is_integer() {
            numerator
        } else {
            format!("{numerator}/{prefix}{}", value.denominator.to_str_radix(radix))
        }
    }

    fn radix_and_prefix(self) -> Option<(u32, &'static str)> {
        match self {
            Self::Decimal => Some((10, "")),
            Self::Hexadecimal => Some((16, "0x")),
            Self::Binary => Some((2, "0b")),
            Self::Text => None,
        }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&NumberForm::Decimal.format(self))
    }
}

/// Reads a run of digits, in less than the quadratic time that `num-bigint` takes for decimal.
pub fn parse_digits(digits: &str, radix: u32) -> Option<BigUint> {
    const PIECE: usize = 1000;
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return None;
    }
    if digits.len() <= PIECE || radix.is_power_of_two() {
        return BigUint::parse_bytes(digits.as_bytes(), radix);
    }
    let pieces = digits.as_bytes().rchunks(PIECE).map(|piece| BigUint::parse_bytes(piece, radix));
    let mut lowest_first: Vec<BigUint> = pieces.collect::<Option<_>>()?;
    let mut weight = BigUint::from(radix).pow(PIECE as u32);
    // Joining neighbours keeps the factors of each product equal in size, where fast multiplication pays.
    loop {
        let join = |pair: &[BigUint]| pair.get(1).map_or_else(BigUint::zero, |high| high * &weight) + &pair[0];
        lowest_first = lowest_first.chunks(2).map(join).collect();
        if lowest_first.len() == 1 {
            return lowest_first.pop();
        }
        weight = &weight * &weight;
    }
}

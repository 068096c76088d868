//! Rationals as text.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use super::bounds::{Bounds, Overrun};
use super::form::Ratio;
use super::workspace::Workspace;
use crate::num::natural::{Alarm, Stoppable, parse_digits, quotient, to_digits, to_public};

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
        Some(BigInt::from_biguint(sign, to_public(&parse_digits(digits, radix)?)).into())
    }

    pub(crate) fn format(self, value: &Ratio, alarm: &Alarm) -> Stoppable<String> {
        let fraction = value.as_fraction();
        let Some((radix, prefix)) = self.radix_and_prefix() else {
            let bytes = quotient(&fraction.numerator, &fraction.denominator, alarm)?.to_le_bytes();
            return Ok(bytes.utf8_chunks().map(|chunk| chunk.valid()).collect());
        };
        let sign = if value.is_negative() { "-" } else { "" };
        let numerator = format!("{sign}{prefix}{}", to_digits(&fraction.numerator, radix, alarm)?);
        if value.is_integer() {
            return Ok(numerator);
        }
        Ok(format!("{numerator}/{prefix}{}", to_digits(&fraction.denominator, radix, alarm)?))
    }

    fn radix_and_prefix(self) -> Option<(u8, &'static str)> {
        match self {
            Self::Decimal => Some((10, "")),
            Self::Hexadecimal => Some((16, "0x")),
            Self::Binary => Some((2, "0b")),
            Self::Text => None,
        }
    }
}

impl Ratio {
    /// With this many digits after the point, rounded to nearest, and a tie to even.
    pub fn to_decimals(&self, places: u32, bounds: &Bounds) -> Result<String, Overrun> {
        let work = &mut Workspace::new(bounds.clone());
        let scale = Self::integer(10).power(&Self::integer(places.into()), work)?;
        let size = if self.is_negative() { self.negate(work)? } else { self.clone() };
        let scaled = size.multiply_unreduced(&scale, work)?;
        let half = Self::integer(1).divide(&Self::integer(2), work)?;
        let mut nearest = scaled.add_unreduced(&half, work)?.floor(work)?;
        let is_odd = !nearest.modulo(&Self::integer(2), work)?.is_zero();
        // It is a tie unless it lies above the midpoint. Only an order may be asked of an unreduced number.
        if is_odd && nearest.subtract(&half, work)?.partial_cmp(&scaled) != Some(Ordering::Less) {
            nearest = nearest.subtract(&Self::integer(1), work)?;
        }
        let digits = NumberForm::Decimal.format(&nearest, &bounds.alarm)?;
        let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places as usize);
        let sign = if self.is_negative() && !nearest.is_zero() { "-" } else { "" };
        Ok(format!("{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" }))
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&NumberForm::Decimal.format(self, &Alarm::NONE).map_err(|_| fmt::Error)?)
    }
}

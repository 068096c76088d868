//! Natural numbers as digits, and as the `num-bigint` values of the public interface.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use num_bigint::BigUint;

use super::alarm::{Alarm, Stoppable};
use super::product::{power, product};
use super::quotient::Divisor;
use super::threshold::PRINTING_BY_HALVES;

pub fn from_public(value: &BigUint) -> UBig {
    UBig::from_le_bytes(&value.to_bytes_le())
}

pub fn to_public(value: &UBig) -> BigUint {
    BigUint::from_bytes_le(&value.to_le_bytes())
}

/// Reads a run of digits, with no sign and no separators.
pub fn parse_digits(digits: &str, radix: u8) -> Option<UBig> {
    if !digits.chars().all(|digit| digit.is_digit(radix.into())) {
        return None;
    }
    UBig::from_str_radix(digits, radix.into()).ok()
}

pub fn to_digits(value: &UBig, radix: u8, alarm: &Alarm) -> Stoppable<String> {
    if value.bit_len() < PRINTING_BY_HALVES || radix.is_power_of_two() {
        return Ok(value.in_radix(radix).to_string());
    }
    // Every piece of one level is split by the same power, whose reciprocal is therefore found only once.
    let levels = (value.bit_len() / PRINTING_BY_HALVES).ilog2() + 1;
    let most_digits = (value.bit_len() as f64 / f64::from(radix).log2()) as usize + 2;
    let width = most_digits.div_ceil(1 << levels);
    let mut weights = vec![power(&radix.into(), width as u64, alarm)?];
    for level in 1..levels as usize {
        weights.push(product(&weights[level - 1], &weights[level - 1], alarm)?);
    }
    let mut pieces = vec![value.clone()];
    for weight in weights.iter().rev() {
        let divisor = Divisor::new(weight, weight.bit_len().div_ceil(if pieces.len() == 1 { 2 } else { 1 }), alarm)?;
        let mut halves = Vec::with_capacity(2 * pieces.len());
        for piece in pieces {
            halves.extend(<[UBig; 2]>::from(divisor.divide(&piece, alarm)?));
        }
        pieces = halves;
    }
    let mut text = String::with_capacity(width << levels);
    for piece in pieces {
        alarm.check()?;
        let digits = piece.in_radix(radix).to_string();
        text.extend(std::iter::repeat_n('0', width - digits.len()));
        text.push_str(&digits);
    }
    Ok(text.trim_start_matches('0').to_owned())
}

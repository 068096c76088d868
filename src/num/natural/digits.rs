//! Natural numbers as digits, and as the `num-bigint` values of the public interface.

use std::time::Duration;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use num_bigint::BigUint;

use super::alarm::{Alarm, Stoppable};
use super::product::power;
use super::quotient::divide;
use super::threshold::UNBROKEN_PRINTING;

/// Several times what printing a long number takes for each of its bits.
const SLOWEST_PER_BIT: Duration = Duration::from_nanos(500);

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
    let bits = value.bit_len();
    if bits <= UNBROKEN_PRINTING || radix.is_power_of_two() || !alarm.may_ring_during(bits, SLOWEST_PER_BIT) {
        return Ok(value.in_radix(radix).to_string());
    }
    let width = (bits as f64 / f64::from(radix).log2()) as usize / 2;
    let (high, low) = divide(value, &power(&radix.into(), width as u64, alarm)?, alarm)?;
    let (high, low) = (to_digits(&high, radix, alarm)?, to_digits(&low, radix, alarm)?);
    Ok([high, "0".repeat(width - low.len()), low].concat())
}

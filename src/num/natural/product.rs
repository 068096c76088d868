//! Products and powers.

use std::time::Duration;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, PowerOfTwo};

use super::alarm::{Alarm, Stoppable};
use super::threshold::{UNBROKEN_PRODUCT, WATCHED_PRODUCT};

/// Several times what a long product takes for each of its bits. In pieces it takes up to twice as long as whole.
const SLOWEST_PER_BIT: Duration = Duration::from_nanos(30);

pub fn product(a: &UBig, b: &UBig, alarm: &Alarm) -> Stoppable<UBig> {
    let (long, short) = if a.bit_len() < b.bit_len() { (b, a) } else { (a, b) };
    // The denominator of a binary fraction.
    for (factor, other) in [(short, long), (long, short)] {
        if factor.is_power_of_two() {
            return Ok(other << (factor.bit_len() - 1));
        }
    }
    let length = long.bit_len() + short.bit_len();
    if length >= WATCHED_PRODUCT {
        alarm.check()?;
    }
    if length > UNBROKEN_PRODUCT && alarm.may_ring_during(length, SLOWEST_PER_BIT) {
        let half = long.bit_len() / 2;
        let (low, high) = long.clone().split_bits(half);
        return Ok((product(&high, short, alarm)? << half) + product(&low, short, alarm)?);
    }
    // A square takes about two thirds of the time, and unequal numbers nearly always differ in their first word.
    Ok(if a == b { a.sqr() } else { a * b })
}

/// Squares from the exponent's highest bit down, so that the other factor is always the short base.
pub fn power(base: &UBig, times: u64, alarm: &Alarm) -> Stoppable<UBig> {
    // The factors of two become one shift.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let mut result = UBig::ONE;
    for bit in (0..u64::BITS - times.leading_zeros()).rev() {
        result = product(&result, &result, alarm)?;
        if times >> bit & 1 == 1 {
            result = product(&result, &odd, alarm)?;
        }
    }
    Ok(result << (twos as u64 * times) as usize)
}

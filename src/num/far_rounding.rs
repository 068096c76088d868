//! Rounding to 15 digits and back to a float, for sizes whose power of ten no float holds. It works in 128 bits.

use num_traits::Float;

/// The sizes that it takes need the powers of ten up to this one, and their reciprocals.
const MAX_POWER: usize = 305;
/// Each step in making the table loses less than 2⁻¹²³, so no product is out by this much.
const SLACK: u128 = 1 << 16;
const DIGITS_BOUND: u128 = 10u128.pow(15);

/// The leading bits of each power of ten, from the least.
static POWERS: [u128; 2 * MAX_POWER + 1] = {
    let (mut powers, mut step) = ([1u128 << 127; 2 * MAX_POWER + 1], 0);
    while step < MAX_POWER {
        let (up, down) = ((powers[MAX_POWER + step] >> 3) * 5, powers[MAX_POWER - step] / 5);
        step += 1;
        (powers[MAX_POWER + step], powers[MAX_POWER - step]) = (up << up.leading_zeros(), down << down.leading_zeros());
    }
    powers
};

/// `None` near the ends of the range of floats, and where the exact number may be a tie.
pub fn round(size: f64) -> Option<f64> {
    if !(1e-290..1e290).contains(&size) {
        return None;
    }
    let (mantissa, twos, _) = size.integer_decode();
    // 78913 / 2¹⁸ is log₁₀ 2, so this gives 15 digits or 16.
    let mut places = 14 - (((i32::from(twos) + 52) * 78913) >> 18);
    let (mut product, mut exponent) = times_power(mantissa, places);
    if product >> -(exponent + i32::from(twos)) >= DIGITS_BOUND {
        places -= 1;
        (product, exponent) = times_power(mantissa, places);
    }
    let digits = nearest(product, -(exponent + i32::from(twos)))?;
    let (quotient, exponent) = times_power(digits, -places);
    let excess = (u128::BITS - quotient.leading_zeros() - f64::MANTISSA_DIGITS) as i32;
    let unit = f64::from_bits(((exponent + excess + 1023) as u64) << 52);
    Some(nearest(quotient, excess)? as i64 as f64 * unit)
}

/// The first 128 bits of ten to the `power`, and the power of two that they count.
pub const fn leading_bits(power: i32) -> (u128, i32) {
    // 217706 / 2¹⁶ is log₂ 10.
    (POWERS[(MAX_POWER as i32 + power) as usize], ((power * 217_706) >> 16) - 127)
}

/// The leading bits of `integer` times ten to the `power`, and the power of two that they count.
fn times_power(integer: u64, power: i32) -> (u128, i32) {
    let (zeros, (factor, exponent)) = (integer.leading_zeros(), leading_bits(power));
    let integer = u128::from(integer << zeros);
    let product = integer * (factor >> 64) + ((integer * u128::from(factor as u64)) >> 64);
    (product, exponent + 64 - zeros as i32)
}

/// Rounds off the lowest bits, unless they are too near a half to tell which way.
fn nearest(number: u128, bits: i32) -> Option<u64> {
    let half = 1 << (bits - 1);
    let rest = number & (2 * half - 1);
    (rest.abs_diff(half) > SLACK).then(|| (number >> bits) as u64 + u64::from(rest > half))
}

//! The constants with which machine code rounds to 15 digits: a [`Scale`] for each decade.

use std::ops::RangeInclusive;

use super::far_rounding::leading_bits;
use super::printed::{POWERS_OF_TEN, product_error};

/// Decade `d` is the sizes from 10ᵈ to 10ᵈ⁺¹. Beyond these, the lower part of a power would be subnormal.
pub const DECADES: RangeInclusive<i32> = -250..=250;
/// Those that get their 15 digits from a power of ten that a float holds.
pub const NEAR_DECADES: RangeInclusive<i32> = -8..=14;

/// Adding this rounds a float of either sign to an integer.
pub const BIAS: f64 = (3u64 << 51) as f64;

/// The power of ten that gives a decade 15 digits, and its reciprocal, each as a sum of two floats.
///
/// In a near decade of `k` places, `digits * high + digits * low` is within 2⁻⁵⁴ / 5ᵏ of `digits / 10ᵏ`, relatively.
/// A quotient of 15 digits is never that near the middle of two floats, so both round the same.
/// In a far one, each sum is out by less than 2⁻⁵⁰ of its lower part.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Scale {
    /// The bits of the least size, shifted left past the sign, and how far those of the next decade's are from them.
    /// A bound may be one float too low. Such a number rounds to the power of ten in either decade.
    pub least: u64,
    pub span: u64,
    pub power: f64,
    /// 0 just if the decade is near.
    pub power_low: f64,
    pub high: f64,
    /// In a near decade its last two bits are 0, so that three times it is exact.
    pub low: f64,
    /// `-BIAS * low`, which takes the bias off digits as they are multiplied.
    pub unbias: f64,
    /// 0.5 if a scaled number can be within 2⁻⁴⁷ of a tie and be none, and otherwise NaN.
    pub doubtful: f64,
}

/// Fits no number, and gives NaN.
pub static NO_SCALE: Scale =
    Scale { least: 0, span: 0, power: f64::NAN, power_low: 0.0, high: 0.0, low: 0.0, unbias: 0.0, doubtful: 0.5 };

const COUNT: usize = (*DECADES.end() - *DECADES.start() + 1) as usize;

static SCALES: [Scale; COUNT] = {
    let (mut scales, mut index) = ([NO_SCALE; COUNT], 0);
    while index < COUNT {
        scales[index] = Scale::new(*DECADES.start() + index as i32);
        index += 1;
    }
    scales
};

impl Scale {
    /// The next decade's follows it in memory.
    pub fn of(decade: i32) -> &'static Self {
        &SCALES[(decade - DECADES.start()) as usize]
    }

    const fn new(decade: i32) -> Self {
        let places = 14 - decade;
        let ([power, power_low], [high, low]) = if *NEAR_DECADES.start() <= decade && decade <= *NEAR_DECADES.end() {
            let (power, high) = (POWERS_OF_TEN[places as usize], 1.0 / POWERS_OF_TEN[places as usize]);
            let low = (1.0 - high * power - product_error(high, power)) / power;
            ([power, 0.0], [high, f64::from_bits((low.to_bits() + 2) & !3)])
        } else {
            (power_of_ten(places), power_of_ten(-places))
        };
        let (least, next) = (power_of_ten(decade)[0].to_bits() << 1, power_of_ten(decade + 1)[0].to_bits() << 1);
        // Divided by 10ᵏ, a number this large is a tie, or else at least 1 / (2 · 5ᵏ) or 1 / 90 from one.
        let doubtful = if matches!(places, -19..0) { f64::NAN } else { 0.5 };
        Self { least, span: next - least, power, power_low, high, low, unbias: -BIAS * low, doubtful }
    }
}

/// Its first 53 bits, and the rest.
const fn power_of_ten(power: i32) -> [f64; 2] {
    const REST: u32 = u128::BITS - f64::MANTISSA_DIGITS;
    let (bits, exponent) = leading_bits(power);
    let (unit, rest) = (f64::from_bits(((exponent + 1023) as u64) << 52), bits % (1 << REST));
    [(bits - rest) as f64 * unit, rest as f64 * unit]
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::Signed;

    use super::*;

    fn exact(float: f64) -> BigRational {
        BigRational::from_float(float).unwrap()
    }

    #[test]
    fn each_near_scale_divides_as_closely_as_it_says() {
        for (places, scale) in NEAR_DECADES.map(|decade| (14 - decade, Scale::of(decade))) {
            assert_eq!(exact(scale.unbias), -exact(BIAS) * exact(scale.low));
            let left_out = exact(scale.high) + exact(scale.low) - exact(scale.power).recip();
            let rounding = exact(scale.low).abs() / exact(2.0).pow(53);
            let error = (left_out.abs() + rounding) * exact(scale.power);
            assert!(error * exact(2.0).pow(54) * exact(5.0).pow(places) < exact(1.0), "{places} places");
        }
    }

    #[test]
    fn each_far_scale_is_as_close_as_it_says() {
        for decade in DECADES.filter(|decade| !NEAR_DECADES.contains(decade)) {
            let (scale, power) = (Scale::of(decade), exact(10.0).pow(14 - decade));
            assert_ne!(scale.power_low, 0.0);
            for (high, low, wanted) in [(scale.high, scale.low, power.recip()), (scale.power, scale.power_low, power)] {
                assert!((exact(high) + exact(low) - wanted).abs() * exact(2.0).pow(50) <= exact(low), "{decade}");
            }
        }
    }

    #[test]
    fn each_decade_starts_within_a_float_of_its_power() {
        for decade in DECADES {
            let (least, power) = (f64::from_bits(Scale::of(decade).least >> 1), exact(10.0).pow(decade));
            assert!(exact(least) <= power && power <= exact(least.next_up()), "{decade}");
        }
    }
}

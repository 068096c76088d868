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
    /// The bits of the least size, with the sign rotated to the lowest, and how far the next decade's are from them.
    /// A bound may be one float too low. Such a number rounds to the power of ten in either decade.
    pub least: u64,
    pub span: u64,
    pub power: f64,
    /// 0 just if the decade is near.
    pub power_low: f64,
    pub high: f64,
    /// In a near decade its last two bits are 0, so that three times it is exact.
    pub low: f64,
    /// `-BIAS * low`, which takes the bias off digits as they are multiplied. NaN unless the decade is near.
    pub unbias: f64,
    /// 0.5 if a scaled number can be within 2⁻⁴⁷ of a tie and be none, and otherwise NaN.
    pub doubtful: f64,
}

/// Fits no number, and gives NaN.
pub static NO_SCALE: Scale = Scale { span: 0, power_low: 0.0, unbias: f64::NAN, ..Scale::new(0) };

const COUNT: usize = (*DECADES.end() - *DECADES.start() + 1) as usize;
/// Where the first decade is in [`SCALES`].
const FIRST: usize = 2;

/// One that fits 0 alone, and then those of the decades, with [`NO_SCALE`] on each side.
pub static SCALES: [Scale; FIRST + COUNT + 1] = {
    let (mut scales, mut index) = ([NO_SCALE; FIRST + COUNT + 1], 0);
    scales[0] = Scale { least: 0, span: 1, ..Scale::new(0) };
    while index < COUNT {
        scales[FIRST + index] = Scale::new(*DECADES.start() + index as i32);
        index += 1;
    }
    scales
};

/// The bits of a float below its sign and exponent.
pub const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// By a float's sign and exponent: what to add to its bits, to have its place in [`SCALES`] where those were.
/// The numbers of one exponent lie in two decades at most, and for those in the second the fraction carries.
pub static STEPS: [u64; 4096] = {
    const UNIT: u64 = 1 << FRACTION_BITS;
    let (mut steps, mut exponent, mut place) = ([0; 4096], 0, FIRST - 1);
    while exponent < 2048 {
        let next = match place {
            _ if place < FIRST => SCALES[FIRST].least >> 1,
            _ if place < FIRST + COUNT => (SCALES[place].least + SCALES[place].span) >> 1,
            _ => u64::MAX,
        };
        let start = exponent as u64 * UNIT;
        let carry = (start + UNIT).saturating_sub(next);
        steps[exponent] = (place as u64 * UNIT + carry).wrapping_sub(start);
        steps[exponent + 2048] = steps[exponent] ^ 1 << 63;
        place += (carry > 0) as usize;
        exponent += 1;
    }
    steps[0] = UNIT - 1;
    steps
};

/// Where the scale of `value` is in [`SCALES`].
pub fn place_of(value: f64) -> u16 {
    let bits = value.to_bits();
    (bits.wrapping_add(STEPS[(bits >> FRACTION_BITS) as usize]) >> FRACTION_BITS) as u16
}

impl Scale {
    const fn new(decade: i32) -> Self {
        let places = 14 - decade;
        let is_near = *NEAR_DECADES.start() <= decade && decade <= *NEAR_DECADES.end();
        let ([power, power_low], [high, low]) = if is_near {
            let (power, high) = (POWERS_OF_TEN[places as usize], 1.0 / POWERS_OF_TEN[places as usize]);
            let low = (1.0 - high * power - product_error(high, power)) / power;
            ([power, 0.0], [high, f64::from_bits((low.to_bits() + 2) & !3)])
        } else {
            (power_of_ten(places), power_of_ten(-places))
        };
        let (least, next) = (power_of_ten(decade)[0].to_bits() << 1, power_of_ten(decade + 1)[0].to_bits() << 1);
        // Divided by 10ᵏ, a number this large is a tie, or else at least 1 / (2 · 5ᵏ) or 1 / 90 from one.
        let doubtful = if matches!(places, -19..0) { f64::NAN } else { 0.5 };
        let unbias = if is_near { -BIAS * low } else { f64::NAN };
        Self { least, span: next - least, power, power_low, high, low, unbias, doubtful }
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

    fn scale_of(decade: i32) -> &'static Scale {
        &SCALES[FIRST + (decade - DECADES.start()) as usize]
    }

    #[test]
    fn every_float_is_led_to_the_scale_that_fits_it() {
        let starts = SCALES.iter().flat_map(|scale| [scale.least >> 1, (scale.least + scale.span) >> 1]);
        let edges = starts.chain((0..=2048).map(|exponent| exponent << FRACTION_BITS));
        for bits in edges.flat_map(|edge| [edge.wrapping_sub(1), edge, edge + 1]).flat_map(|it| [it, it ^ 1 << 63]) {
            let place = usize::from(place_of(f64::from_bits(bits)));
            match SCALES.iter().position(|scale| bits.rotate_left(1).wrapping_sub(scale.least) < scale.span) {
                Some(fitting) => assert_eq!(place, fitting, "{bits:x}"),
                None => assert!(SCALES[place].unbias.is_nan() && SCALES[place].power_low == 0.0, "{bits:x}"),
            }
        }
    }

    #[test]
    fn each_near_scale_divides_as_closely_as_it_says() {
        for (places, scale) in NEAR_DECADES.map(|decade| (14 - decade, scale_of(decade))) {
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
            let (scale, power) = (scale_of(decade), exact(10.0).pow(14 - decade));
            assert_ne!(scale.power_low, 0.0);
            for (high, low, wanted) in [(scale.high, scale.low, power.recip()), (scale.power, scale.power_low, power)] {
                assert!((exact(high) + exact(low) - wanted).abs() * exact(2.0).pow(50) <= exact(low), "{decade}");
            }
        }
    }

    #[test]
    fn each_decade_starts_within_a_float_of_its_power() {
        for decade in DECADES {
            let (least, power) = (f64::from_bits(scale_of(decade).least >> 1), exact(10.0).pow(decade));
            assert!(exact(least) <= power && power <= exact(least.next_up()), "{decade}");
        }
    }
}

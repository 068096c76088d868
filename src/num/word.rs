//! Wrapping 16-bit arithmetic. An operation's overflow word is an operation of its own.

use std::f64::consts::PI;
use std::sync::LazyLock;

use num_integer::Integer;

use super::elementary;

/// 1 if the sum overflows, else 0.
#[inline(always)]
pub fn carry(a: u16, b: u16) -> u16 {
    u16::from(a.overflowing_add(b).1)
}

/// 65535 if the difference is negative, else 0.
#[inline(always)]
pub fn borrow(a: u16, b: u16) -> u16 {
    u16::from(a < b).wrapping_neg()
}

#[inline(always)]
pub fn multiply_high(a: u16, b: u16) -> u16 {
    ((u32::from(a) * u32::from(b)) >> 16) as u16
}

#[inline(always)]
pub fn divide(a: u16, b: u16) -> u16 {
    a.checked_div(b).unwrap_or(u16::MAX)
}

#[inline(always)]
pub fn remainder(a: u16, b: u16) -> u16 {
    a.checked_rem(b).unwrap_or(a)
}

/// Divides the magnitudes, then negates if the signs differ.
pub fn signed_divide(a: u16, b: u16) -> u16 {
    let quotient = divide(abs(a), abs(b));
    if (a ^ b).cast_signed() < 0 { quotient.wrapping_neg() } else { quotient }
}

/// `a * factor / 2³²`, rounded down.
#[inline(always)]
pub fn scale(a: u16, factor: u32) -> u16 {
    ((u64::from(a) * u64::from(factor)) >> 32) as u16
}

/// The factor that makes [`scale`] divide by `divisor`, which must be at least 2.
/// It is too large by less than 1, so a product is too large by less than 2⁻¹⁶, which no quotient's fraction lacks.
pub fn reciprocal(divisor: u16) -> u32 {
    u32::MAX / u32::from(divisor) + 1
}

/// Only the low four bits of the count matter.
#[inline(always)]
pub fn shift_left(a: u16, count: u16) -> u16 {
    a.wrapping_shl(count.into())
}

#[inline(always)]
pub fn shift_right(a: u16, count: u16) -> u16 {
    a.wrapping_shr(count.into())
}

#[inline(always)]
pub fn abs(a: u16) -> u16 {
    a.cast_signed().unsigned_abs()
}

pub fn gcd(a: u16, b: u16) -> u16 {
    a.gcd(&b)
}

pub fn lcm(a: u16, b: u16) -> u16 {
    a.checked_div(gcd(a, b)).map_or(0, |share| share.wrapping_mul(b))
}

/// `a` choose `b`, or 0 if that does not fit.
pub fn choose(a: u16, b: u16) -> u16 {
    let Some(rest) = a.checked_sub(b) else { return 0 };
    // Each partial result is a binomial coefficient and they grow, so the first overflow settles it.
    let next =
        |ways: u16, taken: u16| u16::try_from(u32::from(ways) * u32::from(a - taken) / u32::from(taken + 1)).ok();
    (0..b.min(rest)).try_fold(1, next).unwrap_or(0)
}

pub fn nearest_sqrt(a: u16) -> u16 {
    let root = a.isqrt();
    root + u16::from(a - root * root > root)
}

/// 2 for 0, and 1 for 1.
pub fn smallest_factor(a: u16) -> u16 {
    if a.is_multiple_of(2) {
        2
    } else {
        (3..=a.isqrt()).step_by(2).find(|&factor| a.is_multiple_of(factor)).unwrap_or(a)
    }
}

/// 128 times the sine, for a period of 256, held to a signed byte.
pub fn sine(a: u16) -> u16 {
    static SINES: LazyLock<[i8; 256]> =
        LazyLock::new(|| std::array::from_fn(|step| (128.0 * elementary::sin(step as f64 * PI / 128.0)).round() as i8));
    i16::from(SINES[usize::from(a % 256)]).cast_unsigned()
}

/// The direction of the signed point (`x`, `y`), to the nearest 256th of a turn. The origin counts as (1, 1).
pub fn angle(y: u16, x: u16) -> u16 {
    let [y, x] = if (y, x) == (0, 0) { [1.0; 2] } else { [y, x].map(|word| f64::from(word.cast_signed())) };
    ((elementary::atan2(y, x) * 128.0 / PI).round() as i16).cast_unsigned() % 256
}

/// 2 to the power of the low byte.
pub fn power_of_two(a: u16) -> u16 {
    1u16.checked_shl(u32::from(a % 256)).unwrap_or(0)
}

/// The top 16 of 64 random bits.
pub fn from_random_bits(bits: u64) -> u16 {
    (bits >> 48) as u16
}

/// The digits of `number`, or `None` for a base outside 2 to 36.
pub fn digits(number: i64, base: u16) -> Option<String> {
    let sign = (number < 0).then_some('-');
    let number = u32::try_from(number.unsigned_abs()).unwrap_or(u32::MAX);
    let base = Some(u32::from(base)).filter(|base| (2..=36).contains(base))?;
    let quotients = std::iter::successors(Some(number), |rest| Some(rest / base).filter(|&rest| rest > 0));
    let lowest_first: Vec<char> = quotients.filter_map(|rest| char::from_digit(rest % base, base)).collect();
    Some(sign.into_iter().chain(lowest_first.iter().rev().map(char::to_ascii_uppercase)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scaling_divides_exactly_on_both_sides_of_every_multiple() {
        for divisor in 2..=u16::MAX {
            let multiples = (divisor..=u16::MAX).step_by(divisor.into());
            for a in multiples.flat_map(|multiple| [multiple - 1, multiple]).chain([u16::MAX]) {
                assert_eq!(scale(a, reciprocal(divisor)), a / divisor);
            }
        }
    }
}

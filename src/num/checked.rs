//! The f64 operations that refuse some operands.

use super::refusal::{Checked, Refusal};
use super::{elementary, float, printed};

#[inline(always)]
pub fn divide(a: f64, b: f64) -> Checked {
    if b == 0.0 { Err(Refusal::DivisionByZero) } else { Ok(a / b) }
}

/// C's `fmod`, whose result has the sign of `a`.
pub fn remainder(a: f64, b: f64) -> Checked {
    if b == 0.0 { Err(Refusal::ModuloByZero) } else { Ok(a % b) }
}

/// The exact remainder with the sign of `b`.
#[inline(always)]
pub fn modulo(a: f64, b: f64) -> Checked {
    quick_modulo(a, b).map_or_else(|| general_modulo(a, b), Ok)
}

/// `fmod` takes a step for each bit of the quotient, so the plain formula serves wherever it is exact.
#[inline(always)]
pub fn quick_modulo(a: f64, b: f64) -> Option<f64> {
    if float::is_whole_power_of_two(b) {
        // Only its last step rounds, unless a negative quotient underflows to -0. The result is then negative.
        return Some(float::modulo(a, b)).filter(|&rest| rest >= 0.0);
    }
    (printed::is_small_integer(a) && printed::is_all_digits(b) && b > 0.0).then(|| a - b * (a / b).floor())
}

#[cold]
#[inline(never)]
fn general_modulo(a: f64, b: f64) -> Checked {
    Ok(match remainder(a, b)? {
        0.0 => 0.0f64.copysign(b),
        rest if (rest < 0.0) != (b < 0.0) => rest + b,
        rest => rest,
    })
}

#[inline(always)]
pub fn sqrt(a: f64) -> Checked {
    if a < 0.0 { Err(Refusal::NegativeRoot(a)) } else { Ok(a.sqrt()) }
}

/// Lets through what has a logarithm, and NaN.
pub fn positive(a: f64) -> Checked {
    if a <= 0.0 { Err(Refusal::Logarithm(a)) } else { Ok(a) }
}

/// Lets through what has an inverse sine, and NaN.
pub fn within_one(a: f64) -> Checked {
    if a.abs() > 1.0 { Err(Refusal::NotASine(a)) } else { Ok(a) }
}

pub fn logarithm(a: f64, base: f64) -> Checked {
    let numerator = elementary::ln(positive(a)?);
    if base <= 0.0 || base == 1.0 { Err(Refusal::LogarithmBase(base)) } else { Ok(numerator / elementary::ln(base)) }
}

/// 2⁶³, the first magnitude that bit operators refuse on the positive side.
pub const INTEGER_BOUND: f64 = (1u64 << 63) as f64;

#[inline(always)]
pub fn integer(a: f64) -> Result<i64, Refusal> {
    if (-INTEGER_BOUND..INTEGER_BOUND).contains(&a) { Ok(a as i64) } else { Err(Refusal::NotAnInteger(a)) }
}

/// Applies `operation` to both operands as 64-bit integers.
#[inline(always)]
pub fn bitwise(a: f64, b: f64, operation: fn(i64, i64) -> i64) -> Checked {
    Ok(operation(integer(a)?, integer(b)?) as f64)
}

/// Like [`bitwise`], for an operation whose right operand counts bits.
#[inline(always)]
pub fn shift(a: f64, count: f64, operation: fn(i64, i64) -> i64) -> Checked {
    match (integer(a)?, integer(count)?) {
        (value, bits @ 0..64) => Ok(operation(value, bits) as f64),
        _ => Err(Refusal::ShiftCount(count)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::num::seeded_cases(20_000))]

        #[test]
        fn so_is_that_by_a_power_of_two(a in prop_oneof![any::<f64>(), -9.0..9.0], exponent in prop_oneof![0..5, -9..1024]) {
            let b = 2f64.powi(exponent);
            prop_assert_eq!(modulo(a, b).map(f64::to_bits), general_modulo(a, b).map(f64::to_bits));
            prop_assert_eq!(float::modulo(a, b).to_bits(), (a - b * (a / b).floor()).to_bits());
        }

        #[test]
        fn the_quick_modulo_is_exact(a in -999_999_999_999_999i64..1_000_000_000_000_000, b in 1i64..1 << 49, shift in 0u32..49) {
            let (a, b) = (a as f64, (b >> shift).max(1) as f64);
            prop_assert_eq!(modulo(a, b).map(f64::to_bits), general_modulo(a, b).map(f64::to_bits));
        }
    }
}

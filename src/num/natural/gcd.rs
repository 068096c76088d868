//! Greatest common divisors.

use dashu_int::UBig;
use dashu_int::ops::PowerOfTwo;
use dashu_int::ops::{BitTest, Gcd};

use super::alarm::{Alarm, Stoppable};
use super::half_gcd::{halve_leading, length};
use super::quotient::remainder;
use super::threshold::GCD_BY_HALVING;

#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    match (a.min(b), a.max(b)) {
        (1, _) => 1,
        (0, larger) => larger,
        // One division evens out the sizes, which the binary method would do a bit at a time.
        (smaller, larger) => binary_gcd(smaller, larger % smaller),
    }
}

/// Stein's method, in a form whose rounds have no branch to mispredict. `a` is not zero.
fn binary_gcd(a: u64, b: u64) -> u64 {
    if b == 0 {
        return a;
    }
    let twos = (a | b).trailing_zeros();
    let (mut a, mut b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        // Either way round, the difference ends in the same zeros, so counting them need not wait for its sign.
        (a, b) = (a.min(b), a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros());
    }
    a << twos
}

/// Factors of two are taken out first, so that a binary fraction's denominator leaves next to nothing to work on.
pub fn gcd(a: &UBig, b: &UBig, alarm: &Alarm) -> Stoppable<UBig> {
    match a.trailing_zeros().zip(b.trailing_zeros()) {
        _ if a.is_one() || b.is_one() => Ok(UBig::ONE),
        Some(_) if let (Ok(word), Ok(double)) = (u64::try_from(a.min(b)), u128::try_from(a.max(b))) => {
            Ok(binary_gcd(word, (double % u128::from(word)) as u64).into())
        }
        Some((a_twos, b_twos)) if a.is_power_of_two() || b.is_power_of_two() => Ok(UBig::ONE << a_twos.min(b_twos)),
        Some((a_twos, b_twos)) if a_twos.max(b_twos) >= 64 => {
            Ok(gcd(&(a >> a_twos), &(b >> b_twos), alarm)? << a_twos.min(b_twos))
        }
        Some(_) if a < b => euclid(b, a, alarm),
        Some(_) => euclid(a, b, alarm),
        None => Ok(a + b),
    }
}

fn euclid(larger: &UBig, smaller: &UBig, alarm: &Alarm) -> Stoppable<UBig> {
    let mut pair = [smaller.clone(), remainder(larger, smaller, alarm)?];
    while pair[1].bit_len() >= GCD_BY_HALVING {
        // Nothing here needs the matrix, so a third at a time wastes less on it than a half would.
        let dropped = 2 * length(&pair) / 3;
        halve_leading(&mut pair, dropped, alarm)?;
        pair.sort();
        let [smaller, larger] = pair;
        let rest = remainder(&larger, &smaller, alarm)?;
        pair = [smaller, rest];
    }
    let [larger, smaller] = pair;
    if smaller.is_zero() {
        return Ok(larger);
    }
    // The larger may still be huge, and the crate's own division cannot be stopped.
    Ok(remainder(&larger, &smaller, alarm)?.gcd(smaller))
}

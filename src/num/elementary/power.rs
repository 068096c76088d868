//! Powers. The general function takes a logarithm, which a small whole exponent does not need.

use super::fused::fused_if_possible;
use super::general_power;
use super::pair::{Estimate, Pair, two_to};

/// Beyond this, squaring and multiplying is no quicker than the general function.
const MOST_TIMES: u32 = 24;

/// Each shortcut rounds correctly, so its bits are those of the general function.
#[inline]
pub fn pow(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 {
        base * base
    } else if base == 2.0 && is_whole(exponent) && exponent.abs() <= 1022.0 {
        two_to(exponent as i64)
    } else if is_whole(exponent) && exponent.abs() <= MOST_TIMES.into() {
        whole_power(base, exponent)
    } else if exponent == 0.5 && base > 0.0 {
        base.sqrt()
    } else {
        general(base, exponent)
    }
}

fused_if_possible!(pub fn general(base, exponent) -> f64 = general_with);

#[inline(always)]
pub fn general_with<const FUSED: bool>(base: f64, exponent: f64) -> f64 {
    let rounded = general_power::estimate::<FUSED>(base, exponent).and_then(Estimate::rounded);
    rounded.unwrap_or_else(|| last_stage(base, exponent))
}

/// A base of 1 or an exponent of 0 gives 1, even beside a NaN. `pxfm` excepts a signalling one, but no
/// result may depend on the bits of a NaN.
#[cold]
fn last_stage(base: f64, exponent: f64) -> f64 {
    if base == 1.0 || exponent == 0.0 { 1.0 } else { pxfm::f_pow(base, exponent) }
}

fn is_whole(exponent: f64) -> bool {
    f64::from(exponent as i32) == exponent
}

fused_if_possible!(pub fn whole_power(base, exponent) -> f64 = whole_power_with);

#[inline(always)]
pub fn whole_power_with<const FUSED: bool>(base: f64, exponent: f64) -> f64 {
    let rounded = estimate::<FUSED>(base, exponent as i32).and_then(Estimate::rounded);
    rounded.unwrap_or_else(|| last_stage(base, exponent))
}

/// Each product is good to 2⁻¹⁰³, and a squaring doubles the error so far: the power has fewer such errors than factors.
#[inline(always)]
pub fn estimate<const FUSED: bool>(base: f64, exponent: i32) -> Option<Estimate> {
    let times = exponent.unsigned_abs();
    let mut power = Pair::of(base);
    for bit in (0..times.checked_ilog2()?).rev() {
        power = power.times::<FUSED>(power);
        if times >> bit & 1 == 1 {
            power = power.times::<FUSED>(Pair::of(base));
        }
    }
    // Every earlier power lies between this and 1, so none has overflowed or lost bits of its low part.
    if !(two_to(-900)..two_to(900)).contains(&power.high.abs()) {
        return None;
    }
    Some(Estimate::relative(if exponent < 0 { Pair::of(1.0).over::<FUSED>(power) } else { power }, two_to(-96)))
}

//! The inverse tangent, by three ever slower and closer estimates.
//!
//! With `c` the nearest 128th to `x`, `atan x = atan c + atan z`, where `z = (x - c) / (1 + x c)` is at most 2⁻⁸ and at
//! most the result. Above 1, `atan x = π/2 - atan (1/x)`. Below, `u` is 2⁻⁵³.

use std::f64::consts::FRAC_PI_2;

use super::exact::Exact;
use super::fused::fused_if_possible;
use super::pair::{Estimate, Pair, ROUNDER, is_within, multiply_add, two_to};
use super::tables::{ARCTANGENTS, PI};

/// Below this, the result rounds to the argument.
const TINY: f64 = two_to(-27);
/// From this on, it rounds to π/2.
const HUGE: f64 = two_to(54);

fused_if_possible!(pub fn atan(x) -> f64 = atan_with);

#[inline(always)]
pub fn atan_with<const FUSED: bool>(x: f64) -> f64 {
    let size = x.abs();
    if !is_within(size, TINY, HUGE) {
        return if size >= HUGE { FRAC_PI_2.copysign(x) } else { x };
    }
    Split::new::<FUSED>(size).quick::<FUSED>().rounded().unwrap_or_else(|| hard(size)).copysign(x)
}

#[cold]
#[inline(never)]
fn hard(size: f64) -> f64 {
    Split::new::<false>(size).close().rounded().unwrap_or_else(|| Exact::atan(size).to_double())
}

/// `base + atan z`.
#[derive(Clone, Copy)]
pub struct Split {
    base: Pair,
    z: Pair,
}

impl Split {
    /// For `x` from [`TINY`] up to [`HUGE`]. `z` is good to 2⁻¹⁰⁰.
    #[inline(always)]
    pub fn new<const FUSED: bool>(x: f64) -> Self {
        let rounded = multiply_add::<FUSED>(if x <= 1.0 { x } else { 1.0 / x }, 128.0, ROUNDER);
        let c = (rounded - ROUNDER) / 128.0;
        let (high, low) = ARCTANGENTS[usize::from(rounded.to_bits() as u8)];
        let angle = Pair::new(high, low);
        let product = Pair::product::<FUSED>(x, c);
        if x <= 1.0 {
            let sum = Pair::ordered_sum(1.0, product.high);
            Self { base: angle, z: Pair::of(x - c).over::<FUSED>(Pair::new(sum.high, sum.low + product.low)) }
        } else {
            // The product is 0, or within a factor of 2 of 1, so taking 1 from it is exact.
            let difference = Pair::ordered_sum(product.high - 1.0, product.low);
            let rest = Pair::ordered_sum(FRAC_PI_2, -angle.high);
            let base = Pair::new(rest.high, rest.low + (PI.low / 2.0 - angle.low));
            Self { base, z: difference.over::<FUSED>(Pair::ordered_sum(x, c)) }
        }
    }

    /// The cubic term is at most 2^-17.58 `z`. `z.high` is off by 4 `u`, which puts 12 `u` in that term, and roundings
    /// add 8 `u`. The series' tail is under 2^-67.1 `z`. In all that is 2^-65.6 `z`.
    #[inline(always)]
    pub fn quick<const FUSED: bool>(self) -> Estimate {
        let mad = multiply_add::<FUSED>;
        let Self { base, z } = self;
        let square = z.high * z.high;
        let series = mad(mad(square, -1.0 / 7.0, 1.0 / 5.0), square, -1.0 / 3.0);
        let line = Pair::ordered_sum(base.high, z.high);
        let low = mad(square * z.high, series, line.low + (base.low + z.low));
        Estimate::relative(Pair::new(line.high, low), two_to(-65))
    }

    pub fn close(self) -> Estimate {
        let z = Pair::ordered_sum(self.z.high, self.z.low);
        let series = Pair::alternating_series(z.times::<false>(z), (1..=6).rev().map(|n| (2 * n - 1, 2 * n + 1)));
        let base = Pair::ordered_sum(self.base.high, self.base.low);
        Estimate::relative(base.plus(z.times::<false>(series)), two_to(-97))
    }
}

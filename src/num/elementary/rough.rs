//! Estimates for the functions of singles, in plain doubles: good to 2⁻⁴⁰, relatively, and quick for needing no more.
//!
//! Each is 0 or of a normal single's size. Outside the range where that holds, it is `None`.

use std::f64::consts::{LN_2, LOG2_E, LOG10_E};

use super::pair::{Pair, ROUNDER, is_within, multiply_add, two_to};
use super::sine::{QUARTER_TURN, STEP};
use super::tables::SINES;

/// For a function whose double is quick enough.
#[inline(always)]
pub fn none<const FUSED: bool>(_: f64) -> Option<f64> {
    None
}

#[inline(always)]
pub fn sin<const FUSED: bool>(x: f64) -> Option<f64> {
    turned::<FUSED>(x, 0)
}

#[inline(always)]
pub fn cos<const FUSED: bool>(x: f64) -> Option<f64> {
    turned::<FUSED>(x, QUARTER_TURN)
}

#[inline(always)]
pub fn tan<const FUSED: bool>(x: f64) -> Option<f64> {
    Some(sin::<FUSED>(x)? / cos::<FUSED>(x)?)
}

/// As in [`sine`](super::sine). It is good to 2⁻⁴⁹, but the reduction adds up to 2⁻⁷⁶ |x|, too much near a zero.
#[inline(always)]
fn turned<const FUSED: bool>(x: f64, turn: usize) -> Option<f64> {
    /// 26 bits of a step, whose product with a count of steps is exact.
    const COARSE: f64 = Pair::halves(STEP.high).high;
    const FINE: f64 = (STEP.high - COARSE) + STEP.low;
    let mad = multiply_add::<FUSED>;
    if !is_within(x.abs(), two_to(-100), two_to(20)) {
        return None;
    }
    let rounded = mad(x, 1.0 / STEP.high, ROUNDER);
    let steps = rounded - ROUNDER;
    let r = mad(steps, -FINE, mad(steps, -COARSE, x));
    let index = (rounded.to_bits() as usize).wrapping_add(turn);
    let (s, c) = (SINES[index % SINES.len()].high, SINES[index.wrapping_add(QUARTER_TURN) % SINES.len()].high);
    let square = r * r;
    let pair = |even: f64, odd: f64| mad(c * r, odd, s * even);
    let value = mad(square * square, pair(1.0 / 24.0, 1.0 / 120.0), mad(square, pair(-0.5, -1.0 / 6.0), mad(c, r, s)));
    (value.abs() > x.abs() * two_to(-32)).then_some(value)
}

/// 2^(i/256), by the series.
static POWERS_OF_TWO: [f64; 256] = {
    let mut table = [1.0; 256];
    let mut index = 0;
    while index < table.len() {
        let mut term = 18.0;
        while term > 0.0 {
            table[index] = 1.0 + table[index] * (index as f64 * LN_2 / 256.0) / term;
            term -= 1.0;
        }
        index += 1;
    }
    table
};

/// Good to 2⁻⁴², most of which is the series' tail.
#[inline(always)]
pub fn exp<const FUSED: bool>(x: f64) -> Option<f64> {
    let mad = multiply_add::<FUSED>;
    if !is_within(x.abs(), 0.0, 87.0) {
        return None;
    }
    let rounded = mad(x, 256.0 * LOG2_E, ROUNDER);
    let r = mad(rounded - ROUNDER, -LN_2 / 256.0, x);
    let count = rounded.to_bits();
    let scale = f64::from_bits(POWERS_OF_TWO[count as usize % 256].to_bits().wrapping_add(count >> 8 << 52));
    Some(mad(r * r, mad(r, scale * (1.0 / 6.0), scale * 0.5), mad(r, scale, scale)))
}

/// `e^x` and `e^-x`. From 1/2 on, their difference has at most 2.2 times their error.
#[inline(always)]
fn both_exponentials<const FUSED: bool>(x: f64) -> Option<[f64; 2]> {
    exp::<FUSED>(x).filter(|_| x.abs() >= 0.5).map(|growing| [growing, 1.0 / growing])
}

#[inline(always)]
pub fn sinh<const FUSED: bool>(x: f64) -> Option<f64> {
    both_exponentials::<FUSED>(x).map(|[growing, shrinking]| (growing - shrinking) / 2.0)
}

#[inline(always)]
pub fn cosh<const FUSED: bool>(x: f64) -> Option<f64> {
    exp::<FUSED>(x).map(|growing| (growing + 1.0 / growing) / 2.0)
}

#[inline(always)]
pub fn tanh<const FUSED: bool>(x: f64) -> Option<f64> {
    both_exponentials::<FUSED>(x).map(|[growing, shrinking]| (growing - shrinking) / (growing + shrinking))
}

/// The floats from here to twice as much, about √½ to √2, are cut into cells by their bits. 1 is in the middle of one.
const FIRST_CELL: u64 = 0.6875f64.to_bits() + CELL / 2;
const CELL: u64 = 1 << 45;

/// For each cell, a single near the reciprocal of its middle, and minus the logarithm of that, by the series.
static CELLS: [[f64; 2]; 128] = {
    let mut table = [[0.0; 2]; 128];
    let mut index = 0;
    while index < table.len() {
        let reciprocal = (1.0 / f64::from_bits(FIRST_CELL + index as u64 * CELL + CELL / 2)) as f32 as f64;
        let ratio = (1.0 - reciprocal) / (1.0 + reciprocal);
        let (mut sum, mut odd) = (0.0, 23.0);
        while odd > 0.0 {
            sum = sum * ratio * ratio + 1.0 / odd;
            odd -= 2.0;
        }
        table[index] = [reciprocal, 2.0 * ratio * sum];
        index += 1;
    }
    table
};

/// Good to 2⁻⁴⁹.
#[inline(always)]
pub fn ln<const FUSED: bool>(x: f64) -> Option<f64> {
    let mad = multiply_add::<FUSED>;
    if !is_within(x, f64::MIN_POSITIVE, f64::INFINITY) {
        return None;
    }
    // x = 2^twos (1 + r) / reciprocal. A product of two singles is exact, and so is `r`, which is at most 2⁻⁸.
    let offset = x.to_bits().wrapping_sub(FIRST_CELL);
    let twos = offset.cast_signed() >> 52;
    let [reciprocal, ln_middle] = CELLS[(offset / CELL) as usize % CELLS.len()];
    let r = mad(f64::from_bits(x.to_bits().wrapping_sub(offset >> 52 << 52)), reciprocal, -1.0);
    let square = r * r;
    let head = mad(square, mad(r, 1.0 / 3.0, -0.5), mad(twos as f64, LN_2, ln_middle) + r);
    Some(mad(square * square, mad(square, -1.0 / 6.0, mad(r, 1.0 / 5.0, -0.25)), head))
}

#[inline(always)]
pub fn log10<const FUSED: bool>(x: f64) -> Option<f64> {
    Some(ln::<FUSED>(x)? * LOG10_E)
}

#[inline(always)]
pub fn logarithm<const FUSED: bool>(x: f64, base: f64) -> Option<f64> {
    Some(ln::<FUSED>(x)? / ln::<FUSED>(base).filter(|&ln| ln != 0.0)?)
}

/// The logarithm's error is multiplied by at most 87.
#[inline(always)]
pub fn pow<const FUSED: bool>(base: f64, exponent: f64) -> Option<f64> {
    exp::<FUSED>(ln::<FUSED>(base)? * exponent)
}

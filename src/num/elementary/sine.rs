//! Sine and cosine, by three ever slower and closer estimates. The first decides all but one argument in a thousand.
//!
//! An angle is `step` π/256 + `r`, with |`r`| < 2^-7.34. With `S` and `C` the sine and cosine of the steps, its sine
//! is `S cos r + C sin r`. A cosine is the sine of a quarter turn more. Below, `u` is 2⁻⁵³ and `V` the result's size.
//! Unless `S` is 0 it is at most `2V`, and `C r` is at most `V`.

use super::exact::Exact;
use super::fused::fused_if_possible;
use super::pair::{Estimate, Pair, ROUNDER, is_within, multiply_add, two_to};
use super::tables::{PI, SINES, TURNS_PER_RADIAN};

pub const STEP: Pair = PI.scaled(1.0 / 256.0);
pub const QUARTER_TURN: usize = 128;

/// Below this, a sine rounds to its argument and a cosine to 1.
const TINY: f64 = two_to(-27);
/// From this on, the 106 bits of [`STEP`] are too few.
const HUGE: f64 = two_to(32);

fused_if_possible!(pub fn sin(x) -> f64 = sin_with);
fused_if_possible!(pub fn cos(x) -> f64 = cos_with);
#[cfg(any(test, feature = "native"))]
fused_if_possible!(
    /// Both, for less than the two cost apart.
    pub fn sin_cos(x) -> [f64; 2] = sin_cos_with
);

#[inline(always)]
pub fn sin_with<const FUSED: bool>(x: f64) -> f64 {
    turned::<FUSED>(x, Angle::near::<FUSED>(x), 0)
}

#[inline(always)]
pub fn cos_with<const FUSED: bool>(x: f64) -> f64 {
    turned::<FUSED>(x, Angle::near::<FUSED>(x), QUARTER_TURN)
}

#[cfg(any(test, feature = "native"))]
#[inline(always)]
fn sin_cos_with<const FUSED: bool>(x: f64) -> [f64; 2] {
    let angle = Angle::near::<FUSED>(x);
    [turned::<FUSED>(x, angle, 0), turned::<FUSED>(x, angle, QUARTER_TURN)]
}

/// The sine of `x` and `turn` more steps.
#[inline(always)]
fn turned<const FUSED: bool>(x: f64, angle: Option<Angle>, turn: usize) -> f64 {
    if let Some(angle) = angle
        && let Some(sine) = angle.quick_sine::<FUSED>(turn).rounded()
    {
        return sine;
    }
    unusual(x, turn)
}

#[cold]
#[inline(never)]
fn unusual(x: f64, turn: usize) -> f64 {
    if !x.is_finite() {
        return f64::NAN;
    }
    if x.abs() < TINY {
        return if turn == 0 { x } else { 1.0 };
    }
    let angle = Angle::any(x);
    let estimated = angle.quick_sine::<false>(turn).rounded().or_else(|| angle.close_sine(turn).rounded());
    estimated.unwrap_or_else(|| if turn == 0 { Exact::sin(x) } else { Exact::cos(x) }.to_double())
}

#[derive(Clone, Copy)]
pub struct Angle {
    steps: usize,
    r: Pair,
    /// What `r.low` adds to the error of a sine.
    error: f64,
}

impl Angle {
    /// `None` unless `x` is from [`TINY`] up to [`HUGE`].
    #[inline(always)]
    pub fn near<const FUSED: bool>(x: f64) -> Option<Self> {
        if !is_within(x.abs(), TINY, HUGE) {
            return None;
        }
        let rounded = multiply_add::<FUSED>(x, 1.0 / STEP.high, ROUNDER);
        let steps = rounded - ROUNDER;
        // This is exact: it is `x`, or else a multiple of 2⁻⁶⁰ below 2⁻⁷.
        let high = if FUSED {
            steps.mul_add(-STEP.high, x)
        } else {
            let whole = Pair::product::<false>(steps, STEP.high);
            (x - whole.high) - whole.low
        };
        // The low part is under 2^-53.5 |x|, and meets at most 9 roundings on its way.
        let r = Pair::new(high, steps * -STEP.low);
        Some(Self { steps: rounded.to_bits() as usize, r, error: x.abs() * two_to(-102) })
    }

    /// For any finite `x` from [`TINY`] on, by Payne and Hanek's method: of the bits of 1/2π, those that make whole
    /// turns are skipped, and the next 256 suffice. No float is within 2⁻⁷⁰ of a step, so `r` is good to 2⁻¹⁰².
    pub fn any(x: f64) -> Self {
        let mantissa = x.to_bits() & ((1 << 52) - 1) | 1 << 52;
        // |x| is the mantissa times 2^(field - 1075), and the table starts 128 bits before the point.
        let skipped = (x.abs().to_bits() >> 52) as usize + 128 - 1075;
        let mut turns = [0; 4];
        let mut carry = 0;
        for (place, word) in turns.iter_mut().enumerate().rev() {
            let pair = joined(TURNS_PER_RADIAN[skipped / 64 + place], TURNS_PER_RADIAN[skipped / 64 + place + 1]);
            let product = (pair << (skipped % 64) >> 64) * u128::from(mantissa) + carry;
            (*word, carry) = (product as u64, product >> 64);
        }
        // The top 9 bits count steps. The rest is taken as signed, in pieces that floats hold exactly.
        let steps = (turns[0].wrapping_add(1 << 54) >> 55) as usize;
        let upper = (joined(turns[0], turns[1]) << 9).cast_signed();
        let pieces = [
            (upper >> 76) as i64 as f64 * two_to(-52),
            ((upper >> 24) as i64 & ((1 << 52) - 1)) as f64 * two_to(-104),
            (upper as i64 & ((1 << 24) - 1)) as f64 * two_to(-128),
            (turns[2] >> 11) as f64 * two_to(-172),
            ((turns[2] & 0x7FF) << 32 | turns[3] >> 32) as f64 * two_to(-215),
        ];
        let leading = Pair::sum(pieces[0], pieces[1]).plus(Pair::of(pieces[2]));
        let r = leading.plus(Pair::sum(pieces[3], pieces[4])).times::<false>(STEP).scaled(x.signum());
        Self { steps: if x < 0.0 { steps.wrapping_neg() } else { steps }, r, error: 0.0 }
    }

    #[inline(always)]
    fn sine_and_cosine_of_steps(self, turn: usize) -> [Pair; 2] {
        let steps = self.steps.wrapping_add(turn);
        [SINES[steps % SINES.len()], SINES[steps.wrapping_add(QUARTER_TURN) % SINES.len()]]
    }

    /// `S + C r + r² (S even + C r odd)`, of which the first two terms are exact in their leading parts.
    ///
    /// The even term is at most 2^-14.69 `V` and is off by at most 9.5 `u` of that. The odd one is at most 2^-17.27 `V`
    /// and off by 12.5 `u`. The series' tails are under 2⁻⁷³ `V`. In all that is 2^-64.14 `V`.
    #[inline(always)]
    pub fn quick_sine<const FUSED: bool>(self, turn: usize) -> Estimate {
        let mad = multiply_add::<FUSED>;
        let [s, c] = self.sine_and_cosine_of_steps(turn);
        let r = self.r.high + self.r.low;
        let square = r * r;
        let slope = Pair::product::<FUSED>(c.high, self.r.high);
        let line = Pair::ordered_sum(s.high, slope.high);
        let small = (line.low + slope.low) + mad(c.low, r, mad(c.high, self.r.low, s.low));
        // The even and odd terms go in pairs, which shortens the chain that the result waits for.
        let pair = |even: f64, odd: f64| mad(c.high * r, odd, s.high * even);
        let tail = mad(square, pair(-1.0 / 720.0, -1.0 / 5040.0), pair(1.0 / 24.0, 1.0 / 120.0));
        let low = mad(square * square, tail, mad(square, pair(-0.5, -1.0 / 6.0), small));
        Estimate { value: Pair::new(line.high, low), error: mad(line.high.abs(), two_to(-64), self.error) }
    }

    /// For an angle from [`Self::any`]. Each of the two products is at most `2V`, and is good to 2⁻¹⁰⁰.
    pub fn close_sine(self, turn: usize) -> Estimate {
        let [s, c] = self.sine_and_cosine_of_steps(turn);
        let square = self.r.times::<false>(self.r);
        let cosine = Pair::alternating_series(square, (1..=5).rev().map(|n| (1, 2 * n * (2 * n - 1))));
        let sine = Pair::alternating_series(square, (1..=5).rev().map(|n| (1, 2 * n * (2 * n + 1))));
        let value = s.times::<false>(cosine).plus(c.times::<false>(self.r.times::<false>(sine)));
        Estimate::relative(value, two_to(-97))
    }
}

fn joined(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

//! An estimate of any power of a positive number, as the exponential of a multiple of its logarithm.
//!
//! Each half takes a row of a table, which leaves a small argument for a short series (Tang, 1989 and 1990).

use super::pair::{Estimate, Pair, ROUNDER, multiply_add, two_to};

const ROWS: usize = 128;
const ROW_SHIFT: u32 = 52 - ROWS.ilog2();
/// The bits of the least mantissa. It is near √½, so that a logarithm never cancels against a multiple of ln 2, and it puts
/// 1 in the middle of a row.
const LEAST_MANTISSA: u64 = 1f64.to_bits() - (75 << ROW_SHIFT) - (1 << (ROW_SHIFT - 1));

/// Its high part has 35 bits, and so an exact product with any count of rows.
const LN_2: Pair = split(ln(2.0), two_to(-35));

/// For each row of mantissas: a reciprocal so short that `mantissa * reciprocal - 1` is a float, and is below 0.006; and
/// minus the logarithm of that.
static LOGARITHMS: [(f64, Pair); ROWS] = {
    let mut table = [(0.0, Pair::of(0.0)); ROWS];
    let mut row = 0;
    while row < ROWS {
        let middle = f64::from_bits(LEAST_MANTISSA + ((2 * row as u64 + 1) << (ROW_SHIFT - 1)));
        let reciprocal = nearest_multiple(1.0 / middle, two_to(if middle < 1.0 { -7 } else { -8 }));
        table[row] = (reciprocal, split(ln(reciprocal).scaled(-1.0), two_to(-42)));
        row += 1;
    }
    table
};

/// Two to the power of each 128th, and the part of itself by which that falls short.
static POWERS: [(f64, f64); ROWS] = {
    let mut table = [(0.0, 0.0); ROWS];
    let mut row = 0;
    while row < ROWS {
        let Pair { high, low } = exp(Pair::sum(LN_2.high, LN_2.low).times::<false>(Pair::of(row as f64 / ROWS as f64)));
        table[row] = (high, low / high);
        row += 1;
    }
    table
};

/// `None` unless the base is positive and normal, and the power is far from overflow and underflow.
#[inline(always)]
pub fn estimate<const FUSED: bool>(base: f64, exponent: f64) -> Option<Estimate> {
    if !(f64::MIN_POSITIVE..=f64::MAX).contains(&base) {
        return None;
    }
    let logarithm = logarithm::<FUSED>(base);
    let product = Pair::product::<FUSED>(exponent, logarithm.value.high);
    let argument = Pair::new(product.high, multiply_add::<FUSED>(exponent, logarithm.value.low, product.low));
    let error = multiply_add::<FUSED>(exponent.abs(), logarithm.error, two_to(-59));
    (argument.high.abs() < 650.0).then(|| Estimate::relative(exponential::<FUSED>(argument), error))
}

/// The first two terms of the series are exact. The rest take six roundings, their sum with the low parts one more,
/// and what is cut off is less than another. Left out of the error is 2⁻⁸⁵ of the value, for the tables' low parts.
#[inline(always)]
fn logarithm<const FUSED: bool>(x: f64) -> Estimate {
    let offset = x.to_bits().wrapping_sub(LEAST_MANTISSA);
    let (twos, (reciprocal, of_row)) = (offset.cast_signed() >> 52, LOGARITHMS[(offset >> ROW_SHIFT) as usize % ROWS]);
    let mantissa = f64::from_bits(x.to_bits().wrapping_sub((twos << 52).cast_unsigned()));
    let u = if FUSED {
        mantissa.mul_add(reciprocal, -1.0)
    } else {
        let product = Pair::product::<false>(mantissa, reciprocal);
        (product.high - 1.0) + product.low
    };
    let linear = Pair::sum(multiply_add::<FUSED>(twos as f64, LN_2.high, of_row.high), u);
    let (second, square) = (Pair::product::<FUSED>(u, -0.5 * u), u * u);
    let quadratic = Pair::ordered_sum(linear.high, second.high);
    let pair = |constant: f64, slope: f64| multiply_add::<FUSED>(u, slope, constant);
    let highest = multiply_add::<FUSED>(square, 1.0 / 9.0, pair(1.0 / 7.0, -1.0 / 8.0));
    let higher = multiply_add::<FUSED>(square, highest, pair(1.0 / 5.0, -1.0 / 6.0));
    let rest = (square * u) * multiply_add::<FUSED>(square, higher, pair(1.0 / 3.0, -1.0 / 4.0));
    let lows = multiply_add::<FUSED>(twos as f64, LN_2.low, of_row.low) + linear.low + (second.low + quadratic.low);
    Estimate { value: Pair::ordered_sum(quadratic.high, lows + rest), error: rest.abs() * two_to(-49) }
}

/// What is left of the argument is below 2⁻⁸·⁵. Two roundings of that size cost 2⁻⁶² each. The low part's own rounding,
/// the one that an estimate must allow for, and the product of the two small parts that is dropped cost 2⁻⁶¹·⁵ each.
/// With all else, that is less than 2⁻⁵⁹.
#[inline(always)]
fn exponential<const FUSED: bool>(x: Pair) -> Pair {
    const ROW: Pair = LN_2.scaled(-1.0 / ROWS as f64);
    let shifted = multiply_add::<FUSED>(x.high, ROWS as f64 / std::f64::consts::LN_2, ROUNDER);
    let (rows, count) = (shifted - ROUNDER, shifted.to_bits() as i32);
    let r = multiply_add::<FUSED>(rows, ROW.high, x.high) + multiply_add::<FUSED>(rows, ROW.low, x.low);
    let ((power, shortfall), square) = (POWERS[count as usize % ROWS], r * r);
    let pair = |constant: f64, slope: f64| multiply_add::<FUSED>(r, slope, constant);
    let higher = multiply_add::<FUSED>(square, 1.0 / 720.0, pair(1.0 / 24.0, 1.0 / 120.0));
    let rest = multiply_add::<FUSED>(square, multiply_add::<FUSED>(square, higher, pair(0.5, 1.0 / 6.0)), shortfall);
    let high = power * two_to((count >> ROWS.ilog2()).into());
    Pair::new(high, high * (r + rest))
}

const fn nearest_multiple(x: f64, unit: f64) -> f64 {
    (x / unit + ROUNDER - ROUNDER) * unit
}

/// `x`, with a multiple of `unit` for its high part.
const fn split(x: Pair, unit: f64) -> Pair {
    let high = nearest_multiple(x.high, unit);
    Pair::new(high, (x.high - high) + x.low)
}

/// For the tables, from ½ to 2: twice the inverse hyperbolic tangent of `(x - 1) / (x + 1)`.
const fn ln(x: f64) -> Pair {
    let ratio = Pair::of(x - 1.0).over::<false>(Pair::of(x + 1.0));
    let (square, mut sum, mut term) = (ratio.times::<false>(ratio), Pair::of(0.0), 32);
    while term > 0 {
        term -= 1;
        sum = sum.times::<false>(square).plus(Pair::of(2.0).over::<false>(Pair::of((2 * term + 1) as f64)));
    }
    sum.times::<false>(ratio)
}

/// For the tables, below 1.
const fn exp(x: Pair) -> Pair {
    let (mut sum, mut term) = (Pair::of(1.0), 26);
    while term > 0 {
        sum = Pair::of(1.0).plus(sum.times::<false>(x).over::<false>(Pair::of(term as f64)));
        term -= 1;
    }
    sum
}

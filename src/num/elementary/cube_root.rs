//! The cube root: a polynomial, and one correction. `libm` rounds correctly too, but is slower.

use super::fused::fused_if_possible;
use super::pair::{Estimate, Pair, multiply_add, two_to};

/// Chebyshev's fit to the cube root of `1.5 + t`, for |`t`| up to 1/2, from its constant term. It is good to 2^-24.7.
const FIT: [f64; 8] = [
    1.1447142681502123,
    0.2543809281746823,
    -0.05653236631600104,
    0.020938568834884957,
    -0.009240756147613764,
    0.0045124320602107325,
    -0.002756892361740813,
    0.0014999374772160568,
];
const ROOTS_OF_1_2_4: [f64; 3] = [1.0, 1.2599210498948732, 1.5874010519681996];

fused_if_possible!(pub fn cbrt(x) -> f64 = cbrt_with);

#[inline(always)]
pub fn cbrt_with<const FUSED: bool>(x: f64) -> f64 {
    // A normal |x| is `mantissa` 2^(3 thirds + rest - 1023), and 1023 is 3 times 341.
    let field = (x.abs().to_bits() >> 52) as u32;
    let (thirds, rest) = (field / 3, field % 3);
    let mantissa = f64::from_bits(x.to_bits() & ((1 << 52) - 1) | 1f64.to_bits());
    match estimate::<FUSED>(mantissa, rest).rounded() {
        Some(root) if (1..0x7FF).contains(&field) => root * two_to(i64::from(thirds) - 341).copysign(x),
        _ => libm::cbrt(x),
    }
}

/// The root of `z`, which is `mantissa` times 2^`twos`. With `y` the fit and `e = 1 - y³/z`, below 2⁻²³, it is
/// `y (1 + e/3 + 2e²/9 + …)`. The tail is under 2⁻⁷⁰, and so are ten roundings of the terms in `e`.
#[inline(always)]
pub fn estimate<const FUSED: bool>(mantissa: f64, twos: u32) -> Estimate {
    let mad = multiply_add::<FUSED>;
    let z = mantissa * two_to(twos.into());
    let t = mantissa - 1.5;
    let t_squared = t * t;
    let cubic = |c: &[f64]| mad(mad(c[3], t, c[2]), t_squared, mad(c[1], t, c[0]));
    let y = mad(cubic(&FIT[4..]), t_squared * t_squared, cubic(&FIT[..4])) * ROOTS_OF_1_2_4[twos as usize];
    let square = Pair::product::<FUSED>(y, y);
    let cube = Pair::product::<FUSED>(square.high, y);
    let e = ((z - cube.high) - mad(square.low, y, cube.low)) * (1.0 / z);
    Estimate { value: Pair::new(y, y * e * mad(e, 2.0 / 9.0, 1.0 / 3.0)), error: two_to(-68) }
}

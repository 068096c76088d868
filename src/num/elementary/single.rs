//! The functions of singles, rounded once. Arguments and results are held in doubles.
//!
//! Rounding the double result again would be wrong wherever that lands on a tie between two singles. So each function
//! has up to three stages, and stops at the first that is clear of a tie: a [rough](super::rough) estimate, the double
//! function, and the [exact](Exact) one.

use super::exact::Exact;
use super::fused::fused_if_possible;
use super::pair::two_to;
use super::{arctangent, power, rough, sine};

/// The nearest single to a rough estimate, unless that is within 2⁻³⁸ of a tie, as one in eight thousand is.
#[inline(always)]
fn by_estimate(estimate: Option<f64>) -> Option<f64> {
    const UNIT: u64 = 1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS);
    const MARGIN: u64 = 1 << (f64::MANTISSA_DIGITS - 38);
    // In integers, since a conversion takes as long as a multiplication and this would need four.
    let raised = estimate?.to_bits() + UNIT / 2;
    ((raised + MARGIN) % UNIT > 2 * MARGIN).then(|| f64::from_bits(raised / UNIT * UNIT))
}

/// `double` may be three units off. `exact` is asked only for a result that is finite and not 0.
fn by_double(arguments: &[f64], double: f64, exact: impl FnOnce() -> Exact) -> f64 {
    let is_near_tie = single(double * (1.0 - two_to(-50))).to_bits() != single(double * (1.0 + two_to(-50))).to_bits();
    // Only a made-up bytecode file can pass an argument that is no single.
    if is_near_tie && double.is_finite() && arguments.iter().all(|&argument| single(argument) == argument) {
        return exact().to_single().into();
    }
    single(double)
}

fn single(x: f64) -> f64 {
    (x as f32).into()
}

/// A function of one argument, with its stages.
#[cfg(test)]
pub struct Stages {
    pub name: &'static str,
    pub function: fn(f64) -> f64,
    pub rough: [fn(f64) -> Option<f64>; 2],
    pub double: fn(f64) -> f64,
    pub exact: fn(f64) -> Exact,
}

macro_rules! functions {
    ($($name:ident($x:ident): rough::$rough:ident, $double:path, $exact:expr;)*) => {
        $(pub fn $name(x: f64) -> f64 {
            #[inline(never)]
            fn later_stages($x: f64) -> f64 {
                by_double(&[$x], $double($x), || $exact)
            }
            #[inline(always)]
            fn all_stages<const FUSED: bool>(x: f64) -> f64 {
                by_estimate(rough::$rough::<FUSED>(x)).unwrap_or_else(|| later_stages(x))
            }
            fused_if_possible!(pub fn chosen(x) -> f64 = all_stages);
            chosen(x)
        })*

        #[cfg(test)]
        pub const ALL: &[Stages] = &[$(Stages {
            name: stringify!($name),
            function: $name,
            rough: [rough::$rough::<false>, rough::$rough::<true>],
            double: $double,
            exact: |$x| $exact,
        }),*];
    };
}

functions! {
    sin(x): rough::sin, sine::sin, Exact::sin(x);
    cos(x): rough::cos, sine::cos, Exact::cos(x);
    tan(x): rough::tan, pxfm::f_tan, Exact::sin(x) / Exact::cos(x);
    asin(x): rough::none, pxfm::f_asin, exact_asin(x);
    acos(x): rough::none, pxfm::f_acos, Exact::pi() / Exact::of(2.0) - exact_asin(x);
    atan(x): rough::none, arctangent::atan, Exact::atan(x);
    sinh(x): rough::sinh, pxfm::f_sinh, (Exact::of(x).exp() - Exact::of(-x).exp()) / Exact::of(2.0);
    cosh(x): rough::cosh, pxfm::f_cosh, (Exact::of(x).exp() + Exact::of(-x).exp()) / Exact::of(2.0);
    tanh(x): rough::tanh, pxfm::f_tanh, Exact::one() - Exact::of(2.0) / (Exact::of(2.0 * x).exp() + Exact::one());
    asinh(x): rough::none, pxfm::f_asinh, ln_with_root(x.abs(), 1.0) * Exact::of(x.signum());
    acosh(x): rough::none, pxfm::f_acosh, ln_with_root(x, -1.0);
    atanh(x): rough::none, pxfm::f_atanh, ((Exact::one() + Exact::of(x)) / (Exact::one() - Exact::of(x))).sqrt().ln();
    exp(x): rough::exp, pxfm::f_exp, Exact::of(x).exp();
    ln(x): rough::ln, pxfm::f_log, Exact::of(x).ln();
    log10(x): rough::log10, pxfm::f_log10, exact_logarithm(x, 10.0);
}

fused_if_possible!(pub fn pow(base, exponent) -> f64 = pow_with);
fused_if_possible!(pub fn logarithm(x, base) -> f64 = logarithm_with);

#[inline(always)]
fn pow_with<const FUSED: bool>(base: f64, exponent: f64) -> f64 {
    by_estimate(rough::pow::<FUSED>(base, exponent)).unwrap_or_else(|| later_stages_of_pow(base, exponent))
}

#[inline(never)]
fn later_stages_of_pow(base: f64, exponent: f64) -> f64 {
    let double = power::pow(base, exponent);
    // A whole power that a double holds exactly is often a tie, and needs no further look.
    let bits = f64::from(f64::MANTISSA_DIGITS - base.to_bits().trailing_zeros().min(52));
    if f64::from(exponent as u8) == exponent && bits * exponent <= f64::MANTISSA_DIGITS.into() {
        return single(double);
    }
    by_double(&[base, exponent], double, || exact_power(base, exponent) * Exact::of(double.signum()))
}

#[inline(always)]
fn logarithm_with<const FUSED: bool>(x: f64, base: f64) -> f64 {
    by_estimate(rough::logarithm::<FUSED>(x, base))
        .unwrap_or_else(|| by_double(&[x, base], pxfm::f_log(x) / pxfm::f_log(base), || exact_logarithm(x, base)))
}

fn exact_asin(x: f64) -> Exact {
    let cosine = (Exact::one() - Exact::of(x).squared()).sqrt();
    (Exact::of(x) / (Exact::one() + cosine)).arctangent() * Exact::of(2.0)
}

/// `ln(x + sqrt(x² + offset))`.
fn ln_with_root(x: f64, offset: f64) -> Exact {
    (Exact::of(x) + (Exact::of(x).squared() + Exact::of(offset)).sqrt()).ln()
}

/// Of the base's size.
pub(super) fn exact_power(base: f64, exponent: f64) -> Exact {
    (Exact::of(base.abs()).ln() * Exact::of(exponent)).exp()
}

pub(super) fn exact_logarithm(x: f64, base: f64) -> Exact {
    Exact::of(x).ln() / Exact::of(base).ln()
}

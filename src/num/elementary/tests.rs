//! The functions against [`Exact`], each estimate against its stated error, and special values against the host's.

use std::f64::consts::FRAC_PI_2;

use num_bigint::BigInt;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::arctangent::{Split, atan_with};
use super::exact::{self, Exact};
use super::pair::{Estimate, Pair, two_to};
use super::sine::{Angle, QUARTER_TURN, STEP, cos_with, sin_with};
use super::single::Stages;
use super::*;
use crate::num::float::from_random_bits;

/// Seeded floats whose sizes lie between two powers of two. `MVM_ROUNDS` sets how many.
fn floats(least: i64, bound: i64) -> impl Iterator<Item = f64> {
    let rounds = std::env::var("MVM_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let mut generator = Xoshiro256PlusPlus::seed_from_u64((least * bound).cast_unsigned());
    (0..rounds).map(move |_| {
        let (bits, choice) = (generator.next_u64(), generator.next_u64());
        let size = (1.0 + from_random_bits(bits & !0xFFF)) * two_to(least + (choice >> 1) as i64 % (bound - least));
        if choice & 1 == 0 { size } else { -size }
    })
}

/// For an argument at which a table's row gives way to the next, errors are at their largest.
fn between_rows(row_width: f64, rows: f64) -> impl Iterator<Item = f64> {
    floats(-9, 0).map(move |x| ((x.abs() * rows).floor() + 0.5 + x.abs().fract() / 1000.0) * row_width)
}

fn exactly(pair: Pair) -> Exact {
    Exact::of(pair.high) + Exact::of(pair.low)
}

fn is_near(value: Exact, wanted: &Exact, error: f64) -> bool {
    (Exact::of(-error)..=Exact::of(error)).contains(&(value - wanted.clone()))
}

fn covers(estimate: Estimate, wanted: &Exact) -> bool {
    is_near(exactly(estimate.value), wanted, estimate.error)
}

/// The answers are from mpmath, and the arguments lie very near a tie or a zero.
#[test]
fn hard_arguments_are_rounded_correctly() {
    type Case = (fn(f64) -> f64, f64, f64);
    #[rustfmt::skip]
    let cases: &[Case] = &[
        (cos, 0.1373919221475, 0.990576567349426),
        (cos, 1.0536712127723509e-08, 0.9999999999999999),
        (cos, 1.8250120749944284e-08, 0.9999999999999999),
        (cos, 2.7877519926234643e-08, 0.9999999999999997),
        (sin, 2.149119332890821e-08, 2.149119332890821e-08),
        (sin, 3.905208996249581e-08, 3.90520899624958e-08),
        (atan, 1.3538603431225864e-08, 1.3538603431225864e-08),
        (atan, 2.4601275093068382e-08, 2.460127509306838e-08),
        (cos, 5.319372648326541e+255, -4.687165924254628e-19),
        // The double of each of these is a tie between two singles.
        (single::sin, 9830.3984375, -0.34761324524879456),
        (single::ln, 0.011794382706284523, -4.440131664276123),
        (single::ln, 9.472636222839355, 2.2484071254730225),
    ];
    for (index, &(function, x, wanted)) in cases.iter().enumerate() {
        assert_eq!(function(x), wanted, "row {index}");
    }
}

#[test]
fn tables_hold_what_they_say() {
    for (index, &sine) in tables::SINES.iter().enumerate() {
        // The sine is that of an angle in two parts, each of which `Exact` can take.
        let angle = Exact::pi() * Exact::of(index as f64 / 256.0);
        let high = index as f64 * STEP.high;
        let low = angle - Exact::of(high);
        let wanted = Exact::sin(high) * (Exact::one() - low.squared() * Exact::of(0.5)) + Exact::cos(high) * low;
        assert!(is_near(exactly(sine), &wanted, sine.high.abs() * two_to(-106) + two_to(-140)), "sine {index}");
    }
    for (index, &(high, low)) in tables::ARCTANGENTS.iter().enumerate() {
        assert!(is_near(exactly(Pair::new(high, low)), &Exact::atan(index as f64 / 128.0), high * two_to(-106)));
    }
    let bits = tables::TURNS_PER_RADIAN.iter().fold(BigInt::ZERO, |bits, &word| (bits << 64) + word);
    assert_eq!(bits, (BigInt::from(1) << (1400 + 64 * 20 - 1)) / exact::pi(1400));
    assert!(is_near(exactly(tables::PI), &Exact::pi(), two_to(-106)));
}

#[test]
fn sines_keep_within_their_errors_and_round_correctly() {
    let near_zeros = floats(0, 31).map(|x| x.round() * FRAC_PI_2);
    for x in floats(-27, 32).chain(floats(32, 1024)).chain(near_zeros).chain(between_rows(STEP.high, 512.0)) {
        let portable = [sin_with::<false>(x), cos_with::<false>(x)];
        for (index, (turn, wanted)) in [(0, Exact::sin(x)), (QUARTER_TURN, Exact::cos(x))].into_iter().enumerate() {
            let estimates = [
                Angle::near::<false>(x).map(|angle| angle.quick_sine::<false>(turn)),
                Angle::near::<true>(x).map(|angle| angle.quick_sine::<true>(turn)),
                Some(Angle::any(x).quick_sine::<false>(turn)),
                Some(Angle::any(x).close_sine(turn)),
            ];
            assert!(estimates.into_iter().flatten().all(|estimate| covers(estimate, &wanted)), "{x:e}, {turn}");
            let results = [portable[index], [sin, cos][index](x), sin_cos(x)[index]];
            assert_eq!(results, [wanted.to_double(); 3], "{x:e}, {turn}");
        }
    }
}

#[test]
fn arctangents_keep_within_their_errors_and_round_correctly() {
    let edges = between_rows(1.0 / 128.0, 128.0).flat_map(|x| [x, 1.0 / x]);
    for x in floats(-27, 54).chain(floats(-9, 9)).chain(edges).map(f64::abs) {
        let (portable, fused) = (Split::new::<false>(x), Split::new::<true>(x));
        let wanted = Exact::atan(x);
        let estimates = [portable.quick::<false>(), fused.quick::<true>(), portable.close()];
        assert!(estimates.into_iter().all(|estimate| covers(estimate, &wanted)), "{x:e}");
        assert_eq!([atan(x), -atan(-x), atan_with::<false>(x)], [wanted.to_double(); 3], "{x:e}");
    }
}

#[test]
fn cube_roots_keep_within_their_errors_and_round_correctly() {
    let exact_root = |x: f64| (Exact::of(x).ln() / Exact::of(3.0)).exp();
    for (mantissa, twos) in floats(0, 1).map(f64::abs).chain([1.0, 2f64.next_down()].repeat(3)).zip((0..3).cycle()) {
        let wanted = exact_root(mantissa * two_to(twos.into()));
        let estimates = [cube_root::estimate::<false>(mantissa, twos), cube_root::estimate::<true>(mantissa, twos)];
        assert!(estimates.into_iter().all(|estimate| covers(estimate, &wanted)), "{mantissa}, {twos}");
        assert_eq!(cbrt(mantissa * two_to(twos.into())), wanted.to_double());
    }
    for x in floats(-1022, 1024) {
        assert_eq!([cbrt(x), cube_root::cbrt_with::<false>(x)], [libm::cbrt(x); 2]);
    }
}

#[test]
fn whole_powers_keep_within_their_errors_and_have_the_bits_of_any_power() {
    let bases = floats(-2, 2).chain(floats(0, 9).map(f64::round)).chain(floats(-1022, 1024));
    for (base, exponent) in bases.zip((-26..=26).cycle()) {
        let general = pxfm::f_pow(base, exponent.into()).to_bits();
        assert_eq!(pow(base, exponent.into()).to_bits(), general, "{base:e} ^ {exponent}");
        assert_eq!(power::whole_power_with::<false>(base, exponent.into()).to_bits(), general);
        if (0.25..4.0).contains(&base) && exponent != 0 {
            let estimates = [power::estimate::<false>(base, exponent), power::estimate::<true>(base, exponent)];
            let wanted = single::exact_power(base, exponent.into());
            assert!(estimates.into_iter().all(|estimate| covers(estimate.unwrap(), &wanted)));
        }
        assert_eq!(pow(base.abs(), 0.5), pxfm::f_pow(base.abs(), 0.5));
    }
    assert!((-1100..1100).map(f64::from).all(|exponent| pow(2.0, exponent) == pxfm::f_pow(2.0, exponent)));
}

#[test]
fn general_powers_keep_within_their_errors_and_round_correctly() {
    let edges =
        between_rows(1.0 / 256.0, 256.0).map(|x| x + 0.5).chain(between_rows(1.0 / 128.0, 64.0).map(|x| x + 1.0));
    let bases = floats(-2, 2).chain(floats(-250, 1024)).chain(floats(-52, -6).map(|x| x + 1.0)).chain(edges);
    // The exponents are such that the powers' logarithms are these, which `Exact` has the range for.
    for (base, size) in
        bases.map(f64::abs).zip(floats(-3, 7).chain(floats(-60, 7)).collect::<Vec<_>>().into_iter().cycle())
    {
        let exponent = size / base.ln();
        let wanted = single::exact_power(base, exponent);
        let estimates =
            [general_power::estimate::<false>(base, exponent), general_power::estimate::<true>(base, exponent)];
        assert!(estimates.into_iter().all(|estimate| covers(estimate.unwrap(), &wanted)), "{base:e} ^ {exponent:e}");
        assert_eq!([pow(base, exponent), power::general_with::<false>(base, exponent)], [wanted.to_double(); 2]);
        assert_eq!(pow(base, 6.0 * exponent), pxfm::f_pow(base, 6.0 * exponent), "{base:e} ^ {exponent:e}");
    }
}

#[test]
fn functions_from_other_crates_round_correctly() {
    for x in floats(-20, 6) {
        for Stages { name, double, exact, .. } in single::ALL.iter().filter(|row| (row.double)(x).is_finite()) {
            assert_eq!(double(x), exact(x).to_double(), "{name} {x:e}");
        }
    }
}

fn is_roughly(estimate: Option<f64>, wanted: &Exact) -> bool {
    estimate.is_none_or(|value| is_near(Exact::of(value), wanted, value.abs() * two_to(-40)))
}

fn singles() -> impl Iterator<Item = f64> {
    floats(-4, 7).chain(floats(-149, 128)).map(|x| f64::from(x as f32))
}

#[test]
fn singles_keep_within_their_errors_and_round_once() {
    for x in singles() {
        for Stages { name, function, rough, double, exact } in single::ALL {
            if !double(x).is_finite()
                || double(x) == 0.0
                || (x.abs() > 500.0 && ["tanh", "exp", "sinh", "cosh"].contains(name))
            {
                assert!(agree(function(x), f64::from(double(x) as f32)), "{name} {x:e}");
                continue;
            }
            let wanted = exact(x);
            assert!(rough.iter().all(|rough| is_roughly(rough(x), &wanted)), "{name} {x:e}");
            assert_eq!(function(x), wanted.to_single().into(), "{name} {x:e}");
        }
    }
}

#[test]
fn singles_of_two_arguments_round_once() {
    for (x, y) in singles().map(f64::abs).zip(floats(-6, 6).chain(floats(-8, 1))) {
        let y = f64::from(y as f32);
        let wanted = single::exact_logarithm(x, y.abs());
        assert!(
            [rough::logarithm::<false>, rough::logarithm::<true>]
                .iter()
                .all(|rough| is_roughly(rough(x, y.abs()), &wanted))
        );
        assert_eq!(single::logarithm(x, y.abs()), wanted.to_single().into());
        if (x.ln() * y).abs() < 110.0 {
            let wanted = single::exact_power(x, y);
            assert!([rough::pow::<false>, rough::pow::<true>].iter().all(|rough| is_roughly(rough(x, y), &wanted)));
            assert_eq!(single::pow(x, y), wanted.to_single().into(), "{x:e} ^ {y:e}");
        }
    }
    // Ties, which go to the even single: 4097², -259³, 261³ and 2⁻¹⁵⁰.
    let ties =
        [(4097.0, 2.0, 16_785_408.0), (-259.0, 3.0, -17_373_980.0), (68121.0, 1.5, 17_779_580.0), (4.0, -75.0, 0.0)];
    assert_eq!(ties.map(|(x, y, _)| single::pow(x, y)), ties.map(|(.., wanted)| wanted));
}

#[test]
fn singles_have_the_special_values_of_doubles() {
    let edges = || edges().into_iter().map(|x| f64::from(x as f32));
    let is_same = |ours: f64, double: f64| agree(ours, f64::from(double as f32));
    for x in edges() {
        for Stages { name, function, double, .. } in single::ALL {
            assert!(is_same(function(x), double(x)), "{name} {x:e}");
        }
        for y in edges() {
            assert!(is_same(single::pow(x, y), pow(x, y)), "{x:e} ^ {y:e}");
            assert!(is_same(single::logarithm(x, y), ln(x) / ln(y)), "log {x:e} to {y:e}");
        }
    }
}

/// Where C specifies the result exactly, or a range ends.
#[rustfmt::skip]
fn edges() -> Vec<f64> {
    let sizes = [
        0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 1e-200, 1e-17, 1e-8, 0.5, 1.0 - f64::EPSILON / 2.0, 1.0, 1.0 + f64::EPSILON,
        2.0, 2.5, 3.0, 10.0, 709.0, 710.0, 711.0, 745.0, 746.0, 1023.0, 1024.0, 1074.0, 1075.0, 9007199254740991.0,
        9007199254740992.0, 1e22, 1e200, f64::MAX, f64::INFINITY, f64::NAN,
    ];
    sizes.into_iter().flat_map(|size| [size, -size]).collect()
}

/// The host may be a few units off, but has the right zeros, infinities and NaNs.
fn agree(ours: f64, host: f64) -> bool {
    match host {
        _ if host.is_nan() => ours.is_nan(),
        _ if host.is_infinite() => ours == host,
        _ => ours.to_bits().abs_diff(host.to_bits()) <= 4 * u64::from(host != 0.0),
    }
}

#[test]
#[rustfmt::skip]
fn functions_of_one_agree_with_the_host_at_the_edges() {
    type Function = fn(f64) -> f64;
    let pairs: [(&str, Function, Function); 15] = [
        ("sin", sin, f64::sin), ("cos", cos, f64::cos), ("tan", tan, f64::tan), ("asin", asin, f64::asin),
        ("acos", acos, f64::acos), ("atan", atan, f64::atan), ("sinh", sinh, f64::sinh), ("cosh", cosh, f64::cosh),
        ("tanh", tanh, f64::tanh), ("exp", exp, f64::exp), ("exp2", exp2, f64::exp2), ("ln", ln, f64::ln),
        ("log2", log2, f64::log2), ("log10", log10, f64::log10), ("cbrt", cbrt, f64::cbrt),
    ];
    for (name, ours, host) in pairs {
        let wrong: Vec<f64> = edges().into_iter().filter(|&x| !agree(ours(x), host(x))).collect();
        assert!(wrong.is_empty(), "{name} of {wrong:?}");
    }
}

#[test]
#[rustfmt::skip]
fn inverse_hyperbolic_functions_have_their_special_values() {
    let infinity = f64::INFINITY;
    let pairs = [
        (asinh(-0.0), -0.0), (asinh(-infinity), -infinity), (asinh(f64::MAX), 710.475860073944), (asinh(5e-324), 5e-324),
        (acosh(1.0), 0.0), (acosh(0.5), f64::NAN), (acosh(-2.0), f64::NAN), (acosh(infinity), infinity),
        (acosh(-infinity), f64::NAN), (atanh(-0.0), -0.0), (atanh(1.0), infinity), (atanh(-1.0), -infinity),
        (atanh(2.0), f64::NAN), (atanh(f64::NAN), f64::NAN), (atanh(infinity), f64::NAN),
    ];
    for (index, (ours, wanted)) in pairs.into_iter().enumerate() {
        assert!(agree(ours, wanted), "row {index} gives {ours}");
    }
}

#[test]
#[rustfmt::skip]
fn functions_of_two_agree_with_the_host_at_the_edges() {
    type Function = fn(f64, f64) -> f64;
    let pairs: [(&str, Function, Function); 3] = [("pow", pow, f64::powf), ("atan2", atan2, f64::atan2), ("hypot", hypot, f64::hypot)];
    for (name, ours, host) in pairs {
        let operands = edges().into_iter().flat_map(|x| edges().into_iter().map(move |y| (x, y)));
        let wrong: Vec<(f64, f64)> = operands.filter(|&(x, y)| !agree(ours(x, y), host(x, y))).collect();
        assert!(wrong.is_empty(), "{name} of {wrong:?}");
    }
}

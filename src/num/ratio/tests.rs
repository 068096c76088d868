//! Every operation against `num-rational`, on operands gathered where the representation changes.

use std::cmp::Ordering;

use dashu_int::Sign;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};
use proptest::prelude::*;

use super::fraction::Fraction;
use super::*;
use crate::num::natural::from_public;

fn unlimited() -> Workspace {
    Workspace::new(Bounds::NONE)
}

fn large() -> impl Strategy<Value = BigUint> {
    prop::collection::vec(prop_oneof![4 => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX)], 0..14)
        .prop_map(BigUint::new)
}

fn integer() -> impl Strategy<Value = BigInt> {
    let edge = (prop::sample::select(vec![0u32, 31, 32, 62, 63, 64]), -2..=2)
        .prop_map(|(bits, offset)| (BigInt::one() << bits) + offset);
    let size = prop_oneof![3 => (0..13).prop_map(BigInt::from), 4 => edge, 1 => any::<i64>().prop_map(BigInt::from), 2 => large().prop_map(BigInt::from), 1 => (1..13, 60..300).prop_map(|(odd, twos)| BigInt::from(odd) << twos)];
    (size, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

/// Whole limbs, most of them at an end of their range, where carries and estimates go wrong.
fn limbs() -> impl Strategy<Value = BigInt> {
    let edges =
        prop::sample::select(vec![0, 0, 1, 2, 1 << 32, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX, u64::MAX]);
    let limb = prop_oneof![3 => edges, 1 => any::<u64>()];
    let lengths = prop_oneof![8 => 0..4usize, 4 => 3..7usize, 1 => 7..24usize];
    (lengths.prop_flat_map(move |length| prop::collection::vec(limb.clone(), length)), any::<bool>()).prop_map(
        |(limbs, is_negative)| {
            let size = limbs.into_iter().fold(BigInt::zero(), |size, limb| (size << 64) + limb);
            if is_negative { -size } else { size }
        },
    )
}

fn rational() -> impl Strategy<Value = BigRational> {
    let denominator =
        prop_oneof![Just(BigInt::one()), integer().prop_filter("a denominator", |value| !value.is_zero())];
    (integer(), denominator).prop_map(|(numerator, denominator)| BigRational::new(numerator, denominator))
}

/// Built from reduced parts, so that comparing with it also checks that a result is in lowest terms.
fn ratio(value: &BigRational) -> Ratio {
    let sign = if value.is_negative() { Sign::Negative } else { Sign::Positive };
    Fraction::new(sign, from_public(value.numer().magnitude()), from_public(value.denom().magnitude())).into()
}

fn quotient(a: &BigRational, b: &BigRational) -> BigRational {
    if b.is_zero() { BigRational::from_integer(u8::from(a.is_zero()).into()) } else { a / b }
}

proptest! {
    #![proptest_config(crate::num::seeded_cases(4000))]

    #[test]
    fn binary_operations_agree(a in rational(), b in rational()) {
        let (x, y) = (ratio(&a), ratio(&b));
        let whole_times = quotient(&a, &b).floor();
        prop_assert_eq!(x.add(&y, &mut unlimited()), Ok(ratio(&(&a + &b))));
        prop_assert_eq!(x.subtract(&y, &mut unlimited()), Ok(ratio(&(&a - &b))));
        prop_assert_eq!(x.multiply(&y, &mut unlimited()), Ok(ratio(&(&a * &b))));
        prop_assert_eq!(x.divide(&y, &mut unlimited()), Ok(ratio(&quotient(&a, &b))));
        prop_assert_eq!(x.floor_divide(&y, &mut unlimited()), Ok(ratio(&whole_times)));
        prop_assert_eq!(x.modulo(&y, &mut unlimited()), Ok(ratio(&(&a - &b * whole_times))));
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
    }

    /// In one workspace, so that each result is written over what the earlier ones have left.
    #[test]
    fn operations_on_integers_agree_and_are_refused_exactly_when_too_large(
        operands in prop::collection::vec((limbs(), limbs(), limbs(), 0..3), 4)
    ) {
        type Operation = fn(&Ratio, &Ratio, &mut Workspace) -> Bounded;
        let work = &mut unlimited();
        for (a, b, c, shape) in operands {
            // A division goes wrong, if at all, beside a multiple of the divisor.
            let a = match shape { 0 => a, 1 => a * &b, _ => a * &b + c.signum() };
            let (a, b) = (BigRational::from(a), BigRational::from(b));
            let whole_times = quotient(&a, &b).floor();
            let cases: [(Operation, BigRational); 6] = [
                (Ratio::add, &a + &b),
                (Ratio::subtract, &a - &b),
                (Ratio::multiply, &a * &b),
                (Ratio::divide, quotient(&a, &b)),
                (Ratio::modulo, &a - &b * &whole_times),
                (Ratio::floor_divide, whole_times),
            ];
            for (operation, wanted) in cases {
                let wanted = ratio(&wanted);
                work.bounds.max_bits = wanted.bits() - 1;
                prop_assert!(wanted.bits() == 1 || operation(&ratio(&a), &ratio(&b), work).is_err());
                work.bounds.max_bits = wanted.bits();
                let found = operation(&ratio(&a), &ratio(&b), work).unwrap();
                prop_assert_eq!(&found, &wanted);
                work.recycle(found);
            }
        }
    }

    #[test]
    fn unary_operations_agree(a in rational()) {
        let x = ratio(&a);
        prop_assert_eq!(x.negate(&mut unlimited()), Ok(ratio(&-&a)));
        prop_assert_eq!(x.floor(&mut unlimited()), Ok(ratio(&a.floor())));
        prop_assert_eq!(x.subtract(&x, &mut unlimited()), Ok(Ratio::ZERO));
        prop_assert_eq!((x.is_integer(), x.is_negative()), (a.is_integer(), a.is_negative()));
        prop_assert_eq!(x.to_string(), a.to_string());
        prop_assert_eq!(x.to_rational(), a);
    }

    #[test]
    fn a_power_is_refused_exactly_when_it_is_too_large(a in rational(), times in -5i32..9) {
        let wanted = if a.is_zero() { Ratio::integer((times == 0).into()) } else { ratio(&Pow::pow(&a, times)) };
        let power = |bits: u64| ratio(&a).power(&Ratio::integer(times.into()), &mut Workspace::new(Bounds::of_bits(bits)));
        prop_assert_eq!(power(wanted.bits()), Ok(wanted.clone()));
        prop_assert!(wanted.bits() == 1 || power(wanted.bits() - 1).is_err());
    }

    #[test]
    fn unreduced_operations_give_the_same_values_within_the_same_bounds(a in rational(), b in rational(), c in rational()) {
        type Operation = fn(&Ratio, &Ratio, &mut Workspace) -> Bounded;
        let first = quotient(&a, &b);
        let cases: [(Operation, BigRational); 4] = [
            (Ratio::add_unreduced, &first + &c),
            (Ratio::subtract_unreduced, &first - &c),
            (Ratio::multiply_unreduced, &first * &c),
            (Ratio::divide_unreduced, quotient(&first, &c)),
        ];
        for (operation, wanted) in cases {
            for bounds in [Bounds::NONE, Bounds::of_bits(ratio(&first).bits().max(ratio(&wanted).bits()))] {
                let work = &mut Workspace::new(bounds);
                let first = ratio(&a).divide_unreduced(&ratio(&b), work).unwrap();
                let found = operation(&first, &ratio(&c), work).unwrap();
                prop_assert_eq!(found.cmp(&ratio(&wanted)), Ordering::Equal);
                prop_assert_eq!(found.floor(&mut unlimited()), Ok(ratio(&wanted.floor())));
                prop_assert_eq!(found.negate(&mut unlimited()).unwrap().floor(&mut unlimited()), Ok(ratio(&(-&wanted).floor())));
            }
        }
    }

    #[test]
    fn a_sum_of_a_whole_and_a_fraction_comes_apart_again(a in integer(), b in integer(), is_negated: bool) {
        let (a, b) = (BigRational::from(a), quotient(&BigRational::one(), &b.into()));
        let (sum, wanted) = (ratio(&a).add(&ratio(&b), &mut unlimited()).unwrap(), &a + &b);
        let (sum, wanted) = if is_negated { (sum.negate(&mut unlimited()).unwrap(), -wanted) } else { (sum, wanted) };
        prop_assert_eq!(sum.floor(&mut unlimited()), Ok(ratio(&wanted.floor())));
        prop_assert_eq!(sum.subtract(&ratio(&a), &mut unlimited()), Ok(ratio(&(&wanted - &a))));
        prop_assert_eq!(sum.add(&ratio(&a), &mut unlimited()), Ok(ratio(&(&wanted + &a))));
    }
}

proptest! {
    #![proptest_config(crate::num::seeded_cases(300))]

    #[test]
    fn a_closed_form_fits_wherever_its_result_does(start in rational(), p in rational(), q in rational(), count in 1i64..9) {
        let step = |x: &Ratio| x.multiply(&ratio(&p), &mut unlimited()).unwrap().add(&ratio(&q), &mut unlimited()).unwrap();
        let wanted = (0..count).fold(ratio(&start), |x, _| step(&x));
        let (mut state, mut orbit) = (ratio(&start), Orbit::new(Ratio::integer(count), IterationKind::Affine).unwrap());
        loop {
            let next = step(&state);
            if !orbit.advance(&mut state, next, &mut Workspace::new(Bounds::of_bits(wanted.bits()))).unwrap() {
                break;
            }
        }
        prop_assert_eq!(state, wanted);
    }
}

#[test]
fn a_short_remainder_of_a_long_number_stops_at_the_alarm() {
    let (long, mut work) = (Ratio::from(BigInt::from(3).pow(5000u32)), unlimited());
    work.bounds.alarm.interrupt = Some(std::sync::Arc::new(true.into()));
    for divisor in [Ratio::integer(7), Ratio::from(BigInt::from(7).pow(30u32))] {
        assert_eq!(long.modulo(&divisor, &mut work), Err(Overrun::Stopped));
    }
}

#[test]
fn a_ratio_is_two_words() {
    assert_eq!(size_of::<Ratio>(), 16);
}

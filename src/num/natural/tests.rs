//! Every algorithm against `num-bigint`, on operands of uneven sizes on both sides of each threshold.

use std::sync::Arc;
use std::time::Instant;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Pow, Zero};
use proptest::prelude::*;

use super::*;

/// Set, so that long products are made in pieces, but silent.
fn silent() -> Alarm {
    Alarm { deadline: None, interrupt: Some(Arc::default()) }
}

/// Long runs of zeros and ones are what carries and estimates go wrong on.
fn natural() -> impl Strategy<Value = BigUint> {
    let lengths = prop_oneof![0usize..5, 5usize..40, 40usize..260];
    let words = |weight: u32, length: usize| {
        prop::collection::vec(prop_oneof![weight => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX)], length)
    };
    let mixed = (prop::sample::select(vec![1, 50]), lengths).prop_flat_map(move |(weight, n)| words(weight, n));
    let near_a_power = (0usize..6000, 0u8..3).prop_map(|(bits, offset)| (BigUint::one() << bits) + offset - 1u8);
    prop_oneof![5 => (mixed, 0u8..32).prop_map(|(words, cut)| BigUint::new(words) >> cut), 1 => near_a_power]
}

proptest! {
    #![proptest_config(crate::num::seeded_cases(1500))]

    #[test]
    fn products_agree(a in natural(), b in natural(), times in 0u64..7) {
        let (x, y) = (from_public(&a), from_public(&b));
        prop_assert_eq!(to_public(&product(&x, &y, &silent()).unwrap()), &a * &b);
        prop_assert_eq!(to_public(&power(&x, times, &silent()).unwrap()), Pow::pow(&a, times));
    }

    #[test]
    fn quotients_agree(whole in natural(), divisor in natural(), rest in natural(), edge in 0..4) {
        prop_assume!(!divisor.is_zero());
        let rest = match edge { 0 => BigUint::zero(), 1 => &divisor - 1u8, _ => rest % &divisor };
        let [dividend, divisor, whole, rest] = [&(&whole * &divisor + &rest), &divisor, &whole, &rest].map(from_public);
        prop_assert_eq!(&quotient(&dividend, &divisor, &silent()).unwrap(), &whole);
        prop_assert_eq!(&remainder(&dividend, &divisor, &silent()).unwrap(), &rest);
        prop_assert_eq!(divide(&dividend, &divisor, &silent()), Ok((whole, rest)));
    }

    #[test]
    fn gcds_agree(a in natural(), b in natural(), shared in natural(), is_close: bool) {
        let b = if is_close { &a + (b >> 100u8) } else { b };
        let found = gcd(&from_public(&(&a * &shared)), &from_public(&(&b * &shared)), &silent()).unwrap();
        prop_assert_eq!(to_public(&found), a.gcd(&b) * shared);
    }

    #[test]
    fn digits_agree(a in natural(), zeros in 0u32..400, radix in prop::sample::select(vec![2u8, 10, 16])) {
        let a = a * BigUint::from(10u8).pow(zeros);
        let text = a.to_str_radix(radix.into());
        prop_assert_eq!(parse_digits(&text, radix), Some(from_public(&a)));
        prop_assert_eq!(to_digits(&from_public(&a), radix, &silent()), Ok(text));
    }
}

#[test]
fn every_long_operation_stops_at_the_alarm() {
    let [a, b] = [3u8, 7].map(|base| power(&base.into(), 5000, &Alarm::NONE).unwrap());
    let late = Alarm { deadline: Some(Instant::now()), interrupt: None };
    let raised = Alarm { deadline: None, interrupt: Some(Arc::new(true.into())) };
    for alarm in [&late, &raised] {
        assert_eq!(product(&a, &b, alarm), Err(Stopped));
        assert_eq!(power(&a, 2, alarm), Err(Stopped));
        assert_eq!(quotient(&b, &a, alarm), Err(Stopped));
        assert_eq!(gcd(&a, &b, alarm), Err(Stopped));
        assert_eq!(to_digits(&a, 10, alarm), Err(Stopped));
    }
}

//! What is worked out about ranges holds of plain arithmetic.

use proptest::prelude::*;
use proptest::sample::select;

use super::{IntOp, Operands, Range, Relation, Test};

/// Of any size, and mostly beside a power of two.
pub fn integer() -> impl Strategy<Value = i64> {
    let near_power = (0..64u32, -2..=2i64, select(&[1i64, -1][..]))
        .prop_map(|(bits, offset, sign)| 1i64.wrapping_shl(bits).wrapping_mul(sign).wrapping_add(offset));
    prop_oneof![-3..70i64, near_power, (any::<i64>(), 0..64).prop_map(|(bits, shift)| bits >> shift)]
}

/// A range, and a number in it that is often an end.
fn member() -> impl Strategy<Value = (Range, i64)> {
    ([integer(), integer(), integer()], 0..4usize).prop_map(|(mut three, choice)| {
        three.sort_unstable();
        let [low, middle, high] = three;
        if choice == 3 { (Range::only(middle), middle) } else { (Range { low, high }, three[choice]) }
    })
}

#[rustfmt::skip]
const OPS: &[IntOp] = &[
    IntOp::Add, IntOp::Subtract, IntOp::Multiply, IntOp::MultiplyHigh, IntOp::SignedMultiplyHigh, IntOp::Divide(Operands::Signed),
    IntOp::Modulo(Operands::Signed), IntOp::And, IntOp::Or, IntOp::Xor, IntOp::ShiftLeft, IntOp::ShiftRight, IntOp::Min, IntOp::Max,
    IntOp::Abs, IntOp::Gcd, IntOp::Power,
];

fn relations(a: i64, b: i64) -> [(Relation, bool); 8] {
    [
        (Relation::Equal, a == b),
        (Relation::Less, a < b),
        (Relation::AtMost, a <= b),
        (Relation::Below, a.cast_unsigned() < b.cast_unsigned()),
        (Relation::Fits(IntOp::Add), a.checked_add(b).is_some()),
        (Relation::Fits(IntOp::Subtract), a.checked_sub(b).is_some()),
        (Relation::Fits(IntOp::Multiply), a.checked_mul(b).is_some()),
        (Relation::ProductKeepsSign, (a as f64 * b as f64).to_bits() != (-0f64).to_bits()),
    ]
}

proptest! {
    #![proptest_config(crate::num::seeded_cases(20_000))]

    #[test]
    fn a_result_lies_in_its_range((left, a) in member(), (right, b) in member()) {
        for &op in OPS {
            let Some(result) = op.evaluate(a, b) else { continue };
            prop_assert!(op.range(left, right).contains(result), "{op:?}");
            if relations(a, b).contains(&(Relation::Fits(op), true)) {
                prop_assert!(op.range_if_it_fits(left, right).contains(result), "{op:?}");
            }
        }
    }

    #[test]
    fn a_test_keeps_the_operands_that_pass_it((left, a) in member(), (right, b) in member()) {
        for (relation, wanted) in relations(a, b) {
            let test = Test { relation, wanted };
            prop_assert!(test.narrow([left, right]).is_some_and(|[left, right]| left.contains(a) && right.contains(b)), "{test:?}");
            prop_assert_ne!(test.decide([left, right]), Some(false), "{:?}", test);
        }
    }
}

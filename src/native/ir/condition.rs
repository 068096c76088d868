//! What guards, branches and selections ask of two values, and what the answer says of their ranges.

use std::ops::Not;

use super::integer::IntOp;
use super::range::Range;

/// Words compare as unsigned, integers as signed, and floats as IEEE 754 has it. The last three are for integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    Less,
    AtMost,
    /// `0 <= a < b`, for a `b` that is not negative: one unsigned comparison.
    Below,
    /// Their sum, difference or product does not overflow.
    Fits(IntOp),
    /// `a * b` would not be -0 in floats, as zero times a negative number is.
    ProductKeepsSign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub relation: Relation,
    /// Whether it passes if the relation holds, or if it does not.
    pub wanted: bool,
}

impl Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        Self { wanted: !self.wanted, ..self }
    }
}

impl Test {
    pub const EQUAL: Self = Self::that(Relation::Equal);
    pub const LESS: Self = Self::that(Relation::Less);
    pub const AT_MOST: Self = Self::that(Relation::AtMost);
    pub const BELOW: Self = Self::that(Relation::Below);

    pub const fn that(relation: Relation) -> Self {
        Self { relation, wanted: true }
    }

    /// Its answer, if that is the same for all operands in these ranges.
    pub fn decide(self, operands: [Range; 2]) -> Option<bool> {
        match (self.narrow(operands), (!self).narrow(operands)) {
            (None, _) => Some(false),
            (_, None) => Some(true),
            _ => None,
        }
    }

    /// Ranges that hold all the operands that pass, or `None` if none does.
    pub fn narrow(self, [a, b]: [Range; 2]) -> Option<[Range; 2]> {
        let swapped = |[b, a]: [Range; 2]| [a, b];
        match (self.relation, self.wanted) {
            (Relation::Equal, true) => Some([a.intersection(b)?; 2]),
            (Relation::Equal, false) => Some([without(a, b)?, without(b, a)?]),
            (Relation::Less, true) => ordered(a, b, 1),
            (Relation::Less, false) => ordered(b, a, 0).map(swapped),
            (Relation::AtMost, true) => ordered(a, b, 0),
            (Relation::AtMost, false) => ordered(b, a, 1).map(swapped),
            // A bound that might be negative would be a huge one.
            (Relation::Below, _) if !b.is_natural() => Some([a, b]),
            (Relation::Below, true) => ordered(a.intersection(Range::up_to(i64::MAX))?, b, 1),
            (Relation::Below, false) if a.is_natural() => ordered(b, a, 0).map(swapped),
            (Relation::Fits(op), false) if op.bounded_range(a, b).is_some() => None,
            (Relation::ProductKeepsSign, false) if !(zero_meets_negative(a, b) || zero_meets_negative(b, a)) => None,
            _ => Some([a, b]),
        }
    }
}

/// The pairs of which the first is at least `gap` below the second.
fn ordered(a: Range, b: Range, gap: i64) -> Option<[Range; 2]> {
    let first = a.intersection(Range { low: i64::MIN, high: b.high.checked_sub(gap)? })?;
    Some([first, b.intersection(Range { low: a.low.checked_add(gap)?, high: i64::MAX })?])
}

/// A range can lose only an end.
fn without(range: Range, other: Range) -> Option<Range> {
    match other.as_constant() {
        Some(_) if range == other => None,
        Some(end) if end == range.low => Some(Range { low: end + 1, ..range }),
        Some(end) if end == range.high => Some(Range { high: end - 1, ..range }),
        _ => Some(range),
    }
}

fn zero_meets_negative(a: Range, b: Range) -> bool {
    a.contains(0) && !b.is_natural()
}

//! What the source shows of a range.

use super::tree::Limit;
use crate::num::printed::EXACT_BOUND;
use crate::num::range::{self, Bound};

/// As [`Range::parse`](range::Range::parse) reads it, once it is expanded.
pub fn template(bounds: [Limit<'_>; 3]) -> String {
    let text = |bound| match bound {
        Limit::Number(Bound::Integer(integer)) => integer.to_string(),
        Limit::Number(Bound::Float(float)) => format!("{float:e}"),
        Limit::Macro(_, word) => word.to_owned(),
    };
    bounds.map(text).join(",")
}

/// The bounds that make the range wide if they are long integers.
pub fn deciding<'s, 'a>(bounds: &'s [Limit<'a>; 3]) -> &'s [Limit<'a>] {
    match *bounds {
        _ if bounds.iter().any(|bound| matches!(bound, Limit::Number(Bound::Float(_)))) => &[],
        [Limit::Number(begin), _, Limit::Number(step)] if range::stays_short(begin, step) => &[],
        _ => &bounds[..2],
    }
}

/// A number that every index is below, if each is a whole number from 0, of at most 15 digits.
pub fn natural_limit(bounds: [Limit<'_>; 3]) -> Option<f64> {
    let [Limit::Number(first @ Bound::Integer(0..)), end, Limit::Number(step @ Bound::Integer(_))] = bounds else {
        return None;
    };
    match end {
        Limit::Number(end) if !first.is_long() && (-1.0..EXACT_BOUND).contains(&end.to_float()) => {
            Some(end.to_float().max(first.to_float() + 1.0))
        }
        _ => (step == Bound::Integer(1) && range::stays_short(first, step)).then_some(EXACT_BOUND),
    }
}

//! What the source shows of a range.

use super::script::Script;
use super::words::sized_array;
use crate::num::printed::EXACT_BOUND;
use crate::num::range::{self, Bound};

#[derive(Clone, Copy, Debug)]
pub enum Written<'a> {
    Number(Bound),
    /// Without its `$`.
    Macro(&'a str),
}

/// The begin, the end and the step.
pub struct Bounds<'a>(pub [Written<'a>; 3]);

impl<'a> Bounds<'a> {
    /// The script must have been checked.
    pub fn new(words: [&'a str; 3], script: &Script<'_>) -> Self {
        Self(words.map(|word| match sized_array(word) {
            Some(array) => Written::Number(Bound::Integer(script.arrays[array].elements.len() as i64)),
            None => Bound::parse(word).map_or_else(|_| Written::Macro(&word[1..]), Written::Number),
        }))
    }

    /// As [`Range::parse`](range::Range::parse) reads it, once it is expanded.
    pub fn template(&self) -> String {
        let text = |bound| match bound {
            Written::Number(Bound::Integer(integer)) => integer.to_string(),
            Written::Number(Bound::Float(float)) => format!("{float:e}"),
            Written::Macro(name) => format!("${name}"),
        };
        self.0.map(text).join(",")
    }

    /// `is_number` says whether a macro is certain to hold a number, which is never a long integer.
    pub fn may_be_wide(&self, is_number: impl Fn(&'a str) -> bool) -> bool {
        let may_be_long = |bound| match bound {
            Written::Number(number) => Bound::is_long(number),
            Written::Macro(name) => !is_number(name),
        };
        match self.0 {
            bounds if bounds.iter().any(|bound| matches!(bound, Written::Number(Bound::Float(_)))) => false,
            [Written::Number(begin), _, Written::Number(step)] if range::stays_short(begin, step) => false,
            [begin, end, _] => may_be_long(begin) || may_be_long(end),
        }
    }

    /// Whether every index is a whole number from 0, of at most 15 digits.
    pub fn is_natural(&self) -> bool {
        let [Written::Number(first @ Bound::Integer(begin @ 0..)), end, Written::Number(stride @ Bound::Integer(step))] =
            self.0
        else {
            return false;
        };
        match end {
            _ if step == 1 && range::stays_short(first, stride) => true,
            Written::Number(end) => (begin as f64) < EXACT_BOUND && (-1.0..EXACT_BOUND).contains(&end.to_float()),
            Written::Macro(_) => false,
        }
    }
}

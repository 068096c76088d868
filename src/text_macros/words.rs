//! The words that mean something, and what a value can do to the statement that it is put in.

use std::cmp::Ordering;

use crate::num::comparison::{self, Kind, Operator, Relation};

/// A text that starts with this is a condition, and is decided before it is stored.
pub const EVAL: &str = "EVAL ";
/// The texts of the numbers that are no digits, which MATH reads as the variables of those names.
pub const INFINITY: &str = "inf";
pub const NOT_A_NUMBER: &str = "nan";

/// Either starts a type hint in an EVAL.
pub const HINT_MARKS: [char; 2] = [':', '|'];

pub fn truth(holds: bool) -> &'static str {
    if holds { "TRUE" } else { "FALSE" }
}

/// Each is also all that comes before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// It may be expanded further.
    #[default]
    Any,
    /// It has no `$`.
    Inert,
    /// It is one word, and not `EVAL`, so a condition or a FORMAT parses as it would with any other.
    Word,
}

impl Shape {
    #[inline]
    pub fn of(text: &str) -> Self {
        match text {
            "" | "EVAL" => Self::Inert,
            // Both `$` and white space are among the lowest bytes, which few words have.
            _ if !has_byte_below(b'$' + 1, text.as_bytes()) => Self::Word,
            _ if text.contains('$') => Self::Any,
            _ if text.bytes().any(|byte| byte.is_ascii_whitespace()) => Self::Inert,
            _ => Self::Word,
        }
    }
}

/// Looks at eight bytes at a time: subtracting `bound` from each sets the top bit of the first that is below it.
#[inline(always)]
fn has_byte_below(bound: u8, bytes: &[u8]) -> bool {
    let has_one = |chunk: &[u8; 8]| {
        let [bytes, bounds, tops] = [*chunk, [bound; 8], [0x80; 8]].map(u64::from_le_bytes);
        bytes.wrapping_sub(bounds) & !bytes & tops != 0
    };
    match bytes.last_chunk() {
        Some(last) => bytes.as_chunks().0.iter().any(has_one) || has_one(last),
        None => bytes.iter().any(|&byte| byte < bound),
    }
}

/// What is worked out of a text as it is stored, and kept in its mark. Each number is the mark's tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Any = 0,
    Inert = 1,
    Word = 3,
    Ordinary = 4,
}

impl Class {
    #[inline]
    pub fn of(text: &str) -> Self {
        match Shape::of(text) {
            Shape::Any => Self::Any,
            Shape::Inert => Self::Inert,
            Shape::Word if Kind::infer(text, text) == Kind::String => Self::Ordinary,
            Shape::Word => Self::Word,
        }
    }

    #[inline(always)]
    pub fn from_tag(tag: u32) -> Option<Self> {
        [Self::Any, Self::Inert, Self::Word, Self::Ordinary].into_iter().find(|&class| class as u32 == tag)
    }
}

/// Whether it is a word, and two such are compared as strings.
pub fn is_ordinary(text: &str) -> bool {
    Class::of(text) == Class::Ordinary
}

/// The comparisons that [`order`] answers, a bit for each.
const QUESTIONS: [(Operator, Option<Kind>); 10] = [
    (Operator::Symbol(Relation::Equal), None),
    (Operator::Symbol(Relation::NotEqual), None),
    (Operator::Symbol(Relation::Less), None),
    (Operator::Symbol(Relation::LessEqual), None),
    (Operator::Symbol(Relation::Greater), None),
    (Operator::Symbol(Relation::GreaterEqual), None),
    (Operator::Letters(Relation::Equal), None),
    (Operator::Letters(Relation::NotEqual), None),
    (Operator::Symbol(Relation::Equal), Some(Kind::String)),
    (Operator::Symbol(Relation::NotEqual), Some(Kind::String)),
];

/// The bit of [`order`] that answers this comparison, if one does.
pub fn question(operator: Operator, hint: Option<Kind>) -> Option<u16> {
    let operator = match (operator, hint) {
        (Operator::Letters(relation), Some(Kind::String)) => Operator::Symbol(relation),
        _ => operator,
    };
    QUESTIONS.iter().position(|&known| known == (operator, hint)).map(|index| 1 << index)
}

/// The bit of [`order`] that is set if this comparison may have a [pitfall](comparison::Pitfall).
pub fn doubt(operator: Operator, hint: Option<Kind>) -> Option<u16> {
    hint.is_none().then_some(match operator {
        Operator::Symbol(Relation::Equal | Relation::NotEqual) => DOUBTFUL_EQUALITY,
        Operator::Symbol(_) => DOUBTFUL_ORDER,
        Operator::Letters(_) | Operator::Unknown => DOUBTFUL_LETTERS,
    })
}

const DOUBTFUL_EQUALITY: u16 = 1 << QUESTIONS.len();
const DOUBTFUL_ORDER: u16 = DOUBTFUL_EQUALITY << 1;
const DOUBTFUL_LETTERS: u16 = DOUBTFUL_EQUALITY << 2;

#[inline(always)]
fn answers(kind: Kind, order: Option<Option<Ordering>>, are_same: bool) -> u16 {
    let mut bits = 0;
    for (index, (operator, hint)) in QUESTIONS.into_iter().enumerate() {
        let order = if hint.is_some() { as_strings(are_same) } else { order };
        bits |= u16::from(operator.holds(hint.unwrap_or(kind), order)) << index;
    }
    bits
}

/// Strings have no order, so any will do for two that differ.
#[inline(always)]
fn as_strings(are_same: bool) -> Option<Option<Ordering>> {
    Some(Some(if are_same { Ordering::Equal } else { Ordering::Less }))
}

/// Like [`order`], for two texts that are known to be compared as strings. It compiles to a few instructions.
#[inline(always)]
pub fn order_of_strings(left: &str, right: &str) -> u16 {
    let are_same = left == right;
    answers(Kind::String, as_strings(are_same), are_same) | DOUBTFUL_ORDER
}

pub fn order(left: &str, right: &str) -> u16 {
    let kind = Kind::infer(left, right);
    if kind == Kind::String {
        return order_of_strings(left, right);
    }
    let order = comparison::order(left, right, kind);
    let differs_as_numbers = || comparison::order(left, right, Kind::Number).is_some_and(|other| Some(other) != order);
    let doubts = match kind {
        _ if order.is_none() || (kind == Kind::Version && differs_as_numbers()) => DOUBTFUL_EQUALITY | DOUBTFUL_ORDER,
        Kind::Truth => DOUBTFUL_ORDER,
        _ => 0,
    };
    answers(kind, order, left == right) | doubts | DOUBTFUL_LETTERS
}

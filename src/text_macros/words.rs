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
    pub fn of(text: &str) -> Self {
        // Both `$` and white space are among the lowest bytes, which few words have.
        let low = text.bytes().position(|byte| byte <= b'$').map_or("", |first| &text[first..]);
        match text {
            _ if !low.is_empty() && low.contains('$') => Self::Any,
            "" | "EVAL" => Self::Inert,
            _ if low.bytes().any(|byte| byte.is_ascii_whitespace()) => Self::Inert,
            _ => Self::Word,
        }
    }
}

/// Whether it is a word, and two such are compared as strings.
pub fn is_ordinary(text: &str) -> bool {
    Shape::of(text) == Shape::Word && Kind::infer(text, text) == Kind::String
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

pub fn order(left: &str, right: &str) -> u16 {
    // Strings have no order, so any will do for two that differ.
    let as_strings = Some(Some(if left == right { Ordering::Equal } else { Ordering::Less }));
    let answers = |kind: Kind, order| {
        let mut bits = 0;
        for (index, (operator, hint)) in QUESTIONS.into_iter().enumerate() {
            bits |= u16::from(operator.holds(hint.unwrap_or(kind), if hint.is_some() { as_strings } else { order }))
                << index;
        }
        bits
    };
    let kind = Kind::infer(left, right);
    // The usual case is written apart, so that it compiles to a few instructions.
    if kind == Kind::String {
        return answers(Kind::String, as_strings) | DOUBTFUL_ORDER;
    }
    let order = comparison::order(left, right, kind);
    let differs_as_numbers = || comparison::order(left, right, Kind::Number).is_some_and(|other| Some(other) != order);
    let doubts = match kind {
        _ if order.is_none() || (kind == Kind::Version && differs_as_numbers()) => DOUBTFUL_EQUALITY | DOUBTFUL_ORDER,
        Kind::Truth => DOUBTFUL_ORDER,
        _ => 0,
    };
    answers(kind, order) | doubts | DOUBTFUL_LETTERS
}

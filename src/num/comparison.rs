//! Comparing two words as truth values, numbers, versions or strings.

use std::cmp::Ordering;

use super::float_text::parse_c;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Relation {
    /// `None` is the order of a NaN.
    #[inline(always)]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::NotEqual => order.is_none_or(Ordering::is_ne),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::LessEqual => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::GreaterEqual => order.is_some_and(Ordering::is_ge),
        }
    }
}

/// How the word between the operands is spelt, which decides the types that know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Symbol(Relation),
    /// `EQ` or `NE`, in either case.
    Letters(Relation),
    Unknown,
}

impl Operator {
    pub fn parse(word: &str) -> Self {
        match word {
            "==" => Self::Symbol(Relation::Equal),
            "!=" => Self::Symbol(Relation::NotEqual),
            "<" => Self::Symbol(Relation::Less),
            "<=" => Self::Symbol(Relation::LessEqual),
            ">" => Self::Symbol(Relation::Greater),
            ">=" => Self::Symbol(Relation::GreaterEqual),
            "EQ" | "eq" => Self::Letters(Relation::Equal),
            "NE" | "ne" => Self::Letters(Relation::NotEqual),
            _ => Self::Unknown,
        }
    }

    /// An operator that the kind lacks, or an operand that it cannot read, gives false.
    #[inline]
    pub fn holds(self, kind: Kind, order: Option<Option<Ordering>>) -> bool {
        self.relation_for(kind).zip(order).is_some_and(|(relation, order)| relation.holds(order))
    }

    /// What the operator means for `kind`, if that has it.
    pub fn relation_for(self, kind: Kind) -> Option<Relation> {
        match (self, kind) {
            (Self::Symbol(relation @ (Relation::Equal | Relation::NotEqual)), _)
            | (Self::Symbol(relation), Kind::Number | Kind::Version)
            | (Self::Letters(relation), Kind::String) => Some(relation),
            _ => None,
        }
    }
}

/// What the operands are compared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Truth,
    Number,
    Version,
    String,
}

impl Kind {
    /// The kind that two operands suggest when there is no hint.
    #[inline]
    pub fn infer(left: &str, right: &str) -> Self {
        if truth_word(left).is_some() || truth_word(right).is_some() {
            Self::Truth
        } else if is_digits(left) && is_digits(right) {
            Self::Number
        } else if looks_like_version(left) || looks_like_version(right) {
            Self::Version
        } else {
            Self::String
        }
    }
}

/// Why a comparison may not have the answer that was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pitfall {
    NoOperator(Kind),
    Unreadable(Kind),
    /// Two decimals with no hint are taken for versions, and numbers would give the other answer.
    Decimals,
}

pub fn compare(left: &str, operator: Operator, right: &str, hint: Option<Kind>) -> bool {
    let kind = hint.unwrap_or_else(|| Kind::infer(left, right));
    operator.holds(kind, order(left, right, kind))
}

/// Like [`compare`], with any reason to doubt the answer.
pub fn judge(left: &str, operator: Operator, right: &str, hint: Option<Kind>) -> (bool, Option<Pitfall>) {
    let kind = hint.unwrap_or_else(|| Kind::infer(left, right));
    let Some(relation) = operator.relation_for(kind) else { return (false, Some(Pitfall::NoOperator(kind))) };
    let Some(holds) = order(left, right, kind).map(|order| relation.holds(order)) else {
        return (false, Some(Pitfall::Unreadable(kind)));
    };
    let as_numbers = (hint.is_none() && kind == Kind::Version).then(|| order(left, right, Kind::Number)).flatten();
    (holds, as_numbers.filter(|&order| relation.holds(order) != holds).map(|_| Pitfall::Decimals))
}

/// `None` if the kind cannot read an operand.
pub fn order(left: &str, right: &str, kind: Kind) -> Option<Option<Ordering>> {
    match kind {
        Kind::Truth => truth(left).zip(truth(right)).map(|(a, b)| a.partial_cmp(&b)),
        Kind::Number => parse_c(left).zip(parse_c(right)).map(|(a, b)| a.partial_cmp(&b)),
        Kind::Version => Some(Some(compare_versions(left, right))),
        Kind::String => Some(left.partial_cmp(right)),
    }
}

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

#[inline(always)]
fn looks_like_version(word: &str) -> bool {
    // The first test spares most words the rest.
    word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && has_version_groups(word)
}

fn has_version_groups(word: &str) -> bool {
    groups(word).all(|group| (1..=9).contains(&group.len())) && (2..=4).contains(&groups(word).count())
}

/// As bytes, since splitting a `str` costs a call for each group.
fn groups(word: &str) -> impl Iterator<Item = &[u8]> {
    word.as_bytes().split(|&byte| byte == b'.')
}

/// Its parts, and then zeros without end.
fn version(word: &str) -> impl Iterator<Item = i32> {
    let add = |so_far: i32, &byte: &u8| so_far.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)? as i32);
    groups(word).map(move |group| group.iter().try_fold(0, add).unwrap_or(0)).chain(std::iter::repeat(0))
}

fn compare_versions(left: &str, right: &str) -> Ordering {
    let parts = groups(left).count().max(groups(right).count());
    version(left).take(parts).cmp(version(right).take(parts))
}

/// A number that is in the order of the versions, for digits in up to four small parts.
pub fn short_version(word: &str) -> Option<f64> {
    /// Four such parts fit the digits of a float.
    const BASE: i32 = 1 << 13;
    let is_part = |group: &[u8]| !group.is_empty() && group.iter().all(u8::is_ascii_digit);
    let is_short = groups(word).count() <= 4 && groups(word).all(is_part);
    let add = |so_far: f64, part: i32| (is_short && part < BASE).then(|| so_far * f64::from(BASE) + f64::from(part));
    version(word).take(4).try_fold(0.0, add)
}

fn truth_word(word: &str) -> Option<bool> {
    meaning(word, &[("true", true), ("false", false), ("!true", false), ("!false", true)])
}

pub fn truth(word: &str) -> Option<bool> {
    let others = [("1", true), ("yes", true), ("on", true), ("0", false), ("no", false), ("off", false)];
    truth_word(word).or_else(|| meaning(word, &others))
}

fn meaning(word: &str, spellings: &[(&str, bool)]) -> Option<bool> {
    spellings.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|&(_, value)| value)
}

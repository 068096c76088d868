//! Conditions: EVAL, and the plain logic of TRUE and FALSE. This serves a script's text and expanded text alike.

use crate::num::comparison::{self, Kind, Operator};
use crate::source::{Nesting, Problem, Span, quote};
use crate::text_macros::words::{EVAL, HINT_MARKS};

#[derive(Clone, Copy, Debug)]
pub enum Term<'a> {
    Literal(bool),
    Comparison(Comparison<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    pub left: &'a str,
    /// Without a hint that is joined to it.
    pub operator: &'a str,
    pub right: &'a str,
    pub hint: Option<Kind>,
}

impl Comparison<'_> {
    pub fn holds(&self) -> bool {
        comparison::compare(self.left, Operator::parse(self.operator), self.right, self.hint)
    }
}

pub struct Eval<'a> {
    /// It holds if all the terms of any one of these do.
    pub alternatives: Vec<Vec<Term<'a>>>,
    /// The first of the words at the end that count for nothing.
    pub ignored: Option<&'a str>,
}

/// Decides a condition that has been expanded. The problem's span means nothing.
pub fn holds(condition: &str) -> Result<bool, Problem> {
    let Some(terms) = condition.strip_prefix(EVAL) else { return logic(condition) };
    let is_true = |term: &Term<'_>| match term {
        Term::Literal(truth) => *truth,
        Term::Comparison(comparison) => comparison.holds(),
    };
    Ok(parse(terms)?.alternatives.iter().any(|terms| terms.iter().all(is_true)))
}

fn malformed(message: String, help: &str) -> Problem {
    Problem::new(Span::default(), message).help(help)
}

/// Parses what follows `EVAL `.
pub fn parse(text: &str) -> Result<Eval<'_>, Problem> {
    let all_words: Vec<&str> = text.split_ascii_whitespace().collect();
    let mut words = all_words.strip_prefix(&["EVAL"]).unwrap_or(&all_words);
    let (mut alternatives, mut terms) = (Vec::new(), Vec::new());
    loop {
        terms.push(term(&mut words)?);
        let joint = words.split_off_first().copied();
        if joint != Some("&&") {
            alternatives.push(std::mem::take(&mut terms));
        }
        if !matches!(joint, Some("&&" | "||")) {
            return Ok(Eval { alternatives, ignored: joint });
        }
    }
}

fn term<'a>(words: &mut &[&'a str]) -> Result<Term<'a>, Problem> {
    const HELP: &str = "a term is TRUE, FALSE, or three words with spaces between them, as in `$a < 10`";
    match **words {
        [word] | [word, "&&" | "||", ..] => {
            *words = &words[1..];
            match word {
                "TRUE" | "!FALSE" => Ok(Term::Literal(true)),
                "FALSE" | "!TRUE" => Ok(Term::Literal(false)),
                _ => Err(malformed(format!("{} alone is not a term of an EVAL", quote(word)), HELP)),
            }
        }
        [left, operator, right, ref rest @ ..] => {
            let (operator, joined) = operator.split_once(HINT_MARKS).unwrap_or((operator, ""));
            let unknown =
                || malformed(format!("{} is not a type", quote(joined)), "the types are STR, NUM, VER and BOOL");
            let (hint, length) = match *rest {
                _ if !joined.is_empty() => (Some(kind(joined).ok_or_else(unknown)?), 0),
                [":" | "|", name, ..] => (kind(name), 2),
                [word, ..] => (word.strip_prefix(HINT_MARKS).and_then(kind), 1),
                [] => (None, 0),
            };
            *words = if hint.is_some() { &rest[length..] } else { rest };
            Ok(Term::Comparison(Comparison { left, operator, right, hint }))
        }
        [_, last] => Err(malformed(format!("the EVAL ends after {}, in the middle of a term", quote(last)), HELP)),
        [] => Err(malformed("the EVAL ends where a term should be".to_owned(), HELP)),
    }
}

fn kind(name: &str) -> Option<Kind> {
    [("STR", Kind::String), ("NUM", Kind::Number), ("VER", Kind::Version), ("BOOL", Kind::Truth)]
        .into_iter()
        .find(|(known, _)| *known == name)
        .map(|(_, kind)| kind)
}

/// The part of a condition inside one pair of parentheses, so far.
#[derive(Clone, Copy)]
struct Group {
    any_earlier: bool,
    all_current: bool,
    negates_next: bool,
}

impl Group {
    const EMPTY: Self = Self { any_earlier: false, all_current: true, negates_next: false };

    fn add(&mut self, truth: bool) {
        self.all_current &= truth != std::mem::take(&mut self.negates_next);
    }

    fn holds(self) -> bool {
        self.any_earlier || self.all_current
    }
}

fn logic(condition: &str) -> Result<bool, Problem> {
    let wrong = || {
        malformed(
            format!("{} is not a condition", quote(condition)),
            "a condition is TRUE, FALSE, `!`, `&&`, `||` and parentheses; to compare, start with EVAL",
        )
    };
    let (mut group, mut outer) = (Group::EMPTY, Vec::new());
    let mut expects_operand = true;
    let mut rest = condition.trim_start_matches([' ', '\t']);
    while !rest.is_empty() {
        let allowed: &[&str] = if expects_operand { &["TRUE", "FALSE", "!", "("] } else { &["&&", "||", ")"] };
        let token = *allowed.iter().find(|token| rest.starts_with(**token)).ok_or_else(wrong)?;
        match token {
            "TRUE" | "FALSE" => group.add(token == "TRUE"),
            "!" => group.negates_next ^= true,
            "||" => group = Group { any_earlier: group.holds(), ..Group::EMPTY },
            "(" => {
                Nesting::at(outer.len()).enter(Span::default())?;
                outer.push(std::mem::replace(&mut group, Group::EMPTY));
            }
            ")" => {
                let inner = std::mem::replace(&mut group, outer.pop().ok_or_else(wrong)?);
                group.add(inner.holds());
            }
            _ => {}
        }
        expects_operand = !matches!(token, "TRUE" | "FALSE" | ")");
        rest = rest[token.len()..].trim_start_matches([' ', '\t']);
    }
    if expects_operand || !outer.is_empty() { Err(wrong()) } else { Ok(group.holds()) }
}

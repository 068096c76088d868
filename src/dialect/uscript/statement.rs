//! Recognising a statement. The first form that fits all of it decides, and no word is reserved.

use super::macros::{is_name, sole};
use super::refused::{self, Refused};
use super::words::{BLANKS, after, duration, is_bound, is_positive, sized_array, split_word};
use crate::source::name_length;

/// What is assigned to a variable.
#[derive(Clone, Copy, Debug)]
pub enum Assignment<'a> {
    Plain(&'a str),
    Math(&'a str),
    Format { items: &'a str, pattern: &'a str },
}

#[derive(Clone, Copy, Debug)]
pub enum Repetition<'a> {
    /// Digits, one macro, or an array's size.
    Count(&'a str),
    /// The begin, the end and the step.
    Range([&'a str; 3]),
    Until(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub enum Statement<'a> {
    Array { name: &'a str, list: &'a str },
    Assign { target: &'a str, value: Assignment<'a> },
    Repeat { index: Option<&'a str>, label: &'a str, repetition: Repetition<'a> },
    EndRepeat(&'a str),
    Break(&'a str),
    Continue(&'a str),
    Goto { condition: Option<&'a str>, label: &'a str },
    Label(&'a str),
    Print(&'a str),
    Delay { seconds: f64 },
    Refused(Refused<'a>),
}

/// The name and the text of a constant's declaration.
pub fn constant(text: &str) -> Option<(&str, &str)> {
    declaration(text, ":=")
}

pub fn recognise(text: &str) -> Option<Statement<'_>> {
    let array = declaration(text, "[=")
        .map(|(name, list)| refused::array(list).map_or(Statement::Array { name, list }, Statement::Refused));
    array.or_else(|| assignment(text)).or_else(|| repeat(None, text)).or_else(|| goto(text)).or_else(|| simple(text))
}

/// A name, `sign`, and all that follows.
fn name_and<'a>(text: &'a str, sign: &str) -> Option<(&'a str, &'a str)> {
    let (name, rest) = text.split_at(name_length(text));
    Some((name, rest.trim_start_matches(BLANKS).strip_prefix(sign)?)).filter(|_| !name.is_empty())
}

fn declaration<'a>(text: &'a str, sign: &str) -> Option<(&'a str, &'a str)> {
    name_and(text, sign)
        .map(|(name, rest)| (name, rest.trim_start_matches(BLANKS)))
        .filter(|(_, rest)| !rest.is_empty())
}

fn assignment(text: &str) -> Option<Statement<'_>> {
    let (target, rest) = name_and(text, "?=")?;
    let body = rest.trim_start_matches(BLANKS);
    if let Some(statement) = refused::plugin_call(body).map(Statement::Refused).or_else(|| repeat(Some(target), body)) {
        return Some(statement);
    }
    let format = after("FORMAT", body)
        .and_then(|rest| rest.split_once('|'))
        .map(|(items, pattern)| (items.trim_ascii(), pattern.trim_ascii()));
    let value = match (format, after("MATH", body)) {
        (Some((items, pattern)), _) if !items.is_empty() && !pattern.is_empty() => {
            Assignment::Format { items, pattern }
        }
        (_, Some(expression)) => Assignment::Math(expression),
        _ if let Some(refused) = refused::assignment(body) => return Some(Statement::Refused(refused)),
        _ if rest.is_empty() || rest.starts_with(BLANKS) => Assignment::Plain(body),
        _ => return None,
    };
    Some(Statement::Assign { target, value })
}

fn repeat<'a>(index: Option<&'a str>, text: &'a str) -> Option<Statement<'a>> {
    let (label, rest) = split_word(after("REPEAT", text)?);
    let repetition = if is_positive(rest) || sole(rest).or(sized_array(rest)).is_some() {
        Repetition::Count(rest)
    } else if let Some(condition) = after("UNTIL", rest) {
        Repetition::Until(condition)
    } else {
        let mut words = rest.splitn(3, ',').map(|word| word.trim_matches(BLANKS));
        let bounds = [words.next()?, words.next()?, words.next().unwrap_or("1")];
        bounds.into_iter().all(is_bound).then_some(Repetition::Range(bounds))?
    };
    is_name(label).then_some(Statement::Repeat { index, label, repetition })
}

fn goto(text: &str) -> Option<Statement<'_>> {
    let (before, label) = text.rsplit_once(BLANKS).filter(|(_, label)| is_name(label))?;
    let condition = match before.trim_end_matches(BLANKS).strip_suffix("GOTO")? {
        "" => None,
        start if start.ends_with(BLANKS) => Some(after("IF", start.trim_end_matches(BLANKS))?),
        _ => return None,
    };
    Some(Statement::Goto { condition, label })
}

fn simple(text: &str) -> Option<Statement<'_>> {
    let (word, rest) = split_word(text);
    let label = Some(rest).filter(|rest| is_name(rest));
    match word {
        "LABEL" => label.map(Statement::Label),
        "END_REPEAT" => label.map(Statement::EndRepeat),
        "BREAK" => label.map(Statement::Break),
        "CONTINUE" => label.map(Statement::Continue),
        "PRINT" => Some(Statement::Print(text.get(word.len() + 1..).unwrap_or(rest))),
        "DELAY" => {
            let (amount, unit) = split_word(rest);
            duration(amount, unit).map(|seconds| Statement::Delay { seconds })
        }
        _ => refused::statement(text).map(Statement::Refused),
    }
}

/// The forms that a statement which starts with `word` may have been meant to have.
pub fn forms(word: &str) -> Option<&'static str> {
    const FORMS: &[(&str, &str)] = &[
        (
            "REPEAT",
            "write `REPEAT label count`, with a count from 1 or a `$NAME`; `REPEAT label begin, end, step`; or `REPEAT label UNTIL condition`",
        ),
        ("END_REPEAT", "write `END_REPEAT label`"),
        ("BREAK", "write `BREAK label`"),
        ("CONTINUE", "write `CONTINUE label`"),
        ("IF", "write `IF condition GOTO label`"),
        ("GOTO", "write `GOTO label`"),
        ("LABEL", "write `LABEL label`"),
        ("PRINT", "write `PRINT`, a space, and the text"),
        ("DELAY", "write `DELAY n unit`, with a whole number from 1 and `us`, `ms` or `sec`"),
        ("MATH", "write `name ?= MATH expression`"),
        ("FORMAT", "write `name ?= FORMAT items | pattern`"),
        ("EVAL", "write `name ?= EVAL left operator right`"),
    ];
    FORMS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)).map(|&(_, forms)| forms)
}

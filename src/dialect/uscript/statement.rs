//! Recognising a statement. The first form that fits all of it decides, and no word is reserved.

use super::macros::{is_name, sole};
use crate::num::comparison::is_digits;
use crate::source::name_length;

const BLANKS: [char; 2] = [' ', '\t'];

/// What is assigned to a variable.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    Plain(&'a str),
    Math { expression: &'a str, as_hexadecimal: bool },
    Format { items: &'a str, pattern: &'a str },
}

#[derive(Clone, Copy, Debug)]
pub enum Rounds<'a> {
    /// Digits, or one macro.
    Count(&'a str),
    Until(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub enum Statement<'a> {
    Array {
        name: &'a str,
        list: &'a str,
    },
    Assign {
        target: &'a str,
        source: Source<'a>,
    },
    Repeat {
        index: Option<&'a str>,
        label: &'a str,
        rounds: Rounds<'a>,
    },
    EndRepeat(&'a str),
    Break(&'a str),
    Continue(&'a str),
    Goto {
        condition: Option<&'a str>,
        label: &'a str,
    },
    Label(&'a str),
    Print(&'a str),
    Delay {
        seconds: f64,
    },
    /// With the word that needs a plugin or a debugger.
    Unsupported(&'a str),
}

/// The name and the text of a constant's declaration.
pub fn constant(text: &str) -> Option<(&str, &str)> {
    declaration(text, ":=")
}

pub fn recognise(text: &str) -> Option<Statement<'_>> {
    let array = declaration(text, "[=").map(|(name, list)| Statement::Array { name, list });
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

/// The first word, and the rest without the blanks before it.
pub fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(BLANKS).unwrap_or(text.len()));
    (word, rest.trim_start_matches(BLANKS))
}

/// What follows `keyword` and blanks, if anything does.
fn after<'a>(keyword: &str, text: &'a str) -> Option<&'a str> {
    let (word, rest) = split_word(text);
    (word == keyword && !rest.is_empty()).then_some(rest)
}

fn assignment(text: &str) -> Option<Statement<'_>> {
    let (target, rest) = name_and(text, "?=")?;
    let body = rest.trim_start_matches(BLANKS);
    if let Some(statement) = plugin_call(body).or_else(|| repeat(Some(target), body)) {
        return Some(statement);
    }
    let format = after("FORMAT", body)
        .and_then(|rest| rest.split_once('|'))
        .map(|(items, pattern)| (items.trim_ascii(), pattern.trim_ascii()));
    let source = match (format, after("MATH", body)) {
        (Some((items, pattern)), _) if !items.is_empty() && !pattern.is_empty() => Source::Format { items, pattern },
        (_, Some(expression)) => {
            let (expression, as_hexadecimal) = without_hex(expression);
            Source::Math { expression, as_hexadecimal }
        }
        _ if rest.is_empty() || rest.starts_with(BLANKS) => Source::Plain(body),
        _ => return None,
    };
    Some(Statement::Assign { target, source })
}

/// A MATH expression, and whether `| HEX` has been cut from its end.
pub fn without_hex(expression: &str) -> (&str, bool) {
    expression.strip_suffix("| HEX").map_or((expression, false), |rest| (rest.trim_end_matches(BLANKS), true))
}

fn plugin_call(text: &str) -> Option<Statement<'_>> {
    let capitals = |text: &str| {
        let length =
            text.bytes().take_while(|&byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_').count();
        text.starts_with(|first: char| first.is_ascii_uppercase()).then_some(length)
    };
    let plugin = capitals(text)?;
    let command = capitals(text[plugin..].strip_prefix('.')?)?;
    Some(Statement::Unsupported(&text[..plugin + 1 + command]))
}

fn is_positive(digits: &str) -> bool {
    is_digits(digits) && !digits.starts_with('0')
}

fn repeat<'a>(index: Option<&'a str>, text: &'a str) -> Option<Statement<'a>> {
    let (label, rest) = split_word(after("REPEAT", text)?);
    let rounds = if is_positive(rest) || sole(rest).is_some() {
        Rounds::Count(rest)
    } else {
        Rounds::Until(after("UNTIL", rest)?)
    };
    is_name(label).then_some(Statement::Repeat { index, label, rounds })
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
            let per_second = [("us", 1e6), ("ms", 1e3), ("sec", 1.0)].into_iter().find(|(known, _)| *known == unit)?.1;
            let amount: u64 = amount.parse().ok().filter(|_| is_positive(amount))?;
            Some(Statement::Delay { seconds: amount as f64 / per_second })
        }
        "LOAD_PLUGIN" | "BREAKPOINT" => Some(Statement::Unsupported(word)),
        _ => plugin_call(text),
    }
}

/// The forms that a statement which starts with `word` may have been meant to have.
pub fn forms(word: &str) -> Option<&'static str> {
    const FORMS: &[(&str, &str)] = &[
        ("REPEAT", "write `REPEAT label count`, with a count from 1 or a `$NAME`, or `REPEAT label UNTIL condition`"),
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

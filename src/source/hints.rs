//! Advice for the slips of typing and pasting that are the same in every language.

use super::excerpt::is_invisible;

pub const NO_DIGIT_SEPARATORS: &str = "a number has nothing between its digits: write `1000`";
pub const KEYBOARD_MINUS: &str = "this is a typeset dash; write the keyboard's `-`";

/// For an error at `offset` in `text`.
pub fn typing_hint(text: &str, offset: usize) -> Option<&'static str> {
    let (before, rest) = text.split_at_checked(offset)?;
    let is_digit = |character: char| character.is_ascii_digit();
    match rest.chars().next()? {
        dash if is_typeset_dash(dash) => Some(KEYBOARD_MINUS),
        '×' | '·' | '⋅' | '∗' => Some("multiply with `*`"),
        '÷' | '⁄' | '∕' => Some("divide with `/`"),
        '`' => Some("backticks are Markdown's way to quote code; leave them out"),
        '_' if before.ends_with(is_digit) && rest[1..].starts_with(is_digit) => Some(NO_DIGIT_SEPARATORS),
        _ if before.strip_suffix(' ').is_some_and(|number| number.ends_with(is_digit)) && starts_digit_group(rest) => {
            Some(NO_DIGIT_SEPARATORS)
        }
        '\t' | '\n' => None,
        hidden if is_invisible(hidden) => Some("an editor may not show this character; delete it"),
        _ => None,
    }
}

/// For a name with no value in uScript's MATH, which may have been meant as the form of the result.
pub fn hexadecimal_hint(name: &str) -> Option<&'static str> {
    let (start, rest) = name.split_at_checked("HEX".len())?;
    (start.eq_ignore_ascii_case("HEX") && !rest.starts_with(char::is_alphabetic))
        .then_some("for hexadecimal, end the statement in `| HEX`, with one space, or in a form such as `| HEX_16_BE`")
}

pub fn is_typeset_dash(character: char) -> bool {
    matches!(character, '−' | '\u{2010}'..='\u{2015}' | '﹣' | '－')
}

/// Whether `text` starts with three digits and no more.
pub fn starts_digit_group(text: &str) -> bool {
    text.bytes().take(4).take_while(u8::is_ascii_digit).count() == 3
}

/// Whether `text` starts as a comment does in some well-known language.
pub fn starts_comment(text: &str) -> bool {
    [";", "#", "//", "/*"].iter().any(|mark| text.starts_with(mark))
}

/// Whether the line opens or closes a block of code in Markdown.
pub fn is_fence(line: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence))
}

/// What a comparison asks, for the languages that have none and answer with an idiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Question {
    /// The comparison that `text` starts with, as other languages spell it.
    pub fn starting(text: &str) -> Option<Self> {
        const SPELLINGS: &[(&[&str], Question)] = &[
            (&["!=", "<>", "≠"], Question::NotEqual),
            (&["<=", "=<", "≤"], Question::AtMost),
            (&[">=", "≥"], Question::AtLeast),
            (&["="], Question::Equal),
            (&["<"], Question::Less),
            (&[">"], Question::Greater),
        ];
        let row = SPELLINGS.iter().find(|(spellings, _)| spellings.iter().any(|spelling| text.starts_with(spelling)));
        row.map(|&(_, question)| question)
    }
}

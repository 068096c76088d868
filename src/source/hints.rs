//! Advice for the slips of typing and pasting that are the same in every language.

pub const NO_DIGIT_SEPARATORS: &str = "a number has nothing between its digits: write `1000`";

/// For an error at `offset` in `text`.
pub fn typing_hint(text: &str, offset: usize) -> Option<&'static str> {
    let (before, rest) = text.split_at_checked(offset)?;
    let is_digit = |character: char| character.is_ascii_digit();
    match rest.chars().next()? {
        '−' | '–' | '—' => Some("this is a typeset dash; write the keyboard's `-`"),
        '×' | '·' | '⋅' => Some("multiply with `*`"),
        '÷' => Some("divide with `/`"),
        '_' if before.ends_with(is_digit) && rest[1..].starts_with(is_digit) => Some(NO_DIGIT_SEPARATORS),
        _ => None,
    }
}

//! Showing a piece of a user's file safely and briefly.

use unicode_width::UnicodeWidthStr;

/// Characters of a long line that are shown on each side of the place.
const CONTEXT: usize = 60;
/// Characters of a word that a message quotes.
const QUOTED: usize = 40;

/// Whether a terminal would obey it or hide it.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Spells out the invisible characters, and turns tabs into spaces.
pub fn escape(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => shown.push_str("    "),
            _ if is_invisible(character) => shown.extend(character.escape_unicode()),
            _ => shown.push(character),
        }
    }
    shown
}

/// Puts `text` in backticks for a message, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED) {
        Some((cut, _)) => format!("`{}…`", escape(&text[..cut])),
        None => format!("`{}`", escape(text)),
    }
}

/// The part of a line around a place, ready to print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub text: String,
    /// Terminal cells before the mark.
    pub indent: usize,
    /// Terminal cells under the mark.
    pub width: usize,
}

impl Excerpt {
    /// Marks `length` characters of `line` from `column`, which counts from 1.
    pub fn new(line: &str, column: usize, length: usize) -> Self {
        let skipped = column.saturating_sub(1 + CONTEXT);
        let mut characters = line.chars().skip(skipped);
        let mut take = |count: usize| escape(&characters.by_ref().take(count).collect::<String>());
        let before = format!("{}{}", if skipped > 0 { "…" } else { "" }, take(column.saturating_sub(1 + skipped)));
        let marked = take(length.clamp(1, CONTEXT));
        let after = take(CONTEXT);
        let rest = if characters.next().is_some() { "…" } else { "" };
        Self { indent: before.width(), width: marked.width().max(1), text: format!("{before}{marked}{after}{rest}") }
    }
}

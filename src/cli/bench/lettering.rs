//! Fitting text into a plot. The viewer chooses the font, so widths are those of the widest common one, DejaVu Sans, or more.

use unicode_width::UnicodeWidthChar;

use crate::cli::terminal::printable;

/// In ems.
fn advance(character: char) -> f64 {
    match character {
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | ' ' | '.' | ',' | ':' | ';' | '\'' | '/' | '-' | '(' | ')' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' => 0.64,
        _ if character.is_ascii() => 0.84,
        _ if character.width() == Some(2) => 1.3,
        _ => 1.1,
    }
}

pub fn width(text: &str, font_size: f64) -> f64 {
    font_size * text.chars().map(advance).sum::<f64>()
}

/// The length in bytes of as many of the characters as fit, and at least of one.
fn fitting(characters: impl Iterator<Item = char>, font_size: f64, room: f64) -> usize {
    let mut used = 0.0;
    let fits = |&(index, character): &(usize, char)| {
        used += font_size * advance(character);
        used <= room || index == 0
    };
    characters.enumerate().take_while(fits).map(|(_, character)| character.len_utf8()).sum()
}

/// The text, without its middle if it is wider than `room`.
pub fn shorten(text: &str, font_size: f64, room: f64) -> String {
    let text = printable(text, usize::MAX);
    let half = (room - width("…", font_size)) / 2.0;
    let [start, end] = [fitting(text.chars(), font_size, half), fitting(text.chars().rev(), font_size, half)];
    if width(&text, font_size) <= room || start + end >= text.len() {
        return text;
    }
    format!("{}…{}", &text[..start], &text[text.len() - end..])
}

/// The text in lines that fit, broken at a space where there is one. The last that is allowed is shortened.
pub fn wrap(text: &str, font_size: f64, room: f64, max_lines: usize) -> Vec<String> {
    let text = printable(text, usize::MAX);
    let (mut lines, mut rest) = (Vec::new(), text.as_str());
    while lines.len() + 1 < max_lines && width(rest, font_size) > room {
        let most = fitting(rest.chars(), font_size, room);
        let (line, next) = rest.split_at(rest[..most].rfind(' ').filter(|&space| space > most / 2).unwrap_or(most));
        lines.push(line.to_owned());
        rest = next.trim_start();
    }
    lines.push(shorten(rest, font_size, room));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_fits_and_nothing_is_lost_before_the_last() {
        for text in ["word ".repeat(60), "W".repeat(200), "字".repeat(150), "a,\u{1b}".repeat(50)] {
            let lines = wrap(&text, 10.0, 300.0, 99);
            assert!(lines.iter().all(|line| width(line, 10.0) <= 300.0), "{lines:?}");
            assert_eq!(lines.concat().replace(' ', ""), printable(&text, usize::MAX).replace(' ', ""));
            let lines = wrap(&text, 10.0, 300.0, 2);
            assert!(lines.len() == 2 && lines[1].contains('…') && width(&lines[1], 10.0) <= 300.0, "{lines:?}");
        }
    }
}

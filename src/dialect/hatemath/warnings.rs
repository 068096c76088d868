//! What looks like a command, and is ignored like any other character.

use super::lexer;
use crate::source::{KEYBOARD_MINUS, Problem, Report, Source, Span, is_typeset_dash, quote};

/// Warns of each run of typeset dashes that stands among commands. One in a sentence is only part of a comment.
pub fn check(source: &Source, report: &mut Report) {
    let is_command = |character: char| lexer::tokens(character.encode_utf8(&mut [0; 4])).next().is_some();
    for line in source.lines() {
        let (text, mut end) = (source.slice(line), 0);
        while let Some(distance) = text[end..].find(is_typeset_dash) {
            let (before, rest) = text.split_at(end + distance);
            let after = rest.trim_start_matches(is_typeset_dash);
            end = text.len() - after.len();
            let dashes = &text[before.len()..end];
            let neighbours = [before.trim_end().chars().next_back(), after.trim_start().chars().next()];
            let has_no_words = neighbours.into_iter().flatten().all(|it| is_command(it) || is_typeset_dash(it));
            // Dashes with a line to themselves are a rule, unless they are true minus signs.
            let stands_for_steps = dashes.starts_with('−') || neighbours.into_iter().flatten().any(is_command);
            if before.ends_with(is_command) || after.starts_with(is_command) || (has_no_words && stands_for_steps) {
                let span = Span::new(line.start.offset() + before.len(), line.start.offset() + end);
                let message = format!("{} is no command, so it subtracts nothing", quote(dashes));
                report.warn(Problem::new(span, message).help(KEYBOARD_MINUS));
            }
        }
    }
}

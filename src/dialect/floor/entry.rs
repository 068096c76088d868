//! The function that a run calls, and what to say when it is not there.

use super::scope::Scope;
use super::{definitions, lexer};
use crate::source::{Problem, Source, Span, nearest, quote};

pub const USUAL: &str = "f";
/// A message lists no more functions than this.
const MAX_LISTED: usize = 10;

/// `chosen` is the name that the host has asked for, if it has.
pub fn missing(source: &Source, scope: &Scope<'_>, chosen: Option<&str>) -> Problem {
    let name = chosen.unwrap_or(USUAL);
    let message = format!("there is no function {}", quote(name));
    if let Some(hash) = source.lines().find_map(|line| comment_that_defines(source, line, name)) {
        let help = format!("this `#` makes the rest of its line a comment, {} included; start a new line", quote(name));
        return Problem::new(hash, message).help(help);
    }
    let mut defined = scope.function_names();
    defined.retain(|&name| name != "floor");
    match (chosen, nearest(name, defined.iter().copied())) {
        (None, _) => {
            let other = if defined.is_empty() { "" } else { "; --call names another" };
            Problem::new(Span::default(), message)
                .help(format!("a run calls `f` with its arguments, as in `f: x -> 2x`{other}"))
        }
        // Any one letter is as near as any other.
        (Some(_), Some(known)) if name.len() > 1 || name.eq_ignore_ascii_case(known) => {
            Problem::usage(message).help(format!("did you mean {}?", quote(known)))
        }
        (Some(_), _) if defined.is_empty() => Problem::usage(message).help("the program defines none"),
        (Some(_), _) => {
            let listed: Vec<String> = defined.iter().take(MAX_LISTED).map(|name| quote(name)).collect();
            let rest = if defined.len() > MAX_LISTED { ", and more" } else { "" };
            Problem::usage(message).help(format!("the program defines {}{rest}", listed.join(", ")))
        }
    }
}

/// The `#` of the line's comment, if that has swallowed a definition of `name`.
fn comment_that_defines(source: &Source, line: Span, name: &str) -> Option<Span> {
    let start = line.start.offset() + source.slice(line).find('#')?;
    let tokens = lexer::tokens(source, Span::new(start + 1, line.end.offset()));
    let defines = definitions::split(&tokens)
        .any(|found| found.body.is_ok() && found.name.is_some_and(|span| source.slice(span) == name));
    defines.then(|| Span::new(start, start + 1))
}

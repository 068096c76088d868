//! What other languages spell so, and Grammer reads otherwise.

use std::num::IntErrorKind;

use crate::dialect::grammer::advice;
use crate::dialect::grammer::syntax::{Node, Terminal};
use crate::source::{Problem, Source, Span, quote};

type Terminals<'t> = &'t [(Terminal, Span)];

/// The first pair of operators on a line that is one operator elsewhere.
pub fn foreign_operator(source: &Source, terminals: Terminals<'_>) -> Option<Problem> {
    terminals.windows(2).find_map(|pair| {
        let [(Terminal::Infix(_), first), (Terminal::Infix(_), second)] = *pair else { return None };
        let span = first.to(second);
        let help = match source.slice(span).trim_end_matches('.') {
            "==" => "test for equality with one `=`",
            "<>" | "><" | "!==" => "write `≠` or `!=`",
            "=<" => "write `≤` or `<=`",
            "=>" => "write `≥` or `>=`; to store, write `→` or `->`",
            "<<" | ">>" => "shift by multiplying or dividing, as in `A*2^(N` and `A/2^(N`",
            "**" => "write a power as `A²`, `A*A²` or `2^(N`",
            "+=" | "-=" | "*=" | "/=" => "compute and then store, as in `A+1→A`",
            _ => return None,
        };
        let message =
            format!("{} is two operators, and the second takes the left side again", quote(source.slice(span)));
        Some(Problem::new(span, message).help(help))
    })
}

/// For the first of `terminals`.
pub fn trap(source: &Source, terminals: Terminals<'_>) -> Option<Problem> {
    match *terminals {
        [(Terminal::Item(Node::Integer(value)), span), ..] if is_too_large(source.slice(span)) => {
            let message = format!("{} does not fit 16 bits, and wraps to {value}", quote(source.slice(span)));
            let help =
                "an integer is at most 65535; write a float, as in `70000.`, or use two variables, as in `700*100→AB`";
            Some(Problem::new(span, message).help(help))
        }
        [(Terminal::Item(Node::String(text)), span), ..] if text.end == span.end => {
            let note = ["  ;", "\t;", "  //", "\t//"].iter().find_map(|mark| source.slice(text).find(mark))?;
            let note = source.slice(text)[note..].trim_start();
            let span = Span::new(text.end.offset() - note.len(), text.end.offset());
            let help = format!("close the string with `\"` first; {}", advice::COMMENTS);
            Some(Problem::new(span, "this note is part of the string").help(help))
        }
        [(Terminal::Command(_), span), (Terminal::Store(_), _), ..] if source.slice(span) == "Full" => {
            let message = "`Full` gives no speed here, so this stores the running value";
            Some(Problem::new(span, message).help("store 1 for a fast calculator, as in `1→A`"))
        }
        _ => None,
    }
}

fn is_too_large(literal: &str) -> bool {
    let marks = [("π", 16), ("pi", 16), ("ᴇ", 2), ("|E", 2)];
    let marked = marks.into_iter().find_map(|(mark, radix)| Some((literal.strip_prefix(mark)?, radix)));
    let (digits, radix) = marked.unwrap_or((literal, 10));
    u16::from_str_radix(digits, radix).is_err_and(|error| *error.kind() == IntErrorKind::PosOverflow)
}

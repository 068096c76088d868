//! How to write what a line with an error probably meant.

use super::names::{self, Meant};
use super::syntax::{Node, Terminal, Verb};
use super::unsupported::Unsupported;
use crate::source::{Problem, Source, Span, quote, starts_comment};

pub const COMMENTS: &str = "a note starts with `//`, and `:` separates statements";
pub const DATA: &str =
    "what follows a label is code, never data; put data in a string, as in `\"HI→S`, or a buffer, as in `G-T[(3C7E`";
const ONE_LETTER: &str = "a variable is one letter, and a string starts with `\"`";
const REMAINDER: &str = "a division leaves its remainder in `θ'`, so write `A/B:θ'`";
const PRINTING: &str = "print with `Text(0,0,\"HI` or `Text('0,0,A`";

/// The error for three or more letters that are no token. `before` is the terminal in front of them.
pub fn unknown_word(source: &Source, span: Span, before: Option<Terminal>) -> Problem {
    let word = source.slice(span);
    let is_one_of = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    let help = match (before, names::meant(word)) {
        (Some(Terminal::Verb(Node::Verb(verb @ (Verb::Goto | Verb::Call)))), _) => {
            let verb = if verb == Verb::Goto { "Goto " } else { "prgm" };
            &format!("a label is named in quotes: write {}", quote(&format!("{verb}Lbl \"{word}")))
        }
        (_, Some(Meant::Refused(reason))) => reason.help(),
        (_, Some(Meant::Command(spelling))) => {
            &format!("write `{spelling}`: letter case, spaces and `(` are part of a command")
        }
        _ if is_one_of(&["print", "println", "printf", "echo"]) => PRINTING,
        _ if is_one_of(&["mod", "remainder"]) => REMAINDER,
        _ => ONE_LETTER,
    };
    Problem::new(span, format!("{} is not a command that mvm runs", quote(word))).help(help)
}

/// The error for a character that has no meaning where it stands.
pub fn stray(source: &Source, span: Span) -> Problem {
    let text = source.slice(span);
    let problem = Problem::new(span, format!("{} cannot stand here", quote(text)));
    let help = match text {
        _ if starts_comment(text) => COMMENTS,
        "?" => Unsupported::CallArguments.help(),
        "]" => {
            "a list is never closed, as in `G-T[1,2,3`; alone, `]` reads a call's argument, and mvm's calls have none"
        }
        "}" => "`{` reads a word of memory, and is never closed; a block ends with `End`",
        "%" => REMAINDER,
        "&" | "|" => "write ` and `, ` or ` or ` xor `, with their spaces",
        "“" | "”" | "„" => "write a straight `\"`",
        "‘" | "’" | "′" => "write a straight `'`",
        "³" => "the only power of an integer is `²`; multiply, as in `A*A²`",
        _ => return problem,
    };
    problem.help(help)
}

/// For a lexer's error on a line that looks like data after a label. Advice on a known word or mark is kept.
pub fn in_data(problem: Problem) -> Problem {
    if problem.help.as_deref().is_none_or(|help| help == ONE_LETTER) { problem.help(DATA) } else { problem }
}

/// For a syntax error on `line`. `print(` is the variables `p` and `r`, and then `int(`.
pub fn in_syntax(problem: Problem, line: &str) -> Problem {
    if line.contains("print(") || line.contains("Print(") { problem.help(PRINTING) } else { problem }
}

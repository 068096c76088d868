//! The errors for what other languages have and Floor lacks, each with Floor's way to write it.

use crate::num::natural::{parse_digits, to_public};
use crate::num::ratio::Ratio;
use crate::source::{NO_DIGIT_SEPARATORS, Problem, Question, Source, Span, quote, starts_comment, starts_digit_group};

const COMMENTS: &str = "a comment starts with `#`, and a definition needs no `;`";

/// The error for an expression that stands where only a definition may.
pub fn no_definition(source: &Source, span: Span) -> Problem {
    const FORM: &str = "a definition is `name: parameters -> expression`, all on one line";
    Problem::new(span, "expected a definition").help(if starts_comment(source.slice(span)) { COMMENTS } else { FORM })
}

/// The error for a token that can stand nowhere in an expression.
pub fn stray(source: &Source, span: Span) -> Problem {
    let text = source.slice(span);
    if let Some(fraction) = as_fraction(text) {
        return Problem::new(span, format!("{} is not an integer, and Floor has no decimals", quote(text)))
            .help(format!("write it as a fraction: `({fraction})`"));
    }
    let (before, rest) = source.text().split_at(span.start.offset());
    let problem = Problem::new(span, format!("{} cannot stand in an expression", quote(text)));
    let follows_digit = before.ends_with(|last: char| last.is_ascii_digit());
    let help = match text {
        "," | "'" if follows_digit && starts_digit_group(&rest[1..]) => {
            &format!("{NO_DIGIT_SEPARATORS}; arguments are separated by spaces")
        }
        "," => "arguments are separated by spaces, as in `g x y`",
        "%" => "write a remainder as `a - m*floor(a/m)`",
        "//" => "a comment starts with `#`, and a quotient that is rounded down is `floor(a/b)`",
        "⁰" | "¹" | "⁴" | "⁵" | "⁶" | "⁷" | "⁸" | "⁹" | "⁻" => {
            "the only superscripts are `²` and `³`; write `x^4`"
        }
        _ if starts_comment(rest) => COMMENTS,
        _ if let Some(question) = Question::starting(rest) => &format!("Floor has no comparisons; {}", idiom(question)),
        _ => return problem,
    };
    problem.help(help)
}

/// Each rests on `d/(d²+1)`, which has the sign of `d` and lies between -1 and 1, or on `1/(d²+1)`, which is 1 only at 0.
fn idiom(question: Question) -> &'static str {
    match question {
        Question::Equal => "`floor(1/((a-b)²+1))` is 1 if `a` = `b`, and else 0",
        Question::NotEqual => "`1 - floor(1/((a-b)²+1))` is 1 if `a` ≠ `b`, and else 0",
        Question::Less => "`-floor((a-b)/((a-b)²+1))` is 1 if `a` < `b`, and else 0",
        Question::AtMost => "`1 + floor((b-a)/((b-a)²+1))` is 1 if `a` ≤ `b`, and else 0",
        Question::Greater => "`-floor((b-a)/((b-a)²+1))` is 1 if `a` > `b`, and else 0",
        Question::AtLeast => "`1 + floor((a-b)/((a-b)²+1))` is 1 if `a` ≥ `b`, and else 0",
    }
}

fn as_fraction(decimal: &str) -> Option<Ratio> {
    let (whole, fraction) = decimal.split_once('.').filter(|_| decimal.len() <= 40)?;
    Ratio::from_fraction(
        to_public(&parse_digits(&format!("{whole}{fraction}"), 10)?).into(),
        num_bigint::BigInt::from(10).pow(fraction.len() as u32),
    )
}

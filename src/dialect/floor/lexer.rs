//! Floor's tokens.

use logos::Logos;

use crate::num::natural::{parse_digits, to_public};
use crate::num::ratio::Ratio;
use crate::source::{Problem, Source, Span, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip "[ \t]+")]
pub enum Token {
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[token("²", |_| 2)]
    #[token("³", |_| 3)]
    Superscript(u8),
    #[token("(", |_| Bracket::Round)]
    #[token("[", |_| Bracket::Square)]
    #[token("{", |_| Bracket::Curly)]
    Open(Bracket),
    #[token(")", |_| Bracket::Round)]
    #[token("]", |_| Bracket::Square)]
    #[token("}", |_| Bracket::Curly)]
    Close(Bracket),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token(":")]
    Colon,
    #[token("->")]
    Arrow,
    /// Whatever Floor lacks. A decimal is taken whole, to be quoted.
    #[regex(r"[0-9]+\.[0-9]*|\.[0-9]+")]
    Stray,
}

/// The tokens of a line, up to its comment.
pub fn tokens(source: &Source, line: Span) -> Vec<(Token, Span)> {
    let offset = line.start.offset();
    let code = source.slice(line).split('#').next().unwrap_or_default();
    Token::lexer(code)
        .spanned()
        .map(|(token, range)| (token.unwrap_or(Token::Stray), Span::new(offset + range.start, offset + range.end)))
        .collect()
}

/// The error for a token that can stand nowhere in an expression.
pub fn stray(source: &Source, span: Span) -> Problem {
    let text = source.slice(span);
    let problem = Problem::new(span, format!("{} cannot stand in an expression", quote(text)));
    match text {
        "," => problem.help("arguments are separated by spaces, as in `g x y`"),
        "%" => problem.help("write a remainder as `a - m*floor(a/m)`"),
        _ => match as_fraction(text) {
            Some(fraction) => {
                Problem::new(span, format!("{} is not an integer, and Floor has no decimals", quote(text)))
                    .help(format!("write it as a fraction: `({fraction})`"))
            }
            None => problem,
        },
    }
}

fn as_fraction(decimal: &str) -> Option<Ratio> {
    let (whole, fraction) = decimal.split_once('.').filter(|_| decimal.len() <= 40)?;
    Ratio::from_fraction(
        to_public(&parse_digits(&format!("{whole}{fraction}"), 10)?).into(),
        num_bigint::BigInt::from(10).pow(fraction.len() as u32),
    )
}

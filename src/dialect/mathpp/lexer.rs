//! Math++'s tokens. The longest match wins, so names need no spaces: `sina` is `sin a`.

use std::f64::consts::{E, PI};

use logos::Logos;

use super::syntax::Unary::{self, Not, Plain, Reciprocal};
use crate::num::float::PHI;
use crate::num::float_text::parse_decimal;
use crate::op::Op;
use crate::source::{Lexeme, Problem, Source, Span, quote};

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip "[ \t]+")]
pub enum Token {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", |lexer| parse_decimal(lexer.slice()))]
    #[regex(r"\$[A-Za-z]+", |lexer| constant(lexer.slice()))]
    Number(f64),
    /// From 0 for `a`.
    #[regex("[a-z]", |lexer| lexer.slice().as_bytes()[0] - b'a')]
    Letter(u8),
    #[token("log", |_| Plain(Op::FloatLog10))]
    #[token("ln", |_| Plain(Op::FloatLn))]
    #[token("sin", |_| Plain(Op::FloatSin))]
    #[token("cos", |_| Plain(Op::FloatCos))]
    #[token("tan", |_| Plain(Op::FloatTan))]
    #[token("csc", |_| Reciprocal(Op::FloatSin))]
    #[token("sec", |_| Reciprocal(Op::FloatCos))]
    #[token("cot", |_| Reciprocal(Op::FloatTan))]
    #[token("sqrt", |_| Plain(Op::FloatSqrt))]
    #[token("cbrt", |_| Plain(Op::FloatCbrt))]
    #[token("abs", |_| Plain(Op::FloatAbs))]
    #[token("_", |_| Plain(Op::FloatFloor))]
    #[token("!", |_| Not)]
    Function(Unary),
    #[regex(r"\$[Rr][Aa][Nn][Dd]")]
    Random,
    #[token("out")]
    Out,
    #[token("?")]
    Question,
    #[token("$")]
    Dollar,
    #[token(">")]
    Arrow,
    #[token("|")]
    Bar,
    #[token("&")]
    Ampersand,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
}

fn constant(name: &str) -> Option<f64> {
    [("$pi", PI), ("$e", E), ("$phi", PHI)]
        .into_iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| value)
}

pub fn tokens(source: &Source, line: Span) -> impl Iterator<Item = Result<Lexeme<Token>, Problem>> {
    let offset = line.start.offset();
    Token::lexer(source.slice(line)).spanned().map(move |(token, range)| {
        let (start, end) = (offset + range.start, offset + range.end);
        token.map(|token| (start, token, end)).map_err(|()| stray(source, Span::new(start, end)))
    })
}

fn stray(source: &Source, span: Span) -> Problem {
    let text = source.slice(span);
    let problem = Problem::new(span, format!("{} means nothing in Math++", quote(text)));
    match text.as_bytes() {
        [b'$', ..] => problem.help("the constants are `$pi`, `$e`, `$phi` and `$rand`"),
        [b'A'..=b'Z'] => problem.help("variables and functions are written in lower case"),
        _ if matches!(text, "^" | "²" | "³") => problem.help("Math++ has no power operator; multiply, as in `a*a`"),
        b"," => problem.help("the decimal mark is a point"),
        _ => problem,
    }
}

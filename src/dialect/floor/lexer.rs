//! Floor's tokens.

use logos::Logos;

use crate::source::{Source, Span};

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
    /// Whatever Floor lacks. A decimal or a comment mark is taken whole, to be quoted.
    #[regex(r"[0-9]+\.[0-9]*|\.[0-9]+|//|/\*")]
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

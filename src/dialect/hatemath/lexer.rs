//! hatemath's tokens. A run of one step is a single token, with its length.

use logos::{Lexer, Logos};

use crate::source::Lexeme;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[^\[\]<>+*/-]+")]
pub enum Token {
    #[token("[")]
    None,
    #[token("<")]
    Character,
    #[token(">")]
    Integer,
    #[regex(r"\++", length)]
    Up(i64),
    #[regex("-+", length)]
    Down(i64),
    #[regex(r"\*+", length)]
    Forward(i64),
    #[regex("/+", length)]
    Back(i64),
    #[token("]")]
    Print,
}

fn length(lexer: &Lexer<'_, Token>) -> i64 {
    lexer.slice().len() as i64
}

pub fn tokens(text: &str) -> impl Iterator<Item = Lexeme<Token>> {
    Token::lexer(text).spanned().filter_map(|(token, range)| Some((range.start, token.ok()?, range.end)))
}

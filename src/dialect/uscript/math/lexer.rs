//! MATH's tokens.

use logos::{Lexer, Logos};

use super::syntax::Binary::{Compare, FloorDivide, Plain};
use super::syntax::{Binary, Node, Unary};
use crate::num::comparison::Relation;
use crate::num::float_text::parse_normal_decimal;
use crate::op::Op;
use crate::source::{Lexeme, Problem, Span, quote};
use crate::text_macros::readings;

pub const COMMENTS: &str = "a comment starts with `#`, and a statement needs no `;`";

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip "[ \t]+")]
pub enum Token {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", number)]
    #[regex("0[xX][0-9a-fA-F]*|0[oO][0-7]*|0[bB][01]*", number)]
    Number(Node),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    /// A name before `(`.
    Function,
    /// A macro, with all that would be one word with its value: `$x`, `$A.$i`, `0x$high$low`, `1e-$n`.
    #[regex(r"(([0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]|[0-9]*\.)?[A-Za-z0-9_]*(\$[A-Za-z_][A-Za-z0-9_.]*)+")]
    Hole,
    #[token("==", |_| Compare(Relation::Equal))]
    #[token("!=", |_| Compare(Relation::NotEqual))]
    Equality(Binary),
    #[token("<", |_| Compare(Relation::Less))]
    #[token("<=", |_| Compare(Relation::LessEqual))]
    #[token(">", |_| Compare(Relation::Greater))]
    #[token(">=", |_| Compare(Relation::GreaterEqual))]
    Order(Binary),
    #[token("<<", |_| Plain(Op::CheckedShiftLeft))]
    #[token(">>", |_| Plain(Op::CheckedShiftRight))]
    Shift(Binary),
    #[token("*", |_| Plain(Op::FloatMultiply))]
    #[token("/", |_| Plain(Op::CheckedDivide))]
    #[token("//", |_| FloorDivide)]
    #[token("%", |_| Plain(Op::CheckedModulo))]
    Scale(Binary),
    #[token("|", |_| Plain(Op::CheckedOr))]
    BitOr(Binary),
    #[token("^", |_| Plain(Op::CheckedXor))]
    BitXor(Binary),
    #[token("&", |_| Plain(Op::CheckedAnd))]
    BitAnd(Binary),
    #[token("!", |_| Unary::Not)]
    #[token("~", |_| Unary::Complement)]
    Not(Unary),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("**")]
    Power,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("?")]
    Question,
    #[token(":")]
    Colon,
    #[token("=")]
    Assign,
    #[token(",")]
    Comma,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

fn number(lexer: &Lexer<'_, Token>) -> Option<Node> {
    match lexer.slice() {
        word if !readings::is_octal(word) => readings::literal(word).map(Node::Number),
        digits if lexer.remainder().starts_with(['e', 'E']) => parse_normal_decimal(digits).map(Node::Number),
        digits => readings::literal(digits).map(Node::Octal),
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = Result<Lexeme<Token>, Problem>> {
    Token::lexer(text).spanned().map(|(token, range)| match token {
        Ok(Token::Name) if text[range.end..].trim_start_matches([' ', '\t']).starts_with('(') => {
            Ok((range.start, Token::Function, range.end))
        }
        Ok(token) => Ok((range.start, token, range.end)),
        Err(()) => {
            let word = &text[range.clone()];
            let (word, complaint) = match word.as_bytes() {
                [b'0', _] => (word, "needs at least one digit"),
                [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (word, "is too large or too small a number"),
                _ => (&word[..word.ceil_char_boundary(1)], "means nothing in MATH"),
            };
            let span = Span::new(range.start, range.start + word.len());
            let problem = Problem::new(span, format!("{} {complaint}", quote(word)));
            Err(if word == ";" { problem.help(COMMENTS) } else { problem })
        }
    })
}

//! MATH's tokens.

use logos::{Lexer, Logos};

use super::syntax::Binary::{FloorDivide, Opposite, Plain, Reversed, Test};
use super::syntax::{Binary, Node, Unary};
use crate::num::float_text::parse_normal_decimal;
use crate::op::Op;
use crate::source::{Lexeme, Problem, Span, quote};

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip "[ \t]+")]
pub enum Token {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", decimal)]
    #[regex("0[xX][0-9a-fA-F]*", |lexer| integer(&lexer.slice()[2..], 16).map(Node::Number))]
    #[regex("0[oO][0-7]*", |lexer| integer(&lexer.slice()[2..], 8).map(Node::Number))]
    #[regex("0[bB][01]*", |lexer| integer(&lexer.slice()[2..], 2).map(Node::Number))]
    Number(Node),
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    /// A name before `(`.
    Function,
    #[regex(r"\$[A-Za-z_][A-Za-z0-9_]*(\.(\$[A-Za-z_][A-Za-z0-9_]*|SIZE|[0-9]+))?")]
    Macro,
    #[token("==", |_| Test(Op::FloatEqual))]
    #[token("!=", |_| Opposite(Op::FloatEqual))]
    Equality(Binary),
    #[token("<", |_| Test(Op::FloatLess))]
    #[token("<=", |_| Test(Op::FloatAtMost))]
    #[token(">", |_| Reversed(Op::FloatLess))]
    #[token(">=", |_| Reversed(Op::FloatAtMost))]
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

fn integer(digits: &str, radix: u32) -> Option<f64> {
    u64::from_str_radix(digits, radix).ok().map(|integer| integer as f64)
}

fn decimal(lexer: &Lexer<'_, Token>) -> Option<Node> {
    let digits = lexer.slice();
    let is_octal =
        digits.len() > 1 && digits.starts_with('0') && digits.bytes().all(|digit| matches!(digit, b'0'..=b'7'));
    if is_octal && !lexer.remainder().starts_with(['e', 'E']) {
        integer(digits, 8).map(Node::Octal)
    } else {
        parse_normal_decimal(digits).map(Node::Number)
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
            let complaint = match word.as_bytes() {
                [b'0', _] => "needs at least one digit",
                [b'0'..=b'9', ..] | [b'.', _, ..] => "is too large or too small a number",
                _ => "means nothing in MATH",
            };
            Err(Problem::new(Span::new(range.start, range.end), format!("{} {complaint}", quote(word))))
        }
    })
}

//! The calculator's tokens, here called keys, in its own spellings and in those of a keyboard.

use logos::{Lexer, Logos};

use super::syntax::Binary::{Compare, Exchange, Overflowing, Plain, RandomBetween};
use super::syntax::Comparison::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
use super::syntax::{Binary, Command, Keyword, Letter, Unary};
use crate::op::Op;
use crate::source::{Source, Span};

/// What a key means alone, and what it means before a point. It may have only one of the two.
pub type Meanings<T> = (Option<T>, Option<T>);

fn both<T>(alone: T, before_point: T) -> Meanings<T> {
    (Some(alone), Some(before_point))
}

fn alone<T>(meaning: T) -> Meanings<T> {
    (Some(meaning), None)
}

fn before_point<T>(meaning: T) -> Meanings<T> {
    (None, Some(meaning))
}

fn float_only(op: Op) -> Meanings<Unary> {
    before_point(Unary::Float(op))
}

fn comparison(comparison: super::syntax::Comparison) -> Meanings<Binary> {
    both(Compare(comparison), Binary::CompareFloats(comparison))
}

pub const NEGATE: Meanings<Unary> = (Some(Unary::Negate), Some(Unary::Float(Op::FloatNegate)));
pub const SUBTRACT: Meanings<Binary> =
    (Some(Overflowing(Op::WordSubtract, Op::WordBorrow)), Some(Binary::Float(Op::FloatSubtract)));
pub const DIVIDE: Meanings<Binary> =
    (Some(Overflowing(Op::WordDivide, Op::WordRemainder)), Some(Binary::Float(Op::FloatDivide)));
pub const ROOT: Meanings<Unary> = (Some(Unary::Root(Op::WordSqrt)), Some(Unary::Float(Op::FloatSqrt)));

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
pub enum Key {
    #[regex("[0-9]", |lexer| lexer.slice().as_bytes()[0] - b'0')]
    Digit(u8),
    #[regex("[A-Za-z]", letter)]
    #[regex("θ|Ɵ|theta", |_| Letter::THETA)]
    Letter(Letter),

    #[token("+", |_| both(Overflowing(Op::WordAdd, Op::WordCarry), Binary::Float(Op::FloatAdd)))]
    #[token("*", |_| both(Overflowing(Op::WordMultiply, Op::WordMultiplyHigh), Binary::Float(Op::FloatMultiply)))]
    #[token("^", |_| before_point(Binary::Float(Op::FloatPower)))]
    #[token(" and ", |_| alone(Plain(Op::WordAnd)))]
    #[token(" or ", |_| alone(Plain(Op::WordOr)))]
    #[token(" xor ", |_| alone(Plain(Op::WordXor)))]
    #[token(" nCr ", |_| alone(Plain(Op::WordChoose)))]
    #[token("=", |_| comparison(Equal))]
    #[regex("≠|!=", |_| comparison(NotEqual))]
    #[token("<", |_| comparison(Less))]
    #[regex("≤|<=", |_| comparison(AtMost))]
    #[token(">", |_| comparison(Greater))]
    #[regex("≥|>=", |_| comparison(AtLeast))]
    Infix(Meanings<Binary>),

    #[regex(r"⁻|~|\(-\)", |_| NEGATE)]
    #[token("(", |_| alone(Unary::Plain(Op::LoadByte)))]
    #[token("{", |_| alone(Unary::Plain(Op::LoadWord)))]
    #[token("not(", |_| alone(Unary::Complement))]
    #[token("abs(", |_| both(Unary::Plain(Op::WordAbs), Unary::Float(Op::FloatAbs)))]
    #[token("sin(", |_| both(Unary::Plain(Op::WordSine), Unary::Float(Op::FloatSin)))]
    #[token("cos(", |_| both(Unary::Cosine, Unary::Float(Op::FloatCos)))]
    #[token("e^(", |_| both(Unary::Plain(Op::WordPowerOfTwo), Unary::Float(Op::FloatExp)))]
    #[token("2^(", |_| alone(Unary::Plain(Op::WordPowerOfTwo)))]
    #[token("10^(", |_| before_point(Unary::PowerOfTen))]
    #[token("log(", |_| float_only(Op::FloatLog10))]
    #[token("tan(", |_| float_only(Op::FloatTan))]
    #[token("sinh(", |_| float_only(Op::FloatSinh))]
    #[token("cosh(", |_| float_only(Op::FloatCosh))]
    #[token("tanh(", |_| float_only(Op::FloatTanh))]
    #[regex(r"sin(⁻|~)¹\(", |_| float_only(Op::FloatAsin))]
    #[regex(r"cos(⁻|~)¹\(", |_| float_only(Op::FloatAcos))]
    #[regex(r"tan(⁻|~)¹\(", |_| float_only(Op::FloatAtan))]
    #[regex(r"sinh(⁻|~)¹\(", |_| float_only(Op::FloatAsinh))]
    #[regex(r"cosh(⁻|~)¹\(", |_| float_only(Op::FloatAcosh))]
    #[regex(r"tanh(⁻|~)¹\(", |_| float_only(Op::FloatAtanh))]
    Prefix(Meanings<Unary>),

    #[regex(r"²|\^\^2", |_| Unary::Square)]
    #[regex("(▶|►|>)Frac|▶lFactor", |_| Unary::Factor)]
    Postfix(Unary),

    #[token("min(", |_| Plain(Op::WordMin))]
    #[token("max(", |_| Plain(Op::WordMax))]
    #[token("gcd(", |_| Plain(Op::WordGcd))]
    #[token("lcm(", |_| Plain(Op::WordLcm))]
    #[token("randInt(", |_| RandomBetween)]
    #[token("iPart(", |_| Exchange(Op::LoadWord, Op::StoreWord))]
    FunctionOfTwo(Binary),

    #[token("Then", |_| Command::Then)]
    #[token("Else", |_| Command::Else)]
    #[token("End", |_| Command::End)]
    #[token("Stop", |_| Command::Stop)]
    #[regex("ClrDraw|DispGraph|Full", |_| Command::Ignored)]
    Command(Command),

    #[token("If ", |_| Keyword::If)]
    #[token("While ", |_| Keyword::While)]
    #[token("Repeat ", |_| Keyword::Repeat)]
    Keyword(Keyword),

    /// A keyboard's one minus, which may negate.
    #[regex("-|−")]
    Minus,
    #[token("/")]
    Slash,
    #[regex(r"√\(|sqrt\(")]
    Root,
    #[token("int(")]
    Int,
    #[token("!")]
    Bang,
    #[regex("→|->")]
    Store,
    #[regex("π|pi")]
    Pi,
    #[regex(r"ᴇ|\|E")]
    BinaryMark,
    #[token("G-T")]
    Buffer,
    #[token("Ans")]
    Ans,
    #[token("rand")]
    Random,
    #[token("Lbl ")]
    Lbl,
    #[token("Return")]
    Return,
    #[token("Goto ")]
    Goto,
    #[token("prgm")]
    Call,
    #[token("For(")]
    For,
    #[token("Text(")]
    Text,
    #[token("'")]
    Prime,
    #[token(".")]
    Point,
    #[token("°")]
    Degree,
    #[token("\"")]
    Quote,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex("[ \t]")]
    Space,
    /// The calculator's commands that could otherwise pass for variables and operators.
    #[regex(r"(Pt|Pxl|pxl)-(On|Off|Change|Test)\(|ln\(")]
    Unsupported,
    Stray,
    /// A token of a program file that is not in the list, with its code.
    Unknown(u16),
}

fn letter(lexer: &Lexer<'_, Key>) -> Option<Letter> {
    let byte = lexer.slice().as_bytes()[0];
    let letter = Letter(byte.to_ascii_uppercase() - b'A');
    if byte.is_ascii_lowercase() { letter.primed() } else { Some(letter) }
}

/// The keys of a line of text, without its indentation and one leading colon.
pub fn from_text(source: &Source, line: Span) -> Vec<(Key, Span)> {
    let indented = source.slice(line).trim_start_matches([' ', '\t']);
    let code = indented.strip_prefix(':').unwrap_or(indented).trim_start_matches([' ', '\t']);
    // The space in front of ` and ` and its like belongs to the word.
    let spaced =
        source.slice(line).get(line.range().len() - code.len() - usize::from(code.len() < line.range().len())..);
    let is_word_operator =
        |text: &&str| text.starts_with(' ') && matches!(Key::lexer(text).next(), Some(Ok(Key::Infix(_))));
    let code = spaced.filter(is_word_operator).unwrap_or(code);
    let offset = line.end.offset() - code.len();
    Key::lexer(code)
        .spanned()
        .map(|(key, range)| (key.unwrap_or(Key::Stray), Span::new(offset + range.start, offset + range.end)))
        .collect()
}

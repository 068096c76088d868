//! The calculator's tokens, here called keys, in its own spellings and in those of a keyboard.

use logos::{Lexer, Logos};

use super::syntax::Binary::{Compare, Exchange, Overflowing, Plain, RandomBetween};
use super::syntax::Comparison::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
use super::syntax::{Binary, Command, Keyword, Letter, Unary};
use super::unsupported::Unsupported;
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
pub const READ_BYTE: Meanings<Unary> = (Some(Unary::Plain(Op::LoadByte)), None);
pub const ROOT: Meanings<Unary> = (Some(Unary::Root(Op::WordSqrt)), Some(Unary::Float(Op::FloatSqrt)));

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(subpattern to = "▶|►|>")]
#[logos(subpattern theta = "θ|Ɵ|theta")]
#[logos(subpattern inverse = r"(⁻|~|ˉ)¹|\^\^?-1")]
pub enum Key {
    #[regex("[0-9]", |lexer| lexer.slice().as_bytes()[0] - b'0')]
    Digit(u8),
    #[regex("[A-Za-z]", letter)]
    #[regex("(?&theta)", |_| Letter::THETA)]
    Letter(Letter),

    #[token("+", |_| both(Overflowing(Op::WordAdd, Op::WordCarry), Binary::Float(Op::FloatAdd)))]
    #[token("*", |_| both(Overflowing(Op::WordMultiply, Op::WordMultiplyHigh), Binary::Float(Op::FloatMultiply)))]
    #[token("^", |_| before_point(Binary::Float(Op::SinglePower)))]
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

    #[regex(r"⁻|~|\(-\)|\|-", |_| NEGATE)]
    #[token("(", |_| READ_BYTE)]
    #[token("{", |_| alone(Unary::Plain(Op::LoadWord)))]
    #[regex(r"not\(|Inv[ (]", |_| alone(Unary::Complement))]
    #[token("abs(", |_| both(Unary::Plain(Op::WordAbs), Unary::Float(Op::FloatAbs)))]
    #[token("sin(", |_| both(Unary::Plain(Op::WordSine), Unary::Float(Op::SingleSin)))]
    #[token("cos(", |_| both(Unary::Cosine, Unary::Float(Op::SingleCos)))]
    #[regex(r"(e\^\^?|𝑒\^)\(", |_| both(Unary::Plain(Op::WordPowerOfTwo), Unary::Float(Op::SingleExp)))]
    #[token("2^(", |_| alone(Unary::Plain(Op::WordPowerOfTwo)))]
    #[regex(r"(10\^\^?|₁₀\^)\(", |_| before_point(Unary::PowerOfTen))]
    #[token("tan(", |_| float_only(Op::SingleTan))]
    #[token("sinh(", |_| float_only(Op::SingleSinh))]
    #[token("cosh(", |_| float_only(Op::SingleCosh))]
    #[token("tanh(", |_| float_only(Op::SingleTanh))]
    #[regex(r"(sin(?&inverse)|arcsin)\(", |_| float_only(Op::SingleAsin))]
    #[regex(r"(cos(?&inverse)|arccos)\(", |_| float_only(Op::SingleAcos))]
    #[regex(r"(sinh(?&inverse)|arcsinh)\(", |_| float_only(Op::SingleAsinh))]
    #[regex(r"(cosh(?&inverse)|arccosh)\(", |_| float_only(Op::SingleAcosh))]
    #[regex(r"(tanh(?&inverse)|arctanh)\(", |_| float_only(Op::SingleAtanh))]
    Prefix(Meanings<Unary>),

    #[regex(r"²|\^\^2", |_| Unary::Square)]
    #[regex("(?&to)(Frac|lFactor)", |_| Unary::Factor)]
    #[regex("(?&to)(Dec|Float)", |_| Unary::Parse)]
    Postfix(Unary),

    #[regex("min[ (]", |_| Plain(Op::WordMin))]
    #[regex("max[ (]", |_| Plain(Op::WordMax))]
    #[token("gcd(", |_| Plain(Op::WordGcd))]
    #[token("lcm(", |_| Plain(Op::WordLcm))]
    #[regex("randInt[ (]", |_| RandomBetween)]
    #[regex(r"iPart\(|WriteW[ (]", |_| Exchange(Op::LoadWord, Op::StoreWord))]
    FunctionOfTwo(Binary),

    #[token("Then", |_| Command::Then)]
    #[token("Else", |_| Command::Else)]
    #[token("End", |_| Command::End)]
    #[token("Stop", |_| Command::Stop)]
    #[regex("ClrHome|DispGraph|DispBuf|Full", |_| Command::Ignored)]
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
    #[regex(r"int\(|WriteB[ (]")]
    Int,
    #[token("ln(")]
    Ln,
    #[token("log(")]
    Log,
    #[token("mean(")]
    Mean,
    #[regex(r"(tan(?&inverse)|arctan)\(")]
    Arctangent,
    #[regex(r"inString\(|inStr[ (]")]
    InString,
    /// With what it adds to its variable.
    #[regex(r"IS>\(|GetInc[ (]", |_| 1)]
    #[regex(r"DS<\(|GetDec[ (]", |_| u16::MAX)]
    ReadAndAdd(u16),
    #[regex(r"𝑒|\[e\]")]
    Euler,
    #[token("[")]
    Bracket,
    #[token("ClrDraw")]
    ClrDraw,
    #[regex("Pause ?")]
    Pause,
    #[regex("Fix |Mode ")]
    Fix,
    #[token("!")]
    Bang,
    #[regex("→|->")]
    Store,
    #[regex("π|pi")]
    Pi,
    #[regex(r"ᴇ|\|E")]
    BinaryMark,
    #[regex("G-T|gbuf")]
    Buffer,
    #[token("Ans")]
    Ans,
    #[token("rand")]
    Random,
    #[token("Lbl ")]
    Lbl,
    #[regex("Return|nextPntr")]
    Return,
    #[token("Goto ")]
    Goto,
    #[regex("prgm|call ")]
    Call,
    #[regex("For[ (]")]
    For,
    #[regex("Text[ (]")]
    Text,
    #[token("'")]
    Prime,
    #[token(".")]
    Point,
    #[regex(r"°|\^\^o")]
    Degree,
    #[regex(r"ʳ|\^\^r")]
    Radian,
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

    #[regex(r"(Pt|Pxl|pxl)-(On|Off|Change|Test)\(|(Line|Shade|Circle|Tangent|Fill)\(", |_| Unsupported::Drawing)]
    #[regex(r"(Vertical|Horizontal|StorePic|RecallPic) ?|(R(?&to)P(r|(?&theta))|P(?&to)R[xy])\(", |_| Unsupported::Drawing)]
    #[regex(r"Disp ?|Output\(", |_| Unsupported::Display)]
    #[regex(r"getKey|Input ?|Menu\(", |_| Unsupported::Keys)]
    #[regex(r"(augment|sub|Send|Get)\(|(DelVar|Archive|UnArchive) ?", |_| Unsupported::Files)]
    #[token("length(", |_| Unsupported::Size)]
    #[regex(r"𝑖|\[i\]|_|Str[0-9]", |_| Unsupported::OsVariables)]
    #[regex(r"Asm\(|AsmPrgm", |_| Unsupported::MachineCode)]
    #[regex(r"(?&to)DMS|\$", |_| Unsupported::Modules)]
    #[token("Func", |_| Unsupported::Timer)]
    #[token("conj(", |_| Unsupported::Sound)]
    #[regex(r"Param|StackOp |Pmt_(End|Bgn)", |_| Unsupported::Stack)]
    #[regex(r"(?&to)Nom\(|Local[ (]", |_| Unsupported::Local)]
    #[regex(r"expr\(|ʟ", |_| Unsupported::TextAsCode)]
    #[regex(r"solve\(|misc[ (]", |_| Unsupported::Miscellaneous)]
    #[token("Float", |_| Unsupported::FloatMode)]
    Refused(Unsupported),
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
    let code = spaced.filter(|text| starts_with_word_operator(text)).unwrap_or(code);
    let mut offset = line.end.offset() - code.len();
    let mut keys = Vec::new();
    let mut lexer = Key::lexer(code);
    while let Some(key) = lexer.next() {
        let span = Span::new(offset + lexer.span().start, offset + lexer.span().end);
        keys.push((key.unwrap_or(Key::Stray), span));
        // In `Fix or 32`, one space serves both words.
        if key == Ok(Key::Fix) {
            let from_space = &source.text()[span.end.offset() - 1..line.end.offset()];
            if starts_with_word_operator(from_space) {
                (offset, lexer) = (span.end.offset() - 1, Key::lexer(from_space));
            }
        }
    }
    keys
}

pub fn has_strings_or_pointers(text: &str) -> bool {
    Key::lexer(text).flatten().any(|key| matches!(key, Key::Quote | Key::Return | Key::Goto | Key::Call))
}

fn starts_with_word_operator(text: &str) -> bool {
    text.starts_with(' ') && matches!(Key::lexer(text).next(), Some(Ok(Key::Infix(_))))
}

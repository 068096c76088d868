//! The calculator's tokens, here called keys.

use super::syntax::Binary::Overflowing;
use super::syntax::{Binary, Command, Keyword, Letter, Unary};
use super::unsupported::Unsupported;
use crate::op::Op;

/// What a key means alone, and what it means before a point. It may have only one of the two.
pub type Meanings<T> = (Option<T>, Option<T>);

pub const NEGATE: Meanings<Unary> = (Some(Unary::Negate), Some(Unary::Float(Op::FloatNegate)));
pub const SUBTRACT: Meanings<Binary> =
    (Some(Overflowing(Op::WordSubtract, Op::WordBorrow)), Some(Binary::Float(Op::FloatSubtract)));
pub const DIVIDE: Meanings<Binary> =
    (Some(Overflowing(Op::WordDivide, Op::WordRemainder)), Some(Binary::Float(Op::FloatDivide)));
pub const READ_BYTE: Meanings<Unary> = (Some(Unary::Plain(Op::LoadByte)), None);
pub const ROOT: Meanings<Unary> = (Some(Unary::Root(Op::WordSqrt)), Some(Unary::Float(Op::FloatSqrt)));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Digit(u8),
    Letter(Letter),
    Infix(Meanings<Binary>),
    Prefix(Meanings<Unary>),
    Postfix(Unary),
    FunctionOfTwo(Binary),
    Command(Command),
    Keyword(Keyword),
    /// A keyboard's one minus, which may negate.
    Minus,
    Slash,
    Root,
    Int,
    Ln,
    Log,
    Mean,
    Arctangent,
    InString,
    /// With what it adds to its variable.
    ReadAndAdd(u16),
    Euler,
    Bracket,
    ClrDraw,
    Pause,
    Fix,
    Bang,
    Store,
    Pi,
    BinaryMark,
    Buffer,
    Ans,
    Random,
    Lbl,
    Return,
    Goto,
    Call,
    For,
    Text,
    Prime,
    Point,
    Degree,
    Radian,
    Quote,
    Close,
    Comma,
    Colon,
    Space,
    Refused(Unsupported),
    Stray,
    /// A token of a program file that is not in the list, with its code.
    Unknown(u16),
}

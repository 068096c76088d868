//! The syntax tree of a MATH expression. Its spans are offsets into the expression, and a name is the text of its span.

use crate::num::comparison::Relation;
use crate::op::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Plain(Op),
    FloorDivide,
    Compare(Relation),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Number(f64),
    /// A number that is octal only by its leading zero.
    Octal(f64),
    Variable,
    /// An operand that comes from outside the expression.
    Hole,
    Unary(Unary),
    Binary(Binary),
    /// A product with no operator.
    Product,
    /// Follows the left side of `**`.
    Base,
    /// Follows what was in parentheses.
    Group,
    Call(u32),
    Assign,
    /// Follows the left side of `||` or `&&`, with the truth value that settles the result.
    SkipIf(bool),
    EndLogic,
    Then,
    Else,
    EndChoice,
}

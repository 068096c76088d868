//! Math++'s syntax tree.

use crate::op::Op;

#[derive(Clone, Copy, Debug)]
pub enum Unary {
    Plain(Op),
    /// One over the op's result.
    Reciprocal(Op),
    Not,
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Number(f64),
    Variable(u8),
    /// An op with no operand that gives a new number each time.
    Source(Op),
    Unary(Unary),
    Binary(Op),
    /// Stands between the operands of `&`.
    AndLeft,
    And,
    OrLeft,
    Or,
    Print,
    Store(u8),
    StoreInMap,
    Jump,
}

impl Node {
    /// Whether it ends a numbered line.
    pub fn is_target(self) -> bool {
        matches!(self, Self::Print | Self::Store(_) | Self::StoreInMap | Self::Jump)
    }
}

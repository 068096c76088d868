//! Algebraic rewrites, by type. Each holds for every value of its operands, and has its reason beside it.
//!
//! A rule looks only a fixed distance into its operands and produces something strictly simpler, so the recursion
//! between a rule and the simplifier is shallow whatever the program.

mod facts;
mod float;
mod ratio;
mod word;

pub use facts::{Facts, facts};
pub use ratio::select;
pub use word::negation_of;

use super::simplify::Simplifier;
use crate::ir::Value;
use crate::op::{Op, Slot, Type};

/// A simpler value that is equal to `op` on these operands.
pub fn rewrite(simplifier: &mut Simplifier<'_>, op: Op, operands: [Value; 2]) -> Option<Value> {
    match op.inputs().first()? {
        Slot::In(Type::Float) => float::rewrite(simplifier, op, operands),
        Slot::In(Type::Word) => word::rewrite(simplifier, op, operands),
        Slot::In(Type::Ratio) => ratio::rewrite(simplifier, op, operands),
        _ => None,
    }
}

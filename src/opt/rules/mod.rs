//! Algebraic rewrites, by type. Each holds for every value of its operands, and has its reason beside it.
//!
//! A rule looks only a fixed distance into its operands and produces something strictly simpler, so the recursion
//! between a rule and the simplifier is shallow whatever the program.

mod float;
mod ratio;
mod word;

pub use word::negation_of;

use super::numbering::Simplifier;
use crate::ir::{Inst, Value};
use crate::op::{Slot, Type};

/// A simpler value that is equal to `inst`.
pub fn rewrite(simplifier: &mut Simplifier<'_>, inst: Inst) -> Option<Value> {
    let (op, operands) = match inst {
        Inst::Apply(op, operands) => (op, operands),
        Inst::Select(operands) => return ratio::select(simplifier, operands),
        _ => return None,
    };
    match op.inputs().first()? {
        Slot::In(Type::Float) => float::rewrite(simplifier, op, operands),
        Slot::In(Type::Word) => word::rewrite(simplifier, op, operands),
        Slot::In(Type::Ratio) => ratio::rewrite(simplifier, op, operands),
        _ => None,
    }
}

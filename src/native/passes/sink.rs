//! Takes the values that only snapshots need out of their blocks. Each exit then computes those for itself.
//!
//! They are many, since a variable that the program has finished with must still be right if the code is left:
//! the difference that a loop's test was spelt with, or the quotient of which only the floor is used.

use super::needs::Needs;
use crate::native::ir::{Function, Kind, Value};
use crate::op::Op;

/// The longest chain that an exit computes, which bounds the growth of the code.
const MAX_DEPTH: usize = 3;

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut needs = Needs::new(function, &flow);
    let exits = needs.mark_effects();
    let mut pending: Vec<(Value, usize)> =
        exits.into_iter().flat_map(|exit| function.exit_values(exit)).map(|value| (value, 0)).collect();
    while let Some((value, depth)) = pending.pop() {
        if depth == MAX_DEPTH || !can_sink(function.kind(value)) {
            needs.mark(value);
        } else if !needs.is_marked[value] {
            pending.extend(function.insts[value].operands().iter().map(|&operand| (operand, depth + 1)));
        }
    }
    let stays = needs.is_marked;
    for &block in &flow.order {
        function.blocks[block].body.retain(|&value| stays[value]);
    }
}

/// A call in an exit would cost the loop its registers.
fn can_sink(kind: Kind) -> bool {
    use Op::{FloatAbs, FloatAdd, FloatDivide, FloatMultiply, FloatNegate, FloatSubtract, WordAdd, WordSubtract};
    match kind {
        Kind::Apply(op) => {
            matches!(
                op,
                FloatAdd
                    | FloatSubtract
                    | FloatMultiply
                    | FloatDivide
                    | FloatAbs
                    | FloatNegate
                    | WordAdd
                    | WordSubtract
            )
        }
        Kind::Round(_) | Kind::RoundAgainst => false,
        kind => kind.is_pure(),
    }
}

//! Computes both sides of a short, evenly taken branch, and selects the result.
//!
//! Such a branch usually depends on the data, and each time that the processor guesses it wrong costs as much as
//! some fifty of the instructions in question. Only integers and words are selected, as processors do not for floats.

use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{Editor, Function, IntOp, Kind, Terminator, Value};
use crate::op::Op;

/// The most instructions on both sides together, and the most selections.
const MAX_WORK: usize = 6;
const MAX_SELECTIONS: usize = 3;
/// The rarer side must be taken at least one time in this many.
const RARITY: u32 = 6;

/// One way from a branch to a join.
struct Side {
    body: Vec<Value>,
    join: BlockId,
    arguments: Vec<Value>,
}

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut editor = Editor::new(function);
    for &block in flow.order.iter().rev() {
        let Terminator::Branch(test, [a, b], targets) = editor.blocks[block].terminator else { continue };
        let weights = targets.map(|target| editor.blocks[target].weight);
        let [Some(yes), Some(no)] = targets.map(|target| side(&editor, &flow, target)) else { continue };
        let differing = || yes.arguments.iter().zip(&no.arguments).filter(|(yes, no)| yes != no);
        let is_worth_it = yes.join == no.join
            && weights[0].min(weights[1]) > weights[0].saturating_add(weights[1]) / RARITY
            && yes.body.len() + no.body.len() <= MAX_WORK
            && differing().count() <= MAX_SELECTIONS
            && differing().all(|(&value, _)| editor.is_integral(value));
        if is_worth_it {
            editor.append_to(block);
            yes.body.iter().chain(&no.body).for_each(|&value| editor.keep(value));
            let select = |(&yes, &no): (&Value, &Value)| {
                if yes == no { yes } else { editor.push(Kind::Select(test), &[a, b, yes, no]) }
            };
            let arguments = yes.arguments.iter().zip(&no.arguments).map(select).collect();
            editor.blocks[block].terminator = Terminator::Jump(yes.join, arguments);
        }
    }
}

fn side(function: &Function, flow: &Flow, mut block: BlockId) -> Option<Side> {
    let mut body = Vec::new();
    loop {
        let own = &function.blocks[block];
        let Terminator::Jump(next, ref arguments) = own.terminator else { return None };
        for &value in own.body.iter().filter(|&&value| !matches!(function.kind(value), Kind::Checkpoint(_))) {
            body.push(is_cheap(function.kind(value)).then_some(value)?);
        }
        if flow.predecessors[next].len() > 1 || !arguments.is_empty() {
            return Some(Side { body, join: next, arguments: arguments.clone() });
        }
        block = next;
    }
}

/// And safe to run on operands that it was not meant for.
fn is_cheap(kind: Kind) -> bool {
    use Op::{WordAdd, WordAnd, WordMultiply, WordOr, WordShiftLeft, WordShiftRight, WordSubtract, WordXor};
    match kind {
        Kind::Integer(IntOp::Gcd | IntOp::Power) => false,
        Kind::Integer(op) => !op.can_trap(),
        Kind::Apply(op) => matches!(
            op,
            WordAdd | WordSubtract | WordMultiply | WordShiftLeft | WordShiftRight | WordAnd | WordOr | WordXor
        ),
        Kind::Round(_) | Kind::Single(_) => false,
        kind => kind.is_pure(),
    }
}

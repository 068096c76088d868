//! Splits a branch on `a and b` or `a or b` into two branches, each of which makes its own comparison.

use crate::ir::{BlockId, Constant, Exit, Function, Inst, Test, Value};
use crate::op::{Meaning, Op};

/// The most branches that one is split into, since the operands of a condition may be shared without limit.
const MAX_SPLITS: usize = 8;

pub fn run(function: &mut Function) {
    let mut layout = Vec::with_capacity(function.layout.len());
    for block in std::mem::take(&mut function.layout) {
        let (mut pending, mut splits) = (vec![block], 0);
        while let Some(block) = pending.pop() {
            match (splits < MAX_SPLITS).then(|| split(function, block)).flatten() {
                Some(second) => {
                    pending.extend([second, block]);
                    splits += 1;
                }
                None => layout.push(block),
            }
        }
    }
    function.layout = layout;
}

/// Gives the new block, which must follow `block`.
fn split(function: &mut Function, block: BlockId) -> Option<BlockId> {
    let Exit::Branch(Test { op: Op::WordEqual, operands: [condition, zero] }, [no, yes]) = function.blocks[block].exit
    else {
        return None;
    };
    let Inst::Apply(op @ (Op::WordAnd | Op::WordOr), [left, right]) = function.insts[condition] else { return None };
    // On other words these ops work bit by bit, which is not logic.
    if function.word(zero) != Some(0) || !is_truth(function, left, MAX_SPLITS) || !is_truth(function, right, MAX_SPLITS)
    {
        return None;
    }
    let exit = branch_on(function, right, [yes, no]);
    let second = function.add_block(exit, function.blocks[block].exit_place);
    function.blocks[block].exit =
        branch_on(function, left, if op == Op::WordAnd { [second, no] } else { [yes, second] });
    Some(second)
}

fn is_truth(function: &Function, value: Value, depth: usize) -> bool {
    match function.insts[value] {
        Inst::Apply(Op::WordAnd | Op::WordOr, operands) => {
            depth > 0 && operands.iter().all(|&operand| is_truth(function, operand, depth - 1))
        }
        Inst::Apply(op, _) => matches!(op.meaning(), Meaning::FloatTest(_) | Meaning::WordTest(_)),
        _ => false,
    }
}

fn branch_on(function: &mut Function, truth: Value, [yes, no]: [BlockId; 2]) -> Exit {
    let comparison = |value: Value| match function.insts[value] {
        Inst::Apply(op, operands) if Test::jumps(op).is_some() => Some(Test { op, operands }),
        _ => None,
    };
    let Some(test) = comparison(truth) else {
        let zero = function.intern(Constant::Word(0));
        return Exit::Branch(Test { op: Op::WordEqual, operands: [truth, zero] }, [no, yes]);
    };
    let is_negation = test.op == Op::WordEqual && function.word(test.operands[1]) == Some(0);
    match comparison(test.operands[0]).filter(|_| is_negation) {
        Some(opposite) => Exit::Branch(opposite, [no, yes]),
        None => Exit::Branch(test, [yes, no]),
    }
}

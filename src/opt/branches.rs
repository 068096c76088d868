//! Splits a branch on `a and b` or `a or b` into two branches, each of which can then make its own comparison.
//!
//! It runs before value numbering, which must know of the joins that it makes.

use super::facts;
use crate::ir::{BlockId, Constant, Exit, Function, Inst, Test, Value};
use crate::op::Op;

/// The most branches that one is split into, and the deepest that a condition is looked into.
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
    let Exit::Branch(test, [mut no, mut yes]) = function.blocks[block].exit else { return None };
    let mut condition = tested_for_zero(function, test)?;
    while let Inst::Apply(op, operands) = function.insts[condition]
        && let Some(opposite) = tested_for_zero(function, Test { op, operands })
    {
        (condition, yes, no) = (opposite, no, yes);
    }
    let Inst::Apply(op @ (Op::WordAnd | Op::WordOr), [left, right]) = function.insts[condition] else { return None };
    // On other words these ops work bit by bit, which is not logic.
    if ![left, right].into_iter().all(|operand| facts::looking_into(function, operand, MAX_SPLITS).is_truth) {
        return None;
    }
    let zero = function.intern(Constant::Word(0));
    let branch = |truth: Value, yes: BlockId, no: BlockId| {
        Exit::Branch(Test { op: Op::WordEqual, operands: [truth, zero] }, [no, yes])
    };
    let second = function.add_block(branch(right, yes, no), function.blocks[block].exit_place);
    function.blocks[block].exit = if op == Op::WordAnd { branch(left, second, no) } else { branch(left, yes, second) };
    Some(second)
}

/// The word that `test` compares with zero, as it is or as a float.
fn tested_for_zero(function: &Function, Test { op, operands: [value, zero] }: Test) -> Option<Value> {
    match (op, function.insts[value]) {
        (Op::WordEqual, _) if function.word(zero) == Some(0) => Some(value),
        (Op::FloatEqual, Inst::Apply(Op::FloatFromWord, [word, _])) if function.float(zero) == Some(0.0) => Some(word),
        _ => None,
    }
}

//! Rotates loops: a jump back to a short test becomes a copy of that test, so a round takes one jump and not two.

use crate::ir::{BlockId, Exit, Flow, Function, Loop, Value};

/// The most instructions that are copied for one jump, which bounds the growth of the code.
const MAX_COPIED: usize = 24;
/// The most blocks that they may come from.
const MAX_BLOCKS: usize = 4;

/// Says whether anything changed.
pub fn run(function: &mut Function) -> bool {
    let flow = Flow::new(function);
    let mut back_jumps: Vec<(BlockId, BlockId)> = Vec::new();
    for Loop { header, latches, .. } in flow.loops(function) {
        let is_unconditional = |latch: &BlockId| matches!(function.blocks[*latch].exit, Exit::Jump(_));
        back_jumps.extend(latches.into_iter().filter(is_unconditional).map(|latch| (latch, header)));
    }
    if back_jumps.is_empty() {
        return false;
    }
    let escapes = function.escaping_values();
    let rotations: Vec<_> = back_jumps
        .into_iter()
        .filter_map(|(latch, header)| Some((latch, test_blocks(function, &flow, &escapes, header)?)))
        .collect();
    for (latch, blocks) in &rotations {
        blocks.iter().for_each(|&block| copy_onto(function, block, *latch));
    }
    !rotations.is_empty()
}

/// The straight run of blocks from `header` to its first branch, if that is short enough to copy.
fn test_blocks(function: &Function, flow: &Flow, escapes: &[bool], header: BlockId) -> Option<Vec<BlockId>> {
    let (mut blocks, mut size, mut block) = (Vec::new(), 0, header);
    loop {
        let body = &function.blocks[block].body;
        size += body.len();
        blocks.push(block);
        match function.blocks[block].exit {
            _ if size > MAX_COPIED || blocks.len() > MAX_BLOCKS => return None,
            // A value that is used elsewhere cannot be copied, since it must have one definition.
            _ if body.iter().any(|value| escapes[value.index()]) => return None,
            Exit::Branch(..) => return Some(blocks),
            Exit::Jump(next) if !flow.is_backward(block, next) => block = next,
            _ => return None,
        }
    }
}

fn copy_onto(function: &mut Function, from: BlockId, to: BlockId) {
    let mut original = function.blocks[from].clone();
    let mut copies: Vec<(Value, Value)> = Vec::new();
    let renamed =
        |copies: &[(Value, Value)], value| copies.iter().find(|&&(old, _)| old == value).map_or(value, |&(_, new)| new);
    for value in original.body {
        let copy = function.duplicate(value, |operand| renamed(&copies, operand));
        copies.push((value, copy));
    }
    original.exit.operands_mut().iter_mut().for_each(|operand| *operand = renamed(&copies, *operand));
    let block = &mut function.blocks[to];
    block.body.extend(copies.iter().map(|&(_, copy)| copy));
    (block.exit, block.exit_place) = (original.exit, original.exit_place);
}

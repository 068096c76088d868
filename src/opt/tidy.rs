//! Tidies control flow: skips empty blocks, drops unreachable ones, and joins those that always run together.
//!
//! Blocks keep their order. So no jump turns from forward to backward, and a run takes no more steps than before.

use crate::ir::{BlockId, Exit, Flow, Function};

pub fn run(function: &mut Function) {
    if function.layout.len() > 1 {
        skip_empty_blocks(function);
        drop_unreachable(function);
        merge(function);
    }
}

fn skip_empty_blocks(function: &mut Function) {
    let flow = Flow::new(function);
    let mut destination: Vec<BlockId> = (0..function.blocks.len()).map(BlockId::new).collect();
    // Going backward follows a chain of forward jumps to its end, and stops at one that could close a cycle.
    for &id in function.layout.iter().rev() {
        if let ([], Exit::Jump(target)) = (function.blocks[id].body.as_slice(), function.blocks[id].exit) {
            destination[id] = if flow.is_backward(id, target) { target } else { destination[target] };
        }
    }
    for &id in &function.layout {
        let exit = &mut function.blocks[id].exit;
        exit.targets_mut().iter_mut().for_each(|target| *target = destination[*target]);
        if let Exit::Branch(_, [yes, no]) = *exit
            && yes == no
        {
            *exit = Exit::Jump(yes);
        }
    }
    function.table.iter_mut().for_each(|target| *target = destination[*target]);
}

fn drop_unreachable(function: &mut Function) {
    let mut is_reached = vec![false; function.blocks.len()];
    let mut uses_table = false;
    let mut pending = vec![function.layout[0]];
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut is_reached[block], true) {
            let exit = &function.blocks[block].exit;
            pending.extend(exit.targets());
            if exit.uses_table() && !std::mem::replace(&mut uses_table, true) {
                pending.extend(&function.table);
            }
        }
    }
    function.layout.retain(|&block| is_reached[block]);
    if !uses_table {
        function.table.clear();
    }
}

fn merge(function: &mut Function) {
    let flow = Flow::new(function);
    let mut is_merged = vec![false; function.blocks.len()];
    for &id in &function.layout {
        // Only neighbours are joined, so that all code stays in its order.
        let mut last = id;
        while let (false, Exit::Jump(next)) = (is_merged[id], function.blocks[id].exit)
            && flow.extends(last, next)
            && flow.rank(next) == flow.rank(last) + 1
        {
            let body = std::mem::take(&mut function.blocks[next].body);
            let (exit, exit_place) = (function.blocks[next].exit, function.blocks[next].exit_place);
            let block = &mut function.blocks[id];
            block.body.extend(body);
            (block.exit, block.exit_place) = (exit, exit_place);
            is_merged[next] = true;
            last = next;
        }
    }
    function.layout.retain(|&block| !is_merged[block]);
}

//! Choosing the loops, and a main loop for each.

use super::main_loop::MainLoop;
use super::{bulk, unroll, vectors};
use crate::native::flow::BlockId;
use crate::native::ir::{Editor, Function};
use crate::native::passes::homes::Homes;

/// A loop of fewer rounds than this, on average, would spend more in front of it than it saves.
const MIN_ROUNDS: u32 = 12;
/// Nor is a loop worth the time to compile unless it has this share of the region's work.
const MIN_SHARE: u64 = 32;

/// Says whether it has added anything, which may be only dead code.
pub fn run(function: &mut Function) -> bool {
    let (flow, count) = (function.flow(), function.insts.len());
    let homes = Homes::new(function, &flow);
    let total = work(function, &flow.order);
    let mut editor = Editor::new(function);
    for looped in flow.loops.iter().filter(|looped| flow.is_innermost(looped)) {
        let Some(ends @ [preheader, _]) = flow.ends(looped) else { continue };
        let rounds = editor.blocks[looped.header].weight / editor.blocks[preheader].weight.max(1);
        if rounds >= MIN_ROUNDS && work(&editor, &looped.blocks) >= total / MIN_SHARE {
            [bulk::build, vectors::build_to_end, vectors::build, unroll::build]
                .into_iter()
                .find_map(|build| build(&mut MainLoop::new(&mut editor, &flow, &homes, looped, ends, rounds.into())));
        }
    }
    editor.insts.len() > count
}

fn work(function: &Function, blocks: &[BlockId]) -> u64 {
    let blocks = blocks.iter().map(|&block| &function.blocks[block]);
    blocks.map(|block| u64::from(block.weight) * block.body.len() as u64).sum()
}

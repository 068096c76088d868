//! Moves the part of a key that a loop does not change into the array's address.
//!
//! For `{row + j}` the loop then holds the row's address, and one machine instruction both adds and loads. That pays
//! only once the key's bounds check has left the loop, since otherwise the sum is needed anyway.

use rustc_hash::{FxHashMap, FxHashSet};

use super::homes::Homes;
use crate::native::ir::{Editor, Element, Function, IntOp, Kind, Linear, Value};

/// Says whether it has changed anything.
pub fn run(function: &mut Function) -> bool {
    let (flow, count) = (function.flow(), function.insts.len());
    let mut homes = Homes::new(function, &flow);
    let mut editor = Editor::new(function);
    let guards = flow.order.iter().flat_map(|&block| &editor.blocks[block].body).map(|&value| editor.insts[value]);
    let checked: FxHashSet<Value> =
        guards.filter(|inst| matches!(inst.kind, Kind::Guard(..))).map(|inst| inst.pair()[0]).collect();
    let mut is_done = vec![false; editor.blocks.len()];
    for looped in &flow.loops {
        let Some(preheader) = flow.preheader(looped) else { continue };
        let mut rows: FxHashMap<(Value, Vec<(Value, i64)>), Value> = FxHashMap::default();
        for &block in looped.blocks.iter().filter(|&&block| !std::mem::replace(&mut is_done[block], true)) {
            for value in editor.rewrite(block) {
                let (inst, is_invariant) = (editor.visit(value), |value| homes.is_invariant(&flow, looped, value));
                let [start, key] = inst.pair();
                if let Some(element @ (Element::Entry | Element::Byte | Element::Word)) = inst.kind.element()
                    && is_invariant(start)
                    && !checked.contains(&key)
                {
                    let Linear { terms, offset } =
                        Linear::of_sum(&editor, vec![(key, 1)], |value| !is_invariant(value));
                    let (fixed, moving): (Vec<_>, Vec<_>) =
                        terms.into_iter().partition(|&(term, _)| is_invariant(term));
                    if !fixed.is_empty() && !moving.is_empty() {
                        let row = *rows.entry((start, fixed)).or_insert_with_key(|(_, fixed)| {
                            editor.append_to(preheader);
                            let distance = Linear { terms: fixed.clone(), offset: 0 }.build(&mut editor);
                            editor.integer(
                                if element == Element::Entry { IntOp::FloatAddress } else { IntOp::Add },
                                start,
                                distance,
                            )
                        });
                        editor.append_to(block);
                        let index = Linear { terms: moving, offset }.build(&mut editor);
                        editor.insts[value].operands_mut()[..2].copy_from_slice(&[row, index]);
                    }
                }
                editor.keep(value);
            }
            homes.update(&editor, block);
        }
        homes.update(&editor, preheader);
    }
    editor.insts.len() > count
}

//! Ends a loop over a word with one branch, by testing the counter's new value in place of its old one.
//!
//! Grammer's `For(` goes on while the old value is below the limit. Old and new then need a register each, and so a move
//! and a second jump on the way back. But the counter never passes `m = max(limit, first)`, so `old < limit` is
//! `old != m`, which is `new != m + 1` even where that wraps.

use super::homes::Homes;
use crate::native::flow::{Flow, Loop};
use crate::native::ir::{Editor, Function, Kind, Terminator, Test};
use crate::op::Op;

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let homes = Homes::new(function, &flow);
    let mut editor = Editor::new(function);
    for looped in &flow.loops {
        rewrite(&mut editor, &flow, &homes, looped);
    }
}

fn rewrite(editor: &mut Editor<'_>, flow: &Flow, homes: &Homes, looped: &Loop) -> Option<()> {
    let ends @ [preheader, latch] = flow.ends(looped)?;
    let (Test::LESS, [old, limit]) = editor.entry_test(flow, latch)? else { return None };
    let index = editor.blocks[looped.header].parameters.iter().position(|&parameter| parameter == old)?;
    let [first, new] = ends.map(|block| editor.blocks[block].terminator.operands()[index]);
    let one = editor.word(1);
    let is_stepped = editor.operands_if(Kind::Apply(Op::WordAdd), new) == Some([old, one]);
    if !is_stepped || editor.blocks[latch].body.contains(&new) || !homes.is_invariant(flow, looped, limit) {
        return None;
    }
    editor.append_to(preheader);
    let end = match editor.as_int(limit).zip(editor.as_int(first)) {
        Some((limit, first)) => editor.word((limit.max(first) + 1) as u16),
        None => {
            let last = editor.apply(Op::WordMax, &[limit, first]);
            editor.apply(Op::WordAdd, &[last, one])
        }
    };
    if let Terminator::Branch(test, operands, [yes, _]) = &mut editor.blocks[flow.predecessors[latch][0]].terminator {
        (*test, *operands) = (if *yes == latch { !Test::EQUAL } else { Test::EQUAL }, [new, end]);
    }
    Some(())
}

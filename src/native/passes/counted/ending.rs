//! Lets a main loop run all of a fixed number of rounds, and go on behind the loop.
//!
//! Otherwise the loop keeps the last round, and with it the others that would fill that round's vector. Arrays are so
//! often a multiple of a vector long that this is the worst case and the usual one.

use super::progress::Progress;
use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{Editor, ExitId, Function, Kind, Location, Terminator, Value};
use crate::native::passes::homes::Homes;

/// The only way out of a loop, guards aside.
pub struct Ending {
    /// It is taken at the end of this many rounds, and no sooner.
    pub rounds: i64,
    /// The loop's values that are used behind it.
    pub results: Vec<Value>,
    /// The branch, and where it leads.
    edge: [BlockId; 2],
    /// The blocks that can see the loop's values.
    behind: Vec<BlockId>,
}

impl Ending {
    pub fn of(function: &Function, flow: &Flow, homes: &Homes, looped: &Loop, progress: &Progress) -> Option<Self> {
        let edges =
            |&from: &BlockId| function.blocks[from].terminator.successors().into_iter().map(move |to| [from, to]);
        let mut ways_out = looped.blocks.iter().flat_map(edges).filter(|&[_, to]| !flow.contains(looped, to));
        let (edge @ [from, to], None, &[latch]) = (ways_out.next()?, ways_out.next(), &looped.latches[..]) else {
            return None;
        };
        // A main loop would run the latch in the last round too, where even a load may be out of bounds.
        let has_access =
            |&value: &Value| function.kind(value).writes_anything() || function.kind(value).reads().is_some();
        if flow.predecessors[latch] != [from] || function.blocks[latch].body.iter().any(has_access) {
            return None;
        }
        let (test, operands) = function.entry_test(flow, latch)?;
        let rounds = progress.first_to_fail(function, test, operands)? + 1;

        // Later loops have gained blocks since `flow` was made.
        let flow_now = function.flow();
        let behind: Vec<BlockId> = flow_now.order.iter().copied().filter(|&it| flow_now.dominates(to, it)).collect();
        let mut results = Vec::new();
        for &id in &behind {
            let block = &function.blocks[id];
            results.extend(block.body.iter().flat_map(|&value| function.insts[value].operands()));
            results.extend(block.terminator.operands());
            results.extend(exits(function, id).into_iter().flat_map(|exit| function.exit_values(exit)));
        }
        results.retain(|&value| !homes.is_invariant(flow, looped, value));
        results.sort_unstable();
        results.dedup();
        Some(Self { rounds, results, edge, behind })
    }

    /// Ends `other` with a jump to what follows the loop, which takes these values for the results.
    pub fn join(&self, editor: &mut Editor<'_>, other: BlockId, values: Vec<Value>) {
        let [from, to] = self.edge;
        for &result in &self.results {
            let result_type = editor.value_type(result).expect("it is used");
            editor.add_parameter(to, Location::Rounds(1), result_type);
        }
        let parameters = editor.blocks[to].parameters.clone();
        let rename = |value: &mut Value| {
            if let Ok(index) = self.results.binary_search(value) {
                *value = parameters[index];
            }
        };
        for &id in &self.behind {
            for exit in exits(editor, id) {
                let snapshot = editor.exits[exit].snapshot;
                editor.snapshots[snapshot].writes.iter_mut().for_each(|(_, value)| rename(value));
            }
            let Function { insts, blocks, .. } = &mut **editor;
            blocks[id].body.iter().for_each(|&value| insts[value].operands_mut().iter_mut().for_each(rename));
            blocks[id].terminator.operands_mut().iter_mut().for_each(rename);
        }
        let (pc, weight) = (editor.blocks[to].pc, editor.blocks[to].weight);
        let own = editor.add_block(pc, weight / 2);
        if let Terminator::Branch(_, _, targets) = &mut editor.blocks[from].terminator {
            *targets = targets.map(|target| if target == to { own } else { target });
        }
        editor.blocks[own].terminator = Terminator::Jump(to, self.results.clone());
        editor.blocks[other].terminator = Terminator::Jump(to, values);
    }
}

fn exits(function: &Function, block: BlockId) -> Vec<ExitId> {
    let block = &function.blocks[block];
    let of_guard = |&value: &Value| if let Kind::Guard(_, exit) = function.kind(value) { Some(exit) } else { None };
    let last = if let Terminator::Exit(exit) = block.terminator { Some(exit) } else { None };
    block.body.iter().filter_map(of_guard).chain(last).collect()
}

//! The shape of a function's control flow.

use std::iter::successors;

use super::{BlockId, Exit, Function, Inst};
use crate::op::Effect;

/// A snapshot, which a change to the function's exits or layout outdates.
pub struct Flow {
    /// The edges into each block. One that can be entered from places unknown counts as having several.
    entries: Vec<u32>,
    ranks: Vec<u32>,
}

/// A step of a walk over trees of blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// Whatever held at the end of the enclosing block, if there is one, holds at the start of this one.
    Enter(BlockId),
    Leave,
}

impl Flow {
    pub fn new(function: &Function) -> Self {
        const UNKNOWN: u32 = 2;
        let mut flow = Self { entries: vec![0; function.blocks.len()], ranks: vec![0; function.blocks.len()] };
        for (rank, &block) in function.layout.iter().enumerate() {
            flow.ranks[block] = rank as u32;
            let exit = &function.blocks[block].exit;
            for &target in exit.targets() {
                flow.entries[target] += if matches!(exit, Exit::CallPointer(..)) { UNKNOWN } else { 1 };
            }
        }
        for &block in function.table.iter().chain(&function.layout[..1]) {
            flow.entries[block] += UNKNOWN;
        }
        flow
    }

    /// The block's place in the layout.
    pub fn rank(&self, block: BlockId) -> usize {
        self.ranks[block] as usize
    }

    pub fn entries(&self, block: BlockId) -> usize {
        self.entries[block] as usize
    }

    pub fn is_backward(&self, from: BlockId, to: BlockId) -> bool {
        self.ranks[to] <= self.ranks[from]
    }

    /// Whether this edge is the only way into `to`, and leads forward.
    pub fn extends(&self, from: BlockId, to: BlockId) -> bool {
        self.entries[to] == 1 && !self.is_backward(from, to)
    }

    /// Walks the extended basic blocks, each as a tree. A value's definition is visited before its uses.
    pub fn extended_blocks(&self, function: &Function) -> Vec<Visit> {
        let parents = self.parents(function);
        let mut last_child: Vec<Option<BlockId>> = vec![None; parents.len()];
        let mut elder_sibling = last_child.clone();
        for &block in &function.layout {
            elder_sibling[block] = parents[block].and_then(|parent| last_child[parent].replace(block));
        }
        let mut visits = Vec::with_capacity(2 * function.layout.len());
        let mut pending = Vec::new();
        for &root in function.layout.iter().filter(|&&block| parents[block].is_none()) {
            pending.push(Visit::Enter(root));
            while let Some(visit) = pending.pop() {
                visits.push(visit);
                if let Visit::Enter(block) = visit {
                    pending.push(Visit::Leave);
                    pending.extend(successors(last_child[block], |&child| elder_sibling[child]).map(Visit::Enter));
                }
            }
        }
        visits
    }

    /// For each block, one that runs before it with nothing changed in between: its only predecessor, or the first of
    /// a few tests that all lead to it, as those of `a and b` do.
    fn parents(&self, function: &Function) -> Vec<Option<BlockId>> {
        const MAX_TESTS: usize = 8;
        let mut parents: Vec<Option<BlockId>> = vec![None; function.blocks.len()];
        let (mut edges_seen, mut is_inert) = (vec![0; parents.len()], vec![false; parents.len()]);
        for &id in &function.layout {
            let block = &function.blocks[id];
            parents[id] = parents[id].filter(|_| edges_seen[id] == self.entries[id]);
            is_inert[id] = block.body.iter().all(|&value| match function.insts[value] {
                Inst::Apply(op, _) => op.effect() == Effect::Pure,
                inst => matches!(inst, Inst::Get(_)),
            });
            for &target in block.exit.targets().iter().filter(|&&target| !self.is_backward(id, target)) {
                // From two predecessors back to the block where their paths part.
                let step_back = |&(a, b): &(BlockId, BlockId)| {
                    let (earlier, later) = if self.ranks[a] < self.ranks[b] { (a, b) } else { (b, a) };
                    Some((earlier, parents[later].filter(|_| is_inert[later])?))
                };
                let other = if edges_seen[target] == 0 { Some(id) } else { parents[target] };
                let mut pairs = successors(other.map(|other| (other, id)), step_back).take(MAX_TESTS);
                parents[target] = pairs.find(|(a, b)| a == b).map(|(fork, _)| fork);
                edges_seen[target] += 1;
            }
        }
        parents
    }
}

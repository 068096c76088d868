//! The shape of a function's control flow.

use std::collections::BTreeMap;
use std::iter::successors;
use std::ops::Range;

use super::{BlockId, Exit, Function, Inst};
use crate::op::Effect;

/// A snapshot, which a change to the function's exits or layout outdates.
pub struct Flow {
    /// The edges into each block. One that can be entered from places unknown counts as having several.
    entries: Vec<u32>,
    ranks: Vec<u32>,
}

/// A stretch of the layout that ends in a jump back to its start. It may have other ways in.
pub struct Loop {
    pub header: BlockId,
    pub ranks: Range<usize>,
    /// The blocks that jump back to the header, in order.
    pub latches: Vec<BlockId>,
}

/// A move in a walk over trees of blocks.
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

    /// For each block, its immediate dominator, if nothing can change on the way from there: that is its only predecessor,
    /// or the first of a few tests that all lead to it, as those of `a and b` do. This is one pass of the dominator
    /// algorithm of Cooper, Harvey and Kennedy, in which a block that is entered from below has none.
    fn parents(&self, function: &Function) -> Vec<Option<BlockId>> {
        let mut parents: Vec<Option<BlockId>> = vec![None; function.blocks.len()];
        let (mut edges_seen, mut is_inert) = (vec![0; parents.len()], vec![false; parents.len()]);
        for &id in &function.layout {
            let block = &function.blocks[id];
            if edges_seen[id] < self.entries[id] {
                parents[id] = None;
            }
            is_inert[id] = block.body.iter().all(|&value| match function.insts[value] {
                Inst::Apply(op, _) => op.effect() == Effect::Pure,
                inst => matches!(inst, Inst::Get(_)),
            });
            for &target in block.exit.targets().iter().filter(|&&target| !self.is_backward(id, target)) {
                parents[target] = match edges_seen[target] {
                    0 => Some(id),
                    _ => parents[target].and_then(|other| self.common_dominator([other, id], &parents, &is_inert)),
                };
                edges_seen[target] += 1;
            }
        }
        parents
    }

    /// The algorithm's `intersect`: climbs from the later block until the two meet. It gives up at a block that has an
    /// effect, and after a few blocks, which keeps the whole linear.
    fn common_dominator(
        &self,
        [mut a, mut b]: [BlockId; 2],
        parents: &[Option<BlockId>],
        is_inert: &[bool],
    ) -> Option<BlockId> {
        const MAX_TESTS: usize = 8;
        for _ in 0..MAX_TESTS {
            if a == b {
                return Some(a);
            }
            let later = if self.ranks[a] < self.ranks[b] { &mut b } else { &mut a };
            if !is_inert[later.index()] {
                return None;
            }
            *later = parents[later.index()]?;
        }
        None
    }

    /// In the order of their headers.
    pub fn loops(&self, function: &Function) -> Vec<Loop> {
        let mut latches: BTreeMap<usize, Vec<BlockId>> = BTreeMap::new();
        for &block in &function.layout {
            for &target in
                function.blocks[block].exit.targets().iter().filter(|&&target| self.is_backward(block, target))
            {
                latches.entry(self.rank(target)).or_default().push(block);
            }
        }
        let last_rank = |latches: &[BlockId]| self.rank(latches[latches.len() - 1]);
        latches
            .into_iter()
            .map(|(first, latches)| Loop {
                header: function.layout[first],
                ranks: first..last_rank(&latches) + 1,
                latches,
            })
            .collect()
    }
}

//! The shape of a function's control flow.

use super::{BlockId, Exit, Function};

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
        let mut visits = Vec::with_capacity(2 * function.layout.len());
        let mut seen = vec![false; function.blocks.len()];
        let mut pending = Vec::new();
        for &root in &function.layout {
            pending.extend((!seen[root]).then_some(Visit::Enter(root)));
            while let Some(visit) = pending.pop() {
                visits.push(visit);
                if let Visit::Enter(block) = visit {
                    seen[block] = true;
                    let children =
                        function.blocks[block].exit.targets().iter().filter(|&&child| self.extends(block, child));
                    pending.push(Visit::Leave);
                    pending.extend(children.map(|&child| Visit::Enter(child)));
                }
            }
        }
        visits
    }
}

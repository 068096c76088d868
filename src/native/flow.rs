//! The order, dominators and loops of a control-flow graph, be it a region's or the IR's.

use crate::collections::handle;

handle!(
    /// A node of a graph. The first is its entry.
    BlockId
);

/// A natural loop: its header dominates all its blocks.
#[derive(Debug)]
pub struct Loop {
    pub header: BlockId,
    /// In reverse postorder, so the header is first.
    pub blocks: Vec<BlockId>,
    /// The blocks that jump back to the header.
    pub latches: Vec<BlockId>,
}

/// A move in a walk over the dominator tree.
#[derive(Clone, Copy, Debug)]
pub enum Visit {
    Enter(BlockId),
    Leave,
}

/// It covers the blocks that can be reached, and any change to an edge outdates it.
pub struct Flow {
    /// Reverse postorder: each block after all its predecessors, except those that close a cycle.
    pub order: Vec<BlockId>,
    pub predecessors: Vec<Vec<BlockId>>,
    /// Each comes before any that contains it. A cycle with several entries is no loop.
    pub loops: Vec<Loop>,
    /// The dominator tree in preorder, which too visits a block after its forward predecessors.
    pub walk: Vec<Visit>,
    ranks: Vec<usize>,
    /// The stretch of `walk` that each block dominates.
    spans: Vec<std::ops::Range<usize>>,
}

impl Flow {
    pub fn new(successors: &[Vec<BlockId>]) -> Self {
        let order = reverse_postorder(successors);
        let mut flow = Self {
            predecessors: vec![Vec::new(); successors.len()],
            loops: Vec::new(),
            walk: Vec::new(),
            ranks: vec![usize::MAX; successors.len()],
            spans: vec![0..0; successors.len()],
            order,
        };
        for (rank, &block) in flow.order.iter().enumerate() {
            flow.ranks[block] = rank;
            for &next in &successors[block.index()] {
                flow.predecessors[next].push(block);
            }
        }
        flow.walk_tree(&flow.immediate_dominators());
        flow.loops = flow.order.iter().rev().filter_map(|&header| flow.natural_loop(header)).collect();
        flow
    }

    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.spans[above].contains(&self.spans[below].start)
    }

    /// Every cycle has an edge of which this holds.
    pub fn is_retreating(&self, from: BlockId, to: BlockId) -> bool {
        self.ranks[to] <= self.ranks[from]
    }

    pub fn closes_cycle(&self, block: BlockId) -> bool {
        self.predecessors[block].iter().any(|&from| self.is_retreating(from, block))
    }

    pub fn contains(&self, looped: &Loop, block: BlockId) -> bool {
        looped.blocks.binary_search_by_key(&self.ranks[block], |&member| self.ranks[member]).is_ok()
    }

    pub fn is_innermost(&self, looped: &Loop) -> bool {
        looped.blocks[1..].iter().all(|&block| !self.closes_cycle(block))
    }

    /// The one block from which the loop is entered, if there is just one.
    pub fn preheader(&self, looped: &Loop) -> Option<BlockId> {
        let mut entries = self.predecessors[looped.header].iter().filter(|from| !looped.latches.contains(from));
        entries.next().copied().filter(|_| entries.next().is_none())
    }

    /// The preheader and the latch, if the loop has just one of each.
    pub fn ends(&self, looped: &Loop) -> Option<[BlockId; 2]> {
        let [latch] = looped.latches[..] else { return None };
        Some([self.preheader(looped)?, latch])
    }

    /// By the iterative algorithm of Cooper, Harvey and Kennedy.
    fn immediate_dominators(&self) -> Vec<Option<BlockId>> {
        let mut parents: Vec<Option<BlockId>> = vec![None; self.ranks.len()];
        let entry = self.order[0];
        parents[entry] = Some(entry);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &block in &self.order[1..] {
                let common_ancestor = |mut a: BlockId, mut b: BlockId| {
                    while a != b {
                        let later = if self.ranks[a] > self.ranks[b] { &mut a } else { &mut b };
                        *later = parents[*later].unwrap_or(entry);
                    }
                    a
                };
                let known = self.predecessors[block].iter().copied().filter(|&from| parents[from].is_some());
                let parent = known.reduce(common_ancestor);
                has_changed |= parents[block] != parent;
                parents[block] = parent;
            }
        }
        parents
    }

    fn walk_tree(&mut self, parents: &[Option<BlockId>]) {
        let mut children = vec![Vec::new(); parents.len()];
        for &block in self.order[1..].iter().rev() {
            if let Some(parent) = parents[block.index()] {
                children[parent].push(block);
            }
        }
        let mut path = vec![self.order[0]];
        self.walk.push(Visit::Enter(self.order[0]));
        while let Some(&block) = path.last() {
            if let Some(child) = children[block].pop() {
                self.spans[child].start = self.walk.len();
                self.walk.push(Visit::Enter(child));
                path.push(child);
            } else {
                self.spans[block].end = self.walk.len();
                self.walk.push(Visit::Leave);
                path.pop();
            }
        }
    }

    fn natural_loop(&self, header: BlockId) -> Option<Loop> {
        let latches: Vec<BlockId> =
            self.predecessors[header].iter().copied().filter(|&from| self.is_retreating(from, header)).collect();
        if latches.is_empty() || !latches.iter().all(|&latch| self.dominates(header, latch)) {
            return None;
        }
        let mut is_member = vec![false; self.ranks.len()];
        is_member[header] = true;
        let (mut blocks, mut pending) = (vec![header], latches.clone());
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_member[block], true) {
                blocks.push(block);
                pending.extend(&self.predecessors[block]);
            }
        }
        blocks.sort_unstable_by_key(|&block| self.ranks[block]);
        Some(Loop { header, blocks, latches })
    }
}

fn reverse_postorder(successors: &[Vec<BlockId>]) -> Vec<BlockId> {
    let mut is_seen = vec![false; successors.len()];
    is_seen[0] = true;
    let (mut order, mut path) = (Vec::new(), vec![(BlockId::new(0), successors[0].iter())]);
    while let Some((block, rest)) = path.last_mut() {
        match rest.next() {
            Some(&next) if !std::mem::replace(&mut is_seen[next], true) => {
                path.push((next, successors[next.index()].iter()));
            }
            Some(_) => {}
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

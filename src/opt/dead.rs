//! Removes values that nothing needs, and stores to variables that nothing reads.
//!
//! The two are found together, going backward, so a chain of stores that only feed each other goes at once.

use std::collections::BinaryHeap;

use crate::ir::{BlockId, Exit, Flow, Function, Inst, Lifetime, Role, Value, Var, Variable};
use crate::op::Effect;

/// A set of variables. Those beyond the first 128 are taken to be in every set, which keeps the pass linear.
type Live = u128;

fn bit(var: Var) -> Option<Live> {
    Live::checked_shl(1, var.index() as u32)
}

pub fn run(function: &mut Function, variables: &[Variable], lifetime: Lifetime) {
    let is_named = |&(_, variable): &(usize, &Variable)| matches!(variable.role, Role::Named(_));
    let at_end = variables
        .iter()
        .enumerate()
        .take(Live::BITS as usize)
        .filter(is_named)
        .fold(0, |live, (index, _)| live | 1 << index);
    let mut analysis = Analysis::new(function, at_end, lifetime);
    analysis.solve();
    let is_needed = analysis.is_needed;
    for &block in &function.layout {
        function.blocks[block].body.retain(|&value| is_needed[value]);
    }
}

struct Analysis<'a> {
    function: &'a Function,
    flow: Flow,
    /// Variables that the host can read after the run.
    at_end: Live,
    /// Variables whose stores are all kept.
    always: Live,
    is_needed: Vec<bool>,
    owners: Vec<BlockId>,
    /// What is live on entry to each block, then through the jump table, and then after a return.
    live: Vec<Live>,
    /// For each entry of `live`, the entries that depend on it: a list threaded through `edges`.
    first_edge: Vec<Option<u32>>,
    edges: Vec<(u32, Option<u32>)>,
    /// The ranks of the blocks to look at again. Taking the last first settles most of them in one sweep.
    pending: BinaryHeap<usize>,
    is_pending: Vec<bool>,
}

impl<'a> Analysis<'a> {
    fn new(function: &'a Function, at_end: Live, lifetime: Lifetime) -> Self {
        let nodes = function.blocks.len() + 2;
        let mut analysis = Self {
            function,
            flow: Flow::new(function),
            at_end,
            always: if lifetime == Lifetime::Prompt { at_end } else { 0 },
            is_needed: vec![false; function.insts.len()],
            owners: vec![BlockId::default(); function.insts.len()],
            live: vec![0; nodes],
            first_edge: vec![None; nodes],
            edges: Vec::new(),
            pending: (0..function.layout.len()).collect(),
            is_pending: vec![true; function.blocks.len()],
        };
        for &block in &function.layout {
            function.blocks[block].body.iter().for_each(|&value| analysis.owners[value] = block);
            analysis.successors(block).for_each(|successor| analysis.add_edge(successor, block.index()));
            if let Exit::CallPointer(_, after) = function.blocks[block].exit {
                analysis.add_edge(after.index(), analysis.return_node());
            }
        }
        function.table.iter().for_each(|target| analysis.add_edge(target.index(), analysis.table_node()));
        analysis
    }

    fn table_node(&self) -> usize {
        self.function.blocks.len()
    }

    fn return_node(&self) -> usize {
        self.function.blocks.len() + 1
    }

    fn successors(&self, block: BlockId) -> impl Iterator<Item = usize> + use<'a> {
        let exit = &self.function.blocks[block].exit;
        let shared = [
            exit.uses_table().then_some(self.table_node()),
            matches!(exit, Exit::Return(_)).then_some(self.return_node()),
        ];
        exit.targets().iter().map(|target| target.index()).chain(shared.into_iter().flatten())
    }

    fn add_edge(&mut self, from: usize, dependent: usize) {
        let next = self.first_edge[from].replace(self.edges.len() as u32);
        self.edges.push((dependent as u32, next));
    }

    fn solve(&mut self) {
        while let Some(rank) = self.pending.pop() {
            let block = self.function.layout[rank];
            self.is_pending[block] = false;
            let live = self.scan(block);
            self.grow(block.index(), live);
        }
    }

    /// Recurses only from a block to a shared node, and so at most once.
    fn grow(&mut self, node: usize, live: Live) {
        if live & !self.live[node] == 0 {
            return;
        }
        self.live[node] |= live;
        let mut edge = self.first_edge[node];
        while let Some((dependent, next)) = edge.map(|edge| self.edges[edge as usize]) {
            match dependent as usize {
                shared if shared >= self.table_node() => self.grow(shared, live),
                block => self.revisit(BlockId::new(block)),
            }
            edge = next;
        }
    }

    fn revisit(&mut self, block: BlockId) {
        if !std::mem::replace(&mut self.is_pending[block], true) {
            self.pending.push(self.flow.rank(block));
        }
    }

    /// Marks what `block` needs, and gives what is live on entry to it.
    fn scan(&mut self, id: BlockId) -> Live {
        let block = &self.function.blocks[id];
        let mut live = self
            .successors(id)
            .fold(if block.exit == Exit::Halt { self.at_end } else { 0 }, |live, next| live | self.live[next]);
        self.need(block.exit.operands(), id);
        for &value in block.body.iter().rev() {
            let inst = self.function.insts[value];
            match (inst, inst.effect()) {
                (Inst::Set(var, _), _) => {
                    self.is_needed[value] |= bit(var).is_none_or(|bit| (live | self.always) & bit != 0);
                    live &= !bit(var).unwrap_or(0);
                }
                (Inst::Get(var), _) if self.is_needed[value] => live |= bit(var).unwrap_or(0),
                (_, Effect::Pure | Effect::Loads) => {}
                (_, Effect::ReadsVariables | Effect::WritesVariables) => {
                    (self.is_needed[value], live) = (true, Live::MAX)
                }
                _ => self.is_needed[value] = true,
            }
            if self.is_needed[value] {
                self.need(self.function.operands(value), id);
            }
        }
        live
    }

    fn need(&mut self, operands: &[Value], user: BlockId) {
        for &operand in operands {
            let is_new = !std::mem::replace(&mut self.is_needed[operand], true);
            if is_new && self.function.is_computed(operand) && self.owners[operand] != user {
                self.revisit(self.owners[operand]);
            }
        }
    }
}

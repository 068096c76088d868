//! Dominance, edges and checkpoints.

use super::defect::Defect;
use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{ExitId, Function, Kind, SnapshotId, Terminator, Value};

/// A block, and how many of its values come before.
type Point = (BlockId, usize);

struct Checker<'a> {
    function: &'a Function,
    flow: &'a Flow,
    definitions: Vec<Option<Point>>,
    snapshots: Vec<SnapshotId>,
}

/// Gives the snapshots that the function may leave by.
pub fn check(function: &Function, flow: &Flow) -> Result<Vec<SnapshotId>, Defect> {
    let mut checker = Checker { function, flow, definitions: vec![None; function.insts.len()], snapshots: Vec::new() };
    for &id in &flow.order {
        let block = &function.blocks[id];
        let places = block.parameters.iter().map(|value| (value, 0)).chain(block.body.iter().zip(1..));
        for (&value, index) in places {
            if checker.definitions[value].replace((id, index)).is_some() {
                return Err(Defect::Redefined(value));
            }
        }
    }
    flow.order.iter().try_for_each(|&block| checker.block(block))?;
    checker.snapshots.dedup();
    Ok(checker.snapshots)
}

impl Checker<'_> {
    fn block(&mut self, id: BlockId) -> Result<(), Defect> {
        let (function, block) = (self.function, &self.function.blocks[id]);
        // The open checkpoint, and the latest write with the checkpoint that it closed.
        let (mut open, mut attempt) = (None, None);
        for (&value, index) in block.body.iter().zip(1..) {
            let inst = function.insts[value];
            inst.operands().iter().try_for_each(|&operand| self.used(operand, (id, index)))?;
            if let Kind::Guard(_, exit) = inst.kind {
                // A guard that finds that a write was not made leaves for the point in front of that.
                let before_write =
                    attempt.and_then(|(write, closed)| if write == inst.pair()[0] { closed } else { None });
                self.exit(exit, open.or(before_write), (id, index))?;
            }
            if inst.kind.writes_anything() {
                attempt = Some((value, open));
            }
            open = inst.kind.checkpoint_after(open);
        }
        let end = (id, usize::MAX);
        block.terminator.operands().iter().try_for_each(|&operand| self.used(operand, end))?;
        let is_join =
            |next: BlockId| self.flow.predecessors[next].len() > 1 || !function.blocks[next].parameters.is_empty();
        match &block.terminator {
            Terminator::Exit(exit) => self.exit(*exit, open, end),
            Terminator::Jump(..) => Ok(()),
            Terminator::Unfinished => Err(Defect::Edge(id)),
            fork if fork.successors().into_iter().any(is_join) => Err(Defect::Edge(id)),
            _ => Ok(()),
        }
    }

    fn exit(&mut self, exit: ExitId, open: Option<SnapshotId>, at: Point) -> Result<(), Defect> {
        let snapshot = self.function.exits[exit].snapshot;
        if open != Some(snapshot) {
            return Err(Defect::Checkpoint(at.0));
        }
        self.snapshots.push(snapshot);
        let mut pending: Vec<Value> = self.function.exit_values(exit).collect();
        while let Some(value) = pending.pop() {
            let inst = &self.function.insts[value];
            // The exit computes a value that has sunk into it.
            if self.definitions[value].is_none() && inst.kind.is_pure() {
                pending.extend(inst.operands());
            } else {
                self.used(value, at)?;
            }
        }
        Ok(())
    }

    fn used(&self, value: Value, (block, index): Point) -> Result<(), Defect> {
        let dominates = match self.definitions[value] {
            Some((home, place)) if home == block => place < index,
            Some((home, _)) => self.flow.dominates(home, block),
            None => self.function.is_constant(value),
        };
        if dominates { Ok(()) } else { Err(Defect::Undominated(value, block)) }
    }
}

//! What one path through a region holds in SSA values, and what it has yet to store.

use fixedbitset::FixedBitSet;

use super::input::Input;
use super::liveness::Liveness;
use crate::native::flow::BlockId;
use crate::native::ir::{Editor, IS_VERIFIED, Kind, Location, Snapshot, SnapshotId, Value};
use crate::op::{Slot, Type};

/// The code written so far on the way to some node.
#[derive(Clone)]
pub struct Path {
    /// The block that it ends in, which has no terminator yet.
    pub block: BlockId,
    /// For each location, its value if that is at hand.
    pub values: Vec<Option<Value>>,
    /// The locations whose homes do not hold those values.
    pub dirty: FixedBitSet,
    /// The denominators that may stand for a wide rational.
    pub wide: FixedBitSet,
    /// Whether a variable has been set since the latest checkpoint. Going back past that would keep its old value alive.
    pub has_moved_on: bool,
    /// The pointers to the ring's latest slots, with what they still hold.
    pub slots: Vec<(Value, Value)>,
}

/// Extends a path.
pub struct Writer<'a, 'f> {
    pub editor: &'a mut Editor<'f>,
    pub input: Input<'a>,
    pub liveness: &'a Liveness,
    /// The addresses and lengths that nothing in the region changes, which are read once.
    pub fixed: &'a [(Location, Value)],
    /// In an iteration, the one snapshot that every guard leaves by: that of the round's start.
    pub restart: Option<SnapshotId>,
    pub path: &'a mut Path,
}

impl Writer<'_, '_> {
    pub fn get(&mut self, location: Location) -> Value {
        self.get_at(self.liveness.locations.index(location))
    }

    pub fn get_at(&mut self, index: usize) -> Value {
        *self.path.values[index]
            .get_or_insert_with(|| self.editor.push(Kind::Read(self.liveness.locations.all[index]), &[]))
    }

    pub fn set(&mut self, location: Location, value: Value) {
        let index = self.liveness.locations.index(location);
        self.path.values[index] = Some(value);
        self.path.dirty.insert(index);
        self.path.has_moved_on |= !self.input.is_temporary(location);
        if IS_VERIFIED {
            self.editor.push(Kind::Outdate(location), &[]);
        }
    }

    /// An address or a length that only the host changes.
    pub fn field(&mut self, location: Location) -> Value {
        let fixed = self.fixed.iter().find(|&&(own, _)| own == location);
        fixed.map_or_else(|| self.editor.push(Kind::Read(location), &[]), |&(_, value)| value)
    }

    /// The float or word that the node's instruction reads at `slot`.
    pub fn operand(&mut self, node: BlockId, slot: usize) -> Value {
        let (module, node) = (self.input.module, &self.input.region.nodes[node]);
        let instruction = module.code[node.pc];
        let (slot, register) = (instruction.op.slots()[slot], instruction.operands[slot]);
        match (self.input.location(node, (slot, register)), slot) {
            (Some(location), _) => self.get(location),
            (None, Slot::In(Type::Float)) => self.editor.float(module.floats.constants[register as usize]),
            (None, Slot::In(Type::Word)) => self.editor.word(module.words.constants[register as usize]),
            (None, _) => self.editor.int(register.into()),
        }
    }

    /// Stores those of `locations` that are dirty.
    pub fn flush(&mut self, locations: &FixedBitSet) {
        for index in (&self.path.dirty & locations).ones() {
            let value = self.get_at(index);
            self.editor.push(Kind::Write(self.liveness.locations.all[index]), &[value]);
            self.path.dirty.remove(index);
        }
    }

    /// Lets the guards that follow leave for the start of `node`, or for somewhere just before it.
    pub fn reach(&mut self, node: BlockId) {
        if (self.path.has_moved_on && self.restart.is_none()) || self.editor.checkpoint().is_none() {
            self.checkpoint(node);
        }
    }

    /// Lets the guards that follow leave for the start of `node`.
    pub fn checkpoint(&mut self, node: BlockId) {
        let snapshot = self.restart.unwrap_or_else(|| self.snapshot(node));
        self.editor.push(Kind::Checkpoint(snapshot), &[]);
        self.path.has_moved_on = false;
    }

    fn snapshot(&mut self, node: BlockId) -> SnapshotId {
        let unstored = &self.path.dirty & &self.liveness.observed[node];
        let writes = unstored.ones().map(|index| (self.liveness.locations.all[index], self.get_at(index))).collect();
        let node = &self.input.region.nodes[node];
        let snapshot = Snapshot { pc: node.pc, frames: node.frames.clone(), link: node.link, writes };
        self.editor.add_snapshot(snapshot)
    }
}

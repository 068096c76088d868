//! Which homes may be out of date at each checkpoint, worked out from the IR and not from what lowering believed.

use std::collections::BTreeSet;

use super::defect::Defect;
use crate::bytecode::Module;
use crate::native::ir::{Function, Kind, Location, SnapshotId};
use crate::native::lower::Accesses;

pub struct Staleness(Vec<BTreeSet<Location>>);

impl Staleness {
    pub fn of(module: &Module, lowered: &Function) -> Result<Self, Defect> {
        let flow = lowered.flow();
        let mut at_start = vec![BTreeSet::new(); lowered.blocks.len()];
        let mut at_checkpoints = vec![BTreeSet::new(); lowered.snapshots.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &block in &flow.order {
                let mut stale = at_start[block].clone();
                for &value in &lowered.blocks[block].body {
                    match lowered.kind(value) {
                        Kind::Outdate(location) => _ = stale.insert(location),
                        Kind::Write(location) => _ = stale.remove(&location),
                        Kind::Read(location) if stale.contains(&location) => return Err(Defect::StaleRead(location)),
                        Kind::Checkpoint(snapshot) => at_checkpoints[snapshot].clone_from(&stale),
                        Kind::Interpret(pc, _) => {
                            let Accesses { reads, writes, .. } = Accesses::of(module, module.code[pc], 0);
                            if let Some(&location) = reads.iter().find(|location| stale.contains(location)) {
                                return Err(Defect::StaleRead(location));
                            }
                            stale.retain(|location| !writes.contains(location));
                        }
                        _ => {}
                    }
                }
                for next in lowered.blocks[block].terminator.successors() {
                    has_changed |= !stale.is_subset(&at_start[next]);
                    at_start[next].extend(&stale);
                }
            }
        }
        Ok(Self(at_checkpoints))
    }

    /// Nothing is known of a snapshot that a pass has made.
    pub fn at(&self, snapshot: SnapshotId) -> impl Iterator<Item = Location> {
        self.0.get(snapshot.index()).into_iter().flatten().copied()
    }
}

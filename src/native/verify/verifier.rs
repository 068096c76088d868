//! Running all the checks.

use super::defect::Defect;
use super::staleness::Staleness;
use super::{lookahead, structure, types};
use crate::bytecode::Module;
use crate::native::ir::{Function, IS_VERIFIED, Location, SnapshotId};
use crate::native::lower::Visibility;

pub struct Verifier {
    /// For each snapshot, the locations that it must hold.
    required: Vec<Vec<Location>>,
}

impl Verifier {
    /// `None` in a build that does not verify. It panics at a defect.
    pub fn after_lowering(module: &Module, visibility: Visibility, lowered: &Function) -> Option<Self> {
        IS_VERIFIED
            .then(|| Self::new(module, visibility, lowered).unwrap_or_else(|defect| panic!("after lowering, {defect}")))
    }

    pub fn after_pass(&self, name: &str, function: &Function) {
        self.check(function).unwrap_or_else(|defect| panic!("after the pass `{name}`, {defect}"));
    }

    /// `lowered` must have been through no pass.
    pub fn new(module: &Module, visibility: Visibility, lowered: &Function) -> Result<Self, Defect> {
        let staleness = Staleness::of(module, lowered)?;
        let required = (0..lowered.snapshots.len()).map(SnapshotId::new).map(|id| {
            let stale = staleness.at(id);
            lookahead::required(module, visibility, &lowered.snapshots[id], stale)
        });
        let verifier = Self { required: required.collect() };
        verifier.check(lowered).map(|()| verifier)
    }

    pub fn check(&self, function: &Function) -> Result<(), Defect> {
        let flow = function.flow();
        let exits = structure::check(function, &flow)?;
        types::check(function, &flow, &exits)?;
        for id in exits {
            let holds = |location: &&Location| function.snapshots[id].writes.iter().any(|(own, _)| own == *location);
            if let Some(&lost) = self.required.get(id.index()).into_iter().flatten().find(|location| !holds(location)) {
                return Err(Defect::Lost(id, lost));
            }
        }
        Ok(())
    }
}

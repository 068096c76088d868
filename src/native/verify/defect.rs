//! What the verifier can find.

use crate::native::flow::BlockId;
use crate::native::ir::{Location, SnapshotId, Value};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Defect {
    #[error("{0:?} has an operand of the wrong type")]
    Operand(Value),
    #[error("the end of {0:?} has an operand of the wrong type, or the wrong number of them")]
    Terminator(BlockId),
    #[error("{0:?} has a value of the wrong type for {1:?}")]
    SnapshotType(SnapshotId, Location),
    #[error("{0:?} is defined twice")]
    Redefined(Value),
    #[error("{0:?} does not dominate its use in {1:?}")]
    Undominated(Value, BlockId),
    #[error("{0:?} has no end, or leads to a join by a branch")]
    Edge(BlockId),
    #[error("an exit from {0:?} is not by an open checkpoint")]
    Checkpoint(BlockId),
    #[error("{0:?} is read from a home that is out of date")]
    StaleRead(Location),
    #[error("{0:?} lacks {1:?}, which the interpreter may read")]
    Lost(SnapshotId, Location),
}

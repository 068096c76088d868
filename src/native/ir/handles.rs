//! The IR's types and indexes.

use crate::collections::handle;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Float,
    /// A float of 32 bits.
    Single,
    Word,
    /// 64 bits: a whole number, an index or an address.
    Int,
}

handle!(
    /// An instruction, and its result.
    Value
);
handle!(SnapshotId);
handle!(ExitId);

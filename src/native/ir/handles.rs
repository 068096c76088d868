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
    /// 128 bits.
    Vector(Lanes),
}

/// What a vector is divided into. A mask has the same lanes, each with all its bits set or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lanes {
    Floats,
    Words,
    /// The low bytes of words.
    Bytes,
}

impl Lanes {
    pub fn count(self) -> i64 {
        match self {
            Self::Floats => 2,
            Self::Words => 8,
            Self::Bytes => 16,
        }
    }

    pub fn scalar(self) -> Type {
        if self == Self::Floats { Type::Float } else { Type::Word }
    }
}

handle!(
    /// An instruction, and its result.
    Value
);
handle!(SnapshotId);
handle!(ExitId);

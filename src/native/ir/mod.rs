//! The IR of native code: typed SSA, with block parameters in place of phis.
//!
//! A guard is an instruction like any other, so passes merge and move guards as they do arithmetic. One that fails
//! leaves for the interpreter through a snapshot of the state, and never rejoins. So what follows a guard may rely on
//! it, and the slow cases of an op need no machine code at all.

mod condition;
mod editor;
mod function;
mod handles;
mod inst;
mod integer;
mod linear;
#[cfg(test)]
mod print;
mod range;
mod state;
#[cfg(test)]
pub mod tests;

pub use condition::{Relation, Test};
pub use editor::Editor;
pub use function::{Exit, Function, Terminator};
pub use handles::{ExitId, Lanes, SnapshotId, Type, Value};
pub use inst::{Constant, Conversion, Element, Inst, Kind, Reach, Sizes, Space, VectorOp};
pub use integer::{IntOp, Operands};
pub use linear::Linear;
pub use range::Range;
pub use state::{
    Cause, Guess, Location, MAX_FUNCTION_DEPTH, MAX_INLINE_DEPTH, MAX_LOCALS, MAX_MAP_LENGTH, MAX_PARAMETERS,
    MAX_WIDE_BITS, Placement, REFUSED, Snapshot, WIDE,
};

/// Whether the IR is checked after each pass, as it is in tests.
pub const IS_VERIFIED: bool = cfg!(any(test, debug_assertions));

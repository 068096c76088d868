//! Lowering an iterated function over rationals to the IR, for as long as every value fits in machine words.
//!
//! The function is pure, so every guard leaves by one snapshot: the start of the round. The interpreter then runs that
//! round again, in full generality. It also runs the last round, and any that finds a fixed point.

mod arithmetic;
mod lower;
mod profile;

pub use lower::lower;
pub use profile::{Class, Profile};

//! Machine code for hot loops, made by Cranelift from verified bytecode.
//!
//! Each piece of code covers one `region` and has one entry. It keeps floats and words in machine registers, and has
//! the common cases of the common ops inline. For anything else it asks its [`Host`] to run that one instruction as the
//! interpreter would, so results, errors and their positions cannot differ.

mod cache;
#[allow(unsafe_code)]
mod code;
mod compile;
mod liveness;
mod memory;
mod numbers;
mod region;
mod translate;

pub use cache::{Cache, Urgency};
pub use code::{Host, View};

/// Whether code counts its steps. A run that no limit could stop gets code that does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metering {
    On,
    Off,
}

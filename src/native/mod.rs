//! Machine code for hot loops, made by Cranelift from verified bytecode.
//!
//! Each piece of code covers one `region` and has one entry. It keeps floats and words in machine registers, and has
//! the common cases of the common ops inline. For anything else it asks its [`Host`] to run that one instruction as the
//! interpreter would, so results, errors and their positions cannot differ.
//!
//! Floats that hold whole numbers when the code is made are guessed to stay so, and are kept as integers: see `plan`.
//! A wrong guess leaves for the interpreter, and the region is compiled again without it.

mod cache;
mod calls;
#[allow(unsafe_code)]
mod code;
mod compile;
mod exits;
mod floats;
mod functions;
mod held;
mod indirect;
mod integers;
mod liveness;
mod loops;
mod memory;
mod numbers;
mod plan;
mod range;
mod region;
mod registers;
mod shape;
mod translate;
mod words;

pub use cache::{Cache, Site, Urgency};
pub use code::{Departure, Host, View};

/// Whether code counts its steps. A run that no limit could stop gets code that does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metering {
    On,
    Off,
}

//! From a region of bytecode to the IR.
//!
//! Registers become SSA values. Their banks are brought up to date only on leaving, from a snapshot, and where keeping
//! a value that the region has no more use for would cost a machine register.

mod accesses;
mod calls;
mod fractions;
mod graph;
mod input;
mod liveness;
mod locations;
mod ops;
mod outside;
mod path;
mod rationals;
mod singles;
mod temporaries;
mod wide;

pub use accesses::{Accesses, Names, is_variable, location};
pub use graph::lower;
pub use input::{Input, Metering, Visibility};
pub use ops::jump_test;
pub use temporaries::Strays;

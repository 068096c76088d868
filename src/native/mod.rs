//! Machine code for hot loops, made from verified bytecode in stages that run one way:
//!
//! | Stage | What it does |
//! | --- | --- |
//! | `record`, `profile` | Watch the interpreter, and keep what has been seen |
//! | `region` | Choose a loop, and copy its subroutines into it |
//! | `lower` | Make the `ir` of that: typed SSA, with guards and their exits |
//! | `passes` | Narrow floats to integers, and merge, move and drop guards |
//! | `verify` | In tests, check the IR after each of those |
//! | `emit` | Have Cranelift select instructions and allocate registers |
//!
//! `tier` decides when, `account` pays for it, and `boundary` calls the result. Machine code has only the usual case of
//! each op. On any other it leaves for the interpreter, so results, errors and their positions cannot differ.
//!
//! An iterated function over rationals has a lowering and a tier of its own, `iteration` and `iteration_tier`.

mod account;
mod boundary;
mod cache;
mod emit;
mod flow;
mod ir;
mod iteration;
mod iteration_tier;
mod lower;
mod passes;
mod profile;
mod record;
mod region;
#[cfg(test)]
mod stress;
mod tier;
mod verify;

pub use boundary::{Host, TextHost, View};
pub use cache::Cache;
pub use iteration_tier::{Iteration, IterationHost, IterationTier};
pub use lower::{Metering, Visibility};
#[cfg(test)]
pub use stress::Stress;
pub use tier::{Tier, TierUp};

//! Machine code for hot loops and iterations, made from verified bytecode in stages that run one way:
//!
//! | Stage | What it does |
//! | --- | --- |
//! | `feedback` | Keeps what the interpreter has been seen to do |
//! | `region` | Takes a loop, and copies what it calls into it |
//! | `lower` | Makes the `ir` of that: typed SSA, with guards and their exits |
//! | `passes` | Narrow floats to integers, and merge, move and drop guards |
//! | `verify` | In tests, checks the IR after each of those |
//! | `emit` | Has Cranelift select instructions and allocate registers |
//!
//! `pipeline` runs those, `tier` decides when, and `boundary` calls the result. Machine code has only the usual case of
//! each op. On any other it leaves for the interpreter, so results, errors and their positions cannot differ.
//!
//! `formula` has a lowering and a tier of its own, and shares the rest.

mod boundary;
mod emit;
mod feedback;
mod flow;
mod formula;
mod ir;
mod lower;
mod passes;
mod pipeline;
mod region;
#[cfg(test)]
mod stress;
mod tier;
mod verify;

pub use boundary::{Host, Pause, TextHost, View};
pub use formula::FormulaTier;
pub use lower::{Metering, Visibility};
#[cfg(test)]
pub use stress::Stress;
pub use tier::{Cache, Decision, Lesson, Notice, Refusal, Tier, TierUp};

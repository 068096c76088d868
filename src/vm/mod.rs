//! The interpreter.
//!
//! `execute` can carry out any instruction, in safe code. The fast loop runs the common cases of the common ops, several
//! to a dispatch, and hands everything else to `execute`: `families.txt` says which run together, `cpu` runs one op,
//! `handlers` puts those together, and `fuse` gives each instruction its handler. The loop pauses where its fuel runs
//! out, which is at a loop header or a call, so that the engine can check the budgets and look for hot loops.

mod arithmetic;
mod calls;
#[allow(unsafe_code)]
mod cpu;
#[allow(unsafe_code)]
mod dispatch;
mod execute;
mod expression;
mod fuse;
#[allow(unsafe_code)]
mod handlers;
mod script;
mod state;
mod trees;

pub use execute::{Run, Stop};
pub use expression::{can_evaluate, evaluate};
pub use fuse::Executable;
pub use state::State;
#[cfg(test)]
pub use {fuse::dispatch_lengths, handlers::TREES, handlers::Tree, trees::Link};

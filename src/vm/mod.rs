//! The interpreter.
//!
//! `step` can carry out any instruction, in safe code. `dispatch` is the fast loop: it runs the common cases of the
//! common ops, several to a dispatch, and hands everything else to `step`. It pauses where its fuel runs out, which is
//! at a loop header or a call, so that the engine can check the budgets and move a hot loop to native code.

mod calls;
#[allow(unsafe_code)]
mod dispatch;
mod fuse;
mod handlers;
mod names;
mod state;
mod step;

#[cfg(test)]
pub use dispatch::Observer;
pub use fuse::Executable;
#[cfg(test)]
pub use fuse::fused_handlers;
pub use state::State;
pub use step::{Run, Stop};

//! The public API. It ties the stages together, and moves a run from the interpreter to native code.

mod advice;
mod arguments;
mod backtrace;
mod calculator;
mod compile;
mod core;
mod driver;
mod formula;
#[cfg(feature = "native")]
mod host;
mod jit_log;
mod machine;
mod options;
mod presets;
mod probe;
mod profile;
mod program;
mod session;
#[cfg(test)]
mod tests;
mod trace;
mod transcript;
mod value;

pub use compile::Findings;
pub use formula::Formula;
pub use jit_log::{JitEvent, JitOutcome};
pub use machine::Machine;
pub use options::{CompileOptions, Jit, RunOptions};
pub use probe::Probe;
pub use profile::{LineProfile, Profile};
pub use program::Program;
pub use session::{Entry, Session};
pub use trace::Event;
pub use value::Value;

//! The public API. It ties the stages together, and moves a run from the interpreter to native code.

mod calculator;
mod compile;
mod drive;
mod driver;
mod machine;
mod options;
mod program;
mod session;
#[cfg(test)]
mod tests;
#[cfg(feature = "native")]
mod tier;

pub use compile::Findings;
pub use machine::{Machine, Value};
pub use options::{CompileOptions, Jit, RunOptions};
pub use program::Program;
pub use session::{Entry, Session};

//! uScript, by userx007: its MATH statement and the scripts around it.
//!
//! The language is defined by text substitution. `numeric` finds the macros that always hold numbers, and statements
//! over those compile to plain float ops. Any other statement keeps its text, to be expanded while running; if it only
//! might need that, it gets both forms and a test between them.

mod assigned;
mod condition;
mod control;
mod lines;
mod lower;
mod macros;
mod math;
mod numeric;
mod quick;
mod script;
mod statement;
mod symbols;
mod template;
mod terms;
mod textual;
mod warnings;

pub use condition::holds;
pub use lower::lower;
pub use math::{RESULT, compile as compile_math};

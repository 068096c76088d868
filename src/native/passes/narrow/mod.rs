//! Holds whole floats as integers where that pays, and spells out every op with its guards.
//!
//! Math++ and uScript have only floats, but most of a program's counters, keys and remainders are whole numbers, on
//! which integer instructions are several times quicker. `plan` chooses, `rules` has each op on integers, `general`
//! has each on floats and words, and `rewrite` applies them. Afterwards no op can fail but through a guard.

mod general;
mod plan;
mod rewrite;
mod rules;

pub use rewrite::{expand_for_any_operands, run};

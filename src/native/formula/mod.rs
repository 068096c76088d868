//! Machine code for a formula: one function for a single row, and one that loops over columns.
//!
//! A formula has no state and nothing is guessed of its inputs, so it needs neither feedback nor a region. A guard that
//! fails gives up the whole row, which the interpreter then computes from its start.

mod lower;
mod tier;

pub use tier::FormulaTier;

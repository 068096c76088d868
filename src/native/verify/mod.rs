//! The verifier of the IR, which tests and debug builds run after lowering and after each pass. It checks that:
//!
//! - every operand, argument and value of a snapshot has the type that its user expects (`types`);
//! - every value is defined once, in a place that dominates its uses (`structure`);
//! - only jumps lead to a block with parameters or with several predecessors (`structure`);
//! - every exit leaves by the latest checkpoint of its block, with no write since (`structure`);
//! - no location is read from a home that is out of date (`staleness`);
//! - every snapshot holds all that the interpreter may read and would not find at home (`lookahead`).

mod defect;
mod lookahead;
mod staleness;
mod structure;
#[cfg(test)]
mod tests;
mod types;
mod verifier;

#[cfg(test)]
pub use staleness::Staleness;
pub use verifier::Verifier;

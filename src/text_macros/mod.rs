//! uScript's rules at run time: what a macro holds, how text is expanded, and which words mean something.
//!
//! A macro is a float register. It holds a number, which stands for its text in 15 digits, or else a mark: a NaN that
//! holds a few bytes, or says where its text is.
//! Statements whose shape the source fixes are compiled to ops on those. Only where a value
//! could change that shape, by holding a `$` or a blank, is the statement expanded and parsed while running.

pub mod counts;
pub mod expand;
pub mod marks;
mod named;
pub mod readings;
pub mod symbols;
pub mod words;

pub use named::{Buffers, ENTRY_BYTES, Named};

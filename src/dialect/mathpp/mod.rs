//! Math++, by SuperJedi224.

mod lexer;
mod lower;
mod syntax;

pub use lower::lower;

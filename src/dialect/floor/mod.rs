//! Floor, by bsoelch.

mod calls;
mod definitions;
mod lexer;
mod lower;
mod scope;
mod syntax;

pub use lower::lower;

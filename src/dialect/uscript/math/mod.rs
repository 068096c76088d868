//! MATH expressions.

mod expanded;
mod functions;
pub mod lexer;
mod lower;
mod parser;
pub mod syntax;
pub mod warnings;

pub use expanded::{RESULT, Shape};
pub use lower::{Calculator, SPELT_AS_NUMBERS, Surroundings};
pub use parser::{is_arithmetic, parse};

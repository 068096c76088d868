//! MATH expressions.

mod expanded;
mod formula;
mod functions;
pub mod lexer;
mod lower;
mod parser;
pub mod syntax;
pub mod warnings;

pub use expanded::{RESULT, Shape};
pub use formula::FORMULAS;
pub use functions::preset;
pub use lower::{Calculator, SPELT_AS_NUMBERS, Surroundings, relate};
pub use parser::parse;

//! hatemath, by Saketh Suresh.

mod lexer;
mod lower;
mod syntax;

pub use lower::lower;

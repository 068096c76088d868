//! Math++, by SuperJedi224.

mod lexer;
mod lower;
mod parser;
mod syntax;

use crate::dialect::Language;
use crate::op::Type;

pub const LANGUAGE: Language = Language {
    words: &[
        "abs", "cbrt", "cos", "cot", "csc", "ln", "log", "out", "sec", "sin", "sqrt", "tan", "$e", "$phi", "$pi",
        "$rand",
    ],
    variable: |name| matches!(name.as_bytes(), [b'a'..=b'z']).then_some(Type::Float),
    ..Language::new("mathpp", &["mpp"], lower::lower)
};

//! uScript, by userx007: its MATH statement and the scripts around it.
//!
//! The language is defined by text substitution, but few statements need any. `lines` and `statement` recognise them,
//! and `script` and `resolve` parse each once, into a `tree` whose holes are the macros. `analysis` finds what each macro
//! may hold. `lower` then gives a statement up to three forms, the last of which expands its text while running.

mod analysis;
mod assigned;
mod bounds;
mod branch;
mod calculation;
mod condition;
mod contents;
mod emitter;
mod hex;
mod lines;
mod loops;
mod lower;
mod macros;
mod math;
mod operands;
mod refused;
mod resolve;
mod script;
mod statement;
mod text;
mod tree;
mod warnings;
mod words;

pub use condition::decide;
pub use math::{RESULT, Shape};

use crate::dialect::{Language, Recall};
use crate::op::Type;

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "BREAK", "CONTINUE", "DELAY", "END_REPEAT", "EVAL", "FALSE", "FORMAT", "GOTO", "HEX", "IF", "LABEL", "MATH",
    "PRINT", "REPEAT", "TRUE", "UNTIL", "abs", "acos", "asin", "atan", "atan2", "cbrt", "ceil", "cos", "cosh", "exp",
    "exp2", "floor", "fmod", "hypot", "log", "log10", "log2", "log_b", "max", "min", "phi", "pi", "pow", "round",
    "sign", "sin", "sinh", "sqrt", "tan", "tanh", "tau", "trunc",
];

pub const LANGUAGE: Language = Language {
    words: WORDS,
    variable: |name| macros::is_name(name.strip_prefix('$').unwrap_or(name)).then_some(Type::Float),
    recall: |_| Recall::Reachable,
    ..Language::new("uscript", &["uscript"], lower::lower)
};

//! uScript, by userx007: its MATH statement and the scripts around it.
//!
//! The language is defined by text substitution. `numeric` finds the macros that always hold numbers, and statements
//! over those compile to plain float ops. Any other statement keeps its text, to be expanded while running; if it only
//! might need that, it gets both forms and a test between them.

mod assigned;
mod bounds;
mod branch;
mod calculation;
mod condition;
mod emitter;
mod hex;
mod lines;
mod loops;
mod lower;
mod macros;
mod math;
mod number_conditions;
mod numeric;
mod refused;
mod script;
mod statement;
mod symbols;
mod tables;
mod template;
mod text;
mod warnings;
mod word_conditions;
mod words;

pub use condition::holds;
pub use math::{RESULT, compile as compile_math};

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

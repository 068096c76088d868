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
mod omissions;
mod operands;
mod refused;
mod resolve;
mod samples;
mod script;
mod statement;
mod text;
mod tree;
mod warnings;
mod words;

pub use condition::decide;
pub use math::{RESULT, Shape};

use crate::dialect::{Crib, Language, Recall};
use crate::op::Type;

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "BREAK", "CONTINUE", "DELAY", "END_REPEAT", "EVAL", "FALSE", "FORMAT", "GOTO", "HEX", "IF", "LABEL", "MATH",
    "PRINT", "REPEAT", "TRUE", "UNTIL", "abs", "acos", "asin", "atan", "atan2", "cbrt", "ceil", "cos", "cosh", "exp",
    "exp2", "floor", "fmod", "hypot", "log", "log10", "log2", "log_b", "max", "min", "phi", "pi", "pow", "round",
    "sign", "sin", "sinh", "sqrt", "tan", "tanh", "tau", "trunc",
];

const CRIB: Crib = Crib {
    title: "uScript",
    author: "userx007",
    rows: &[
        ("x ?= text", "Set a macro; $x puts its text in"),
        ("y ?= MATH $x ** 2", "Compute"),
        ("PRINT y is $y", "Print a line"),
        ("i ?= REPEAT l 5", "Loop, up to END_REPEAT l"),
        ("IF EVAL $x < 2 :NUM GOTO a", "Jump forward to LABEL a"),
        ("N := 10", "A constant: $N"),
        ("A [= 3, 5, 8", "An array: $A.0, $A.$i, $A.SIZE"),
        ("DELAY 200 ms", "Wait"),
    ],
};

pub const LANGUAGE: Language = Language {
    words: WORDS,
    variable: |name| macros::is_name(name.strip_prefix('$').unwrap_or(name)).then_some(Type::Float),
    recall: |_| Recall::Reachable,
    formulas: Some(math::FORMULAS),
    ..Language::new("uscript", &["uscript"], CRIB, lower::lower)
};

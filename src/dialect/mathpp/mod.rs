//! Math++, by SuperJedi224.

mod advice;
mod formula;
mod lexer;
mod lower;
mod parser;
mod syntax;

use crate::dialect::{Crib, Language};
use crate::op::Type;

const CRIB: Crib = Crib {
    title: "Math++",
    author: "SuperJedi224",
    rows: &[
        ("2*a", "Print a value. All are 64-bit floats"),
        ("a+1>a", "Store it. > means “into”, never “greater”"),
        ("?>n", "Read a number from the input"),
        ("x>{i}", "Store in the map; {i} reads it"),
        ("4>$", "Jump to line 4. Line 0 ends the program"),
        ("!x  _x", "1 for zero, else 0; the floor"),
        ("sqrt x  $pi  $rand", "So too abs, cbrt, ln, log, sin, cos, tan and $e"),
        ("5+7*!r>$", "Go to line 12 if r is 0, else to line 5"),
        ("!!(abs(b-a)+(b-a))", "1 if a is less than b"),
    ],
};

pub const LANGUAGE: Language = Language {
    words: &[
        "abs", "cbrt", "cos", "cot", "csc", "ln", "log", "out", "sec", "sin", "sqrt", "tan", "$e", "$phi", "$pi",
        "$rand",
    ],
    variable: |name| matches!(name.as_bytes(), [b'a'..=b'z']).then_some(Type::Float),
    formulas: Some(formula::FORMULAS),
    ..Language::new("mathpp", &["mpp"], CRIB, lower::lower)
};

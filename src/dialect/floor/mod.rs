//! Floor, by bsoelch.

mod advice;
mod calls;
mod definitions;
mod entry;
mod lexer;
mod lower;
mod scope;
mod syntax;
mod warnings;

use crate::dialect::{Crib, Language, Recall};

const CRIB: Crib = Crib {
    title: "Floor",
    author: "bsoelch",
    rows: &[
        ("1/3 + 1/6", "Every value is an exact fraction"),
        ("g: x y -> x + 2y", "Define a function"),
        ("f: n -> g n 1", "A run calls f with the arguments"),
        ("g^n x y", "Apply g to x, n times over: the only loop"),
        ("floor x", "Round down"),
        ("a - m*floor(a/m)", "The remainder of a over m"),
        ("-floor(-x/(x²+1))", "1 if x is positive, else 0"),
        ("c*a + (1-c)*b", "a if the test c gives 1, and b if it gives 0"),
    ],
};

pub const LANGUAGE: Language = Language {
    words: &["floor"],
    has_functions: true,
    recall: |entry| if lower::has_expression(entry) { Recall::Reachable } else { Recall::Named },
    ..Language::new("floor", &["floor"], CRIB, lower::lower)
};

//! hatemath, by Saketh Suresh.

mod lexer;
mod lower;
mod syntax;
mod warnings;

use crate::dialect::{Crib, Language};

const CRIB: Crib = Crib {
    title: "hatemath",
    author: "Saketh Suresh",
    rows: &[
        (">  <  [", "Make X zero, a space, or None"),
        ("+  -", "Step an integer"),
        ("*  /", "Step a character through a to z"),
        ("]", "Print X"),
    ],
};

pub const LANGUAGE: Language = Language::new("hatemath", &["hate"], CRIB, lower::lower);

//! Grammer, by Zeda Thomas.

mod advice;
mod calculator;
mod control;
mod items;
mod keys;
mod lexer;
mod lower;
mod math;
mod names;
mod outline;
mod spellings;
mod syntax;
mod text;
mod tokens;
mod unsupported;
mod warnings;

use crate::dialect::{Crib, Language, Recall};
use crate::op::Type;
use crate::source::{self, Error};
use syntax::Letter;

const CRIB: Crib = Crib {
    title: "Grammer",
    author: "Zeda Thomas",
    rows: &[
        ("2*3+4", "14: math runs from right to left, in 16 bits"),
        ("2*3:+4", "10: a colon does the work of brackets"),
        ("A+1→A", "Store. You can type -> for →"),
        ("For(I,1,10 … End", "Loop. So do While and Repeat"),
        ("If A>3", "Skip the next line unless this holds"),
        ("Text('0,0,A", "Print a number"),
        ("Text(0,0,\"HI", "Print a string"),
        ("1.5*.2.", "A point marks floats, and their operators"),
    ],
};

pub const LANGUAGE: Language = Language {
    signatures: calculator::SIGNATURES,
    read,
    words: names::WORDS,
    variable: |name| (0..Letter::COUNT as u8).any(|letter| Letter(letter).name() == name).then_some(Type::Word),
    // Strings and pointers are numbered through all the entries, and a jump may lead to any of those.
    recall: |entry| if spellings::has_strings_or_pointers(entry) { Recall::Everything } else { Recall::Nothing },
    ..Language::new("grammer", &["gram", "8xp", "83p", "8xv"], CRIB, lower::lower)
};

/// The text of a text file, or the listing of a calculator's program file.
fn read(bytes: &[u8]) -> Result<String, Error> {
    if calculator::is_program_file(bytes) {
        calculator::read(bytes).map(|listing| listing.text)
    } else {
        source::decode(bytes)
    }
}

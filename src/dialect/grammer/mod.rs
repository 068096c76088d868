//! Grammer, by Zeda Thomas.

mod calculator;
mod control;
mod items;
mod keys;
mod lexer;
mod lower;
mod math;
mod outline;
mod refusal;
mod syntax;
mod text;
mod tokens;
mod warnings;

pub use calculator::SIGNATURES;
pub use lower::lower;

use crate::source::{self, Error};

/// The text of a text file, or the listing of a calculator's program file.
pub fn read(bytes: &[u8]) -> Result<String, Error> {
    if calculator::is_program_file(bytes) {
        calculator::read(bytes).map(|listing| listing.text)
    } else {
        source::decode(bytes)
    }
}

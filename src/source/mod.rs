//! Source text: decoding it, pointing into it, and saying what is wrong with it.

mod decode;
mod error;
mod excerpt;
mod hints;
mod listing;
mod report;
mod syntax;
mod text;
mod words;

pub use decode::{MAX_SOURCE_BYTES, check_size, decode, normalise};
pub use error::{Error, ErrorKind, Limit, Position, Warning};
pub use excerpt::{escape, quote};
pub use hints::{
    KEYBOARD_MINUS, NO_DIGIT_SEPARATORS, Question, hexadecimal_hint, is_typeset_dash, starts_comment,
    starts_digit_group,
};
pub use listing::Listing;
pub use report::{MAX_WARNINGS, Problem, Report, nearest};
pub use syntax::{Lexeme, MAX_NESTING, Nesting, Postfix, syntax_problem};
pub use text::{Gap, LineColumn, Place, Source, Span};
pub use words::{MAX_TEXT_BYTES, array_suffix, name_length};

//! Floor, by bsoelch.

mod calls;
mod definitions;
mod lexer;
mod lower;
mod scope;
mod syntax;

use crate::dialect::{Language, Recall};

pub const LANGUAGE: Language = Language {
    words: &["floor"],
    recall: |entry| if lower::has_expression(entry) { Recall::Reachable } else { Recall::Named },
    ..Language::new("floor", &["floor"], lower::lower)
};

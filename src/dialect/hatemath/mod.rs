//! hatemath, by Saketh Suresh.

mod lexer;
mod lower;
mod syntax;

use crate::dialect::Language;

pub const LANGUAGE: Language = Language::new("hatemath", &["hate"], lower::lower);

//! hatemath's syntax tree, which is a list.

use super::lexer;
use crate::source::{Postfix, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/hatemath.rs"
);

/// The type of X.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    None,
    Character,
    Integer,
}

#[derive(Clone, Copy, Debug)]
pub enum Command {
    Reset(Kind),
    /// Does nothing unless X is of this kind.
    Step(Kind, i64),
    Print,
}

pub fn parse(text: &str) -> Vec<(Command, Span)> {
    let mut tree = Postfix::default();
    grammar::ProgramParser::new().parse(&mut tree, lexer::tokens(text)).expect("every text is a program");
    tree.nodes
}

//! The syntax tree of a Floor expression.

use super::lexer::Bracket;
use crate::ir::FunctionId;
use crate::op::Op;
use crate::source::{Lexeme, Postfix, Problem, Source, Span, syntax_problem};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/floor.rs"
);

#[derive(Clone, Copy, Debug)]
pub struct Callee {
    pub function: FunctionId,
    pub arity: u32,
    /// If so, a count comes before the arguments.
    pub is_iterated: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// Its digits are the text of its span.
    Integer,
    Small(u8),
    Parameter(u32),
    Call(Callee),
    Negate,
    Binary(Op),
    /// Stands between the sides of a product.
    Factor,
    Multiply,
}

/// A token once names are resolved and calls are delimited.
#[derive(Clone, Copy, Debug)]
pub enum Terminal {
    Value(Node),
    Function(Callee),
    EndOfCall,
    Superscript(u8),
    Open(Bracket),
    Close(Bracket),
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
}

pub fn parse(source: &Source, body: Span, terminals: Vec<Lexeme<Terminal>>) -> Result<Vec<(Node, Span)>, Problem> {
    const WANTED: &[(&str, &str)] =
        &[(")", "`)`"), ("]", "`]`"), ("}", "`}`"), ("*", "an operator or the end of the line"), ("value", "a value")];
    let mut tree = Postfix::default();
    let parsed = grammar::SumParser::new().parse(&mut tree, terminals.into_iter().map(Ok));
    parsed.map(|()| tree.nodes).map_err(|error| syntax_problem(error, source.text(), body, WANTED))
}

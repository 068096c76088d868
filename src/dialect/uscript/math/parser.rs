//! Parsing MATH, and wording its syntax errors.

use super::syntax::Node;
use super::{functions, lexer};
use crate::source::{Postfix, Problem, Span, syntax_problem};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/uscript.rs"
);

/// Parses an expression, and checks its calls.
pub fn parse(text: &str) -> Result<Vec<(Node, Span)>, Problem> {
    const WANTED: &[(&str, &str)] =
        &[("number", "a value"), (":", "an operator or `:`"), (")", "an operator or `)`"), ("*", "an operator")];
    let mut tree = Postfix::default();
    let parsed = grammar::ExpressionParser::new().parse(&mut tree, lexer::tokens(text));
    parsed.map_err(|error| syntax_problem(error, text, Span::new(0, text.len()), WANTED))?;
    for &(node, span) in &tree.nodes {
        if let Node::Call(count) = node {
            functions::check(&text[span.range()], count, span)?;
        }
    }
    Ok(tree.nodes)
}

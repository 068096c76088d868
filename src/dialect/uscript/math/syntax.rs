//! The syntax tree of a MATH expression. Its spans are offsets into the expression, and a name is the text of its span.

use super::{functions, lexer};
use crate::op::Op;
use crate::source::{Postfix, Problem, Span, syntax_problem};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/uscript.rs"
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Plain(Op),
    FloorDivide,
    /// 1 if the comparison holds.
    Test(Op),
    /// 1 if it does not.
    Opposite(Op),
    /// 1 if it holds with its operands swapped.
    Reversed(Op),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Number(f64),
    /// A number that is octal only by its leading zero.
    Octal(f64),
    Variable,
    Macro,
    Unary(Unary),
    Binary(Binary),
    /// A product with no operator.
    Product,
    /// Follows the left side of `**`.
    Base,
    /// Follows what was in parentheses.
    Group,
    Call(u32),
    Assign,
    /// Follows the left side of `||` or `&&`, with the truth value that settles the result.
    SkipIf(bool),
    EndLogic,
    Then,
    Else,
    EndChoice,
}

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

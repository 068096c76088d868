//! Parsing Math++, and wording its syntax errors.

use super::advice::advice;
use super::lexer;
use super::syntax::Node;
use crate::source::{ErrorKind, Postfix, Problem, Source, Span, syntax_problem};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/mathpp.rs"
);

/// Parses one line of the file into `tree`.
pub fn parse(source: &Source, line: Span, tree: &mut Postfix<Node>) -> Result<(), Problem> {
    const WANTED: &[(&str, &str)] = &[
        ("out", "a target: a letter, `out`, `$` or `{key}`"),
        ("number", "a value"),
        (")", "an operator or `)`"),
        ("}", "an operator or `}`"),
        (">", "an operator or `>`"),
    ];
    tree.reset(0);
    let parsed = grammar::LineParser::new().parse(tree, lexer::tokens(source, line));
    let runs_on = |span: Span| span.end < line.end && !source.text()[span.end.offset()..].starts_with([' ', '\t']);
    if let Some(&(_, target)) = tree.nodes.iter().find(|&&(node, span)| node.is_target() && runs_on(span)) {
        let help = "a target is one letter, `out`, `$` or `{key}`, and a line has only one";
        return Err(Problem::new(target.after(), "expected the end of the line after the target").help(help));
    }
    parsed.map_err(|error| {
        let problem = syntax_problem(error, source.text(), line, WANTED);
        let offset = problem.span.start.offset() - line.start.offset();
        let help = advice(source.slice(line), offset).filter(|_| problem.kind == ErrorKind::Compile);
        help.into_iter().fold(problem, Problem::help)
    })
}

//! Parsing Math++, and wording its syntax errors.

use super::lexer;
use super::syntax::Node;
use crate::source::{Postfix, Problem, Source, Span, syntax_problem};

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
        hint(source, line, problem.span).into_iter().fold(problem, Problem::help)
    })
}

/// For an error at a second target, or at the second letter of a constant that lacks its `$`.
fn hint(source: &Source, line: Span, error: Span) -> Option<&'static str> {
    let (before, rest) = source.slice(line).split_at_checked(error.start.offset() - line.start.offset())?;
    let word = source.slice(line).get(before.len().checked_sub(1)?..)?;
    if ["pi", "phi", "rand"].iter().any(|name| word.starts_with(name)) {
        return Some("a variable is one letter, and the constants are `$pi`, `$e`, `$phi` and `$rand`");
    }
    let follows_target =
        before.trim_end().rsplit([' ', '\t']).next().is_some_and(|last| last.contains('>') && !last.ends_with('>'));
    (rest.starts_with('>') && follows_target).then_some("a line has one target; to store twice, write `5>a a>b`")
}

//! Compiling an expression that has been expanded while running.

use super::lower::{Calculator, Surroundings};
use super::{parser, syntax};
use crate::dialect::uscript::assigned::Assigned;
use crate::ir::{Builder, Constant, Exit, Program, Role};
use crate::source::{Problem, quote};

/// The variable that [`compile`] leaves the result in. No expression can name it.
pub const RESULT: &str = "=";

/// Its Calculator variables are the program's named ones.
pub fn compile(text: &str) -> Result<Program, Problem> {
    let nodes = parser::parse(text)?;
    if let Some(&(_, span)) = nodes.iter().find(|(node, _)| matches!(node, syntax::Node::Macro)) {
        return Err(Problem::new(span, format!("{} has no value", quote(&text[span.range()]))));
    }
    let (mut builder, mut program) = (Builder::new("math"), Program::default());
    let around = Surroundings {
        builder: &mut builder,
        program: &mut program,
        assigned: &mut Assigned::default(),
        locate: &|span| span,
    };
    let value = Calculator::for_expanded_text().lower(around, text, &nodes, &|_| unreachable!("it has no macros"));
    let result = program.add_variable(Role::Named(RESULT.to_owned()), Constant::Float(0.0));
    builder.set(result, value);
    builder.exit(Exit::Halt);
    program.add_function(builder.finish());
    Ok(program)
}

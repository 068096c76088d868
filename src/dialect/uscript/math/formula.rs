//! A MATH expression as a formula. Each of its names is an input or a constant.

use rustc_hash::FxHashMap;

use super::lower::{Calculator, Surroundings};
use super::syntax::Node;
use super::{functions, parser};
use crate::dialect::formula::{Formulas, Inputs};
use crate::ir::{Builder, Program, Value};
use crate::source::{Problem, Source, name_length};

pub const FORMULAS: Formulas = Formulas { objection, lower };

fn objection(name: &str) -> Option<&'static str> {
    if name.is_empty() || name_length(name) < name.len() {
        return Some("a name is ASCII letters, digits and `_`, and does not start with a digit");
    }
    functions::preset(name).map(|_| "that is one of MATH's constants")
}

fn lower(source: &Source, inputs: &Inputs<'_>, builder: &mut Builder, program: &mut Program) -> Result<Value, Problem> {
    let mut nodes = parser::parse(source.text()).map_err(|problem| match source.slice(problem.span) {
        "#" | ";" => problem.help("a formula is one expression, with no comment and no `;`"),
        _ => problem,
    })?;
    let (mut holes, mut read) = (Vec::new(), FxHashMap::default());
    for &mut (ref mut node, span) in &mut nodes {
        let word = source.slice(span);
        let value = match *node {
            Node::Assign => return Err(Problem::new(span, "a formula cannot assign").help("compare with `==`")),
            Node::Hole => {
                return Err(Problem::new(span, "a formula has no macros").help("write an input's name with no `$`"));
            }
            Node::Variable if let Some(constant) = functions::preset(word) => builder.float(constant),
            Node::Variable => {
                let input = inputs.find(word, span, &functions::PRESETS.map(|(name, _)| name));
                let input = input.map_err(|problem| match functions::ops(word) {
                    Some(_) => problem.help(format!("a function needs parentheses: `{word}(…)`")),
                    None => problem,
                })?;
                *read.entry(input).or_insert_with(|| builder.get(input))
            }
            _ => continue,
        };
        *node = Node::Hole;
        holes.push(value);
    }
    let around = Surroundings { builder, program, locate: &|span| span };
    Ok(Calculator::default().lower(around, source.text(), &nodes, holes.into_iter()))
}

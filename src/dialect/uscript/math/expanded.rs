//! Compiling an expression that has been expanded while running.

use super::lexer::{self, Token};
use super::lower::{Calculator, Surroundings};
use super::parser;
use super::syntax::Node;
use crate::ir::{Builder, Constant, Exit, Program, Role};
use crate::source::{Problem, quote};

/// The variable that a compiled shape leaves its result in. No expression can name it.
pub const RESULT: &str = "=";

/// An expression with its numbers taken out. All that differ only in those share one program.
#[derive(Debug, Default)]
pub struct Shape {
    /// Its tokens, with `0` for each number.
    pub text: String,
    pub numbers: Vec<f64>,
}

impl Shape {
    /// Becomes that of `expression`.
    pub fn read(&mut self, expression: &str) {
        self.text.clear();
        self.numbers.clear();
        let (mut follows_operand, mut follows_sign) = (false, false);
        for lexeme in lexer::tokens(expression) {
            let Ok((start, token, end)) = lexeme else { return self.text.push('$') };
            match token {
                // The sign goes with its number, or each mixture of signs would be a shape of its own.
                Token::Number(Node::Number(number) | Node::Octal(number)) => {
                    self.text.truncate(self.text.len() - if follows_sign { "- ".len() } else { 0 });
                    self.text.push('0');
                    self.numbers.push(if follows_sign { -number } else { number });
                }
                _ => self.text.push_str(&expression[start..end]),
            }
            self.text.push(' ');
            follows_sign = matches!(token, Token::Minus) && !follows_operand;
            follows_operand = matches!(token, Token::Number(_) | Token::Name | Token::Close);
        }
    }

    /// The variable that holds one of the numbers.
    pub fn input(index: usize) -> String {
        format!("#{index}")
    }

    /// The program's other named variables are Calculator variables. An error is in terms of `expression`.
    pub fn compile(&self, expression: &str) -> Result<Program, Problem> {
        if let Some(&(_, span)) = parser::parse(expression)?.iter().find(|(node, _)| *node == Node::Hole) {
            let name = expression[span.range()].trim_start_matches(|first| first != '$');
            return Err(Problem::new(span, format!("{} has no value", quote(name))));
        }
        let mut nodes = parser::parse(&self.text)?;
        nodes.iter_mut().filter(|(node, _)| matches!(node, Node::Number(_))).for_each(|(node, _)| *node = Node::Hole);
        let (mut builder, mut program) = (Builder::new("math"), Program::default());
        let mut variable = |name| program.add_variable(Role::Named(name), Constant::Float(0.0));
        let result = variable(RESULT.to_owned());
        let inputs: Vec<_> = (0..self.numbers.len()).map(|index| builder.get(variable(Self::input(index)))).collect();
        let around = Surroundings { builder: &mut builder, program: &mut program, locate: &|_| Default::default() };
        let value = Calculator::for_expanded_text().lower(around, &self.text, &nodes, inputs.into_iter());
        builder.set(result, value);
        builder.exit(Exit::Halt);
        program.add_function(builder.finish());
        Ok(program)
    }
}

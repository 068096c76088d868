//! A Math++ expression as a formula: a line with no target, each of whose letters is an input.

use super::lexer::{self, Token};
use super::syntax::Node;
use super::{lower, parser};
use crate::dialect::formula::{Formulas, Inputs};
use crate::ir::{Builder, Program, Value};
use crate::source::{Postfix, Problem, Source, Span};

pub const FORMULAS: Formulas = Formulas { objection, lower };

fn objection(name: &str) -> Option<&'static str> {
    (!matches!(name.as_bytes(), [b'a'..=b'z'])).then_some("a name in Math++ is one letter, from `a` to `z`")
}

fn lower(source: &Source, inputs: &Inputs<'_>, builder: &mut Builder, program: &mut Program) -> Result<Value, Problem> {
    let (line, mut tree) = (Span::new(0, source.text().len()), Postfix::default());
    for lexeme in lexer::tokens(source, line) {
        // The parser reports a stray character, with its advice.
        let Ok((start, token, end)) = lexeme else { break };
        refuse_effect(token, Span::new(start, end))?;
    }
    let without_target = |problem: Problem| Problem { message: problem.message.replace(" or `>`", ""), ..problem };
    parser::parse(source, line, &mut tree).map_err(without_target)?;
    let (_print, nodes) = tree.nodes.split_last().expect("the line is not blank");
    let mut letters = [None; 26];
    for &(node, span) in nodes {
        if let Node::Variable(letter) = node {
            letters[usize::from(letter)] = Some(inputs.find(source.slice(span), span, &[])?);
        }
    }
    Ok(lower::expression(builder, program, letters, nodes))
}

fn refuse_effect(token: Token, span: Span) -> Result<(), Problem> {
    let (deed, help) = match token {
        Token::Arrow => ("store, print or jump", "`>` means \"into\"; test `a` > `b` with `!!(abs(a-b)+(a-b))`"),
        Token::Dollar => ("jump", "the constants are `$pi`, `$e` and `$phi`"),
        Token::Out => ("print", "its value is its result"),
        Token::Question => ("read a number", "give it the number as an input"),
        Token::Random => ("draw a random number", "give it the number as an input"),
        Token::OpenCurly => ("use the map", "group with `( )`"),
        _ => return Ok(()),
    };
    Err(Problem::new(span, format!("a formula cannot {deed}")).help(help))
}

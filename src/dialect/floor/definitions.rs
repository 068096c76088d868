//! Cutting a line into definitions, and each of those into its name, parameters and body.

use super::lexer::Token;
use crate::source::{Problem, Span};

/// A definition, or an expression with no name.
pub struct Definition<'a> {
    pub name: Option<Span>,
    pub parameters: Vec<Span>,
    pub body: Result<&'a [(Token, Span)], Problem>,
    /// From the start of the name to the end of the body.
    pub span: Span,
}

/// A definition runs to the end of its line, or to the next `name:`.
pub fn split(tokens: &[(Token, Span)]) -> impl Iterator<Item = Definition<'_>> {
    let starts_definition = |tokens: &[(Token, Span)]| matches!(tokens, [(Token::Name, _), (Token::Colon, _), ..]);
    let mut rest = tokens;
    std::iter::from_fn(move || {
        let length = (1..rest.len()).find(|&index| starts_definition(&rest[index..])).unwrap_or(rest.len());
        let tokens = rest.split_off(..length)?;
        let span = tokens.first()?.1.to(tokens.last()?.1);
        Some(if starts_definition(tokens) {
            named(tokens, span)
        } else {
            Definition { name: None, parameters: Vec::new(), body: Ok(tokens), span }
        })
    })
}

fn named(tokens: &[(Token, Span)], span: Span) -> Definition<'_> {
    let parameters: Vec<Span> =
        tokens[2..].iter().take_while(|(token, _)| *token == Token::Name).map(|&(_, span)| span).collect();
    let body = match &tokens[2 + parameters.len()..] {
        [(Token::Arrow, _), body @ ..] => Ok(body),
        other => {
            let place = other.first().map_or(span.after(), |&(_, span)| span);
            Err(Problem::new(place, "expected a parameter or `->`")
                .help("a definition is `name: parameters -> expression`, even with no parameters"))
        }
    };
    Definition { name: Some(tokens[0].1), parameters, body, span }
}

//! The layer between the lexer and the grammar: it resolves names, and counts arguments to find where each call ends.

use super::advice;
use super::lexer::Token;
use super::scope::{Meaning, Scope};
use super::syntax::{Callee, Node, Terminal};
use super::warnings::{Linter, Role};
use crate::source::{Lexeme, Problem, Report, Source, Span, quote};

/// A bracket, or a call that still needs operands.
enum Open {
    Bracket,
    Call { name: Span, callee: Callee, missing: u32 },
}

pub fn delimit(
    source: &Source,
    scope: &Scope<'_>,
    tokens: &[(Token, Span)],
    report: &mut Report,
) -> Result<Vec<Lexeme<Terminal>>, Problem> {
    let mut terminals = Vec::with_capacity(tokens.len());
    let mut open = Vec::new();
    let mut tokens = tokens.iter().copied().peekable();
    let mut starts_count = false;
    let mut linter = Linter::new(source, report);
    while let Some((token, span)) = tokens.next() {
        let terminal = match token {
            Token::Integer => Terminal::Value(Node::Integer),
            Token::Name => match scope.resolve(span)? {
                Meaning::Parameter(index) => Terminal::Value(Node::Parameter(index)),
                Meaning::Function(callee) if callee.arity == 0 => Terminal::Value(Node::Call(callee)),
                Meaning::Function(callee) => {
                    starts_count = matches!(tokens.peek(), Some((Token::Superscript(_), _)));
                    let is_iterated = starts_count || tokens.next_if(|&(token, _)| token == Token::Caret).is_some();
                    open.push(Open::Call { name: span, callee, missing: callee.arity + u32::from(is_iterated) });
                    Terminal::Function(Callee { is_iterated, ..callee })
                }
            },
            Token::Superscript(count) if std::mem::take(&mut starts_count) => Terminal::Value(Node::Small(count)),
            Token::Superscript(exponent) => Terminal::Superscript(exponent),
            Token::Open(bracket) => Terminal::Open(bracket),
            Token::Close(bracket) => Terminal::Close(bracket),
            Token::Plus => Terminal::Plus,
            Token::Minus => Terminal::Minus,
            Token::Star => Terminal::Star,
            Token::Slash => Terminal::Slash,
            Token::Caret => Terminal::Caret,
            Token::Colon | Token::Arrow | Token::Stray => return Err(advice::stray(source, span)),
        };
        match terminal {
            Terminal::Open(_) => open.push(Open::Bracket),
            Terminal::Close(_) => require_no_call(source, open.pop().as_ref())?,
            Terminal::Star | Terminal::Slash | Terminal::Caret => require_no_call(source, open.last())?,
            _ => {}
        }
        let end = span.end.offset();
        terminals.push((span.start.offset(), terminal, end));
        let ends_atom = matches!(terminal, Terminal::Value(_) | Terminal::Close(_) | Terminal::Superscript(_));
        if !ends_atom {
            continue;
        }
        let mut role = Role::Other;
        if !matches!(tokens.peek(), Some((Token::Superscript(_), _))) {
            // A call that this completes is itself an argument of the one around it.
            while let Some(Open::Call { name, missing, .. }) = open.last_mut() {
                *missing -= 1;
                if *missing > 0 {
                    role = Role::Argument;
                    break;
                }
                role = Role::AfterCall(*name);
                open.pop();
                terminals.push((end, Terminal::EndOfCall, end));
            }
        }
        if let Some(&next) = tokens.peek() {
            linter.check((token, span), next, role);
        }
    }
    require_no_call(source, open.last()).map(|()| terminals)
}

fn require_no_call(source: &Source, innermost: Option<&Open>) -> Result<(), Problem> {
    let Some(&Open::Call { name, callee: Callee { arity, .. }, missing }) = innermost else { return Ok(()) };
    let plural = if arity == 1 { "" } else { "s" };
    let message = format!(
        "{} takes {arity} argument{plural}, but has {}",
        quote(source.slice(name)),
        arity.saturating_sub(missing)
    );
    Err(Problem::new(name, message)
        .help("arguments follow the name, and one with an operator in it needs brackets: `g (x+1) y`"))
}

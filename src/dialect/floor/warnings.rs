//! Where two tokens side by side mean something else than they look.

use super::lexer::Token;
use crate::source::{NO_DIGIT_SEPARATORS, Problem, Report, Source, Span, quote};

/// What a token is to the atom before it.
#[derive(Clone, Copy)]
pub enum Role {
    /// The next argument of a call.
    Argument,
    /// What follows the last argument of the call of this name.
    AfterCall(Span),
    Other,
}

/// Goes along one body.
pub struct Linter<'a> {
    source: &'a Source,
    report: &'a mut Report,
    /// The last token that was warned of, so that `1 000 000` gets one warning.
    last: Option<Span>,
}

impl<'a> Linter<'a> {
    pub fn new(source: &'a Source, report: &'a mut Report) -> Self {
        Self { source, report, last: None }
    }

    /// Takes the token that ends an atom, and the one after it.
    pub fn check(&mut self, (token, span): (Token, Span), (next, next_span): (Token, Span), role: Role) {
        let pair = span.to(next_span);
        let problem = match (token, next, role) {
            (Token::Superscript(first), Token::Superscript(second), _) => {
                let message = format!(
                    "{} is one power after another, and not the number {first}{second}",
                    quote(self.source.slice(pair))
                );
                Problem::new(pair, message)
                    .help(format!("write `^{first}{second}`, or brackets if two powers are meant"))
            }
            (Token::Integer, Token::Integer, _) if self.is_one_number(span, next_span, role) => {
                let what = if matches!(role, Role::Argument) { "two arguments" } else { "a product" };
                let message = format!("{} is {what}, and not one number", quote(self.source.slice(pair)));
                Problem::new(pair, message).help(NO_DIGIT_SEPARATORS)
            }
            (_, Token::Integer | Token::Name | Token::Open(_), Role::AfterCall(name)) => {
                let message =
                    format!("{} has all its arguments, so this multiplies its result", quote(self.source.slice(name)));
                return self.report.warn(Problem::new(next_span, message).help("write the `*` if that is meant"));
            }
            _ => return,
        };
        if self.last.replace(next_span) != Some(span) {
            self.report.warn(problem);
        }
    }

    /// Whether two integers look like groups of digits. As arguments, `12 345` may well be two, but `12 000` is not.
    fn is_one_number(&self, first: Span, second: Span, role: Role) -> bool {
        let (first, second) = (self.source.slice(first), self.source.slice(second));
        second.len() == 3 && (second.starts_with('0') || (first.len() <= 3 && !matches!(role, Role::Argument)))
    }
}

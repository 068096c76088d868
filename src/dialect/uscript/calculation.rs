//! Lowering a MATH statement: on the macros' numbers where that means the same, and otherwise on its expanded text.

use super::emitter::{Emitter, IndexKind, Numbers};
use super::hex::Notation;
use super::lines::Line;
use super::macros;
use super::math::syntax::Node;
use super::math::{SPELT_AS_NUMBERS, Surroundings};
use super::script::Tree;
use crate::ir::Value;
use crate::op::Op;
use crate::source::Span;

pub struct Calculation<'s, 'a> {
    pub line: &'a Line<'a>,
    pub expression: &'a str,
    pub tree: &'s Tree,
    pub notation: Notation<'a>,
    /// `None` prints the result.
    pub target: Option<&'a str>,
}

impl<'a> Calculation<'_, 'a> {
    pub fn lower(&self, out: &mut Emitter<'a>) {
        let expression = self.expression;
        let needs_text = |&(node, span): &(Node, Span)| match node {
            Node::Assign => SPELT_AS_NUMBERS.contains(&&expression[span.range()]),
            Node::Macro => continues_number(&expression[..span.start.offset()]),
            _ => false,
        };
        let quick = |out: &mut Emitter<'a>, numbers: &Numbers<'a>| {
            let value = self.on_numbers(out, numbers);
            self.deliver(out, value);
        };
        let general = |out: &mut Emitter<'a>| {
            out.calculator.declare(&mut out.program, expression);
            out.builder.at(self.line.span_of(expression));
            let value = out.expand_and(Op::TextMath, expression);
            self.deliver(out, value);
        };
        let is_quick = self.tree.as_ref().is_some_and(|nodes| !nodes.iter().any(needs_text));
        out.either(expression, is_quick.then_some(&quick), &general);
    }

    fn on_numbers(&self, out: &mut Emitter<'a>, numbers: &Numbers<'a>) -> Value {
        // A number that does not read back is bad syntax, so all are read before anything is computed.
        let mut values = Numbers::default();
        for found in macros::operands(self.expression) {
            let name = found.name();
            values.entry(name).or_insert_with(|| match out.index_kind(name) {
                Some(IndexKind::Natural) => numbers[name],
                _ => out.builder.at(self.line.span_of(found.word)).apply(Op::PrintedValue, &[numbers[name]]),
            });
        }
        let surroundings = Surroundings {
            builder: &mut out.builder,
            program: &mut out.program,
            assigned: &mut out.assigned,
            locate: &|span| self.line.span_of(&self.expression[span.range()]),
        };
        out.calculator
            .lower(surroundings, self.expression, self.tree.as_deref().unwrap_or_default(), &|word| values[&word[1..]])
    }

    fn deliver(&self, out: &mut Emitter<'a>, value: Value) {
        let text = match self.notation {
            Notation::Hexadecimal => Some(out.builder.apply(Op::TextHexadecimal, &[value])),
            Notation::Bytes(form) => Some(out.builder.with_word(Op::TextBytes, value, form.0)),
            Notation::Decimal | Notation::Malformed(_) => None,
        };
        match (self.target, text) {
            (Some(target), Some(text)) => out.store_text(target, text),
            (Some(target), None) => out.store_number(target, value),
            (None, _) => {
                out.builder
                    .apply(if text.is_some() { Op::PrintText } else { Op::PrintNumber }, &[text.unwrap_or(value)]);
                out.print_text("\n");
            }
        }
    }
}

/// Whether digits after `before` could be the exponent of a number, as in `2e-`.
fn continues_number(before: &str) -> bool {
    let mantissa = before.strip_suffix(['+', '-']).and_then(|rest| rest.strip_suffix(['e', 'E']));
    mantissa.is_some_and(|rest| rest.ends_with(|last: char| last.is_ascii_digit() || last == '.'))
}

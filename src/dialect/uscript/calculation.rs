//! Lowering a MATH statement.

use rustc_hash::FxHashMap;

use super::emitter::{Emitter, Form};
use super::math::syntax::Node;
use super::math::{SPELT_AS_NUMBERS, Surroundings};
use super::tree::Expression;
use crate::ir::{Exit, Value, Var};
use crate::num::bytes::ByteForm;
use crate::op::Op;
use crate::source::Span;
use crate::text_macros::marks;
use crate::text_macros::readings::Reading;

/// With no target, it prints the result.
pub fn lower<'a>(out: &mut Emitter<'a>, form: Form, target: Option<Var>, expression: &Expression<'a>) -> Option<()> {
    let Expression { line, source, bytes, .. } = *expression;
    let value = match form {
        Form::Registers => on_readings(out, expression)?,
        Form::Texts => return None,
        Form::Expanded => {
            out.calculator.declare(&mut out.program, source);
            out.builder.at(line.span_of(source));
            out.expand_and(Op::TextMath, source)
        }
    };
    match (target, bytes) {
        (Some(target), Some(bytes)) => store_bytes(out, target, value, bytes),
        (Some(target), None) => out.store_number(target, value),
        (None, _) => {
            let text = bytes.map(|bytes| as_text(out, value, bytes));
            out.builder.apply(if text.is_some() { Op::PrintText } else { Op::PrintNumber }, &[text.unwrap_or(value)]);
            out.print("\n");
        }
    }
    Some(())
}

fn on_readings<'a>(out: &mut Emitter<'a>, expression: &Expression<'a>) -> Option<Value> {
    let (line, source, nodes) = (expression.line, expression.source, expression.nodes.as_deref()?);
    if nodes.iter().any(|&(node, span)| node == Node::Assign && SPELT_AS_NUMBERS.contains(&&source[span.range()])) {
        return None;
    }
    // A number that does not read back is bad syntax, so all are read before anything is computed.
    let mut values = FxHashMap::default();
    for hole in &expression.holes {
        if !values.contains_key(hole.source) {
            out.builder.at(line.span_of(hole.source));
            values.insert(hole.source, out.read(&hole.pieces, Reading::Math)?);
        }
    }
    let locate = &|span: Span| line.span_of(&source[span.range()]);
    let surroundings = Surroundings { builder: &mut out.builder, program: &mut out.program, locate };
    Some(out.calculator.lower(surroundings, source, nodes, expression.holes.iter().map(|hole| values[hole.source])))
}

fn as_text(out: &mut Emitter<'_>, value: Value, form: ByteForm) -> Value {
    match form {
        ByteForm::FEWEST => out.builder.apply(Op::TextHexadecimal, &[value]),
        _ => out.builder.with_word(Op::TextBytes, value, form.0),
    }
}

/// A few bytes fit in the macro's register.
fn store_bytes(out: &mut Emitter<'_>, target: Var, value: Value, form: ByteForm) {
    let as_mark = |out: &mut Emitter<'_>, value| {
        let held = out.builder.with_float(Op::MacroBytes, value, form.0.into());
        out.store_held(target, held);
    };
    if marks::holds_all(form) {
        // This is for its error.
        let checked =
            if form.is_float() { value } else { out.builder.with_float(Op::CheckedAnd, value, u32::MAX.into()) };
        return as_mark(out, checked);
    }
    let [long, after] = [(); 2].map(|()| out.builder.block());
    if form == ByteForm::FEWEST {
        let [zero, bound] = [0, 1u64 << (8 * marks::MAX_BYTES)].map(|bound| out.builder.float(bound as f64));
        out.builder.jump_when(Op::FloatAtMost, [zero, value], false, long);
        out.builder.jump_when(Op::FloatLess, [value, bound], false, long);
        as_mark(out, value);
        out.builder.exit(Exit::Jump(after));
    }
    out.builder.enter(long);
    let text = as_text(out, value, form);
    out.store_text(target, text);
    out.builder.enter(after);
}

//! Lowering the statements on text: plain assignment, FORMAT and PRINT.

use super::branch::jump_if;
use super::emitter::{Emitter, Numbers};
use super::macros;
use super::template::Template;
use crate::ir::{BlockId, Exit};
use crate::op::Op;
use crate::text_macros::words::{self, EVAL, Shape};

pub fn assign_format<'a>(out: &mut Emitter<'a>, target: &'a str, items: &'a str, pattern: &'a str) {
    let expanded = |out: &mut Emitter<'a>| {
        let operands = [out.expand(items), out.expand(pattern)];
        let text = out.builder.apply(Op::TextFormat, &operands);
        out.store_text(target, text);
    };
    let Some(template) = Template::of_format(items, pattern).filter(|_| out.can_read(items)) else {
        return expanded(out);
    };
    let quick = |out: &mut Emitter<'a>, fallback: &mut Option<BlockId>| {
        let values = out.read_shaped(items, Shape::Word, fallback);
        out.store_template(target, &template, &values, Op::TextKeep);
    };
    out.falling_back(quick, &expanded);
}

pub fn assign_plain<'a>(out: &mut Emitter<'a>, target: &'a str, text: &'a str) {
    if let Some(constant) = out.symbols.constant(text) {
        let constant = out.builder.float(constant);
        out.store_number(target, constant);
    } else if let Some(original) = macros::sole_operand(text) {
        let copy_number = |out: &mut Emitter<'a>, numbers: &Numbers<'a>| out.store_number(target, numbers[original]);
        out.either(text, Some(&copy_number), &|out| copy_text(out, target, text, original));
    } else if text.starts_with(EVAL) && out.symbols.are_allowed() {
        assign_truth(out, target, text);
    } else {
        assign_text(out, target, text);
    }
}

/// A symbol is copied as it is.
fn copy_text<'a>(out: &mut Emitter<'a>, target: &'a str, text: &'a str, original: &'a str) {
    if !out.may_hold_text(text) || !out.can_read(text) {
        return assign_expanded(out, target, text);
    }
    let copy_symbol = |out: &mut Emitter<'a>, fallback: &mut Option<BlockId>| {
        let value = out.read(original, fallback);
        let (symbol, fallback) =
            (out.builder.apply(Op::MacroSymbol, &[value]), *fallback.get_or_insert_with(|| out.builder.block()));
        out.builder.jump_on(symbol, false, fallback);
        out.store_number(target, value);
    };
    out.falling_back(copy_symbol, &|out| assign_text(out, target, text));
}

fn assign_truth<'a>(out: &mut Emitter<'a>, target: &'a str, condition: &'a str) {
    let [holds, after] = [(); 2].map(|()| out.builder.block());
    jump_if(out, condition, true, holds);
    for (truth, next) in [(false, holds), (true, after)] {
        assign_plain(out, target, words::truth(truth));
        out.builder.exit(Exit::Jump(after));
        out.builder.enter(next);
    }
}

fn assign_text<'a>(out: &mut Emitter<'a>, target: &'a str, text: &'a str) {
    let Some(template) = Template::new(text).filter(|template| !template.pieces.is_empty() && out.can_read(text))
    else {
        return assign_expanded(out, target, text);
    };
    let quick = |out: &mut Emitter<'a>, fallback: &mut Option<BlockId>| {
        let values = out.read_shaped(text, Shape::Inert, fallback);
        out.store_template(target, &template, &values, Op::TextAssign);
    };
    out.falling_back(quick, &|out| assign_expanded(out, target, text));
}

fn assign_expanded<'a>(out: &mut Emitter<'a>, target: &'a str, text: &'a str) {
    let is_final = !text.contains('$') && !text.starts_with(EVAL);
    let value = if is_final { out.builder.text(text) } else { out.expand_and(Op::TextEvaluate, text) };
    out.store_text(target, value);
}

pub fn print<'a>(out: &mut Emitter<'a>, text: &'a str) {
    let expanded = |out: &mut Emitter<'a>| {
        out.expand_and(Op::PrintText, text);
        out.print_text("\n");
    };
    let is_certain = macros::operands(text).all(|found| out.is_certain(found.name()));
    let Some(template) = Template::new(text).filter(|_| is_certain || out.can_read(text)) else {
        return expanded(out);
    };
    let quick = |out: &mut Emitter<'a>, fallback: &mut Option<BlockId>| {
        let values = out.read_shaped(text, Shape::Inert, fallback);
        out.print_template(&template, &values);
    };
    out.falling_back(quick, &expanded);
}

//! Lowering the statements on text: plain assignment, FORMAT and PRINT.

use super::contents::Contents;
use super::emitter::{Emitter, Form};
use super::tree::{Piece, Text};
use crate::ir::Var;
use crate::op::Op;
use crate::text_macros::words::Shape;

pub fn assign<'a>(out: &mut Emitter<'a>, form: Form, target: Var, text: &Text<'a>) -> Option<()> {
    match form {
        Form::Registers => copy(out, target, &text.pieces)?,
        Form::Texts if let [Piece::Macro(_)] = text.pieces[..] => {
            let operands = [out.shaped(&text.pieces, Shape::Inert)?, out.buffer_name(target)];
            let held = out.builder.apply(Op::TextCopy, &operands);
            out.store_held(target, held);
        }
        Form::Texts => out.fill(&text.pieces, Shape::Inert).map(|it| out.store_built(target, &it, Op::TextAssign))?,
        Form::Expanded => {
            let text = out.expand_and(Op::TextEvaluate, text.source);
            out.store_text(target, text);
        }
    }
    Some(())
}

/// All but a buffer, which belongs to one macro, is copied as it is.
fn copy<'a>(out: &mut Emitter<'a>, target: Var, pieces: &[Piece<'a>]) -> Option<()> {
    let (contents, movable) = (out.analysis.contents(pieces), Contents::NUMBERS | Contents::MARKS);
    let held = contents.may_be(movable).then(|| out.held(pieces))??;
    if contents.is_only(movable) {
        // It needs no test.
    } else if contents.may_be(Contents::MARKS) {
        let symbol = out.builder.apply(Op::MacroSymbol, &[held]);
        let is_number = out.builder.apply(Op::FloatEqual, &[held, held]);
        let operands = [out.builder.word(0), out.builder.apply(Op::WordOr, &[symbol, is_number])];
        out.require(Op::WordLess, operands);
    } else {
        out.require_number(held);
    }
    out.store(target, held, |out, reading| out.reading(pieces, reading))
}

pub fn format<'a>(out: &mut Emitter<'a>, form: Form, target: Var, [items, pattern]: [&Text<'a>; 2]) -> Option<()> {
    match form {
        Form::Registers => return None,
        Form::Texts => {
            // Even an item that is not used could move the others.
            out.fill(&items.pieces, Shape::Word)?;
            let filled = out.fill(&pattern.pieces, Shape::Any)?;
            out.store_built(target, &filled, Op::TextKeep);
        }
        Form::Expanded => {
            let operands = [out.expand(items.source), out.expand(pattern.source)];
            let text = out.builder.apply(Op::TextFormat, &operands);
            out.store_text(target, text);
        }
    }
    Some(())
}

pub fn print<'a>(out: &mut Emitter<'a>, form: Form, text: &Text<'a>) -> Option<()> {
    match form {
        Form::Registers => return None,
        Form::Texts => {
            let filled = out.fill(&text.pieces, Shape::Inert)?;
            for (before, held, contents) in filled.holes {
                out.print(&before);
                out.builder
                    .apply(if contents.is_only(Contents::NUMBERS) { Op::PrintNumber } else { Op::PrintMacro }, &[held]);
            }
            out.print(&(filled.tail + "\n"));
        }
        Form::Expanded => {
            out.expand_and(Op::PrintText, text.source);
            out.print("\n");
        }
    }
    Some(())
}

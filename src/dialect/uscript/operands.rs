//! Reading and writing macros in the IR, in the forms that expand nothing. `None` says that a text has no such form.
//!
//! A macro's register holds its text, as a number or a mark. If it may hold a mark, each [`Reading`] that the script asks
//! of it has a register too, which every assignment sets, and an array has a table for each. So `0x7E` costs what `126` does.

use super::contents::Contents;
use super::emitter::Emitter;
use super::tree::{Piece, Use};
use crate::ir::{Value, Var};
use crate::op::Op;
use crate::text_macros::readings::Reading;
use crate::text_macros::words::Shape;

/// A text whose macros have been read.
#[derive(Default)]
pub struct Filled {
    /// What each hole holds, after the text in front of it.
    pub holes: Vec<(String, Value, Contents)>,
    pub tail: String,
}

impl<'a> Emitter<'a> {
    /// The text as a number or a mark.
    pub fn held(&mut self, pieces: &[Piece<'a>]) -> Option<Value> {
        match *pieces {
            [Piece::Macro(Use { id, .. })] => Some(self.builder.get(id)),
            [Piece::Element(array, index)] => self.element(array, index, None),
            [ref piece] => self.analysis.symbols.constant(piece.constant()?).map(|held| self.builder.float(held)),
            _ => {
                let (filled, owner) = (self.fill(pieces, Shape::Inert)?, self.hidden());
                Some(self.build(&filled, Op::TextKeep, owner))
            }
        }
    }

    /// Like [`Self::held`], but falls back unless the text has `shape`.
    pub fn shaped(&mut self, pieces: &[Piece<'a>], shape: Shape) -> Option<Value> {
        let (held, contents) = (self.held(pieces)?, self.analysis.contents(pieces));
        if contents.may_fall_short_of(shape) {
            let needs_text = shape == Shape::Word && contents.may_be(Contents::PHRASE_SYMBOL);
            let found = self.builder.apply(if needs_text { Op::MacroShape } else { Op::MarkShape }, &[held]);
            let operands = [self.builder.word(shape as u16 - 1), found];
            self.require(Op::WordLess, operands);
        }
        Some(held)
    }

    /// Falls back unless each hole has `shape`.
    pub fn fill(&mut self, pieces: &[Piece<'a>], shape: Shape) -> Option<Filled> {
        let mut filled = Filled::default();
        for piece in pieces.chunks(1) {
            match piece {
                [Piece::Literal(text)] => filled.tail.push_str(text),
                hole => {
                    let held = self.shaped(hole, shape)?;
                    filled.holes.push((std::mem::take(&mut filled.tail), held, self.analysis.contents(hole)));
                }
            }
        }
        Some(filled)
    }

    /// Puts the text together in the buffer of `owner`. `finish` is the op that stores the draft.
    pub fn build(&mut self, filled: &Filled, finish: Op, owner: Var) -> Value {
        for &(ref before, held, _) in &filled.holes {
            let before = self.builder.text(before);
            self.builder.apply(Op::TextAppend, &[before, held]);
        }
        let operands = [self.builder.text(&filled.tail), self.buffer_name(owner)];
        self.builder.apply(finish, &operands)
    }

    /// What the text reads as. Falls back if it has no such reading.
    /// A number comes back as it is for a count or an index, so those must still be checked.
    pub fn read(&mut self, pieces: &[Piece<'a>], reading: Reading) -> Option<Value> {
        if let [Piece::Literal(text)] = pieces {
            return reading.of(text).map(|number| self.builder.float(number));
        }
        let (value, contents) = (self.reading(pieces, reading)?, self.analysis.contents(pieces));
        if contents.may_lack(reading) {
            self.require_number(value);
        }
        let round = match reading {
            _ if !contents.may_be(Contents::COMPUTED) => return Some(value),
            Reading::Math => Op::PrintedValue,
            Reading::Number | Reading::Bound => Op::PrintedNumber,
            _ => return Some(value),
        };
        let is_own_reading = matches!(pieces, [Piece::Macro(it)] if !self.analysis.keeps_readings(it.id));
        if is_own_reading || !contents.may_be(Contents::LONG) {
            return Some(self.builder.apply(round, &[value]));
        }
        // A number is rounded, but a text keeps all its digits.
        let (held, result, after) = (self.held(pieces)?, self.hidden(), self.builder.block());
        self.builder.set(result, value);
        self.builder.jump_when(Op::FloatEqual, [held, held], false, after);
        let rounded = self.builder.apply(round, &[value]);
        self.builder.set(result, rounded);
        self.builder.enter(after);
        Some(self.builder.get(result))
    }

    /// A NaN if the text has no such reading. A number may not be rounded yet.
    pub fn reading(&mut self, pieces: &[Piece<'a>], reading: Reading) -> Option<Value> {
        match *pieces {
            [Piece::Macro(Use { id, .. })] if self.analysis.keeps_readings(id) => {
                self.analysis.keep(id, reading);
                let var = self.reading_variable(id, reading);
                Some(self.builder.get(var))
            }
            [Piece::Macro(_)] => self.held(pieces).map(|number| self.number_as(number, reading)),
            [Piece::Element(array, index)] => {
                let is_own = reading.keeps_numbers() && self.analysis.contents(pieces).is_only(Contents::NUMBERS);
                self.element(array, index, (!is_own).then_some(reading))
            }
            [ref piece] => Some(self.builder.float(reading.of_constant(piece.constant()?))),
            _ => self.held(pieces).map(|held| self.text_as(held, reading)),
        }
    }

    fn number_as(&mut self, number: Value, reading: Reading) -> Value {
        if reading.keeps_numbers() { number } else { self.text_as(number, reading) }
    }

    fn text_as(&mut self, held: Value, reading: Reading) -> Value {
        self.builder.with_word(Op::MacroRead, held, reading as u16)
    }

    /// Falls back unless the index is plainly within the array.
    fn element(&mut self, array: &'a str, index: Use, reading: Option<Reading>) -> Option<Value> {
        let (count, is_within) =
            (self.analysis.script.arrays[array].elements.len(), self.analysis.is_within(array, index));
        let index = [Piece::Macro(index)];
        let number = self.reading(&index, Reading::Index)?;
        let [zero, length] = [0, count].map(|bound| self.builder.float(bound as f64));
        // A fallback reads variables by name, so that a loop must keep even the dead ones up to date for it.
        if !is_within {
            self.require(Op::FloatLess, [number, length]);
        }
        if !self.analysis.contents(&index).is_only(Contents::NATURAL) {
            self.require(Op::FloatAtMost, [zero, number]);
            let whole = self.builder.apply(Op::FloatFloor, &[number]);
            self.require(Op::FloatEqual, [whole, number]);
        }
        let first = self.table(array, reading);
        let key = if first == 0.0 { number } else { self.builder.with_float(Op::FloatAdd, number, first) };
        Some(self.builder.apply(Op::LoadMap, &[key]))
    }

    /// Sets the macro, and each of its readings to what `read` gives.
    pub fn store(
        &mut self,
        target: Var,
        held: Value,
        read: impl Fn(&mut Self, Reading) -> Option<Value>,
    ) -> Option<()> {
        let kept = self.analysis.macros[target].kept.clone();
        // All are read first, since the macro may be its own index.
        let values: Vec<Value> = kept.iter().map(|&reading| read(self, reading)).collect::<Option<_>>()?;
        self.builder.set(target, held);
        for (reading, value) in kept.into_iter().zip(values) {
            let var = self.reading_variable(target, reading);
            self.builder.set(var, value);
        }
        Some(())
    }

    pub fn store_number(&mut self, target: Var, number: Value) {
        self.store(target, number, |out, reading| Some(out.number_as(number, reading)));
    }

    pub fn store_held(&mut self, target: Var, held: Value) {
        self.store(target, held, |out, reading| Some(out.text_as(held, reading)));
    }

    pub fn store_built(&mut self, target: Var, filled: &Filled, finish: Op) {
        let held = self.build(filled, finish, target);
        self.store_held(target, held);
    }

    pub fn store_text(&mut self, target: Var, text: Value) {
        let held = self.keep_text(target, text);
        self.store_held(target, held);
    }

    /// Gives what `owner` must hold for it to have the text.
    pub fn keep_text(&mut self, owner: Var, text: Value) -> Value {
        let name = self.buffer_name(owner);
        self.builder.apply(Op::StoreMacro, &[name, text])
    }
}

//! Reading and writing macros in the IR, in a statement's quick forms and in its general one.
//!
//! A quick form takes a `fallback`, the block that it jumps to where a value does not suit it. That is made on first use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assigned::{Assigned, Name};
use super::macros;
use super::math::Calculator;
use super::numeric::{self, Indexes};
use super::script::Script;
use super::symbols::Symbols;
use super::tables::{Element, Elements};
use super::template::Template;
use crate::dialect::Setting;
use crate::ir::{BlockId, Builder, Constant, Exit, Program, Role, Value, Var};
use crate::op::Op;
use crate::text_macros::marks;
use crate::text_macros::words::Shape;

/// The numbers of a statement's [`macros::operands`], unrounded, by name.
pub type Numbers<'a> = FxHashMap<&'a str, Value>;

/// Lowers a statement, given those.
type Quick<'f, 'a> = dyn Fn(&mut Emitter<'a>, &Numbers<'a>) + 'f;

/// What a loop's index can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexKind {
    /// A whole number from 0, which prints exactly.
    Natural,
    Number,
    /// A number, or the text of a long integer.
    Any,
}

pub struct Emitter<'a> {
    pub builder: Builder,
    pub program: Program,
    pub assigned: Assigned<'a>,
    pub indexes: Indexes<'a, (Var, IndexKind)>,
    pub symbols: Symbols,
    pub calculator: Calculator<'a>,
    /// The loop indexes that expanded text sees here.
    pub scope: u32,
    variables: FxHashMap<&'a str, Var>,
    textual: FxHashSet<&'a str>,
    elements: Elements<'a>,
    expands: bool,
}

impl<'a> Emitter<'a> {
    pub fn new(script: &Script<'a>, setting: Setting) -> Self {
        let (mut builder, mut symbols) = (Builder::new("main"), Symbols::new(setting != Setting::Prompt));
        Self {
            elements: Elements::store(script, &mut builder, &mut symbols),
            builder,
            symbols,
            program: Program::default(),
            calculator: Calculator::default(),
            variables: FxHashMap::default(),
            textual: numeric::textual(script),
            assigned: Assigned::default(),
            indexes: Indexes::default(),
            scope: 0,
            // Later entries may expand this one's arrays.
            expands: setting == Setting::Prompt,
        }
    }

    pub fn finish(mut self, script: &Script<'_>) -> Program {
        self.builder.exit(Exit::Halt);
        if self.expands {
            self.program.arrays = script.arrays.values().cloned().collect();
        } else {
            self.program.scopes.clear();
        }
        self.program.arrays.extend(self.symbols.into_array());
        self.program.add_function(self.builder.finish());
        self.program
    }

    pub fn expand(&mut self, template: &str) -> Value {
        let text = self.builder.text(template);
        if !template.contains('$') {
            return text;
        }
        self.expands = true;
        let scope = self.builder.constant(Constant::Immediate(self.scope));
        self.builder.apply(Op::TextExpand, &[text, scope])
    }

    pub fn expand_and(&mut self, op: Op, template: &str) -> Value {
        let text = self.expand(template);
        self.builder.apply(op, &[text])
    }

    pub fn variable(&mut self, name: &'a str) -> Var {
        *self.variables.entry(name).or_insert_with(|| {
            self.program.add_variable(Role::Named(format!("${name}")), Constant::Float(marks::UNSET))
        })
    }

    pub fn store_number(&mut self, target: &'a str, number: Value) {
        let var = self.variable(target);
        self.builder.set(var, number);
    }

    pub fn store_text(&mut self, target: &'a str, text: Value) {
        let name = self.builder.text(&format!("${target}"));
        let number_or_mark = self.builder.apply(Op::StoreMacro, &[name, text]);
        self.store_number(target, number_or_mark);
    }

    pub fn print_text(&mut self, text: &str) {
        if !text.is_empty() {
            let text = self.builder.text(text);
            self.builder.apply(Op::PrintText, &[text]);
        }
    }

    /// Lowers `quick`, and `general` for wherever that falls back.
    pub fn falling_back(&mut self, quick: impl FnOnce(&mut Self, &mut Option<BlockId>), general: &dyn Fn(&mut Self)) {
        let (mut fallback, start) = (None, self.assigned.now());
        quick(self, &mut fallback);
        if let Some(fallback) = fallback {
            let after = self.builder.block();
            self.builder.exit(Exit::Jump(after));
            self.builder.enter(fallback);
            general(self);
            self.builder.enter(after);
            self.assigned.forget_since(start);
        }
    }

    /// Lowers `quick` for when every macro in `text` holds a number, and `general` for when one may not.
    pub fn either(&mut self, text: &'a str, quick: Option<&Quick<'_, 'a>>, general: &dyn Fn(&mut Self)) {
        let names = || macros::operands(text).map(|found| found.name());
        let may_be_numbers = macros::uses(text).count() == text.matches('$').count() && self.elements.cover(text);
        let Some(quick) = quick.filter(|_| may_be_numbers) else { return general(self) };
        let on_numbers = |this: &mut Self, fallback: &mut Option<BlockId>| {
            let mut numbers = Numbers::default();
            for name in names() {
                numbers.entry(name).or_insert_with(|| this.number(name, fallback));
            }
            quick(this, &numbers);
        };
        self.falling_back(on_numbers, general);
    }

    pub fn index_kind(&self, name: &str) -> Option<IndexKind> {
        self.indexes.get(name).map(|(_, kind)| kind)
    }

    /// Whether the operand needs no test for being a number.
    pub fn is_certain(&self, name: &'a str) -> bool {
        match (self.elements.get(name), self.index_kind(name)) {
            (Some(Element::Fixed(held)), _) => !held.is_nan(),
            (_, Some(kind)) => kind != IndexKind::Any,
            _ => !self.textual.contains(name) && self.assigned.contains(Name::Macro(name)),
        }
    }

    /// Otherwise its operands are numbers or unset, and it needs no form but those for numbers and for anything.
    pub fn may_hold_text(&self, text: &str) -> bool {
        macros::operands(text).any(|found| {
            self.elements.get(found.name()).map_or(self.textual.contains(found.name()), Element::may_be_word)
        })
    }

    /// Whether each macro and element in `text` has a register to be read from.
    pub fn can_read(&self, text: &str) -> bool {
        self.symbols.are_allowed() && self.elements.cover(text)
    }

    /// Goes to `fallback` unless the comparison holds.
    pub fn require(&mut self, op: Op, operands: [Value; 2], fallback: &mut Option<BlockId>) {
        let fallback = *fallback.get_or_insert_with(|| self.builder.block());
        self.builder.jump_when(op, operands, false, fallback);
    }

    /// Reads a macro or an element, and goes to `fallback` if it is no number.
    fn number(&mut self, name: &'a str, fallback: &mut Option<BlockId>) -> Value {
        let value = self.read(name, fallback);
        if self.elements.get(name).map_or(!self.is_certain(name), Element::may_be_word) {
            // The marks are NaNs. A real NaN is right on either path.
            self.require(Op::FloatEqual, [value, value], fallback);
        }
        value
    }

    /// What a macro or an element holds. Goes to `fallback` if an index is not plainly within its array.
    pub fn read(&mut self, name: &'a str, fallback: &mut Option<BlockId>) -> Value {
        let (table, index) = match self.elements.get(name) {
            Some(Element::Fixed(held)) => return self.builder.float(held),
            Some(Element::Indexed(table, index)) => (table, index),
            None => return self.read_macro(name),
        };
        let number = self.read_macro(index);
        let [zero, length] = [0.0, table.length].map(|bound| self.builder.float(bound));
        self.require(Op::FloatLess, [number, length], fallback);
        if self.index_kind(index) != Some(IndexKind::Natural) {
            self.require(Op::FloatAtMost, [zero, number], fallback);
            let whole = self.builder.apply(Op::FloatFloor, &[number]);
            self.require(Op::FloatEqual, [whole, number], fallback);
        }
        let key = self.builder.with_float(Op::FloatAdd, number, table.first_key);
        self.builder.apply(Op::LoadMap, &[key])
    }

    pub fn read_macro(&mut self, name: &'a str) -> Value {
        let var = self.indexes.get(name).map_or_else(|| self.variable(name), |(var, _)| var);
        self.builder.get(var)
    }

    /// Reads the operands of `text`, and falls back unless each has `shape`.
    pub fn read_shaped(&mut self, text: &'a str, shape: Shape, fallback: &mut Option<BlockId>) -> Numbers<'a> {
        let mut values = Numbers::default();
        for name in macros::operands(text).map(|found| found.name()) {
            values.entry(name).or_insert_with(|| {
                let value = self.read(name, fallback);
                self.require_shape(name, value, shape, fallback);
                value
            });
        }
        values
    }

    pub fn require_shape(&mut self, name: &'a str, value: Value, shape: Shape, fallback: &mut Option<BlockId>) {
        // An element is a number or a symbol.
        if !self.is_certain(name) && macros::element(name).is_none() {
            let operands = [self.builder.apply(Op::MacroShape, &[value]), self.builder.word(shape as u16)];
            let fallback = *fallback.get_or_insert_with(|| self.builder.block());
            self.builder.jump_when(Op::WordLess, operands, true, fallback);
        }
    }

    /// `finish` is the op that stores the draft.
    pub fn store_template(&mut self, target: &'a str, template: &Template<'a>, values: &Numbers<'a>, finish: Op) {
        for (before, name) in &template.pieces {
            let operands = [self.builder.text(before), values[name]];
            self.builder.apply(Op::TextAppend, &operands);
        }
        let operands = [self.builder.text(&template.tail), self.builder.text(&format!("${target}"))];
        let held = self.builder.apply(finish, &operands);
        self.store_number(target, held);
    }

    pub fn print_template(&mut self, template: &Template<'a>, values: &Numbers<'a>) {
        for (before, name) in &template.pieces {
            self.print_text(before);
            self.builder.apply(if self.is_certain(name) { Op::PrintNumber } else { Op::PrintMacro }, &[values[name]]);
        }
        self.print_text(&format!("{}\n", template.tail));
    }
}

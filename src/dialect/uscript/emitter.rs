//! The program that is being written, and the driver that gives a statement its forms.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::math::Calculator;
use super::tree::Macro;
use crate::dialect::Setting;
use crate::ir::{Array, BlockId, Builder, Constant, Exit, Inst, Program, Role, Value, Var};
use crate::op::Op;
use crate::source::Span;
use crate::text_macros::marks;
use crate::text_macros::readings::Reading;

/// The ways to run a statement, the quickest first. Each falls back on the next where a value does not suit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// On what is in registers: numbers, symbols and readings.
    Registers,
    /// On texts that cannot change how the statement parses.
    Texts,
    /// Expanded and parsed while running.
    Expanded,
}

pub struct Emitter<'a> {
    pub analysis: Analysis<'a>,
    pub builder: Builder,
    pub program: Program,
    pub calculator: Calculator<'a>,
    /// The loop indexes that expanded text sees here.
    pub scope: u32,
    /// Where the next form starts, once this one needs it.
    fallback: Option<BlockId>,
    readings: BTreeMap<(Var, Reading), Var>,
    /// What the map starts with, and where each table is in it.
    map: Vec<f64>,
    tables: FxHashMap<(&'a str, Option<Reading>), usize>,
}

impl<'a> Emitter<'a> {
    pub fn new(analysis: Analysis<'a>) -> Self {
        let (builder, (mut program, calculator, readings, map, tables)) =
            (Builder::new("main"), <(Program, _, _, _, _)>::default());
        for Macro { name, is_index } in &analysis.script.macros {
            let role = if *is_index { Role::Hidden } else { Role::Named(format!("${name}")) };
            program.add_variable(role, Constant::Float(marks::UNSET));
        }
        Self { analysis, builder, program, calculator, scope: 0, fallback: None, readings, map, tables }
    }

    /// At the prompt, later entries may expand this one's arrays.
    pub fn finish(mut self, setting: Setting) -> Program {
        self.builder.exit(Exit::Halt);
        if !self.map.is_empty() || !self.readings.is_empty() {
            self.add_prologue();
        }
        let (function, mut program) = (self.builder.finish(), self.program);
        if setting == Setting::Prompt || function.insts.iter().any(|it| matches!(it, Inst::Apply(Op::TextExpand, _))) {
            program.arrays = self.analysis.script.arrays.values().cloned().collect();
        } else {
            program.scopes.clear();
        }
        let symbols = Array { name: marks::SYMBOL_ARRAY.to_owned(), elements: self.analysis.symbols.texts };
        program.arrays.extend(Some(symbols).filter(|it| !it.elements.is_empty()));
        program.add_function(function);
        program
    }

    /// Fills the tables, and reads what the host has set. It is written last, when that is known, and moved to the front.
    fn add_prologue(&mut self) {
        let builder = self.builder.at(Span::default());
        builder.enter_new_block();
        for (key, &value) in self.map.iter().enumerate() {
            let operands = [key as f64, value].map(|float| builder.float(float));
            builder.apply(Op::StoreMap, &operands);
        }
        for (&(id, reading), &var) in &self.readings {
            let held = builder.get(id);
            let value = builder.with_word(Op::MacroRead, held, reading as u16);
            builder.set(var, value);
        }
        builder.exit(Exit::Jump(builder.function.layout[0]));
        builder.function.layout.rotate_right(1);
    }

    /// Lowers each form in turn, until one never falls back. `lower` gives `None` for a form that the statement lacks.
    /// A form must have no effect before its last [`Self::require`].
    pub fn in_forms(&mut self, mut lower: impl FnMut(&mut Self, Form) -> Option<()>) {
        let (start, mut after) = (self.calculator.assigned.now(), None);
        for form in [Form::Registers, Form::Texts, Form::Expanded] {
            match (lower(self, form), self.fallback.take()) {
                (Some(()), None) => break,
                (None, None) => {}
                (None, Some(fallback)) => self.builder.enter(fallback),
                (Some(()), Some(fallback)) => {
                    let after = *after.get_or_insert_with(|| self.builder.block());
                    self.builder.exit(Exit::Jump(after));
                    self.builder.enter(fallback);
                }
            }
        }
        if let Some(after) = after {
            self.builder.enter(after);
            self.calculator.assigned.forget_since(start);
        }
    }

    /// Falls back unless the comparison holds.
    pub fn require(&mut self, op: Op, operands: [Value; 2]) {
        let fallback = *self.fallback.get_or_insert_with(|| self.builder.block());
        self.builder.jump_when(op, operands, false, fallback);
    }

    /// Falls back on a mark, which is a NaN. A real NaN is right in every form.
    pub fn require_number(&mut self, value: Value) {
        self.require(Op::FloatEqual, [value, value]);
    }

    /// Falls back unless both print exactly, as digits alone.
    pub fn require_digits(&mut self, values: [Value; 2]) {
        let operands = [self.builder.apply(Op::PrintedDigits, &values), self.builder.word(1)];
        self.require(Op::WordEqual, operands);
    }

    pub fn expand(&mut self, source: &str) -> Value {
        let text = self.builder.text(source);
        if !source.contains('$') {
            return text;
        }
        let scope = self.builder.constant(Constant::Immediate(self.scope));
        self.builder.apply(Op::TextExpand, &[text, scope])
    }

    pub fn expand_and(&mut self, op: Op, source: &str) -> Value {
        let text = self.expand(source);
        self.builder.apply(op, &[text])
    }

    pub fn print(&mut self, text: &str) {
        if !text.is_empty() {
            let text = self.builder.text(text);
            self.builder.apply(Op::PrintText, &[text]);
        }
    }

    pub fn hidden(&mut self) -> Var {
        self.program.add_variable(Role::Hidden, Constant::Float(0.0))
    }

    pub fn reading_variable(&mut self, id: Var, reading: Reading) -> Var {
        let new = || self.program.add_variable(Role::Hidden, Constant::Float(0.0));
        *self.readings.entry((id, reading)).or_insert_with(new)
    }

    /// The name under which a run keeps the text of a variable. For a hidden one, no script can spell it.
    pub fn buffer_name(&mut self, var: Var) -> Value {
        match &self.program.variables[var].role {
            Role::Named(name) => self.builder.text(name),
            _ => self.builder.text(&format!("#{}", var.index())),
        }
    }

    /// The first key of the table of an array's elements, or of one reading of them.
    pub fn table(&mut self, array: &'a str, reading: Option<Reading>) -> f64 {
        let Self { analysis: Analysis { script, symbols, .. }, map, tables, .. } = self;
        *tables.entry((array, reading)).or_insert_with(|| {
            let first = map.len();
            map.extend(script.arrays[array].elements.iter().map(|text| match reading {
                Some(reading) => reading.of_constant(text),
                None => symbols.constant(text).unwrap_or(marks::UNSET),
            }));
            first
        }) as f64
    }
}

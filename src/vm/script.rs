//! The rules of [`text_macros`](crate::text_macros) applied to a run: its ops on text, and its variables by name.

use std::borrow::Cow;

use super::state::State;
use crate::bytecode::{Instruction, Module, Pc, Reg, Text, Variable};
use crate::num::bytes::{ByteForm, Bytes};
use crate::num::range::Range;
use crate::num::{printed, word};
use crate::op::Op;
use crate::runtime::{Calculator, Doubt, Fault, Outcome, Variables};
use crate::text_macros::expand::{self, Macros};
use crate::text_macros::marks::{self, Held};
use crate::text_macros::readings::Reading;
use crate::text_macros::words::{self, Class, Shape};
use crate::text_macros::{Buffers, ENTRY_BYTES, Named, counts, symbols};

impl State {
    /// The number under `name`, which may be a mark, or `None` if it has no value.
    pub fn number(&self, module: &Module, name: &str) -> Option<f64> {
        let value = match module.variable(name) {
            Some(Variable::Float(register)) => self.registers.floats[register],
            Some(Variable::Word(register)) => self.registers.words[register].into(),
            None => self.named.number(name)?,
        };
        (!marks::is_unset(value)).then_some(value)
    }

    pub fn set_variable(&mut self, variable: Variable, value: f64) {
        match variable {
            Variable::Float(register) => self.registers.floats[register] = value,
            Variable::Word(register) => self.registers.words[register] = value as u16,
        }
    }

    pub fn macro_text<'a>(&'a self, module: &'a Module, name: &str) -> Option<Cow<'a, str>> {
        Some(self.held_text(module, self.number(module, name)?))
    }

    pub fn held_text<'a>(&'a self, module: &'a Module, register: f64) -> Cow<'a, str> {
        kept(&self.named.buffers, module, register).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut spelt = String::new();
            spell(register, &mut spelt);
            Cow::Owned(spelt)
        })
    }

    /// What the register of the macro `name` must hold for it to have the value `text`.
    pub fn keep_text(&mut self, name: &Text, text: &str) -> f64 {
        printed::from_text(text).unwrap_or_else(|| {
            text.clone_into(&mut self.named.draft);
            self.named.keep_draft(name, 0)
        })
    }
}

/// A macro's text, if that is kept somewhere.
#[inline(always)]
fn kept<'a>(buffers: &'a Buffers, module: &'a Module, register: f64) -> Option<&'a str> {
    match Held::of(register) {
        Held::Buffer(place, _) => buffers.get(place).map(|buffer| &*buffer.text),
        Held::Symbol(symbol) => symbol_text(module, symbol),
        _ => None,
    }
}

/// Adds the text of any other macro. A mark that leads nowhere, as only a made-up file can have, is a NaN like any other.
fn spell(register: f64, out: &mut String) {
    match Held::of(register) {
        Held::Bytes { bits, count } => Bytes { bits: bits.into(), count }.write(out),
        _ => printed::write(out, register),
    }
}

#[inline(always)]
fn text_of<'a>(buffers: &'a Buffers, module: &'a Module, register: f64, scratch: &'a mut String) -> &'a str {
    kept(buffers, module, register).unwrap_or_else(|| {
        scratch.clear();
        spell(register, scratch);
        scratch
    })
}

#[inline(always)]
fn symbol_text(module: &Module, symbol: u16) -> Option<&str> {
    // Its name sorts first.
    symbols::text(&module.arrays.first().filter(|array| array.name == marks::SYMBOL_ARRAY)?.elements, symbol)
}

/// Runs the ops on text and on macros.
pub struct Script<'a> {
    pub state: &'a mut State,
    pub module: &'a Module,
    pub calculator: &'a mut dyn Calculator,
    /// The instruction that is being run.
    pub pc: Pc,
}

impl Script<'_> {
    /// Whether it is an op of the statements whose shape the source fixes.
    #[inline]
    pub fn is_compiled(op: Op) -> bool {
        use Op::{MacroOrder, MacroRead, MacroShape, TextAppend, TextAssign, TextCopy, TextKeep};
        matches!(op, MacroShape | MacroOrder | MacroRead | TextAppend | TextKeep | TextAssign | TextCopy)
    }

    #[inline(always)]
    pub fn run_compiled(&mut self, op: Op, [a, b, c]: [u32; 3]) -> Outcome {
        match op {
            Op::MacroShape => *self.word_mut(a) = self.shape(self.float(b)),
            Op::MacroOrder => *self.word_mut(a) = self.order(self.float(b), self.float(c)),
            Op::MacroRead => *self.float_mut(a) = self.read(self.float(b), self.word(c)).unwrap_or(f64::NAN),
            Op::TextAppend => {
                self.append_text(a)?;
                self.append_macro(self.float(b))?;
            }
            Op::TextKeep | Op::TextAssign => {
                self.append_text(b)?;
                if op == Op::TextAssign {
                    self.decide_draft()?;
                }
                self.keep_draft(a, c, None)?;
            }
            Op::TextCopy => {
                let class = match Held::of(self.float(b)) {
                    Held::Buffer(_, class) if class >= Class::Word && self.state.named.draft.is_empty() => Some(class),
                    _ => None,
                };
                self.append_macro(self.float(b))?;
                if class.is_none() {
                    self.decide_draft()?;
                }
                self.keep_draft(a, c, class)?;
            }
            _ => unreachable!("{op} is no op of a compiled statement"),
        }
        Ok(())
    }

    /// The rest.
    pub fn run(&mut self, Instruction { op, operands: [a, b, c] }: Instruction) -> Outcome {
        match op {
            Op::PrintedValue => *self.float_mut(a) = self.printed_value(self.float(b))?,
            Op::RequireSet if marks::is_unset(self.float(a)) => {
                return Err(Fault::Unset(self.text(b).to_string()).into());
            }
            Op::RequireSet => {}
            Op::StoreMacro if let Some(number) = printed::from_text(self.text(c)) => *self.float_mut(a) = number,
            Op::StoreMacro => {
                (*self.state.registers.texts[Reg::new(c)]).clone_into(&mut self.state.named.draft);
                self.keep_draft(a, b, None)?;
            }
            Op::TextDigits => {
                let base = self.word(c);
                self.set_text(a, word::digits(self.float(b) as i64, base).ok_or(Fault::Base(base))?)?;
            }
            Op::TextHexadecimal => self.set_text(a, ByteForm::FEWEST.bytes(self.float(b))?.text())?,
            Op::TextBytes => self.set_text(a, ByteForm(self.word(c)).bytes(self.float(b))?.text())?,
            Op::RangePart => {
                let parts = Range::parse(self.text(b)).map_err(Fault::Range)?.parts();
                *self.float_mut(a) = parts[usize::from(self.word(c)) % parts.len()];
            }
            Op::RangeIndex => {
                let range = Range::parse(&self.state.held_text(self.module, self.float(b))).map_err(Fault::Range)?;
                self.set_text(a, range.index(self.float(c)).to_string())?;
            }
            Op::TextFormat => self.set_text(a, expand::format(self.text(b), self.text(c), &self.state.budget)?)?,
            Op::TextExpand => {
                let mut doubts = std::mem::take(&mut self.state.doubts);
                let macros = VisibleMacros { state: self.state, module: self.module, scope: c };
                let text =
                    expand::expand(self.text(b), &macros, &self.state.budget, &mut |it| doubts.note(self.pc, it));
                self.state.doubts = doubts;
                self.set_text(a, text?)?;
            }
            Op::TextCount => {
                let text = &self.state.registers.texts[Reg::new(b)];
                let (count, is_all) =
                    counts::parse_repeat_count(text).ok_or_else(|| Fault::RepeatCount(text.to_string()))?;
                if !is_all {
                    self.state.doubts.note(self.pc, Doubt::PartialCount(text, count));
                }
                *self.float_mut(a) = count.into();
            }
            Op::TextTruth => self.set_text(a, words::truth(self.word(b) != 0))?,
            Op::TextCondition => *self.word_mut(a) = self.condition(b)?.into(),
            Op::TextEvaluate if self.text(b).starts_with(words::EVAL) => {
                let holds = self.condition(b)?;
                self.set_text(a, words::truth(holds))?;
            }
            Op::TextEvaluate => self.state.registers.texts[Reg::new(a)] = self.text(b).clone(),
            Op::TextMath => {
                let expression = self.text(b).clone();
                let value =
                    self.calculator.math(&expression, &mut AllVariables { state: self.state, module: self.module })?;
                *self.float_mut(a) = value;
                self.state.allocated(0)?;
            }
            _ => unreachable!("{op} is no op on text"),
        }
        Ok(())
    }

    /// A script may have set the variables that `inf` and `nan` read back as.
    fn printed_value(&self, value: f64) -> Outcome<f64> {
        Ok(match value {
            _ if value.is_finite() => printed::read_back(value)?,
            _ if value.is_nan() => self.state.number(self.module, words::NOT_A_NUMBER).unwrap_or(f64::NAN),
            _ => value.signum() * self.state.number(self.module, words::INFINITY).unwrap_or(f64::INFINITY),
        })
    }

    fn shape(&self, register: f64) -> u16 {
        match Held::of(register) {
            Held::Symbol(symbol @ marks::UNUSUAL..) if let Some(text) = symbol_text(self.module, symbol) => {
                Shape::of(text) as u16
            }
            Held::Number(_) => Shape::Word as u16,
            _ => marks::shape(register),
        }
    }

    #[inline(always)]
    fn order(&mut self, left: f64, right: f64) -> u16 {
        let Named { buffers, scratch: [first, second], .. } = &mut self.state.named;
        if marks::is_ordinary(left)
            && marks::is_ordinary(right)
            && let (Some(left), Some(right)) = (kept(buffers, self.module, left), kept(buffers, self.module, right))
        {
            return words::order_of_strings(left, right);
        }
        words::order(text_of(buffers, self.module, left, first), text_of(buffers, self.module, right, second))
    }

    fn read(&mut self, register: f64, reading: u16) -> Option<f64> {
        let Named { buffers, scratch: [scratch, _], .. } = &mut self.state.named;
        Reading::ALL.get(usize::from(reading))?.of(text_of(buffers, self.module, register, scratch))
    }

    #[inline(always)]
    fn append_text(&mut self, text: u32) -> Outcome {
        let State { named, registers, budget, .. } = &mut *self.state;
        match &*registers.texts[Reg::new(text)] {
            "" => Ok(()),
            text => expand::push(&mut named.draft, text, budget),
        }
    }

    #[inline(always)]
    fn append_macro(&mut self, register: f64) -> Outcome {
        let State { named: Named { buffers, draft, .. }, budget, .. } = &mut *self.state;
        match kept(buffers, self.module, register) {
            Some(text) => expand::push(draft, text, budget)?,
            None => spell(register, draft),
        }
        Ok(())
    }

    /// Replaces a draft that is a condition by its answer.
    #[inline(always)]
    fn decide_draft(&mut self) -> Outcome {
        let State { named: Named { draft, .. }, doubts, .. } = self.state;
        if draft.starts_with(words::EVAL) {
            let (holds, doubt) = self.calculator.condition(draft)?;
            doubt.into_iter().for_each(|doubt| doubts.note(self.pc, doubt));
            words::truth(holds).clone_into(draft);
        }
        Ok(())
    }

    #[inline(always)]
    fn keep_draft(&mut self, result: u32, name: u32, class: Option<Class>) -> Outcome {
        let State { named, registers, .. } = &mut *self.state;
        let (bytes, owner) = (named.draft.len(), &registers.texts[Reg::new(name)]);
        registers.floats[Reg::new(result)] = match class {
            Some(class) => named.keep_draft_as(class, owner, name as usize),
            None => named.keep_draft(owner, name as usize),
        };
        if bytes > ENTRY_BYTES { self.state.allocated(bytes) } else { Ok(()) }
    }

    fn condition(&mut self, text: u32) -> Outcome<bool> {
        let (holds, doubt) = self.calculator.condition(&self.state.registers.texts[Reg::new(text)])?;
        doubt.into_iter().for_each(|doubt| self.state.doubts.note(self.pc, doubt));
        Ok(holds)
    }

    fn float(&self, register: u32) -> f64 {
        self.state.registers.floats[Reg::new(register)]
    }

    fn float_mut(&mut self, register: u32) -> &mut f64 {
        &mut self.state.registers.floats[Reg::new(register)]
    }

    fn word(&self, register: u32) -> u16 {
        self.state.registers.words[Reg::new(register)]
    }

    fn word_mut(&mut self, register: u32) -> &mut u16 {
        &mut self.state.registers.words[Reg::new(register)]
    }

    fn text(&self, register: u32) -> &Text {
        &self.state.registers.texts[Reg::new(register)]
    }

    fn set_text(&mut self, register: u32, text: impl Into<Text>) -> Outcome {
        let text = text.into();
        let bytes = text.len();
        self.state.registers.texts[Reg::new(register)] = text;
        self.state.allocated(bytes)
    }
}

/// A run's variables, for an expression that was compiled while running.
struct AllVariables<'a> {
    state: &'a mut State,
    module: &'a Module,
}

impl Variables for AllVariables<'_> {
    fn get(&self, name: &str) -> Option<f64> {
        self.state.number(self.module, name)
    }

    fn set(&mut self, name: &str, value: f64) {
        match self.module.variable(name) {
            Some(variable) => self.state.set_variable(variable, value),
            None => self.state.named.set_number(name, value),
        }
    }
}

/// The macros that one statement sees.
struct VisibleMacros<'a> {
    state: &'a State,
    module: &'a Module,
    scope: u32,
}

impl Macros for VisibleMacros<'_> {
    fn value(&self, name: &str) -> Option<Cow<'_, str>> {
        let numbered = |number: u32| self.module.scopes.get(number.checked_sub(1)? as usize);
        match std::iter::successors(numbered(self.scope), |scope| numbered(scope.outer))
            .find(|scope| scope.name == name)
        {
            Some(scope) => Some(self.state.held_text(self.module, self.state.registers.floats[scope.index])),
            None => self.state.macro_text(self.module, name),
        }
    }

    fn array(&self, name: &str) -> Option<&[Text]> {
        self.module.array(name).or_else(|| self.state.named.arrays.get(name).map(Vec::as_slice))
    }
}

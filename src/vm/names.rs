//! Reaching variables, macros and arrays by name, as the host and run-time text do.

use std::borrow::Cow;

use super::State;
use crate::bytecode::{Module, Text, Variable};
use crate::num::printed;
use crate::runtime::Variables;
use crate::runtime::text::Macros;

impl State {
    /// The number under `name`, which may be a mark, or `None` if it has no value.
    pub fn number(&self, module: &Module, name: &str) -> Option<f64> {
        let value = match module.variable(name) {
            Some(Variable::Float(register)) => self.registers.floats[register],
            Some(Variable::Word(register)) => self.registers.words[register].into(),
            None => self.named.number(name)?,
        };
        (!printed::is_marked(value, printed::UNSET)).then_some(value)
    }

    pub fn set_number(&mut self, module: &Module, name: &str, value: f64) {
        match module.variable(name) {
            Some(variable) => self.set_variable(variable, value),
            None => self.named.set_number(name, value),
        }
    }

    pub fn set_variable(&mut self, variable: Variable, value: f64) {
        match variable {
            Variable::Float(register) => self.registers.floats[register] = value,
            Variable::Word(register) => self.registers.words[register] = value as u16,
        }
    }

    pub fn macro_text(&self, module: &Module, name: &str) -> Option<Cow<'_, str>> {
        match self.number(module, name)? {
            mark if printed::is_marked(mark, printed::TEXT) => self.named.text(name).map(Cow::Borrowed),
            number => Some(printed::text(number).into()),
        }
    }

    /// What the register of the macro `name` must hold for it to have the value `text`.
    pub fn keep_text(&mut self, name: Text, text: Text) -> f64 {
        printed::from_text(&text).unwrap_or_else(|| {
            self.named.set_text(name, text);
            printed::TEXT
        })
    }
}

/// A run's variables, for an expression that was compiled while running.
pub struct AllVariables<'a> {
    pub state: &'a mut State,
    pub module: &'a Module,
}

impl Variables for AllVariables<'_> {
    fn get(&self, name: &str) -> Option<f64> {
        self.state.number(self.module, name)
    }

    fn set(&mut self, name: &str, value: f64) {
        self.state.set_number(self.module, name, value);
    }
}

/// The macros that one statement sees.
pub struct VisibleMacros<'a> {
    pub state: &'a State,
    pub module: &'a Module,
    pub scope: u32,
}

impl Macros for VisibleMacros<'_> {
    fn value(&self, name: &str) -> Option<Cow<'_, str>> {
        let numbered = |number: u32| self.module.scopes.get(number.checked_sub(1)? as usize);
        match std::iter::successors(numbered(self.scope), |scope| numbered(scope.outer))
            .find(|scope| scope.name == name)
        {
            Some(scope) => Some(printed::text(self.state.registers.floats[scope.index]).into()),
            None => self.state.macro_text(self.module, name),
        }
    }

    fn array(&self, name: &str) -> Option<&[Text]> {
        self.module.array(name)
    }
}

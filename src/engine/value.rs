//! The values of variables, as a host sees them.

use std::collections::BTreeMap;
use std::fmt;

use crate::bytecode::{Module, Variable};
use crate::num::float_text::{parse_c, parse_java};
use crate::op::Type;
use crate::source::{Error, ErrorKind, quote};
use crate::vm::State;

/// The value of a variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A Math++ variable, or a uScript Calculator variable.
    Float(f64),
    /// A Grammer variable.
    Word(u16),
    /// A uScript macro, whose name is given with its `$`.
    Text(String),
}

impl From<f64> for Value {
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl From<u16> for Value {
    fn from(word: u16) -> Self {
        Self::Word(word)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// A float has the fewest digits that read back the same.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Float(float) => out.pad(format!("{float:?}").trim_end_matches(".0")),
            Self::Word(word) => word.fmt(out),
            Self::Text(text) => out.pad(text),
        }
    }
}

impl Value {
    /// Reads `text` for the variable `name`, whose register is of this bank.
    pub(super) fn parse(name: &str, bank: Type, text: &str) -> Result<Self, Error> {
        let number = parse_java(text).or_else(|| parse_c(text));
        let (value, wanted) = match bank {
            _ if is_macro(name) => return Ok(text.into()),
            Type::Word => {
                let fits = |number: &f64| number.fract() == 0.0 && (-32768.0..65536.0).contains(number);
                (
                    number.filter(fits).map(|number| Self::Word(number as i32 as u16)),
                    "a whole number from -32768 to 65535",
                )
            }
            _ => (number.map(Self::Float), "a number"),
        };
        value.ok_or_else(|| {
            Error::new(ErrorKind::Usage, format!("the variable {} holds {wanted}, not {}", quote(name), quote(text)))
        })
    }

    /// What the register of the variable `name` holds when it has this value.
    pub(super) fn to_register(&self, name: &str, state: &mut State) -> f64 {
        match self {
            // Some NaNs are marks.
            Self::Float(float) if float.is_nan() => f64::NAN,
            Self::Float(float) => *float,
            Self::Word(word) => (*word).into(),
            Self::Text(text) => state.keep_text(&name.into(), text),
        }
    }

    pub(super) fn of(name: &str, state: &State, module: &Module) -> Option<Self> {
        let bank = if let Some(Variable::Word(_)) = module.variable(name) { Type::Word } else { Type::Float };
        Self::in_bank(name, bank, state, module)
    }

    /// The value of a variable of this bank, which the module need not have a register for.
    pub(super) fn in_bank(name: &str, bank: Type, state: &State, module: &Module) -> Option<Self> {
        match bank {
            Type::Word => state.number(module, name).map(|number| Self::Word(number as u16)),
            _ if is_macro(name) => state.macro_text(module, name).map(|text| Self::Text(text.into_owned())),
            _ => state.number(module, name).map(Self::Float),
        }
    }

    /// Each variable that has a value, even if only text that was compiled while running has named it.
    pub(super) fn all(state: &State, module: &Module) -> BTreeMap<String, Self> {
        let names = module.variables.iter().map(|(name, _)| name.as_str()).chain(state.named.names());
        names.filter_map(|name| Some((name.to_owned(), Self::of(name, state, module)?))).collect()
    }
}

pub fn is_macro(name: &str) -> bool {
    name.starts_with('$')
}

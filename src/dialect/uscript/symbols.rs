//! The words of the source that macros may hold. Each is a constant float, so storing one is a move.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ir::Array;
use crate::num::printed;
use crate::text_macros::marks::{self, Held};
use crate::text_macros::words::{self, Shape};

pub struct Symbols {
    /// `None` at the prompt, where a macro outlives the program that would hold its symbol's text.
    numbers: Option<FxHashMap<Arc<str>, u16>>,
    texts: Vec<Arc<str>>,
    is_used: bool,
}

impl Symbols {
    pub fn new(are_allowed: bool) -> Self {
        let texts: Vec<Arc<str>> = [false, true].map(|holds| words::truth(holds).into()).into();
        let numbers = are_allowed.then(|| texts.iter().cloned().zip([marks::FALSE, marks::TRUE]).collect());
        Self { numbers, texts, is_used: false }
    }

    pub fn are_allowed(&self) -> bool {
        self.numbers.is_some()
    }

    /// What a macro holds that has this text, if it is a number or can be a symbol.
    pub fn constant(&mut self, text: &str) -> Option<f64> {
        printed::from_text(text).or_else(|| self.symbol(text).map(|symbol| Held::Symbol(symbol).to_float()))
    }

    fn symbol(&mut self, word: &str) -> Option<u16> {
        let numbers = self.numbers.as_mut().filter(|_| Shape::of(word) == Shape::Word)?;
        if !numbers.contains_key(word) {
            let number = u16::try_from(self.texts.len() + 1).ok().filter(|&number| number < marks::UNUSUAL)?;
            self.texts.push(word.into());
            numbers.insert(word.into(), if words::is_ordinary(word) { number } else { number | marks::UNUSUAL });
        }
        self.is_used = true;
        numbers.get(word).copied()
    }

    pub fn into_array(self) -> Option<Array> {
        self.is_used.then(|| Array { name: marks::SYMBOL_ARRAY.to_owned(), elements: self.texts })
    }
}

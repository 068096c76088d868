//! The texts of the source that macros may hold. Each is a constant float, so storing one is a move.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::marks::{self, Held};
use super::words::{self, EVAL};
use crate::num::printed;

/// Looks a symbol up in the texts that [`Symbols`] has gathered.
#[inline]
pub fn text(texts: &[Arc<str>], symbol: u16) -> Option<&str> {
    texts.get(usize::from(symbol & !marks::UNUSUAL).checked_sub(1)?).map(|text| &**text)
}

#[derive(Default)]
pub struct Symbols {
    numbers: FxHashMap<Arc<str>, u16>,
    /// What the array [`marks::SYMBOL_ARRAY`] is to hold.
    pub texts: Vec<Arc<str>>,
}

impl Symbols {
    /// What a macro holds that has this text, if it is a number or can be a symbol.
    pub fn constant(&mut self, text: &str) -> Option<f64> {
        printed::from_text(text).or_else(|| self.symbol(text).map(|symbol| Held::Symbol(symbol).to_float()))
    }

    fn symbol(&mut self, text: &str) -> Option<u16> {
        // A copy of such a text may be another text.
        if text.contains('$') || text.starts_with(EVAL) {
            return None;
        }
        if self.texts.is_empty() {
            self.texts = [false, true].map(|holds| words::truth(holds).into()).into();
            self.numbers.extend(self.texts.iter().cloned().zip([marks::FALSE, marks::TRUE]));
        }
        if !self.numbers.contains_key(text) {
            let number = u16::try_from(self.texts.len() + 1).ok().filter(|&number| number < marks::UNUSUAL)?;
            self.texts.push(text.into());
            self.numbers.insert(text.into(), if words::is_ordinary(text) { number } else { number | marks::UNUSUAL });
        }
        self.numbers.get(text).copied()
    }
}

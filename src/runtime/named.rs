//! Values that are known by name and have no register.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// What an entry costs besides its name and its text.
const ENTRY_BYTES: usize = 64;

#[derive(Debug, Default)]
pub struct Named {
    /// Variables that only run-time text, or an earlier entry at the prompt, has named.
    numbers: FxHashMap<Box<str>, f64>,
    /// The values of the macros that are marked as holding text.
    texts: FxHashMap<Arc<str>, Arc<str>>,
    name_bytes: usize,
}

impl Named {
    pub fn number(&self, name: &str) -> Option<f64> {
        self.numbers.get(name).copied()
    }

    pub fn set_number(&mut self, name: &str, value: f64) {
        if let Some(slot) = self.numbers.get_mut(name) {
            *slot = value;
        } else {
            self.name_bytes += ENTRY_BYTES + name.len();
            self.numbers.insert(name.into(), value);
        }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.texts.get(name).map(|text| &**text)
    }

    pub fn set_text(&mut self, name: Arc<str>, text: Arc<str>) {
        let length = name.len();
        if self.texts.insert(name, text).is_none() {
            self.name_bytes += ENTRY_BYTES + length;
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &Arc<str>> {
        self.texts.values()
    }

    /// The size of everything but the texts themselves.
    pub fn name_bytes(&self) -> usize {
        self.name_bytes
    }
}

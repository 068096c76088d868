//! Values that have no register: numbers that are known only by name, and the texts of macros.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::marks::Held;
use super::words::Shape;
use crate::num::printed;

/// What an entry costs besides its name and its text.
const ENTRY_BYTES: usize = 64;
/// A buffer is kept for reuse with up to this many spare bytes, and as many again as it holds.
const SPARE_BYTES: usize = 256;

#[derive(Debug, Default)]
pub struct Buffer {
    owner: Arc<str>,
    pub text: String,
    pub shape: Shape,
}

#[derive(Debug, Default)]
pub struct Named {
    /// Variables that only run-time text, or an earlier entry at the prompt, has named.
    numbers: FxHashMap<Box<str>, f64>,
    /// One for each macro that has ever held text.
    buffers: Vec<Buffer>,
    places: FxHashMap<Arc<str>, u32>,
    /// Those of earlier entries at the prompt.
    pub arrays: FxHashMap<String, Vec<Arc<str>>>,
    /// The text that is being put together.
    pub draft: String,
    name_bytes: usize,
}

impl Named {
    pub fn number(&self, name: &str) -> Option<f64> {
        self.numbers.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.numbers.keys().map(|name| &**name)
    }

    pub fn set_number(&mut self, name: &str, value: f64) {
        if let Some(slot) = self.numbers.get_mut(name) {
            *slot = value;
        } else {
            self.name_bytes += ENTRY_BYTES + name.len();
            self.numbers.insert(name.into(), value);
        }
    }

    pub fn buffer(&self, place: u32) -> Option<&Buffer> {
        self.buffers.get(place as usize)
    }

    /// With the buffer that a register leads to, if it does.
    pub fn draft_and_buffer(&mut self, register: f64) -> (&mut String, Option<&Buffer>) {
        let buffer = if let Held::Buffer(place) = Held::of(register) { self.buffers.get(place as usize) } else { None };
        (&mut self.draft, buffer)
    }

    /// Gives what the register of the macro `name` must hold for it to have the draft's text, and empties the draft.
    /// The macro's old buffer becomes the next draft, so that a loop allocates nothing.
    pub fn keep_draft(&mut self, name: &Arc<str>, before: Held) -> f64 {
        let held = match (printed::from_text(&self.draft), before) {
            (Some(number), _) => Held::Number(number),
            // What the register held before mostly leads to the macro's buffer, which saves hashing the name.
            (None, Held::Buffer(place)) if self.buffer(place).is_some_and(|it| Arc::ptr_eq(&it.owner, name)) => before,
            (None, _) => Held::Buffer(self.place(name)),
        };
        if let Held::Buffer(place) = held {
            let buffer = &mut self.buffers[place as usize];
            std::mem::swap(&mut buffer.text, &mut self.draft);
            buffer.text.shrink_to(SPARE_BYTES + 2 * buffer.text.len());
            buffer.shape = Shape::of(&buffer.text);
        }
        self.draft.clear();
        held.to_float()
    }

    fn place(&mut self, name: &Arc<str>) -> u32 {
        self.places.get(name).copied().unwrap_or_else(|| {
            self.name_bytes += ENTRY_BYTES + name.len();
            self.places.insert(name.clone(), self.buffers.len() as u32);
            self.buffers.push(Buffer { owner: name.clone(), ..Buffer::default() });
            self.buffers.len() as u32 - 1
        })
    }

    pub fn text_bytes(&self) -> usize {
        self.buffers.iter().map(|buffer| buffer.text.len()).sum()
    }

    /// The size of everything but the texts themselves.
    pub fn name_bytes(&self) -> usize {
        self.name_bytes
    }
}

//! Values that have no register: numbers that are known only by name, and the texts of macros.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::marks::Held;
use super::words::Class;
use crate::num::printed;

/// What an entry costs besides its name. A text of up to this size is taken to be paid for with it.
pub const ENTRY_BYTES: usize = 64;
/// A buffer is kept for reuse with up to this many spare bytes, and as many again as it holds.
const SPARE_BYTES: usize = 256;

#[derive(Debug, Default)]
pub struct Buffer {
    owner: Arc<str>,
    pub text: String,
}

#[derive(Debug, Default)]
pub struct Buffers {
    /// One for each macro that has ever held text.
    all: Vec<Buffer>,
    places: FxHashMap<Arc<str>, u32>,
    /// For each text register, the buffer that it last named. That saves hashing the name.
    recent: Vec<u32>,
}

impl Buffers {
    #[inline]
    pub fn get(&self, place: u32) -> Option<&Buffer> {
        self.all.get(place as usize)
    }
}

#[derive(Debug, Default)]
pub struct Named {
    /// Variables that only run-time text, or an earlier entry at the prompt, has named.
    numbers: FxHashMap<Box<str>, f64>,
    pub buffers: Buffers,
    /// Those of earlier entries at the prompt.
    pub arrays: FxHashMap<String, Vec<Arc<str>>>,
    /// The text that is being put together.
    pub draft: String,
    /// Room in which an op can spell its operands.
    pub scratch: [String; 2],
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

    /// Gives what the register of the macro `name` must hold for it to have the draft's text, and empties the draft.
    /// The macro's old buffer becomes the next draft, so that a loop allocates nothing. `register` is where the name is.
    #[inline(always)]
    pub fn keep_draft(&mut self, name: &Arc<str>, register: usize) -> f64 {
        // Any number would do, but the others are slow to recognise and seldom put together.
        if let Some(number) = printed::from_digits(&self.draft) {
            self.draft.clear();
            return number;
        }
        self.keep_draft_as(Class::of(&self.draft), name, register)
    }

    /// For a draft whose class is known, and which is to stay a text.
    #[inline(always)]
    pub fn keep_draft_as(&mut self, class: Class, name: &Arc<str>, register: usize) -> f64 {
        let is_its = |&place: &u32| self.buffers.get(place).is_some_and(|it| Arc::ptr_eq(&it.owner, name));
        let place = match self.buffers.recent.get(register).copied().filter(is_its) {
            Some(place) => place,
            None => self.find_place(name, register),
        };
        let text = &mut self.buffers.all[place as usize].text;
        std::mem::swap(text, &mut self.draft);
        text.shrink_to(SPARE_BYTES + 2 * text.len());
        self.draft.clear();
        Held::Buffer(place, class).to_float()
    }

    #[cold]
    fn find_place(&mut self, name: &Arc<str>, register: usize) -> u32 {
        let Buffers { all, places, recent } = &mut self.buffers;
        let place = *places.entry(name.clone()).or_insert_with(|| {
            self.name_bytes += ENTRY_BYTES + name.len();
            all.push(Buffer::default());
            all.len() as u32 - 1
        });
        all[place as usize].owner = name.clone();
        recent.resize(recent.len().max(register + 1), 0);
        recent[register] = place;
        place
    }

    pub fn text_bytes(&self) -> usize {
        self.buffers.all.iter().map(|buffer| buffer.text.len()).sum()
    }

    /// The size of everything but the texts themselves.
    pub fn name_bytes(&self) -> usize {
        self.name_bytes
    }
}

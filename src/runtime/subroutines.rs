//! The stack of calls by pointer.

use super::{Fault, Outcome};
use crate::source::MAX_NESTING;

/// Each frame is a return address and then the caller's per-call words. All frames of a run are the same size,
/// and the fields are plain, so that native code can push and pop them too.
#[derive(Debug, Default)]
pub struct Subroutines {
    /// Never longer than the deepest stack that is allowed, so whatever fits may be pushed.
    pub slots: Vec<u32>,
    pub used: usize,
}

impl Subroutines {
    pub fn clear(&mut self) {
        self.slots.clear();
        self.used = 0;
    }

    /// Saves and zeroes `per_call`. Does nothing, and gives `None`, if there is no room.
    #[inline(always)]
    pub fn push(&mut self, resume: usize, per_call: &mut [u16]) -> Option<()> {
        let frame = self.slots.get_mut(self.used..=self.used + per_call.len())?;
        frame[0] = resume as u32;
        for (slot, word) in frame[1..].iter_mut().zip(per_call) {
            *slot = std::mem::take(word).into();
            keep_scalar();
        }
        self.used += frame.len();
        Some(())
    }

    /// Restores `per_call` and gives the return address, if there is a call to return from.
    #[inline(always)]
    pub fn pop(&mut self, per_call: &mut [u16]) -> Option<usize> {
        self.used = self.used.checked_sub(1 + per_call.len())?;
        let (&resume, saved) = self.slots.get(self.used..)?.split_first()?;
        for (word, &slot) in per_call.iter_mut().zip(saved) {
            *word = slot as u16;
            keep_scalar();
        }
        Some(resume as usize)
    }

    /// Makes room for more frames with that many per-call words.
    pub fn grow(&mut self, per_call_words: usize) -> Outcome {
        let frames = self.slots.len() / (1 + per_call_words);
        if frames == MAX_NESTING {
            return Err(Fault::CallDepth.into());
        }
        self.slots.resize((frames + frames / 4 + 1).min(MAX_NESTING) * (1 + per_call_words), 0);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.slots.as_slice())
    }
}

/// A program has few per-call words. Vector code for many, with its tests, would cost each call more than it saves.
#[inline(always)]
fn keep_scalar() {
    std::hint::black_box(());
}

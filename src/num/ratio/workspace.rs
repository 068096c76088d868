//! What operations on rationals share from one to the next.

use std::fmt;
use std::mem::replace;

use triomphe::{Arc, UniqueArc};

use super::bounds::{Bounds, Overrun};
use super::form::{Bounded, Form, Ratio};
use super::large::Large;
use crate::num::integer::{Divider, Integer};
use crate::num::natural::{Alarm, Stoppable};

/// So many integers are kept for their storage, if that is no larger than this. For more, allocating is the least of
/// the work. None of it counts against the limit on memory.
const MAX_SPARE: usize = 16;
const MAX_SPARE_BYTES: usize = 1 << 16;
/// A result keeps storage of up to twice its size, and this much more.
const MAX_WASTED_BYTES: usize = 256;

#[derive(Default)]
pub struct Workspace {
    pub bounds: Bounds,
    /// Integers that nothing holds any longer.
    spare: Vec<UniqueArc<Large>>,
    divider: Divider,
}

impl Workspace {
    pub fn new(bounds: Bounds) -> Self {
        Self { bounds, ..Self::default() }
    }

    /// Drops a number. If that was the last of an integer, a later result gets its storage.
    #[inline(always)]
    pub fn recycle(&mut self, dead: Ratio) {
        if let Form::Large(large) = dead.0
            && matches!(&*large, Large::Integer(integer) if integer.held_bytes() <= MAX_SPARE_BYTES)
            && self.spare.len() < MAX_SPARE
            && let Ok(large) = Arc::try_unique(large)
        {
            self.spare.push(large);
        }
    }

    /// Puts `value` in a list, and recycles what was there.
    #[inline(always)]
    pub fn store(&mut self, list: &mut [Ratio], index: usize, value: Ratio) {
        // Taken apart, it stays in registers. Whole, it would be spilt as two words and loaded as one, which stalls.
        let dead = match value.0 {
            Form::Small(small) => replace(&mut list[index], Ratio(Form::Small(small))),
            Form::Large(large) => replace(&mut list[index], Ratio(Form::Large(large))),
        };
        self.recycle(dead);
    }

    /// The integer that `compute` leaves, within bounds.
    #[inline(always)]
    pub(super) fn integer(&mut self, compute: impl FnOnce(&mut Integer)) -> Bounded {
        self.long_integer(|integer, _, _| {
            compute(integer);
            Ok(())
        })
    }

    /// Like [`Self::integer`], for work that may have to be stopped.
    #[inline(always)]
    pub(super) fn long_integer(
        &mut self,
        compute: impl FnOnce(&mut Integer, &mut Divider, &Alarm) -> Stoppable<()>,
    ) -> Bounded {
        let found = self.integer_if(|integer, divider, alarm| compute(integer, divider, alarm).map(|()| true));
        found.map(Option::unwrap_or_default)
    }

    /// Like [`Self::long_integer`], if `compute` says that there is a result.
    #[inline(always)]
    pub(super) fn integer_if(
        &mut self,
        compute: impl FnOnce(&mut Integer, &mut Divider, &Alarm) -> Stoppable<bool>,
    ) -> Result<Option<Ratio>, Overrun> {
        let mut large = self.spare.pop().unwrap_or_else(fresh);
        let Large::Integer(integer) = &mut *large else { unreachable!("only integers are kept") };
        let exists = compute(integer, &mut self.divider, &self.bounds.alarm)?;
        let word = integer.operand().as_word();
        if !exists || word.is_some() {
            if integer.held_bytes() <= MAX_SPARE_BYTES {
                self.spare.push(large);
            }
            return word.filter(|_| exists).map(|word| Ratio::integer(word).within(&self.bounds)).transpose();
        }
        if integer.operand().most_bits() > self.bounds.max_bits {
            self.bounds.admit(integer.operand().bits())?;
        }
        if integer.held_bytes() > 2 * integer.used_bytes() + MAX_WASTED_BYTES {
            integer.shrink();
        }
        Ok(Some(Ratio(Form::Large(large.shareable()))))
    }

    /// With room for values on the way to a result, which alone is held to the limit.
    pub(super) fn widened<T>(&mut self, bits: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let max_bits = self.bounds.max_bits;
        self.bounds.max_bits = max_bits.saturating_add(bits);
        let outcome = work(self);
        self.bounds.max_bits = max_bits;
        outcome
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Workspace").field("bounds", &self.bounds).finish_non_exhaustive()
    }
}

#[cold]
fn fresh() -> UniqueArc<Large> {
    UniqueArc::new(Large::Integer(Integer::default()))
}

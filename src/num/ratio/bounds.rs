//! What keeps an operation on rationals from running away.

use crate::num::natural::{Alarm, Stopped};

#[derive(Clone, Debug)]
pub struct Bounds {
    /// The most bits that a numerator or a denominator may have.
    pub max_bits: u64,
    pub alarm: Alarm,
}

impl Bounds {
    pub const DEFAULT_BITS: u64 = 1 << 26;
    pub const NONE: Self = Self::of_bits(u64::MAX);

    pub const fn of_bits(max_bits: u64) -> Self {
        Self { max_bits, alarm: Alarm::NONE }
    }

    #[inline(always)]
    pub(super) fn admit(&self, bits: u64) -> Result<(), Overrun> {
        if bits > self.max_bits { Err(Overrun::TooLarge) } else { Ok(()) }
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::of_bits(Self::DEFAULT_BITS)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overrun {
    TooLarge,
    Stopped,
}

impl From<Stopped> for Overrun {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

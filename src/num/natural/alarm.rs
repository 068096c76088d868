//! What a long operation looks at as it goes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

/// The default never rings.
#[derive(Clone, Debug, Default)]
pub struct Alarm {
    pub deadline: Option<Instant>,
    pub interrupt: Option<Arc<AtomicBool>>,
}

/// The alarm rang.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

pub type Stoppable<T> = Result<T, Stopped>;

impl Alarm {
    pub const NONE: Self = Self { deadline: None, interrupt: None };

    pub fn is_set(&self) -> bool {
        self.deadline.is_some() || self.interrupt.is_some()
    }

    /// Whether it could ring during work on so many bits, which is quicker in one piece.
    pub fn may_ring_during(&self, bits: usize, time_per_bit: Duration) -> bool {
        let time = time_per_bit.saturating_mul(bits.try_into().unwrap_or(u32::MAX));
        self.interrupt.is_some()
            || self.deadline.is_some_and(|deadline| deadline.saturating_duration_since(Instant::now()) < time)
    }

    /// Leaves the interrupt raised, for whoever reports why the operation stopped.
    pub fn check(&self) -> Stoppable<()> {
        let is_raised = self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_raised || is_late { Err(Stopped) } else { Ok(()) }
    }
}

//! The limits of a run, and what it has used of them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::Duration;

use web_time::Instant;

use super::{Fault, Outcome};
use crate::num::natural::Alarm;
use crate::num::ratio::{Bounds, Overrun, Workspace};

/// What one run may use. Start from the default and set the fields that matter:
///
/// ```
/// let mut limits = mvm::Limits::default();
/// limits.max_steps = Some(1_000_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps, each of which is about one round of a loop or one call. The exact count may change between releases.
    pub max_steps: Option<u64>,
    /// Time. Long arithmetic looks at the clock as it goes, but a blocked read can overrun it.
    pub timeout: Option<Duration>,
    /// Bytes of the program's data: its map, texts and numbers. The default is 1 GiB.
    pub max_memory: u64,
    /// Bits in one numerator or denominator. The default is 2²⁶.
    pub max_bits: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_steps: None, timeout: None, max_memory: 1 << 30, max_bits: Bounds::DEFAULT_BITS }
    }
}

/// Stops a run from another thread. Its clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Ends the current run with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted), or else the next.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lowers the flag, and says whether it was raised. A run that it stops does this itself.
    pub fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

/// An [`Interrupt`] that a run makes no effort to notice. Machine code and long arithmetic may never look at it.
#[derive(Clone, Debug)]
pub struct IdleInterrupt(Weak<AtomicBool>);

impl IdleInterrupt {
    pub fn new(interrupt: &Interrupt) -> Self {
        Self(Arc::downgrade(&interrupt.0))
    }

    pub fn raise(&self) {
        if let Some(flag) = self.0.upgrade() {
            Interrupt(flag).raise();
        }
    }
}

/// The interpreter pauses after this many steps.
pub const SLICE: usize = 512;
/// Roughly the number of instructions between two looks at the clock.
const WORK_BETWEEN_CHECKS: usize = 1 << 25;
/// An instruction that the fast loop lacks may take a millisecond, so the clock is also read after this many of those.
const SLOW_OPS_BETWEEN_CHECKS: u8 = 32;

/// Running code only counts `fuel` down, whatever limits are set. Everything else happens when that runs out.
#[derive(Debug, Default)]
pub struct Budget {
    /// Steps that may be taken before [`Self::refuel`] must be called. Negative once it is overdrawn.
    pub fuel: i64,
    pub interrupt: Interrupt,
    pub limits: Limits,
    /// Its bounds are the deadline, and [`Limits::max_bits`] or less if the memory limit could not hold such a number.
    pub workspace: Workspace,
    /// Steps that are not yet fuel.
    reserve: i64,
    /// The most work that one step can be, as far as is known.
    step_weight: usize,
    slow_ops: u8,
}

impl Budget {
    /// Starts a run in which no step does more than `step_weight` instructions' worth of work.
    pub fn start(&mut self, step_weight: usize) {
        let Limits { max_steps, timeout, max_memory, max_bits } = self.limits;
        self.fuel = 0;
        self.reserve = max_steps.map_or(i64::MAX, |steps| i64::try_from(steps).unwrap_or(i64::MAX));
        self.workspace.bounds = Bounds::of_bits(max_bits.min(max_memory.saturating_mul(8)));
        self.workspace.bounds.alarm = Alarm {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            // Nobody can raise a flag that has no other holder.
            interrupt: (Arc::strong_count(&self.interrupt.0) > 1).then(|| self.interrupt.0.clone()),
        };
        self.step_weight = step_weight;
    }

    /// Settles the steps taken, checks every limit, and grants at most `steps` more.
    pub fn refuel(&mut self, steps: usize) -> Outcome {
        self.reserve += std::mem::take(&mut self.fuel);
        if self.reserve < 0 {
            return Err(Fault::Steps(self.limits.max_steps.unwrap_or(u64::MAX)).into());
        }
        let steps = if self.is_watched() { steps.min(WORK_BETWEEN_CHECKS / self.step_weight.max(1)) } else { steps };
        self.fuel = self.reserve.min(steps as i64);
        self.reserve -= self.fuel;
        self.check_time()
    }

    /// Whether the clock or another thread may end the run.
    fn is_watched(&self) -> bool {
        self.workspace.bounds.alarm.is_set()
    }

    /// If not, steps need not be counted at all.
    #[cfg(feature = "native")]
    pub fn can_stop_a_loop(&self) -> bool {
        self.limits.max_steps.is_some() || self.is_watched()
    }

    /// Notes that values of this size are about, which makes steps slow and so checks more frequent.
    pub fn expect_bytes(&mut self, bytes: usize) -> Outcome {
        self.step_weight = self.step_weight.max(bytes.saturating_mul(16));
        self.check_time()
    }

    /// Notes an instruction whose time no count of steps can bound.
    #[inline]
    pub fn note_slow_op(&mut self) -> Outcome {
        self.slow_ops = (self.slow_ops + 1) % SLOW_OPS_BETWEEN_CHECKS;
        if self.slow_ops == 0 { self.check_time() } else { Ok(()) }
    }

    pub fn check_time(&self) -> Outcome {
        if self.interrupt.take() {
            return Err(Fault::Interrupted.into());
        }
        match self.workspace.bounds.alarm.deadline {
            Some(deadline) if Instant::now() >= deadline => {
                Err(Fault::Time(self.limits.timeout.unwrap_or_default()).into())
            }
            _ => Ok(()),
        }
    }

    pub fn sleep(&self, seconds: f64) -> Outcome {
        const NAP: Duration = Duration::from_millis(10);
        let (start, length) = (Instant::now(), Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX));
        while let Some(left) = length.checked_sub(start.elapsed()) {
            // In a browser a thread cannot sleep, so there this loop spins.
            if !cfg!(all(target_arch = "wasm32", target_os = "unknown")) {
                std::thread::sleep(left.min(NAP));
            }
            self.check_time()?;
        }
        Ok(())
    }

    pub fn max_memory(&self) -> usize {
        usize::try_from(self.limits.max_memory).unwrap_or(usize::MAX)
    }

    #[cold]
    pub fn out_of_memory(&self) -> Box<Fault> {
        Fault::Memory(self.limits.max_memory).into()
    }

    /// The limit that an operation on rationals has run into.
    #[cold]
    pub fn fault(&self, overrun: Overrun) -> Box<Fault> {
        match overrun {
            // Another holder of the flag may have lowered it since.
            Overrun::Stopped => self.check_time().err().unwrap_or_else(|| Fault::Interrupted.into()),
            Overrun::TooLarge if self.workspace.bounds.max_bits < self.limits.max_bits => self.out_of_memory(),
            Overrun::TooLarge => Fault::Bits(self.limits.max_bits).into(),
        }
    }
}

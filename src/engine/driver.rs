//! A run under way, and what is done at each of its pauses.

use crate::bytecode::Pc;
use crate::runtime::{Outcome, SLICE};
use crate::vm::{Run, Stop};

/// Output is flushed at one pause in this many, so that a reader is not kept waiting by a long silent loop.
const PAUSES_PER_FLUSH: u32 = 256;

pub struct Driver<'a> {
    pub run: Run<'a>,
    pauses: u32,
}

impl<'a> Driver<'a> {
    pub fn new(run: Run<'a>) -> Self {
        Self { run, pauses: 0 }
    }

    /// Runs to the end in the interpreter alone.
    pub fn interpret(&mut self, mut pc: Pc) -> Stop {
        loop {
            if let Err(fault) = self.refuel(SLICE) {
                return Stop::Failed(pc, fault);
            }
            match self.run.interpret(pc) {
                Stop::Paused(next) => pc = next,
                end => return end,
            }
        }
    }

    /// Checks the limits, and allows at most `steps` more before the next check.
    pub fn refuel(&mut self, steps: usize) -> Outcome {
        self.run.state.budget.refuel(steps)?;
        self.pauses = (self.pauses + 1) % PAUSES_PER_FLUSH;
        if self.pauses == 0 { self.run.output.flush() } else { Ok(()) }
    }
}

//! Looking at a run from another thread.

use std::io::{self, Write};

use super::core::Core;
use super::program::Program;
use crate::runtime::{Fault, IdleInterrupt, Marker, Unwritten};
use crate::source::Error;

/// Serves a host that ends the whole process if a run does not stop by itself, as on Ctrl-C.
#[derive(Clone, Debug)]
pub struct Probe {
    program: Program,
    marker: Marker,
    interrupt: IdleInterrupt,
    unwritten: Unwritten,
}

impl Probe {
    pub(super) fn new(program: &Program, core: &Core) -> Self {
        Self {
            program: program.clone(),
            marker: core.state.marker.clone(),
            interrupt: IdleInterrupt::new(&core.state.budget.interrupt),
            unwritten: core.unwritten.clone(),
        }
    }

    /// Raises the machine's interrupt. Unless someone holds an [`Interrupt`](crate::Interrupt) too, a run may never notice.
    pub fn request_stop(&self) {
        self.interrupt.raise();
    }

    /// Writes what the run has printed and not yet given to its own writer, which then never gets it.
    /// This waits for any write that the run has under way.
    pub fn drain_output(&self, output: &mut dyn Write) -> io::Result<()> {
        self.unwritten.finish(output)
    }

    /// The error of a run that is interrupted where this one now is. Within a loop, that is some line of the loop.
    pub fn interruption(&self) -> Error {
        match self.marker.get() % Marker::NATIVE {
            Marker::COMPILING => Error::from(&Fault::Interrupted).in_file(self.program.name()),
            pc => self.program.error(pc, &Fault::Interrupted),
        }
    }
}

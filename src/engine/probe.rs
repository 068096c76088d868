//! Looking at a run from another thread.

use super::program::Program;
use crate::runtime::{Fault, IdleInterrupt, Marker};
use crate::source::Error;
use crate::vm::State;

/// Serves a host that ends the whole process if a run does not stop by itself, as on Ctrl-C.
#[derive(Clone, Debug)]
pub struct Probe {
    program: Program,
    marker: Marker,
    interrupt: IdleInterrupt,
}

impl Probe {
    pub(super) fn new(program: &Program, state: &State) -> Self {
        Self {
            program: program.clone(),
            marker: state.marker.clone(),
            interrupt: IdleInterrupt::new(&state.budget.interrupt),
        }
    }

    /// Raises the machine's interrupt. Unless someone holds an [`Interrupt`](crate::Interrupt) too, a run may never notice.
    pub fn request_stop(&self) {
        self.interrupt.raise();
    }

    /// The error of a run that is interrupted where this one now is. Within a loop, that is some line of the loop.
    pub fn interruption(&self) -> Error {
        match self.marker.get() % Marker::NATIVE {
            Marker::COMPILING => Error::from(&Fault::Interrupted).in_file(self.program.name()),
            pc => self.program.error(pc, &Fault::Interrupted),
        }
    }
}

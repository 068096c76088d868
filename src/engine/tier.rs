//! Moving a run between the interpreter and native code.

use super::drive::{Driver, SLICE};
use super::{Jit, Program};
use crate::bytecode::Pc;
use crate::native::{Departure, Host, Metering, Site, Urgency, View};
use crate::vm::Stop;

/// Native code stops for the budgets after this many steps.
const NATIVE_SLICE: usize = 1 << 18;

pub struct Tier<'a> {
    program: &'a Program,
    /// `None` if the run stays in the interpreter.
    urgency: Option<Urgency>,
}

impl<'a> Tier<'a> {
    pub fn new(program: &'a Program, jit: Jit) -> Self {
        let urgency = match jit {
            Jit::Always => Some(Urgency::Now),
            // Rationals spend their time in the runtime, which native code would only call.
            Jit::WhenHot if !program.0.is_function => Some(Urgency::AfterSteps(0)),
            Jit::WhenHot | Jit::Never => None,
        };
        Self { program, urgency }
    }

    /// Called at the start and at each pause. Gives [`Stop::Paused`] with the place where the interpreter goes on.
    pub fn run_if_compiled(&mut self, driver: &mut Driver<'_>, pc: Pc) -> Stop {
        let urgency = match self.urgency {
            None => return Stop::Paused(pc),
            // The start of a run is no sample, and a short run should not even take the cache's lock.
            Some(Urgency::AfterSteps(0)) => {
                self.urgency = Some(Urgency::AfterSteps(SLICE));
                return Stop::Paused(pc);
            }
            Some(urgency) => urgency,
        };
        let metering = if driver.run.state.budget.can_stop_a_loop() { Metering::On } else { Metering::Off };
        let mut host = RunHost { driver, stop: Stop::Halted };
        let next = match self.program.0.native.run(self.program.module(), Site { pc, metering }, urgency, &mut host) {
            None | Some(Departure::Refused) => return Stop::Paused(pc),
            Some(Departure::Ended) => return host.stop,
            Some(Departure::At(next) | Departure::Missed { next, .. }) => next,
        };
        match driver.refuel(SLICE) {
            Ok(()) => Stop::Paused(next),
            Err(fault) => Stop::Failed(next, fault),
        }
    }
}

struct RunHost<'d, 'a> {
    driver: &'d mut Driver<'a>,
    /// Why the run has ended, once it has.
    stop: Stop,
}

impl Host for RunHost<'_, '_> {
    fn view(&mut self) -> View<'_> {
        let state = &mut *self.driver.run.state;
        View {
            registers: &mut state.registers,
            memory: &mut state.memory,
            map: &mut state.map,
            subroutines: &mut state.subroutines,
            generator: state.random.seeded(),
            fuel: &mut state.budget.fuel,
        }
    }

    fn step(&mut self, pc: Pc) -> Option<Pc> {
        self.driver.run.step(pc).map_err(|fault| self.stop = Stop::Failed(pc, fault)).ok()?
    }

    fn refuel(&mut self, pc: Pc) -> Option<Pc> {
        self.driver.refuel(NATIVE_SLICE).map_err(|fault| self.stop = Stop::Failed(pc, fault)).ok().map(|()| pc)
    }
}

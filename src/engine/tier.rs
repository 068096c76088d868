//! A run as native code sees it.

use super::Jit;
use super::driver::Driver;
use super::program::Program;
use crate::bytecode::Pc;
use crate::native::{Eagerness, Host, Metering, Tier, View};
use crate::runtime::{Outcome, SLICE};
use crate::vm::Stop;

/// Runs the program to its end, in the interpreter and in native code. `None` if it is not to use native code.
pub fn drive(driver: &mut Driver<'_>, program: &Program, jit: Jit) -> Option<Stop> {
    let eagerness = match jit {
        Jit::Always => Eagerness::Always,
        // Rationals spend their time in the runtime, which native code would only call.
        Jit::WhenHot if !program.0.is_function => Eagerness::WhenHot,
        Jit::WhenHot | Jit::Never => return None,
    };
    let metering = if driver.run.state.budget.can_stop_a_loop() { Metering::On } else { Metering::Off };
    let mut tier = Tier::new(program.module(), &program.0.native, eagerness, metering);
    let mut host = RunHost { driver, end: Stop::Halted };
    let mut stop = Stop::Paused(program.module().entry().start);
    loop {
        let next = match stop {
            Stop::Paused(pc) => host.refuel(pc, SLICE).and_then(|()| tier.pause(&mut host, pc)),
            Stop::Breakpoint(pc) => tier.enter(&mut host, pc),
            end => return Some(end),
        };
        let Some(pc) = next else { return Some(host.end) };
        stop = host.driver.run.interpret(pc);
    }
}

struct RunHost<'d, 'a> {
    driver: &'d mut Driver<'a>,
    /// Why the run has ended, once it has.
    end: Stop,
}

impl RunHost<'_, '_> {
    fn unless_failed<T>(&mut self, pc: Pc, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|fault| self.end = Stop::Failed(pc, fault)).ok()
    }
}

impl Host for RunHost<'_, '_> {
    fn view(&mut self) -> View<'_> {
        let state = &mut *self.driver.run.state;
        View {
            map_room: state.map_room(),
            registers: &mut state.registers,
            memory: &mut state.memory,
            map: &mut state.map,
            subroutines: &mut state.subroutines,
            generator: state.random.seeded(),
            fuel: &mut state.budget.fuel,
        }
    }

    fn step(&mut self, pc: Pc) -> Option<Pc> {
        let outcome = self.driver.run.step(pc);
        self.unless_failed(pc, outcome)?
    }

    fn refuel(&mut self, pc: Pc, steps: usize) -> Option<()> {
        let outcome = self.driver.refuel(steps);
        self.unless_failed(pc, outcome)
    }

    fn set_breakpoint(&mut self, pc: Pc, is_set: bool) {
        self.driver.run.set_breakpoint(pc, is_set);
    }

    fn settle(&mut self, pc: Pc) -> Option<()> {
        let outcome = self.driver.run.output.flush();
        self.unless_failed(pc, outcome)
    }
}

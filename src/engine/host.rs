//! A run as native code sees it.

use super::driver::Driver;
use super::jit_log::{self, JitEvent};
use super::options::Jit;
use super::program::Program;
use crate::bytecode::Pc;
use crate::native::{Host, Metering, Pause, TextHost, Tier, TierUp, View};
use crate::op::Op;
use crate::runtime::Outcome;
use crate::source::MAX_NESTING;
use crate::vm::Stop;

/// Runs the program to its end, in the interpreter and in native code.
pub fn drive(driver: &mut Driver<'_>, program: &Program, jit: Jit, log: Option<&mut dyn FnMut(JitEvent)>) -> Stop {
    let tier_up = if jit == Jit::Always { TierUp::Always } else { TierUp::WhenHot };
    let metering = if driver.run.state.budget.can_stop_a_loop() { Metering::On } else { Metering::Off };
    let mut host = RunHost { driver, end: Stop::Halted };
    let mut listener = log.map(|log| |notice| log(jit_log::describe(program.module(), notice)));
    let mut tier = Tier::new(program.module(), &program.0.native, &mut host, tier_up, metering);
    if let Some(listener) = &mut listener {
        tier.tell(listener);
    }
    tier.run();
    host.end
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

impl<const OP: u8> TextHost<OP> for RunHost<'_, '_> {
    fn execute_text(&mut self, pc: Pc) -> Option<()> {
        let outcome = self.driver.run.execute_text(const { Op::from_number(OP).unwrap() }, pc);
        self.unless_failed(pc, outcome)
    }
}

impl Host for RunHost<'_, '_> {
    fn view(&mut self) -> View<'_> {
        let state = &mut *self.driver.run.state;
        View {
            map_room: state.map_room(),
            registers: &mut state.registers,
            max_bits: state.budget.workspace.bounds.max_bits,
            memory: &mut state.memory,
            map: &mut state.map,
            subroutines: &mut state.subroutines,
            generator: state.random.seeded(),
            fuel: &mut state.budget.fuel,
            counts: &mut state.counts,
            marker: &state.marker,
        }
    }

    fn execute(&mut self, pc: Pc) -> Option<Pc> {
        let outcome = self.driver.run.execute(pc);
        self.unless_failed(pc, outcome)?
    }

    fn interpret(&mut self, pc: Pc) -> Option<Pause> {
        let fuel = self.driver.run.state.budget.fuel;
        let stop = self.driver.run.interpret(pc);
        let steps = fuel.abs_diff(self.driver.run.state.budget.fuel);
        match stop {
            Stop::Paused(pc) => Some(Pause { pc, steps, is_breakpoint: false }),
            Stop::Breakpoint(pc) => Some(Pause { pc, steps, is_breakpoint: true }),
            end => {
                self.end = end;
                None
            }
        }
    }

    fn refuel(&mut self, pc: Pc, steps: usize) -> Option<()> {
        let outcome = self.driver.refuel(steps);
        self.unless_failed(pc, outcome)
    }

    fn set_breakpoint(&mut self, pc: Pc, is_set: bool) {
        self.driver.run.set_breakpoint(pc, is_set);
    }

    fn flush(&mut self, pc: Pc) -> Option<()> {
        let outcome = self.driver.run.output.flush();
        self.unless_failed(pc, outcome)
    }

    fn depth(&self) -> usize {
        self.driver.run.state.subroutines.used + self.driver.run.state.call_stack().len()
    }

    fn iteration(&mut self, deeper: usize) -> Option<(u32, &mut u64)> {
        let state = &mut *self.driver.run.state;
        let has_room = state.budget.workspace.bounds.max_bits >= 64 && state.call_stack().len() + deeper <= MAX_NESTING;
        state.innermost_iteration().filter(|_| has_room)
    }
}

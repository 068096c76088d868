//! A run as native code sees it.

use super::driver::Driver;
use super::options::Jit;
use super::program::Program;
use crate::bytecode::Pc;
use crate::native::{Host, Iteration, IterationHost, IterationTier, Metering, TextHost, Tier, TierUp, View};
use crate::num::ratio::Ratio;
use crate::op::Op;
use crate::runtime::{Outcome, SLICE};
use crate::vm::Stop;

/// Runs the program to its end, in the interpreter and in native code. `None` if it is not to use native code.
pub fn drive(driver: &mut Driver<'_>, program: &Program, jit: Jit) -> Option<Stop> {
    let tier_up = match jit {
        Jit::Always => TierUp::Always,
        Jit::WhenHot => TierUp::WhenHot,
        Jit::Never => return None,
    };
    if program.0.is_function {
        // Machine code does not check a word's size against the limit.
        return (driver.run.state.budget.bounds.max_bits >= 64).then(|| drive_iterations(driver, program, tier_up));
    }
    let metering = if driver.run.state.budget.can_stop_a_loop() { Metering::On } else { Metering::Off };
    let mut tier = Tier::new(program.module(), &program.0.native, tier_up, metering);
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

fn drive_iterations(driver: &mut Driver<'_>, program: &Program, tier_up: TierUp) -> Stop {
    let mut tier = IterationTier::new(program.module(), &program.0.native, tier_up);
    let mut host = RunHost { driver, end: Stop::Halted };
    let mut stop = Stop::Paused(program.module().entry().start);
    while let Stop::Paused(pc) = stop {
        let Some(pc) = tier.pause(&mut host, pc) else { return host.end };
        stop = host.driver.run.interpret(pc);
    }
    stop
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

impl IterationHost for RunHost<'_, '_> {
    fn iterations(&self) -> Vec<Iteration> {
        /// Keeps a pause short, and inlined calls far from the limit on nesting.
        const MAX_DEPTH: usize = 64;
        let calls = self.driver.run.state.calls().take(MAX_DEPTH).enumerate();
        calls.filter_map(|(depth, (routine, left))| Some(Iteration { depth, routine, calls_left: left? })).collect()
    }

    fn skip_to(&mut self, iteration: Iteration, state: Ratio) {
        self.driver.run.calls().skip_to_round(iteration.depth, iteration.calls_left, state);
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

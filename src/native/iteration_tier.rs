//! Moving the iterations of a function over rationals between the interpreter and machine code.
//!
//! At each pause, machine code tries the iterations under way, the outermost first, from the start of their current
//! rounds. Functions are pure, so if it completes a round, the interpreter's unfinished one is simply dropped.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::boundary::{Arguments, Code, Host};
use super::cache::{Cache, IterationUnit};
use super::ir::{Cause, Guess};
use super::iteration::Class;
use super::tier::TierUp;
use crate::bytecode::{Module, Pc, Reg};
use crate::num::ratio::Ratio;
use crate::op::Type;
use crate::runtime::{Marker, SLICE};

/// Machine code leaves for the budgets after this many steps. An unfinished round is lost, so they are many.
const NATIVE_SLICE: usize = 1 << 22;
/// The pauses that an iteration must last to be compiled, which take about as long as compiling a short one.
const PATIENCE: u32 = 16;
/// The instructions that are watched before compiling.
const WINDOW: usize = 1000;
/// Machine code that takes fewer steps than this is tried less and less often.
const MIN_STAY: i64 = 64;

/// A run of a function over rationals.
pub trait IterationHost: Host {
    /// The iterations under way that count their rounds, the outermost first.
    fn iterations(&self) -> Vec<Iteration>;
    /// Drops whatever is under way within this iteration, and puts it at the start of a later round.
    fn skip_to(&mut self, iteration: Iteration, state: Ratio);
}

#[derive(Clone, Copy, Debug)]
pub struct Iteration {
    /// How many calls it is within.
    pub depth: usize,
    pub routine: u32,
    /// Including the current one.
    pub calls_left: u64,
}

/// When a function is next tried.
#[derive(Clone, Copy, Default)]
struct Backoff {
    pauses: u32,
    next_try: u32,
    failures: u32,
}

pub struct IterationTier<'a> {
    module: &'a Module,
    cache: &'a Cache,
    tier_up: TierUp,
    backoffs: FxHashMap<u32, Backoff>,
    pauses: usize,
}

impl<'a> IterationTier<'a> {
    pub fn new(module: &'a Module, cache: &'a Cache, tier_up: TierUp) -> Self {
        Self { module, cache, tier_up, backoffs: FxHashMap::default(), pauses: 0 }
    }

    /// Checks the budgets, and gives the instruction at which the interpreter goes on, unless the run has ended.
    pub fn pause(&mut self, host: &mut impl IterationHost, mut pc: Pc) -> Option<Pc> {
        self.pauses += 1;
        let is_eager = self.tier_up == TierUp::Always;
        // A line that has been counted must not be run again, so a round cannot be restarted from its middle.
        let counts_lines = !host.view().counts.is_empty();
        if counts_lines {
            pc = self.reach_next_round(host, pc)?;
        }
        for iteration in host.iterations() {
            let backoff = self.backoffs.entry(iteration.routine).or_default();
            backoff.pauses = backoff.pauses.saturating_add(1);
            let Backoff { pauses, next_try, .. } = *backoff;
            if pauses < next_try || (pauses < PATIENCE && !is_eager) {
                continue;
            }
            if pauses == PATIENCE && !is_eager {
                pc = self.watch(host, pc)?;
                break;
            }
            let start = self.module.routines[iteration.routine as usize].start;
            if (pc == start || !counts_lines) && self.enter(host, iteration, pc)? {
                pc = start;
                break;
            }
        }
        host.refuel(pc, if is_eager { self.pauses.min(SLICE) } else { SLICE }).map(|()| pc)
    }

    /// Runs on to the start of a round of the outermost iteration, if that is near and is due to be tried.
    fn reach_next_round(&self, host: &mut impl IterationHost, mut pc: Pc) -> Option<Pc> {
        let is_due =
            |routine: &u32| self.backoffs.get(routine).is_some_and(|it| it.pauses >= PATIENCE.max(it.next_try));
        if let Some(routine) = host.iterations().first().map(|iteration| iteration.routine).filter(is_due) {
            for _ in 0..WINDOW {
                if pc == self.module.routines[routine as usize].start {
                    break;
                }
                host.refuel(pc, SLICE)?;
                pc = host.execute(pc)?;
            }
        }
        Some(pc)
    }

    /// Notes which instructions give fractions. A guard would find each, but only at the price of compiling again.
    fn watch(&self, host: &mut impl IterationHost, mut pc: Pc) -> Option<Pc> {
        for _ in 0..WINDOW {
            host.refuel(pc, SLICE)?;
            let (instruction, next) = (self.module.code[pc], host.execute(pc)?);
            let is_computed = next == pc + 1 && instruction.op.result() == Some(Type::Ratio);
            if is_computed && !host.view().registers.ratios[Reg::new(instruction.operands[0])].is_integer() {
                self.cache.lock().iteration_profile.observe_fraction(pc);
            }
            pc = next;
        }
        Some(pc)
    }

    /// Says whether any round has been completed.
    fn enter(&mut self, host: &mut impl IterationHost, iteration: Iteration, pc: Pc) -> Option<bool> {
        let routine = &self.module.routines[iteration.routine as usize];
        let parameters = &host.view().registers.ratios.0[routine.ratios.clone()][..routine.parameters.len()];
        let words: Option<Vec<[i64; 2]>> = parameters.iter().map(Ratio::as_words).collect();
        let rounds = i64::try_from(iteration.calls_left - 1).unwrap_or(i64::MAX);
        let (mut steps, mut done) = (0, 0);
        if let Some(words) = words
            && let Some(mut arguments) = Arguments::new(&words, rounds)
            && let Some(code) = self.code(iteration.routine, &words, host.view().marker)
        {
            host.refuel(pc, NATIVE_SLICE)?;
            let fuel = *host.view().fuel;
            // The second copy is that of the last whole round, and the only one that lasts.
            let lines = host.view().counts.len();
            host.view().counts.extend_from_within(..);
            let cause = code.iterate(self.module, host, &mut arguments);
            host.view().counts.drain(..lines);
            if let Cause::Guard(Guess::Usual(culprit), _) = cause {
                self.cache.lock().blame_iteration(iteration.routine, culprit);
            }
            (steps, done) = (fuel - *host.view().fuel, rounds - arguments.rounds_left);
            if done > 0 {
                let calls_left = iteration.calls_left - done.cast_unsigned();
                host.skip_to(Iteration { calls_left, ..iteration }, Ratio::from_words(arguments.words[0]));
            }
        }
        let backoff = self.backoffs.entry(iteration.routine).or_default();
        backoff.failures = if steps < MIN_STAY { backoff.failures + 1 } else { 0 };
        backoff.next_try = backoff.pauses.saturating_add(1 << backoff.failures.min(20));
        Some(done > 0)
    }

    /// Code that is fit for these arguments, if the function has run for long enough to pay for any that must be made.
    fn code(&self, routine: u32, words: &[[i64; 2]], marker: &Marker) -> Option<Arc<Code>> {
        let mut shared = self.cache.lock();
        let unit = shared.iterations.entry(routine).or_insert_with(|| {
            let state = words.first().copied().map(Class::of);
            IterationUnit::new(state.into_iter().chain(words.iter().skip(1).copied().map(Class::Constant)).collect())
        });
        unit.admit(words);
        let funds = match self.tier_up {
            TierUp::Always => usize::MAX,
            TierUp::WhenHot => self.backoffs[&routine].pauses as usize,
        };
        let before = marker.get();
        marker.set(Marker::COMPILING);
        let code = shared.iteration_code(self.module, routine, funds);
        marker.set(before);
        code
    }
}

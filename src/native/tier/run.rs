//! One run, as it moves between the interpreter and machine code.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use web_time::Instant;

use super::account::{CROSSING, Usage};
use super::cache::Cache;
use super::choice::{self, Choice};
use super::misses::investigate;
use super::notice::{Decision, Notice, Refusal};
use super::unit::Unit;
use super::watch::observe;
use crate::bytecode::{Module, Pc};
use crate::native::boundary::{Host, Stay, WideValues};
use crate::native::feedback::Observation;
use crate::native::ir::Cause;
use crate::native::lower::Metering;
use crate::native::region::{self, Cycle, Region, Repetition};
use crate::op::Op;
use crate::runtime::{Marker, SLICE};

/// Machine code that counts its steps leaves for the budgets after this many. An iteration loses its round by that.
const LOOP_SLICE: usize = 1 << 18;
const ITERATION_SLICE: usize = 1 << 22;
/// An op on wide rationals can take a thousand times as long as one on words.
const WIDE_SLICE: usize = 1 << 12;
/// Crossings are reported to the account this many at a time.
const CROSSINGS_PER_REPORT: u64 = 256;
/// Code rests once its recent stays have lost this much. No more than this of what earlier ones saved counts against that.
const MAX_BALANCE: i64 = 64 * CROSSING as i64;
/// Of one stay, no more rounds than this are added to the counts. That is enough to show a loop as long.
const MAX_EXTRAPOLATED: u64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TierUp {
    WhenHot,
    /// Whatever can be reached from each pause is compiled, and so is each iteration, whatever that costs.
    Always,
}

/// What waits at a breakpoint. A loop that is cold or resting has none.
enum Entry {
    Chosen(Region),
    /// As chosen, but with no region yet, and no price.
    Wanted,
    /// Compiled or outdated, with the work that its recent stays have saved beyond their crossings.
    Code {
        unit: Arc<Unit>,
        balance: i64,
    },
}

/// Each method that gives an `Option<Pc>` gives the instruction at which the run goes on, or `None` if it has ended.
pub struct Tier<'a> {
    module: &'a Module,
    cache: &'a Cache,
    host: &'a mut dyn Host,
    tier_up: TierUp,
    metering: Metering,
    listener: Option<&'a mut dyn FnMut(Notice)>,
    /// What the listener has been told of each header, so that it is told once.
    refusals: FxHashSet<(Pc, Refusal)>,
    entries: FxHashMap<Pc, Entry>,
    pauses: usize,
    /// These have not been told to the account yet. The second is what machine code has saved the interpreter.
    usage: Usage,
    native_work: u64,
    wide: WideValues,
    /// It is kept from one watch to the next, since touching fresh pages would take longer than watching.
    trace: Vec<Observation>,
}

impl<'a> Tier<'a> {
    pub fn new(
        module: &'a Module,
        cache: &'a Cache,
        host: &'a mut dyn Host,
        tier_up: TierUp,
        metering: Metering,
    ) -> Self {
        let (refusals, entries, usage) = Default::default();
        Self {
            module,
            cache,
            host,
            tier_up,
            metering,
            listener: None,
            refusals,
            entries,
            pauses: 0,
            usage,
            native_work: 0,
            wide: WideValues::default(),
            trace: Vec::new(),
        }
    }

    pub fn tell(&mut self, listener: &'a mut dyn FnMut(Notice)) {
        self.listener = Some(listener);
    }

    /// Runs the program to its end.
    pub fn run(mut self) {
        let mut next = self.pause(self.module.entry().start);
        while let Some(pause) = next.and_then(|pc| self.host.interpret(pc)) {
            self.usage.steps += pause.steps;
            next = if pause.is_breakpoint { self.arrive(pause.pc) } else { self.pause(pause.pc) };
        }
    }

    /// At the start of the run, and after each slice of it.
    fn pause(&mut self, pc: Pc) -> Option<Pc> {
        self.host.refuel(pc, SLICE)?;
        self.pauses += 1;
        if self.tier_up == TierUp::Always {
            self.want(pc);
            return Some(pc);
        }
        // Setting the first breakpoint copies the interpreter's code, which a short run should not wait for.
        if self.pauses == 2 + self.module.code.len() / SLICE {
            self.adopt();
        }
        // A run that ends within its first slice does not even take the lock.
        if self.pauses > 1 { self.review(pc) } else { Some(pc) }
    }

    /// Takes up the code that earlier runs have made.
    fn adopt(&mut self) {
        let cache = self.cache;
        for (&(pc, metering), unit) in &cache.lock().units {
            if metering == self.metering && !self.entries.contains_key(&pc) {
                self.install(pc, Entry::Code { unit: unit.clone(), balance: 0 });
            }
        }
    }

    fn want(&mut self, pc: Pc) {
        let module = self.module;
        let mut wanted = vec![pc];
        if self.pauses == 1 {
            self.adopt();
            let iterations = module.code.iter().filter(|it| matches!(it.op, Op::Iterate | Op::IterateAffine));
            wanted.extend(iterations.map(|iteration| module.routines[iteration.operands[1] as usize].start));
        }
        for pc in wanted {
            if !self.entries.contains_key(&pc) {
                self.install(pc, Entry::Wanted);
            }
        }
    }

    fn install(&mut self, pc: Pc, entry: Entry) {
        self.host.set_breakpoint(pc, true);
        self.entries.insert(pc, entry);
    }

    fn remove(&mut self, pc: Pc) -> Option<Entry> {
        self.host.set_breakpoint(pc, false);
        self.entries.remove(&pc)
    }

    /// At a breakpoint.
    fn arrive(&mut self, pc: Pc) -> Option<Pc> {
        match self.entries.get(&pc) {
            Some(Entry::Code { unit, .. }) if self.tier_up == TierUp::WhenHot || unit.outdated().is_none() => {}
            _ => self.compile(pc)?,
        }
        let (mut next, rounds) = self.cross(pc)?;
        // The interpreter would only stop at the same breakpoint again.
        if next == pc && rounds == 0 {
            next = self.host.execute(pc)?;
        }
        if self.usage.crossings >= CROSSINGS_PER_REPORT && self.tier_up == TierUp::WhenHot {
            return self.review(next);
        }
        Some(next)
    }

    fn compile(&mut self, pc: Pc) -> Option<()> {
        let (start, cache) = (Instant::now(), self.cache);
        let mut shared = cache.lock();
        let region = match self.remove(pc) {
            Some(Entry::Chosen(region)) => region,
            _ if let Ok(region) = region::reachable(self.module, &shared.feedback, pc) => region,
            _ => return Some(()),
        };
        let lesson = shared.units.get(&(pc, self.metering)).and_then(|old| old.outdated());
        self.host.view().marker.set(Marker::COMPILING);
        let unit = shared.compile(self.module, &region, self.metering, self.host.view().registers);
        drop(shared);
        let decision = match (&unit, lesson) {
            (None, _) => Decision::TurnedDown(Refusal::NoMoreCode),
            (Some(_), None) => Decision::Compiled,
            (Some(_), Some((pc, lesson))) => Decision::Replaced(pc, lesson),
        };
        self.notify(region.instructions(), decision, start);
        unit.into_iter().for_each(|unit| self.install(pc, Entry::Code { unit, balance: 0 }));
        self.host.flush(pc)
    }

    /// Runs any code that `pc` has. Gives where the run goes on, and the rounds that the code has done.
    fn cross(&mut self, pc: Pc) -> Option<(Pc, u64)> {
        self.host.view().marker.set(pc);
        let Some(Entry::Code { unit, balance }) = self.entries.get_mut(&pc) else { return Some((pc, 0)) };
        let is_loop = unit.repetition == Repetition::Loop;
        if self.metering == Metering::On {
            let slice = match unit.repetition {
                Repetition::Loop => LOOP_SLICE,
                Repetition::Iteration(_) if unit.code.wide_slots > 0 => WIDE_SLICE,
                Repetition::Iteration(_) => ITERATION_SLICE,
            };
            self.host.refuel(pc, slice)?;
        }
        let stay = unit.run(self.module, self.host, &mut self.wide);
        let (mut next, mut rounds) = (pc, 0);
        if let Some(Stay { side_exit, rounds: done }) = stay {
            let exit = &unit.code.side_exits()[side_exit];
            if exit.cause == Cause::Failed {
                return None;
            }
            (next, rounds) = (exit.pc, done);
        }
        if self.metering == Metering::On {
            self.host.refuel(next, SLICE)?;
        }
        if let Some(Stay { side_exit, .. }) = stay {
            next = investigate(self.module, self.cache, self.host, unit, side_exit)?;
        }
        let work = rounds.saturating_mul(unit.round_work);
        self.usage.crossings += 1;
        self.native_work = self.native_work.saturating_add(work);
        // A loop keeps the part of a round that it leaves in.
        let saved = work.min(MAX_BALANCE as u64) + if is_loop { unit.round_work / 2 } else { 0 };
        *balance = MAX_BALANCE.min(*balance + saved as i64 - CROSSING as i64);
        if *balance < -MAX_BALANCE && self.tier_up == TierUp::WhenHot {
            let unit = unit.clone();
            self.remove(pc);
            if unit.outdated().is_none() {
                self.turn_down(pc, unit.members.iter().copied(), Refusal::TooBrief, Instant::now());
            }
        }
        Some((next, rounds))
    }

    /// Tells the account what has happened, and watches the run if it is time to.
    fn review(&mut self, pc: Pc) -> Option<Pc> {
        let mut shared = self.cache.lock();
        shared.account.credit(std::mem::take(&mut self.native_work));
        let window = shared.account.sample(pc, std::mem::take(&mut self.usage)).filter(|_| shared.can_compile());
        drop(shared);
        let Some(window) = window else { return Some(pc) };
        let mut trace = std::mem::take(&mut self.trace);
        trace.clear();
        trace.reserve(window + 1);
        let next = self.watch(pc, window, &mut trace)?;
        self.choose(&trace);
        self.trace = trace;
        Some(next)
    }

    fn watch(&mut self, mut pc: Pc, window: usize, trace: &mut Vec<Observation>) -> Option<Pc> {
        let mut native_rounds: FxHashMap<Pc, u64> = FxHashMap::default();
        while trace.len() < window {
            if let Some(Entry::Code { unit, .. }) = self.entries.get(&pc) {
                let (entry, round_work, depth) = (pc, unit.round_work, self.host.depth());
                let (next, rounds) = self.cross(entry)?;
                let native_work = Some(rounds.saturating_mul(round_work).try_into().unwrap_or(u32::MAX));
                trace.push(Observation { pc: entry, depth, native_work, ..Observation::default() });
                *native_rounds.entry(entry).or_default() += rounds.min(MAX_EXTRAPOLATED);
                pc = next;
                if next != entry || rounds > 0 {
                    continue;
                }
            }
            pc = observe(self.module, self.host, pc, trace)?;
        }
        let shared = &mut *self.cache.lock();
        for (entry, rounds) in native_rounds {
            shared.feedback.extrapolate(entry, &shared.units[&(entry, self.metering)].members, rounds);
        }
        let lessons = shared.feedback.observe(trace);
        shared.units.values().for_each(|unit| unit.learn(&lessons));
        let interpreted = trace.iter().filter(|seen| seen.native_work.is_none());
        let steps = trace.windows(2).filter(|pair| pair[1].pc <= pair[0].pc || pair[1].native_work.is_some()).count();
        shared.account.settle(choice::work(self.module, interpreted), steps as u64);
        shared.account.charge_watching(trace.len());
        Some(pc)
    }

    /// Takes the outermost loop of the trace that is not turned down.
    fn choose(&mut self, trace: &[Observation]) {
        let mut next = Cycle::longest(self.module, trace, 0..trace.len());
        while let Some(mut cycle) = next.filter(|cycle| cycle.stay.len() >= trace.len() / 64) {
            let start = Instant::now();
            if let Some(Entry::Chosen(_)) = self.entries.get(&cycle.header) {
                break;
            }
            let choice = choice::judge(self.module, &mut self.cache.lock(), self.metering, trace, &mut cycle);
            match choice {
                Choice::Compile(region) => return self.install(cycle.header, Entry::Chosen(region)),
                Choice::Keep(unit) => {
                    self.install(cycle.header, Entry::Code { unit, balance: 0 });
                    break;
                }
                Choice::TurnDown(refusal) => {
                    self.turn_down(cycle.header, cycle.members.iter().copied(), refusal, start)
                }
            }
            next = cycle.inner(self.module, trace);
        }
        self.cache.lock().account.note_fruitless();
    }

    fn turn_down(&mut self, header: Pc, members: impl Iterator<Item = Pc>, refusal: Refusal, start: Instant) {
        if self.listener.is_some() && self.refusals.insert((header, refusal)) {
            self.notify(members, Decision::TurnedDown(refusal), start);
        }
    }

    fn notify(&mut self, members: impl Iterator<Item = Pc>, decision: Decision, start: Instant) {
        if let Some(listener) = &mut self.listener {
            listener(Notice { members: members.collect(), decision, elapsed: start.elapsed() });
        }
    }
}

//! Moving one run between the interpreter and machine code.
//!
//! The interpreter pauses now and then. When it has done enough work, the run is watched for a while, the loop that it
//! spends that while in becomes a region, and a breakpoint is set at its header. On reaching that, the region is
//! compiled and entered. An outer loop follows when the crossings to and from its inner ones have paid for it.
//!
//! When a guard fails, the run is watched again, briefly. If that shows why, the code is dropped, and the loop is
//! compiled anew once it has earned that.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::account::{self, CROSSING};
use super::boundary::{Host, SideExit, View};
use super::cache::{Cache, Shared, Unit};
use super::ir::{Cause, Guess, Placement};
use super::lower::Metering;
use super::profile::Observation;
use super::record::record;
use super::region::{self, Action, Cycle, Region};
use crate::bytecode::{Module, Pc};
use crate::runtime::{Marker, SLICE};

/// Machine code that counts its steps leaves for the budgets after this many.
const NATIVE_SLICE: usize = 1 << 18;
/// A loop is worth entering only if it then runs this many instructions, on average.
const MIN_STAY: usize = 2 * CROSSING as usize;
/// Crossings are reported to the account this many at a time.
const CROSSINGS_PER_REPORT: u64 = 256;
/// The instructions that are watched after a guard has failed.
const WATCHED_AFTER_MISS: usize = 200;
/// Code whose guards fail this often, with nothing more to learn, is dropped all the same.
const MAX_MISSES: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TierUp {
    WhenHot,
    /// Whatever can be reached from each pause is compiled, whatever that costs.
    Always,
}

/// What waits at a breakpoint.
enum Entry {
    /// It has been paid for.
    Chosen(Region),
    Compiled {
        unit: Arc<Unit>,
        misses: u32,
    },
}

/// Each method gives the instruction at which the interpreter goes on, or `None` if the run has ended.
pub struct Tier<'a> {
    module: &'a Module,
    cache: &'a Cache,
    tier_up: TierUp,
    metering: Metering,
    entries: FxHashMap<Pc, Entry>,
    pauses: usize,
    crossings: u64,
}

impl<'a> Tier<'a> {
    pub fn new(module: &'a Module, cache: &'a Cache, tier_up: TierUp, metering: Metering) -> Self {
        Self { module, cache, tier_up, metering, entries: FxHashMap::default(), pauses: 0, crossings: 0 }
    }

    /// Called at the start of the run, and after each slice of it.
    pub fn pause(&mut self, host: &mut dyn Host, pc: Pc) -> Option<Pc> {
        self.pauses += 1;
        // Setting the first breakpoint copies the interpreter's code, which a short run should not wait for.
        let first_look = if self.tier_up == TierUp::Always { 1 } else { 2 + self.module.code.len() / SLICE };
        if self.pauses == first_look {
            self.adopt(host);
        }
        match self.tier_up {
            TierUp::Always if !self.entries.contains_key(&pc) => {
                let region = region::reachable(self.module, &self.cache.lock().profile, pc);
                region.into_iter().for_each(|region| self.install(host, pc, Entry::Chosen(region)));
                Some(pc)
            }
            // A run that ends within its first slice does not even take the lock.
            TierUp::WhenHot if self.pauses > 1 => self.report(host, pc, SLICE as u64),
            _ => Some(pc),
        }
    }

    /// Called at a breakpoint.
    pub fn enter(&mut self, host: &mut dyn Host, pc: Pc) -> Option<Pc> {
        if let Some(Entry::Chosen(_)) = self.entries.get(&pc) {
            self.compile(host, pc)?;
        }
        host.view().marker.set(pc);
        let Some(Entry::Compiled { unit, .. }) = self.entries.get(&pc) else { return Some(pc) };
        if self.metering == Metering::On {
            host.refuel(pc, NATIVE_SLICE)?;
        }
        let &SideExit { pc: next, cause, .. } = unit.code.run(self.module, host);
        if cause == Cause::Failed {
            return None;
        }
        if self.metering == Metering::On {
            host.refuel(next, SLICE)?;
        }
        self.crossings += 1;
        match cause {
            Cause::Guard(guess, placement) => self.investigate(host, pc, next, guess, placement),
            // The interpreter would stop at the same breakpoint again.
            _ if next == pc && cause == Cause::Left => host.execute(pc),
            _ if self.crossings >= CROSSINGS_PER_REPORT && self.tier_up == TierUp::WhenHot => {
                self.report(host, next, 0)
            }
            _ => Some(next),
        }
    }

    /// Takes up the code that earlier runs have made.
    fn adopt(&mut self, host: &mut dyn Host) {
        for (&(pc, metering), unit) in &self.cache.lock().units {
            if metering == self.metering {
                self.install(host, pc, Entry::Compiled { unit: unit.clone(), misses: 0 });
            }
        }
    }

    fn install(&mut self, host: &mut dyn Host, pc: Pc, entry: Entry) {
        host.set_breakpoint(pc, true);
        self.entries.insert(pc, entry);
    }

    fn remove(&mut self, shared: &mut Shared, host: &mut dyn Host, pc: Pc) {
        host.set_breakpoint(pc, false);
        // Another thread may have replaced it already.
        if let Some(Entry::Compiled { unit, .. }) = self.entries.remove(&pc)
            && shared.units.get(&(pc, self.metering)).is_some_and(|current| Arc::ptr_eq(current, &unit))
        {
            shared.units.remove(&(pc, self.metering));
        }
    }

    fn compile(&mut self, host: &mut dyn Host, pc: Pc) -> Option<()> {
        host.set_breakpoint(pc, false);
        if let Some(Entry::Chosen(region)) = self.entries.remove(&pc) {
            host.view().marker.set(Marker::COMPILING);
            let unit = self.cache.lock().compile(self.module, region, self.metering, host.view().registers);
            unit.into_iter().for_each(|unit| self.install(host, pc, Entry::Compiled { unit, misses: 0 }));
        }
        host.settle(pc)
    }

    /// Tells the account what has happened, and looks for a region if it is time to.
    fn report(&mut self, host: &mut dyn Host, pc: Pc, steps: u64) -> Option<Pc> {
        let mut shared = self.cache.lock();
        let window = shared.account.credit(steps, std::mem::take(&mut self.crossings)).filter(|_| shared.can_compile());
        drop(shared);
        let Some(window) = window else { return Some(pc) };
        let trace = record(self.module, host, pc, window);
        let (observations, shared) = (&trace.observations[..], &mut *self.cache.lock());
        shared.profile.observe(observations);
        shared
            .account
            .settle(observations.len(), observations.windows(2).filter(|pair| pair[1].pc <= pair[0].pc).count());
        trace.next?;
        match self.choose(shared, observations) {
            Some(region) if shared.account.pay(account::price(&region)) => {
                self.install(host, region.entry(), Entry::Chosen(region))
            }
            Some(_) => {}
            None => {
                shared.account.note_fruitless();
                self.retire_brief(shared, host, observations);
            }
        }
        trace.next
    }

    /// The outermost loop in the trace that can be compiled, unless it has been already.
    fn choose(&self, shared: &Shared, trace: &[Observation]) -> Option<Region> {
        let cycles = std::iter::successors(Cycle::longest(trace, 0..trace.len()), |cycle| cycle.inner(trace));
        let mut long_cycles = cycles.take_while(|cycle| cycle.stay.len() >= MIN_STAY.max(trace.len() / 64));
        let region = long_cycles.find_map(|cycle| region::around(self.module, &shared.profile, &cycle))?;
        let is_known = match self.entries.get(&region.entry()) {
            Some(Entry::Compiled { unit, .. }) => region.instructions().all(|pc| unit.covers(pc)),
            Some(Entry::Chosen(chosen)) => *chosen == region,
            None => false,
        };
        // The host runs an instruction more slowly for machine code than for the interpreter.
        let interpreted = region.nodes.iter().filter(|node| node.action == Action::Interpret).count();
        (!is_known && 3 * interpreted < region.instructions().count()).then_some(region)
    }

    /// Drops the code of loops that have become too short to be worth a crossing.
    fn retire_brief(&mut self, shared: &mut Shared, host: &mut dyn Host, trace: &[Observation]) {
        let mut stays: FxHashMap<Pc, (usize, usize)> = FxHashMap::default();
        let mut rest = trace;
        while let [first, ..] = rest {
            let mut length = 1;
            if let Some(Entry::Compiled { unit, .. }) = self.entries.get(&first.pc) {
                length = rest.iter().take_while(|observation| unit.covers(observation.pc)).count().max(1);
                let (count, total) = stays.entry(first.pc).or_default();
                (*count, *total) = (*count + 1, *total + length);
            }
            rest = &rest[length..];
        }
        for (pc, _) in stays.into_iter().filter(|&(_, (count, total))| count > 1 && total < count * MIN_STAY / 2) {
            self.remove(shared, host, pc);
        }
    }

    /// A guard of the code at `entry` has failed, and left for `pc`.
    fn investigate(
        &mut self,
        host: &mut dyn Host,
        entry: Pc,
        pc: Pc,
        guess: Guess,
        placement: Placement,
    ) -> Option<Pc> {
        let mut is_outdated = false;
        if let Guess::Whole { .. } | Guess::Pinned(_) = guess {
            is_outdated = self.cache.lock().profile.blame(guess, placement, &host.view().registers.floats.0);
        }
        let room_before = room(host.view());
        // A guard that is in its place is a few instructions on, in a straight line.
        let distance = match (guess, placement) {
            (Guess::Usual(culprit), Placement::InPlace) => culprit.saturating_sub(pc),
            _ => 0,
        };
        let mut trace = record(self.module, host, pc, distance.min(WATCHED_AFTER_MISS) + 1);
        if let Some(next) = trace.next.filter(|_| room(host.view()) == room_before) {
            let rest = record(self.module, host, next, WATCHED_AFTER_MISS);
            trace.observations.extend(rest.observations);
            trace.next = rest.next;
        }
        let shared = &mut *self.cache.lock();
        shared.account.charge_watching(trace.observations.len());
        let Some(Entry::Compiled { unit, misses }) = self.entries.get_mut(&entry) else { return trace.next };
        is_outdated |= shared.profile.observe(&trace.observations).into_iter().any(|pc| unit.covers(pc));
        // Making room is the interpreter's job, and no wrong guess. But a loop that grows the map cannot be checked ahead.
        let has_grown = room(host.view()) != room_before && !matches!(placement, Placement::Predicated(_));
        if !is_outdated && !has_grown && trace.next.is_some() {
            *misses += 1;
            is_outdated =
                shared.profile.blame(guess, placement, &host.view().registers.floats.0) || *misses > MAX_MISSES;
        }
        if is_outdated {
            self.remove(shared, host, entry);
        }
        trace.next
    }
}

fn room(View { map, subroutines, generator, .. }: View<'_>) -> (usize, usize, bool) {
    (map.dense().len(), subroutines.slots.len(), generator.is_some())
}

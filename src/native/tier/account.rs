//! Keeping the time spent on compiling in proportion to the time that the program would take without it.
//!
//! Everything is counted in *work*, whose unit is about half a nanosecond. No clock is read,
//! so a run makes the same choices each time.
//!
//! Each pause of the interpreter is a free sample of where the work is done. Those samples are a loop's evidence, and
//! they tell work in a loop that only waits to be paid for from work that nothing explains, which calls for a watch.

use rustc_hash::{FxHashMap, FxHashSet};

use super::price::{OVERHEAD, Price};
use crate::bytecode::Pc;

/// Spent in advance, so that an ordinary program need not wait for its first few regions.
const TRUST: u64 = 16_000_000;
/// Of what it earns, a run spends this much more. It is less than half, since estimates err.
const PERCENT: u64 = 45;
/// Watching one instruction, and learning from it.
const WATCHING: u64 = 120;
/// Entering machine code and leaving it again.
pub const CROSSING: u64 = 150;
/// The unexplained work after which a program is watched. It doubles with each watch that buys nothing.
const FIRST_PATIENCE: u64 = 700_000;
const MAX_DOUBLINGS: u32 = 9;
/// The instructions that are watched. They double with each watch that finds nothing to buy.
const FIRST_WINDOW: usize = 4000;
const MAX_WINDOW: usize = 1 << 16;
/// A loop that waits may hide a cheaper one, so one part in this many of its work counts as unexplained.
const DOUBT: u64 = 8;
/// Every pause looks through those that wait.
const MAX_WAITING: usize = 16;

/// What a run has done outside machine code.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub steps: u64,
    pub crossings: u64,
}

impl Usage {
    fn add(&mut self, other: Self) {
        self.steps += other.steps;
        self.crossings += other.crossings;
    }
}

/// How much of a trace a loop has taken.
#[derive(Clone, Copy)]
pub struct Share {
    pub part: usize,
    pub whole: usize,
}

impl Share {
    fn of(self, work: u64) -> u64 {
        work / self.whole as u64 * self.part as u64
    }
}

/// A loop that could not be paid for.
struct Waiting {
    members: FxHashSet<Pc>,
    /// Its evidence is what is still lacking.
    price: Price,
}

pub struct Account {
    /// The work that the interpreter alone would have done, and the work of watching and compiling.
    earned: u64,
    spent: u64,
    /// By where it was reported, since code was last bought for that place.
    samples: FxHashMap<Pc, Usage>,
    waiting: Vec<Waiting>,
    /// Since the last watch: all that has been reported, and the work that no waiting loop explains.
    recent: Usage,
    unexplained: u64,
    /// The work between the last two watches, and whether the last has left a loop waiting.
    interval: u64,
    has_deferred: bool,
    /// The work between two steps or crossings, as last seen.
    step_work: u64,
    doublings: u32,
    window: usize,
    /// Work counts this many times, which is once except in tests.
    scale: u64,
}

impl Default for Account {
    fn default() -> Self {
        Self::scaled(1)
    }
}

impl Account {
    pub fn scaled(scale: u64) -> Self {
        Self {
            earned: 0,
            spent: 0,
            samples: FxHashMap::default(),
            waiting: Vec::new(),
            recent: Usage::default(),
            unexplained: 0,
            interval: 0,
            has_deferred: false,
            // A high guess only brings the first watch forward, which corrects it.
            step_work: 30,
            doublings: 0,
            window: FIRST_WINDOW,
            scale,
        }
    }

    /// Until the first watch, a step is taken to run through a good part of the program.
    pub fn guess_step(&mut self, instructions: usize) {
        self.step_work = self.step_work.max(instructions as u64 / 4);
    }

    fn interpreted(&self, Usage { steps, crossings }: Usage) -> u64 {
        (steps + crossings) * self.step_work * self.scale
    }

    /// With the crossings themselves.
    fn work(&self, usage: Usage) -> u64 {
        self.interpreted(usage) + usage.crossings * CROSSING * self.scale
    }

    fn funds(&self) -> u64 {
        let earned = self.earned.saturating_add(self.interpreted(self.recent));
        (TRUST + earned / 100 * PERCENT).saturating_sub(self.spent)
    }

    /// Notes the work that machine code has saved the interpreter.
    pub fn credit(&mut self, work: u64) {
        self.earned = self.earned.saturating_add(work);
    }

    /// Notes what the run has done on its way to `pc`. If it is time to watch it, gives the number of instructions to watch.
    pub fn sample(&mut self, pc: Pc, usage: Usage) -> Option<usize> {
        self.recent.add(usage);
        self.samples.entry(pc).or_default().add(usage);
        let (work, funds) = (self.work(usage), self.funds().saturating_sub(self.window as u64 * WATCHING));
        let (mut is_explained, mut is_due) = (false, false);
        for Waiting { price, .. } in self.waiting.iter_mut().filter(|waiting| waiting.members.contains(&pc)) {
            price.evidence = price.evidence.saturating_sub(work);
            is_explained = true;
            is_due |= price.evidence == 0 && price.cost <= funds;
        }
        self.unexplained += if is_explained { work / DOUBT } else { work };
        if !is_due && (self.unexplained < FIRST_PATIENCE << self.doublings || funds < 2 * OVERHEAD) {
            return None;
        }
        // The watch will judge them afresh.
        self.waiting.retain(|waiting| !waiting.members.contains(&pc));
        Some(self.window)
    }

    /// Books the recent steps, now that a trace of this much work has shown how long one is.
    pub fn settle(&mut self, work: u64, steps: u64) {
        self.step_work = (work / steps.max(1)).max(1);
        let recent = std::mem::take(&mut self.recent);
        self.credit(self.interpreted(recent));
        self.interval = self.work(recent);
        self.unexplained = 0;
        self.has_deferred = false;
    }

    pub fn charge_watching(&mut self, instructions: usize) {
        self.spent += instructions as u64 * WATCHING;
    }

    /// Pays for a loop if it can, and otherwise has the run watched again when it could.
    pub fn pay(&mut self, members: FxHashSet<Pc>, price: Price, share: Share) -> bool {
        if self.is_overtaken(&members, price, share) {
            return false;
        }
        let sampled: u64 = members.iter().filter_map(|pc| self.samples.get(pc)).map(|&usage| self.work(usage)).sum();
        // The pauses are evenly spaced, and so may keep missing a loop that the trace has shown.
        let evidence = sampled.max(share.of(self.interval) / 2);
        if evidence < price.evidence || price.cost > self.funds() {
            let lacking = price.evidence.saturating_sub(evidence).max(FIRST_PATIENCE / 2);
            self.defer(Waiting { members, price: Price { evidence: lacking, ..price } });
            return false;
        }
        // The loops around it would gain that much less.
        for waiting in self.waiting.iter_mut().filter(|waiting| !waiting.members.is_disjoint(&members)) {
            waiting.price.evidence += sampled;
        }
        self.samples.retain(|pc, _| !members.contains(pc));
        self.spent += price.cost;
        self.doublings = 0;
        self.window = FIRST_WINDOW;
        true
    }

    /// Whether the loop around this one will have code before code for this one has made up for itself, and for the
    /// delay that its cost would be to the other.
    fn is_overtaken(&self, members: &FxHashSet<Pc>, price: Price, share: Share) -> bool {
        let Some(outer) = self.waiting.last().filter(|_| self.has_deferred) else { return false };
        let wait = outer.price.evidence.max(outer.price.cost.saturating_sub(self.funds()) / PERCENT * 100);
        share.of(wait) < 4 * price.cost && members.is_subset(&outer.members)
    }

    fn defer(&mut self, waiting: Waiting) {
        if self.waiting.len() == MAX_WAITING {
            self.waiting.remove(0);
        }
        self.waiting.push(waiting);
        self.has_deferred = true;
    }

    /// Books what compiling has cost, in place of the estimate that was paid.
    pub fn correct(&mut self, estimate: u64, bill: u64) {
        self.spent = (self.spent + bill).saturating_sub(estimate);
    }

    /// Nothing has been bought at this watch.
    pub fn note_fruitless(&mut self) {
        self.doublings = MAX_DOUBLINGS.min(self.doublings + 1);
        if !self.has_deferred {
            self.window = MAX_WINDOW.min(2 * self.window);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLICE: Usage = Usage { steps: 512, crossings: 0 };
    const ALL: Share = Share { part: 1, whole: 1 };

    /// With a loop at 10 to 19 that waits for this price.
    fn waiting_for(cost: u64, evidence: u64) -> Account {
        let mut account = Account::default();
        assert!(!account.pay((10..20).collect(), Price { cost, evidence }, ALL));
        account
    }

    fn work_until_watched(account: &mut Account, pc: Pc) -> u64 {
        let slices = (1..).find(|_| account.sample(pc, SLICE).is_some()).unwrap();
        slices * account.work(SLICE)
    }

    #[test]
    fn a_loop_that_waits_hides_no_work_elsewhere() {
        assert!(work_until_watched(&mut waiting_for(100 * TRUST, 0), 30) < 2 * FIRST_PATIENCE);
    }

    #[test]
    fn a_loop_that_waits_is_watched_again_when_it_can_pay() {
        let price = Price { cost: OVERHEAD, evidence: 3 * FIRST_PATIENCE };
        let mut account = waiting_for(price.cost, price.evidence);
        assert!((price.evidence..price.evidence + FIRST_PATIENCE).contains(&work_until_watched(&mut account, 15)));
        assert!(!account.pay((30..40).collect(), price, ALL), "the evidence is another loop's");
        assert!(account.pay((10..20).collect(), price, ALL));
    }

    #[test]
    fn an_inner_loop_is_bought_only_if_the_outer_one_is_far_off() {
        let inner = Price { cost: OVERHEAD, evidence: 0 };
        assert!(!waiting_for(TRUST + OVERHEAD, 0).pay((12..15).collect(), inner, ALL));
        assert!(waiting_for(2 * TRUST, 0).pay((12..15).collect(), inner, ALL));
    }
}

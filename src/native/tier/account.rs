//! Keeping the time spent on compiling in proportion to the time that the program would take without it.
//!
//! Everything is counted in *work*, whose unit is about half a nanosecond. No clock is read,
//! so a run makes the same choices each time.

use crate::bytecode::Module;
use crate::native::region::{Action, Region};
use crate::op::Effect;

/// Spent in advance, so that an ordinary program need not wait for its first few regions.
const TRUST: u64 = 12_000_000;
/// Watching one instruction, and learning from it.
const WATCHING: u64 = 80;
/// Entering machine code and leaving it again.
pub const CROSSING: u64 = 150;
/// The work after which a program is watched, and for how many instructions. Both double when nothing comes of it.
const FIRST_PATIENCE: u64 = 700_000;
const FIRST_WINDOW: usize = 4000;
const MAX_DOUBLINGS: u32 = 9;
const MAX_WINDOW: usize = 1 << 16;

/// What it takes for a region to be compiled.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price {
    /// The work of compiling it.
    cost: u64,
    /// The work that the run must have done outside machine code since it last paid.
    evidence: u64,
}

impl Price {
    /// Allocating registers grows faster than the code, and most with its branches.
    ///
    /// New code is a bet that the run goes on, and the less it can gain, the longer it waits: if `compiled` of its
    /// instructions have code already, as inner loops, or if the loop has had `earlier` versions and may need more.
    pub fn of(module: &Module, region: &Region, compiled: usize, earlier: u32) -> Self {
        let nodes = region.instructions().count() as u64;
        let checks = region.instructions().filter(|&pc| module.code[pc].op.effect() == Effect::Fails).count() as u64;
        let forks =
            region.nodes.iter().filter(|node| node.action != Action::Leave && node.edges.len() > 1).count() as u64;
        let cost = 700_000 + 18_000 * nodes + 50_000 * checks + 40_000 * forks + 60 * nodes * forks;
        let evidence = ((cost / 8) << earlier.min(4)) + cost * compiled as u64 / nodes / 2;
        Self { cost, evidence: evidence.max(FIRST_PATIENCE / 3) }
    }

    /// For a loop that has taken only `part` of a `whole` trace, and so presumably of the work before it.
    pub fn for_share(self, part: usize, whole: usize) -> Self {
        Self { evidence: self.evidence * whole as u64 / part as u64, ..self }
    }
}

/// What a run has done since it last told the account.
#[derive(Default)]
pub struct Usage {
    pub steps: u64,
    pub crossings: u64,
    /// What machine code has saved the interpreter.
    pub native_work: u64,
}

pub struct Account {
    /// The work that the interpreter alone would have done, and the work of watching and compiling.
    earned: u64,
    spent: u64,
    /// The work outside machine code from the last payment to the last watch.
    evidence: u64,
    /// Since the last watch.
    recent: Usage,
    /// The work between two steps or crossings, as last seen.
    step_work: u64,
    doublings: u32,
    /// The least price that could not be paid at the last watch.
    saving_for: Option<Price>,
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
        // A high guess at a step only brings the first watch forward, which corrects it.
        let (recent, step_work) = (Usage::default(), 30);
        Self { earned: 0, spent: 0, evidence: 0, recent, step_work, doublings: 0, saving_for: None, scale }
    }

    /// Until the first watch, a step is taken to run through a good part of the program.
    pub fn guess_step(&mut self, instructions: usize) {
        self.step_work = self.step_work.max(instructions as u64 / 4);
    }

    /// The recent work that was interpreted, and that with the crossings.
    fn recent_work(&self) -> (u64, u64) {
        let Usage { steps, crossings, .. } = self.recent;
        let interpreted = (steps + crossings) * self.step_work * self.scale;
        (interpreted, interpreted + crossings * CROSSING * self.scale)
    }

    /// Notes what the run has done. If it is time to watch it, gives the number of instructions to watch.
    pub fn credit(&mut self, usage: Usage) -> Option<usize> {
        self.recent.steps += usage.steps;
        self.recent.crossings += usage.crossings;
        self.earned = self.earned.saturating_add(usage.native_work);
        let window = MAX_WINDOW.min(FIRST_WINDOW << self.doublings);
        let mut price = self.saving_for.unwrap_or_default();
        price.cost += window as u64 * WATCHING;
        (self.recent_work().1 >= FIRST_PATIENCE << self.doublings && self.can_pay(price)).then_some(window)
    }

    /// Books the recent steps, now that a trace of this much work has shown how long one is.
    pub fn settle(&mut self, work: u64, steps: u64) {
        self.step_work = (work / steps.max(1)).max(1);
        let (interpreted, outside) = self.recent_work();
        self.earned = self.earned.saturating_add(interpreted);
        self.evidence += outside;
        self.recent = Usage::default();
        self.saving_for = None;
    }

    pub fn charge_watching(&mut self, instructions: usize) {
        self.spent += instructions as u64 * WATCHING;
    }

    /// Beyond what it is trusted with, a run spends at most half of what it has earned.
    fn can_pay(&self, price: Price) -> bool {
        let (interpreted, outside) = self.recent_work();
        self.evidence + outside >= price.evidence
            && self.spent + price.cost <= TRUST + self.earned.saturating_add(interpreted) / 2
    }

    /// Pays if it can, and otherwise has the run watched again when it could.
    pub fn pay(&mut self, price: Price) -> bool {
        if !self.can_pay(price) {
            self.saving_for = Some(self.saving_for.map_or(price, |other| other.min(price)));
            return false;
        }
        self.spent += price.cost;
        self.evidence = 0;
        self.doublings = 0;
        self.saving_for = None;
        true
    }

    /// Nothing has been bought at this watch.
    pub fn note_fruitless(&mut self) {
        if self.saving_for.is_none() {
            self.doublings = MAX_DOUBLINGS.min(self.doublings + 1);
        }
    }
}

//! Keeping the time spent on compiling in proportion to the time that the program has used.
//!
//! Everything is counted in *work*: the time of one interpreted instruction, about half a nanosecond. No clock is read,
//! so a run makes the same choices each time.

use super::region::{Action, Region};

/// Spent in advance, so that an ordinary program need not wait for its first few regions.
const ALLOWANCE: u64 = 8_000_000;
/// Watching one instruction, and learning from it.
const WATCHING: u64 = 50;
/// Entering machine code and leaving it again.
pub const CROSSING: u64 = 100;
/// The work after which a program is watched, and for how many instructions. Both double when nothing comes of it.
const FIRST_PATIENCE: u64 = 600_000;
const FIRST_WINDOW: usize = 4000;
const MAX_DOUBLINGS: u32 = 9;
const MAX_WINDOW: usize = 1 << 17;

/// What compiling takes. Allocating registers grows faster than the code, and most with its branches.
pub fn price(region: &Region) -> u64 {
    let nodes = region.instructions().count() as u64;
    let forks = region.nodes.iter().filter(|node| node.action != Action::Leave && node.edges.len() > 1).count() as u64;
    400_000 + 25_000 * nodes + 50_000 * forks + 60 * nodes * forks
}

pub struct Account {
    earned: u64,
    spent: u64,
    /// What has happened outside machine code since the program was last watched.
    steps: u64,
    crossings: u64,
    /// The instructions in a step, as last seen.
    step_work: u64,
    doublings: u32,
    /// The price of the last region, if that could not be paid.
    saving_for: u64,
    scale: u64,
}

impl Default for Account {
    fn default() -> Self {
        Self { earned: 0, spent: 0, steps: 0, crossings: 0, step_work: 8, doublings: 0, saving_for: 0, scale: 1 }
    }
}

impl Account {
    /// It takes each step for a long one, so that a test's short loops are hot.
    #[cfg(test)]
    pub fn lavish() -> Self {
        Self { scale: 200, ..Self::default() }
    }

    fn recent_work(&self) -> u64 {
        (self.steps * self.step_work + self.crossings * CROSSING) * self.scale
    }

    /// Notes what the run has done. If it is time to watch it, gives the number of instructions to watch.
    pub fn credit(&mut self, steps: u64, crossings: u64) -> Option<usize> {
        self.steps += steps;
        self.crossings += crossings;
        let window = MAX_WINDOW.min(FIRST_WINDOW << self.doublings);
        let is_due = self.recent_work() >= FIRST_PATIENCE << self.doublings;
        let earned = self.earned + self.recent_work();
        (is_due && earned >= self.needed_for(self.saving_for + window as u64 * WATCHING)).then_some(window)
    }

    /// Books the recent steps, now that it is known how long one is.
    pub fn settle(&mut self, instructions: usize, steps: usize) {
        self.step_work = (instructions / steps.max(1)).max(1) as u64;
        self.earned += self.recent_work();
        (self.steps, self.crossings, self.saving_for) = (0, 0, 0);
        self.charge_watching(instructions);
    }

    pub fn charge_watching(&mut self, instructions: usize) {
        self.spent += instructions as u64 * WATCHING;
    }

    /// Beyond the allowance, at most half of what has been earned is spent. Even that goes only to a run that has lasted.
    fn needed_for(&self, price: u64) -> u64 {
        (2 * (self.spent + price).saturating_sub(ALLOWANCE)).max(price / 8)
    }

    /// Pays if it can, and otherwise waits until it could.
    pub fn pay(&mut self, price: u64) -> bool {
        if self.earned < self.needed_for(price) {
            self.saving_for = price;
            return false;
        }
        (self.spent, self.doublings) = (self.spent + price, 0);
        true
    }

    pub fn note_fruitless(&mut self) {
        self.doublings = MAX_DOUBLINGS.min(self.doublings + 1);
    }
}

//! A program's machine code, and the decision to make more of it.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Metering;
use super::code::{Code, Departure, Host};
use super::compile::compile;
use super::liveness::Liveness;
use super::plan::{Evidence, Plan};
use super::region::Region;
use crate::bytecode::{Module, Pc};

/// Compiling is paid for in steps that the interpreter has taken, so it never costs more than a small multiple of the
/// time that a program has used already. These are the price of any region, and of each instruction in it.
const PRICE_OF_REGION: usize = 30_000;
const PRICE_OF_INSTRUCTION: usize = 1000;
const MAX_COMPILATIONS: usize = 1024;
/// After this many wrong guesses, a site gets code that makes none.
const MAX_MISSES: usize = 8;

/// What a piece of code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// Where it is entered.
    pub pc: Pc,
    pub metering: Metering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// The interpreter has taken this many steps, and paused here.
    AfterSteps(usize),
    Now,
}

/// Shared by all runs of a program, on all threads.
#[derive(Default)]
pub struct Cache {
    entries: Mutex<Entries>,
    liveness: OnceLock<Liveness>,
}

#[derive(Default)]
struct Entries {
    code: FxHashMap<Site, Arc<Code>>,
    compilations: usize,
    /// How often the code of each site has guessed wrong, and about which instructions.
    misses: FxHashMap<Site, usize>,
    refuted: FxHashSet<Pc>,
    /// Steps that have not been spent on compiling.
    credit: usize,
    /// What the last region that could not be afforded would have cost.
    last_price: usize,
    /// This host cannot run generated code, so there is no use in trying again.
    has_failed: bool,
}

impl Cache {
    /// Runs the code for `site`, if there is some or it is time to make it.
    pub fn run(&self, module: &Module, site: Site, urgency: Urgency, host: &mut dyn Host) -> Option<Departure> {
        let code = self.code_for(module, site, urgency, &host.view().registers.floats.0)?;
        let departure = code.run(host);
        if matches!(departure, Departure::Missed { .. } | Departure::Refused) {
            self.entries().discard(site, &code, departure);
        }
        Some(departure)
    }

    fn code_for(&self, module: &Module, site: Site, urgency: Urgency, floats: &[f64]) -> Option<Arc<Code>> {
        let mut entries = self.entries();
        if let Some(code) = entries.code.get(&site) {
            return Some(code.clone());
        }
        if entries.has_failed || entries.compilations == MAX_COMPILATIONS {
            return None;
        }
        let region = match urgency {
            Urgency::Now => Region::reachable(module, site.pc),
            Urgency::AfterSteps(steps) => entries.afford(module, site.pc, steps)?,
        };
        let may_guess = entries.misses.get(&site).is_none_or(|&misses| misses < MAX_MISSES);
        let evidence = may_guess.then_some(Evidence { floats, refuted: &entries.refuted });
        let plan = Plan::new(module, &region, self.liveness.get_or_init(|| Liveness::new(module)), evidence);
        let code = compile(&plan, site.metering).map(Arc::new);
        entries.has_failed = code.is_none();
        entries.compilations += 1;
        entries.code.insert(site, code.clone()?);
        code
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[cfg(test)]
    pub fn compilations(&self) -> usize {
        self.entries().compilations
    }

    #[cfg(test)]
    pub fn misses(&self) -> usize {
        self.entries().misses.values().sum()
    }
}

impl Entries {
    fn discard(&mut self, site: Site, code: &Arc<Code>, departure: Departure) {
        if let Departure::Missed { culprit, .. } = departure {
            self.refuted.insert(culprit);
        }
        // Another thread may have replaced it already.
        if self.code.get(&site).is_some_and(|current| Arc::ptr_eq(current, code)) {
            self.code.remove(&site);
            *self.misses.entry(site).or_default() += 1;
        }
    }

    fn afford(&mut self, module: &Module, pc: Pc, steps: usize) -> Option<Region> {
        self.credit = self.credit.saturating_add(steps);
        // Finding a region takes a pass over the module, which the credit must cover too.
        if self.credit < self.last_price.max(PRICE_OF_REGION + module.code.len()) {
            return None;
        }
        let region = Region::around_loop(module, pc);
        self.last_price = PRICE_OF_REGION + PRICE_OF_INSTRUCTION * region.instructions.len();
        (self.credit >= self.last_price).then(|| (self.credit, self.last_price) = (0, 0)).map(|()| region)
    }
}

//! A program's machine code, and the decision to make more of it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Metering;
use super::code::Code;
use super::compile::compile;
use super::liveness::Liveness;
use super::region::Region;
use crate::bytecode::{Module, Pc};

/// Compiling is paid for in steps that the interpreter has taken, so it never costs more than a small multiple of the
/// time that a program has used already. These are the price of any region, and of each instruction in it.
const PRICE_OF_REGION: usize = 30_000;
const PRICE_OF_INSTRUCTION: usize = 1000;
const MAX_REGIONS: usize = 512;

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
    code: FxHashMap<(Pc, Metering), Arc<Code>>,
    /// Steps that have not been spent on compiling.
    credit: usize,
    /// What the last region that could not be afforded would have cost.
    last_price: usize,
    /// This host cannot run generated code, so there is no use in trying again.
    has_failed: bool,
}

impl Cache {
    /// The code that is entered at `pc`, if there is some or it is time to make it.
    pub fn code_at(&self, module: &Module, pc: Pc, urgency: Urgency, metering: Metering) -> Option<Arc<Code>> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(code) = entries.code.get(&(pc, metering)) {
            return Some(code.clone());
        }
        if entries.has_failed || entries.code.len() == MAX_REGIONS {
            return None;
        }
        let region = match urgency {
            Urgency::Now => Region::reachable(module, pc),
            Urgency::AfterSteps(steps) => entries.afford(module, pc, steps)?,
        };
        let code =
            compile(module, &region, self.liveness.get_or_init(|| Liveness::new(module)), metering).map(Arc::new);
        entries.has_failed = code.is_none();
        entries.code.insert((pc, metering), code.clone()?);
        code
    }

    #[cfg(test)]
    pub fn regions(&self) -> usize {
        self.entries.lock().unwrap().code.len()
    }
}

impl Entries {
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

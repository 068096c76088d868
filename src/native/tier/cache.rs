//! What all runs of a program share: its feedback, its machine code, and the account that pays for making more.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::account::Account;
use super::unit::Unit;
use super::{price, totals};
use crate::bytecode::{Module, Pc, Registers};
use crate::native::feedback::{Class, Feedback, Seen};
use crate::native::lower::{Input, Metering, Strays, Visibility};
use crate::native::pipeline::Pipeline;
use crate::native::region::{Region, Repetition};
use crate::op::{Slot, Type};

/// Bounds the memory that a program's code can take.
const MAX_COMPILATIONS: usize = 1024;

pub struct Cache(Mutex<Shared>);

impl Cache {
    pub fn new(module: &Module, visibility: Visibility) -> Self {
        let mut shared = Shared { visibility, ..Shared::default() };
        shared.account.guess_step(module.code.len());
        Self(Mutex::new(shared))
    }

    /// The lock is never held while the program runs.
    pub(super) fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The instructions of each loop that has been compiled. An iterated function is given by its start.
    pub fn compiled(&self) -> Vec<Vec<Pc>> {
        let members = |unit: &Arc<Unit>| match unit.repetition {
            Repetition::Loop => unit.members.clone(),
            Repetition::Iteration(_) => vec![unit.entry],
        };
        self.lock().units.values().map(members).collect()
    }
}

#[cfg(test)]
impl Cache {
    pub fn compilations(&self) -> usize {
        self.lock().compilations
    }

    /// Gives the listings since the last call, and keeps them from now on.
    pub fn take_listings(&self) -> Vec<Vec<(&'static str, String)>> {
        self.lock().pipeline.listings.replace(Vec::new()).unwrap_or_default()
    }

    /// Puts all code from now on under stress, and makes it soon.
    pub fn stress(&self, stress: crate::native::stress::Stress) {
        let mut shared = self.lock();
        shared.pipeline.stress = Some(stress);
        shared.account = Account::scaled(300);
    }

    /// Makes code from now on as for a processor with no optional instructions.
    pub fn use_baseline_processor(&self) {
        self.lock().pipeline.compiler = crate::native::emit::Compiler::for_baseline();
    }
}

#[derive(Default)]
pub struct Shared {
    pub feedback: Feedback,
    pub account: Account,
    /// The latest for each entry.
    pub units: FxHashMap<(Pc, Metering), Arc<Unit>>,
    visibility: Visibility,
    strays: OnceLock<Strays>,
    pipeline: Pipeline,
    compilations: usize,
    /// This host cannot run generated code, so there is no use in trying again.
    has_failed: bool,
}

impl Shared {
    pub fn can_compile(&self) -> bool {
        !self.has_failed && self.compilations < MAX_COMPILATIONS
    }

    /// The run must be at the region's entry, with these registers.
    pub fn compile(
        &mut self,
        module: &Module,
        region: &Region,
        metering: Metering,
        registers: &Registers,
    ) -> Option<Arc<Unit>> {
        if !self.can_compile() {
            return None;
        }
        self.observe_entry(module, region, registers);
        let (feedback, visibility, words) = (&self.feedback, self.visibility, &registers.words.0[..]);
        let code = self.pipeline.compile(Input {
            module,
            region,
            feedback,
            metering,
            visibility,
            strays: &self.strays,
            words,
        });
        self.has_failed = code.is_none();
        self.compilations += 1;
        let key = (region.entry(), metering);
        let earlier = self.units.get(&key).map_or(0, |old| old.earlier + 1);
        let unit = Arc::new(Unit::new(module, feedback, region, code?, earlier));
        self.account.correct(price::estimate(module, feedback, region), price::bill(unit.code.bytes));
        self.units.insert(key, unit.clone());
        Some(unit)
    }

    fn observe_entry(&mut self, module: &Module, region: &Region, registers: &Registers) {
        for (slot, register) in region.instructions().flat_map(|pc| module.code[pc].slots()) {
            if slot == Slot::In(Type::Float) {
                self.feedback.observe_register(
                    region.entry(),
                    register,
                    Seen::of(registers.floats.0[register as usize]),
                );
            }
        }
        // A total will outgrow its size, and nothing gains from a guess that it is small.
        for register in totals::of(module, region) {
            self.feedback.observe_register(region.entry(), register, Seen::of(-f64::from(u32::MAX) - 1.0));
        }
        if let Repetition::Iteration(routine) = region.repetition {
            for (index, register) in module.routines[routine as usize].parameter_range().enumerate() {
                // Only the first changes from round to round.
                let words = registers.ratios.0[register].as_words();
                let class = words.filter(|_| index > 0).map_or(Class::of(words), Class::Constant);
                self.feedback.observe_argument(register as u32, class);
            }
        }
    }
}

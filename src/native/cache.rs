//! What all runs of a program share: its profile, its machine code, and the account that pays for making more.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::account::Account;
use super::boundary::Code;
use super::emit::Compiler;
use super::ir::{Function, IS_VERIFIED};
use super::iteration::{self, Class};
use super::lower::{Input, Metering, Visibility, lower};
use super::passes;
use super::profile::{Profile, Seen};
use super::region::Region;
use super::verify::Verifier;
use crate::bytecode::{Module, Pc, Registers};
use crate::op::{Slot, Type};

/// Bounds the memory that a program's code can take.
const MAX_COMPILATIONS: usize = 1024;

/// A region with its machine code.
pub struct Unit {
    pub region: Region,
    pub code: Code,
    /// The instructions that it runs, in order.
    members: Vec<Pc>,
}

impl Unit {
    pub fn covers(&self, pc: Pc) -> bool {
        self.members.binary_search(&pc).is_ok()
    }
}

/// An iterated function, with any machine code for it.
pub struct IterationUnit {
    classes: Vec<Class>,
    code: Option<Arc<Code>>,
    /// The pauses of a run that it takes to pay for making code. Each time costs more.
    price: usize,
}

impl IterationUnit {
    pub fn new(classes: Vec<Class>) -> Self {
        Self { classes, code: None, price: 0 }
    }

    /// Drops code that is not fit for these arguments.
    pub fn admit(&mut self, arguments: &[[i64; 2]]) {
        for (class, &words) in self.classes.iter_mut().zip(arguments) {
            if class.including(words) != *class {
                (*class, self.code) = (class.including(words), None);
            }
        }
    }
}

#[derive(Default)]
pub struct Cache(Mutex<Shared>);

impl Cache {
    pub fn new(visibility: Visibility) -> Self {
        Self(Mutex::new(Shared { visibility, ..Shared::default() }))
    }

    /// The lock is never held while the program runs.
    pub(super) fn lock(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The instructions of each loop or iterated function that has been compiled.
    pub fn compiled(&self) -> Vec<Vec<Pc>> {
        self.lock().compiled.values().cloned().collect()
    }

    #[cfg(test)]
    pub fn compilations(&self) -> usize {
        self.lock().compilations
    }

    /// For each region that has been compiled, the name of each stage and the IR after it, less its dead code.
    #[cfg(test)]
    pub fn listings(&self, module: &Module) -> Vec<Vec<(&'static str, String)>> {
        let shared = self.lock();
        let stages = |function: &Function| {
            let mut function = function.clone();
            let mut listings = vec![("lower", passes::without_dead_code(&function).listing(module))];
            for &(name, pass) in passes::PASSES {
                pass(&mut function, &shared.profile);
                listings.push((name, passes::without_dead_code(&function).listing(module)));
            }
            listings
        };
        shared.lowered.iter().map(stages).collect()
    }

    /// Puts all code from now on under stress, and makes it soon.
    #[cfg(test)]
    pub fn stress(&self, stress: super::stress::Stress) {
        let mut shared = self.lock();
        shared.stress = Some(stress);
        shared.account = Account::lavish();
    }

    /// Makes code from now on as for a processor with no optional instructions.
    #[cfg(test)]
    pub fn use_baseline_processor(&self) {
        self.lock().compiler = Compiler::for_baseline();
    }
}

#[derive(Default)]
pub struct Shared {
    pub profile: Profile,
    pub account: Account,
    /// By their entries.
    pub units: FxHashMap<(Pc, Metering), Arc<Unit>>,
    /// By their functions.
    pub iterations: FxHashMap<u32, IterationUnit>,
    pub iteration_profile: iteration::Profile,
    /// By their entries, even if their code has been dropped since.
    compiled: FxHashMap<Pc, Vec<Pc>>,
    visibility: Visibility,
    /// Made on first use.
    compiler: Option<Compiler>,
    compilations: usize,
    /// This host cannot run generated code, so there is no use in trying again.
    has_failed: bool,
    #[cfg(test)]
    lowered: Vec<Function>,
    #[cfg(test)]
    stress: Option<super::stress::Stress>,
}

impl Shared {
    pub fn can_compile(&self) -> bool {
        !self.has_failed && self.compilations < MAX_COMPILATIONS
    }

    /// The run must be at the region's entry, with these registers.
    fn lower(&mut self, module: &Module, region: &Region, metering: Metering, registers: &Registers) -> Function {
        for (slot, register) in region.instructions().flat_map(|pc| module.code[pc].slots()) {
            if slot == Slot::In(Type::Float) {
                self.profile.observe_register(
                    region.entry(),
                    register,
                    Seen::of(registers.floats.0[register as usize]),
                );
            }
        }
        lower(Input {
            module,
            region,
            profile: &self.profile,
            metering,
            visibility: self.visibility,
            words: &registers.words.0,
        })
    }

    /// Likewise.
    pub fn compile(
        &mut self,
        module: &Module,
        region: Region,
        metering: Metering,
        registers: &Registers,
    ) -> Option<Arc<Unit>> {
        if !self.can_compile() {
            return None;
        }
        let mut function = self.lower(module, &region, metering, registers);
        #[cfg(test)]
        self.lowered.push(function.clone());
        self.optimise(module, &mut function, passes::PASSES);
        let code = self.emit(module, &function);
        let mut members: Vec<Pc> = region.instructions().collect();
        members.sort_unstable();
        let unit = Arc::new(Unit { region, code: code?, members });
        self.compiled.insert(unit.region.entry(), unit.members.clone());
        self.units.insert((unit.region.entry(), metering), unit.clone());
        Some(unit)
    }

    /// The code of an iterated function, which is made if there is none and a run of `pauses` has paid for it.
    pub fn iteration_code(&mut self, module: &Module, routine: u32, pauses: usize) -> Option<Arc<Code>> {
        let can_compile = self.can_compile();
        let unit = self.iterations.get_mut(&routine)?;
        if unit.code.is_some() || !can_compile || pauses < unit.price {
            return unit.code.clone();
        }
        let callee = &module.routines[routine as usize];
        let mut function = iteration::lower(module, callee, &unit.classes, &mut self.iteration_profile)?;
        // Compiling an instruction of the IR takes about as long as a quarter of a slice does in the interpreter.
        let price = unit.price + function.insts.len() / 4;
        if pauses < price {
            return None;
        }
        self.optimise(module, &mut function, passes::PASSES_ON_INTEGERS);
        let code = self.emit(module, &function).map(Arc::new);
        let unit = self.iterations.get_mut(&routine)?;
        self.compiled.extend(code.is_some().then(|| (callee.start, vec![callee.start])));
        (unit.code, unit.price) = (code, price);
        unit.code.clone()
    }

    /// A guard that the code of this function has for `culprit` has failed.
    pub fn blame_iteration(&mut self, routine: u32, culprit: Pc) {
        self.iteration_profile.blame(culprit);
        self.iterations.entry(routine).and_modify(|unit| unit.code = None);
    }

    fn optimise(&self, module: &Module, function: &mut Function, passes: &[(&str, passes::Pass)]) {
        let verifier = IS_VERIFIED.then(|| {
            Verifier::new(module, self.visibility, function).unwrap_or_else(|defect| panic!("after lowering, {defect}"))
        });
        #[cfg(test)]
        let staleness = super::verify::Staleness::of(module, function).expect("it has been verified");
        for (name, pass) in passes {
            pass(function, &self.profile);
            if let Some(Err(defect)) = verifier.as_ref().map(|verifier| verifier.check(function)) {
                panic!("after the pass `{name}`, {defect}");
            }
        }
        #[cfg(test)]
        self.stress.iter().for_each(|stress| stress.apply(function, &staleness));
    }

    fn emit(&mut self, module: &Module, function: &Function) -> Option<Code> {
        self.compiler = self.compiler.take().or_else(Compiler::for_host);
        let code = self.compiler.as_ref().and_then(|compiler| compiler.compile(module, function));
        (self.has_failed, self.compilations) = (code.is_none(), self.compilations + 1);
        code
    }
}

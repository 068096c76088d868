//! Owning machine code, and calling it.

use std::mem::ManuallyDrop;
use std::sync::Mutex;

use cranelift_jit::JITModule;
use cranelift_module::FuncId;

use super::context::Context;
use super::host::Host;
use super::wide::WideValues;
use crate::bytecode::{Module, Pc};
use crate::native::ir::{Cause, MAX_FUNCTION_DEPTH, MAX_PARAMETERS};

/// Frees its machine code when it is dropped, which a bare `JITModule` does not.
pub struct Owner {
    pub module: ManuallyDrop<JITModule>,
    /// Of machine code.
    pub bytes: usize,
}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and the only pointer into it is in the `Code` that holds this owner,
        // which cannot be running while it is dropped.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

/// Where and why machine code has handed over to the interpreter.
#[derive(Clone, Debug)]
pub struct SideExit {
    pub pc: Pc,
    pub cause: Cause,
    /// Where the inlined calls that were under way return to.
    pub frames: Vec<Pc>,
}

/// One visit to machine code.
#[derive(Clone, Copy)]
pub struct Stay {
    /// An index into [`Code::side_exits`].
    pub side_exit: usize,
    /// How often it came back to its entry.
    pub rounds: u64,
}

/// Gives the index of its side exit.
type Entry = unsafe extern "C" fn(&mut Context<'_>) -> u32;

pub struct Code {
    entry: Entry,
    side_exits: Vec<SideExit>,
    bank_sizes: [usize; 2],
    /// How many counts it may reach.
    counts_length: usize,
    /// How many wide rationals it may hold.
    pub wide_slots: usize,
    pub bytes: usize,
    /// The lock is only to make this `Sync`.
    _owner: Mutex<Owner>,
}

impl Code {
    /// `function` must have been emitted for `module`, and finalised.
    pub fn new(
        module: &Module,
        owner: Owner,
        function: FuncId,
        side_exits: Vec<SideExit>,
        counts_length: usize,
        wide_slots: usize,
    ) -> Self {
        let address = owner.module.get_finalized_function(function);
        // SAFETY: `emit` declares the function with this signature, in the platform's C convention.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(address) };
        Self {
            entry,
            side_exits,
            bank_sizes: [module.floats.size(), module.words.size()],
            counts_length,
            wide_slots,
            bytes: owner.bytes,
            _owner: Mutex::new(owner),
        }
    }

    pub fn side_exits(&self) -> &[SideExit] {
        &self.side_exits
    }

    /// Runs the code of a loop, at whose header the run must be.
    pub fn run(&self, module: &Module, host: &mut dyn Host) -> Stay {
        self.run_in(module, &mut Context::new(module, host))
    }

    /// Runs the code of an iteration of `routine`, at whose start the run must be. The interpreter is left the last
    /// round, and any that the code does not finish. `None` if this call is no such iteration, or has too long an argument.
    pub fn iterate(&self, module: &Module, host: &mut dyn Host, routine: u32, wide: &mut WideValues) -> Option<Stay> {
        let (_, &mut calls_left) = host.iteration(MAX_FUNCTION_DEPTH).filter(|&(innermost, _)| innermost == routine)?;
        let parameters = module.routines[routine as usize].parameter_range();
        let (view, mut arguments) = (host.view(), [[0; 2]; MAX_PARAMETERS]);
        wide.prepare(module, self.wide_slots, view.max_bits);
        for register in parameters.clone() {
            arguments[register % MAX_PARAMETERS] = wide.argument(&view.registers.ratios.0[register], register)?;
        }
        // The second copy of the counts is that of the last whole round, and the only one that lasts.
        let lines = view.counts.len();
        view.counts.extend_from_within(..);
        let mut context = Context::new(module, host);
        (context.arguments, context.wide) = (arguments, Some(&mut *wide));
        context.rounds = i64::try_from(calls_left - 1).unwrap_or(i64::MAX);
        let stay = self.run_in(module, &mut context);
        let state = context.arguments[parameters.start % MAX_PARAMETERS];
        let view = host.view();
        view.counts.drain(..lines);
        view.registers.ratios.0[parameters.start] = wide.get(state);
        *host.iteration(0).expect("it is still under way").1 -= stay.rounds;
        Some(stay)
    }

    fn run_in(&self, module: &Module, context: &mut Context<'_>) -> Stay {
        let rounds_before = context.rounds;
        assert!([module.floats.size(), module.words.size()] == self.bank_sizes, "the code is of another module");
        assert!(self.counts_length <= context.counts_length, "the run has no room for the counts");
        // SAFETY: the code touches only counts, and registers that the verifier found inside their banks (registers), whose
        // sizes have been asserted; and the memory, the map and the stack at indexes that its guards keep inside them.
        let index = unsafe { (self.entry)(context) };
        if let Some(payload) = context.panic.take() {
            std::panic::resume_unwind(payload);
        }
        context.finish(module, &self.side_exits[index as usize].frames);
        Stay { side_exit: index as usize, rounds: rounds_before.abs_diff(context.rounds).saturating_sub(1) }
    }
}

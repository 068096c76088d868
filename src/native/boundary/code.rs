//! Owning machine code, and calling it.

use std::mem::ManuallyDrop;
use std::sync::Mutex;

use cranelift_jit::JITModule;
use cranelift_module::FuncId;

use super::context::{Arguments, Context, Host};
use crate::bytecode::{Module, Pc};
use crate::native::ir::Cause;

/// Frees its machine code when it is dropped, which a bare `JITModule` does not.
pub struct Owner(pub ManuallyDrop<JITModule>);

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and the only pointer into it is in the `Code` that holds this owner,
        // which cannot be running while it is dropped.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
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

/// Gives the index of its side exit.
type Entry = unsafe extern "C" fn(&mut Context<'_>) -> u32;

pub struct Code {
    entry: Entry,
    side_exits: Vec<SideExit>,
    bank_sizes: [usize; 2],
    /// How many counts it may reach.
    counts_length: usize,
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
    ) -> Self {
        let address = owner.0.get_finalized_function(function);
        // SAFETY: `emit` declares the function with this signature, in the platform's C convention.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(address) };
        Self {
            entry,
            side_exits,
            bank_sizes: [module.floats.size(), module.words.size()],
            counts_length,
            _owner: Mutex::new(owner),
        }
    }

    pub fn run(&self, module: &Module, host: &mut dyn Host) -> &SideExit {
        self.run_in(module, &mut Context::new(module, host))
    }

    /// Runs the code of an iteration.
    pub fn iterate(&self, module: &Module, host: &mut dyn Host, arguments: &mut Arguments) -> Cause {
        let mut context = Context::new(module, host);
        context.arguments = *arguments;
        let cause = self.run_in(module, &mut context).cause;
        *arguments = context.arguments;
        cause
    }

    fn run_in(&self, module: &Module, context: &mut Context<'_>) -> &SideExit {
        assert!([module.floats.size(), module.words.size()] == self.bank_sizes, "the code is of another module");
        assert!(self.counts_length <= context.counts_length, "the run has no room for the counts");
        // SAFETY: the code touches only counts, and registers that the verifier found inside their banks (registers), whose
        // sizes have been asserted; and the memory, the map and the stack at indexes that its guards keep inside them.
        let index = unsafe { (self.entry)(context) };
        if let Some(payload) = context.panic.take() {
            std::panic::resume_unwind(payload);
        }
        let side_exit = &self.side_exits[index as usize];
        context.finish(module, &side_exit.frames);
        side_exit
    }
}

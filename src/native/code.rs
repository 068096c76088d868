//! The boundary between Rust and generated code.

use std::any::Any;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

use cranelift_jit::JITModule;
use cranelift_module::FuncId;

use crate::bytecode::{Module, Pc, Registers};
use crate::runtime::{Generator, Map, Memory, Subroutines};

/// The run that machine code works for. It must be a run of the module that the code was made from.
pub trait Host {
    fn view(&mut self) -> View<'_>;
    /// Runs one instruction, and gives the next, or `None` if the run has ended.
    fn step(&mut self, pc: Pc) -> Option<Pc>;
    /// Checks the budgets on the way to `pc`, and gives that back, or `None` if the run has ended.
    fn refuel(&mut self, pc: Pc) -> Option<Pc>;
}

/// The state that machine code reads and writes itself.
pub struct View<'a> {
    pub registers: &'a mut Registers,
    pub memory: &'a mut Memory,
    pub map: &'a mut Map,
    pub subroutines: &'a mut Subroutines,
    pub generator: Option<&'a mut Generator>,
    pub fuel: &'a mut i64,
}

/// In place of an instruction's index: the run has ended.
pub const ENDED: u32 = u32::MAX;
/// Added to an instruction's index to ask for fuel instead of a step.
pub const REFUEL: u32 = 1 << 31;
/// Returned for [`Departure::Refused`].
pub const REFUSED: u32 = ENDED - 1;

/// Why machine code has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Departure {
    Ended,
    /// The interpreter must go on from here.
    At(Pc),
    /// Likewise from `next`, since the result of `culprit` is not the whole number that it was guessed to be.
    Missed {
        culprit: Pc,
        next: Pc,
    },
    /// Nothing was run, since the registers do not hold the whole numbers that the code was made for.
    Refused,
}

/// What generated code sees. It loads the pointers afresh after each call of [`serve`].
#[repr(C)]
pub struct Context<'a> {
    pub floats: *mut f64,
    pub words: *mut u16,
    pub memory: *mut u8,
    pub map: *mut f64,
    pub map_length: usize,
    pub stack: *mut u32,
    pub stack_length: usize,
    pub stack_used: usize,
    /// Null until it has been seeded.
    pub generator: *mut Generator,
    pub fuel: i64,
    /// The answer to the last request.
    pub next: u32,
    /// The instruction of a [`Departure::Missed`], and until then [`ENDED`].
    pub culprit: u32,
    bank_sizes: [usize; 2],
    host: &'a mut dyn Host,
    panic: Option<Box<dyn Any + Send>>,
}

impl Context<'_> {
    fn read_host(&mut self) {
        let View {
            registers: Registers { floats, words, .. },
            memory,
            map,
            subroutines: Subroutines { slots, used },
            generator,
            fuel,
        } = self.host.view();
        let [float_count, word_count] = self.bank_sizes;
        assert!(floats.0.len() == float_count && words.0.len() == word_count, "the run is of another module");
        self.generator = generator.map_or(std::ptr::null_mut(), std::ptr::from_mut);
        (self.floats, self.words, self.memory) = (floats.0.as_mut_ptr(), words.0.as_mut_ptr(), memory.0.as_mut_ptr());
        (self.map_length, self.map, self.fuel) = (map.dense().len(), map.dense().as_mut_ptr(), *fuel);
        (self.stack, self.stack_length, self.stack_used) = (slots.as_mut_ptr(), slots.len(), (*used).min(slots.len()));
    }

    fn write_host(&mut self) {
        let view = self.host.view();
        (*view.fuel, view.subroutines.used) = (self.fuel, self.stack_used);
    }
}

/// Does for generated code what it cannot do itself. A panic is held until that code has returned.
pub extern "C" fn serve(context: &mut Context<'_>, request: u32) {
    let answer = panic::catch_unwind(AssertUnwindSafe(|| {
        context.write_host();
        let pc = (request & !REFUEL) as Pc;
        let next = if request & REFUEL == 0 { context.host.step(pc) } else { context.host.refuel(pc) };
        context.read_host();
        next
    }));
    context.next =
        answer.map_err(|payload| context.panic = Some(payload)).ok().flatten().map_or(ENDED, |next| next as u32);
}

/// Frees its machine code when it is dropped, which a bare `JITModule` does not.
pub struct Owner(pub ManuallyDrop<JITModule>);

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and the only pointer into it is in the `Code` that holds this owner,
        // which cannot be running while it is dropped.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}

type Entry = unsafe extern "C" fn(&mut Context<'_>) -> u32;

pub struct Code {
    entry: Entry,
    bank_sizes: [usize; 2],
    /// The lock is only to make this `Sync`.
    _owner: Mutex<Owner>,
}

impl Code {
    /// `function` must have been translated from `module`, and finalised.
    pub fn new(module: &Module, owner: Owner, function: FuncId) -> Self {
        let address = owner.0.get_finalized_function(function);
        // SAFETY: `compile` declares the function with this signature, in the platform's C convention.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(address) };
        Self { entry, bank_sizes: [module.floats.size(), module.words.size()], _owner: Mutex::new(owner) }
    }

    pub fn run(&self, host: &mut dyn Host) -> Departure {
        use std::ptr::null_mut;
        let (floats, words, memory, map) = (null_mut(), null_mut(), null_mut(), null_mut());
        let mut context = Context {
            floats,
            words,
            memory,
            map,
            map_length: 0,
            stack: null_mut(),
            stack_length: 0,
            stack_used: 0,
            generator: null_mut(),
            fuel: 0,
            next: ENDED,
            culprit: ENDED,
            bank_sizes: self.bank_sizes,
            host,
            panic: None,
        };
        context.read_host();
        // SAFETY: the code touches only registers that the verifier found inside their banks (registers), whose sizes
        // `read_host` has asserted; the memory, at 16-bit addresses; and the map and the stack, below the lengths that it checks.
        let next = unsafe { (self.entry)(&mut context) };
        if let Some(payload) = context.panic.take() {
            panic::resume_unwind(payload);
        }
        context.write_host();
        match next {
            ENDED => Departure::Ended,
            REFUSED => Departure::Refused,
            _ if context.culprit == ENDED => Departure::At(next as Pc),
            _ => Departure::Missed { culprit: context.culprit as Pc, next: next as Pc },
        }
    }
}

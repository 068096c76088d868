//! What machine code and its tier ask of a run.

use crate::bytecode::{Pc, Registers};
use crate::op::Op;
use crate::runtime::{Generator, Map, Marker, Memory, Subroutines};

/// A function of its own for an op that loops on text spend their time in, which spares it the way through `execute`.
pub trait TextHost<const OP: u8> {
    /// `None` if the run has ended.
    fn execute_text(&mut self, pc: Pc) -> Option<()>;
}

/// The run that machine code works for. It must be a run of the module that the code was made from.
pub trait Host:
    TextHost<{ Op::MacroShape as u8 }>
    + TextHost<{ Op::MacroOrder as u8 }>
    + TextHost<{ Op::MacroRead as u8 }>
    + TextHost<{ Op::TextAppend as u8 }>
    + TextHost<{ Op::TextKeep as u8 }>
    + TextHost<{ Op::TextAssign as u8 }>
    + TextHost<{ Op::TextCopy as u8 }>
    + TextHost<{ Op::PrintFloat as u8 }>
    + TextHost<{ Op::PrintNumber as u8 }>
    + TextHost<{ Op::PrintText as u8 }>
    + TextHost<{ Op::PrintString as u8 }>
    + TextHost<{ Op::OpenLine as u8 }>
    + TextHost<{ Op::CloseLine as u8 }>
{
    fn view(&mut self) -> View<'_>;
    /// Runs one instruction, and gives the next, or `None` if the run has ended.
    fn execute(&mut self, pc: Pc) -> Option<Pc>;
    /// Runs at full speed until the fuel runs out or a breakpoint is reached. `None` if the run has ended.
    fn interpret(&mut self, pc: Pc) -> Option<Pause>;
    /// Checks the budgets on the way to `pc`, and allows that many steps. `None` if the run has ended.
    fn refuel(&mut self, pc: Pc, steps: usize) -> Option<()>;
    /// Whether the interpreter is to stop in front of `pc`.
    fn set_breakpoint(&mut self, pc: Pc, is_set: bool);
    /// Writes the output that is waiting for a pause, since there may be no other. `None` if the run has ended.
    fn flush(&mut self, pc: Pc) -> Option<()>;
    /// Grows with each call that is under way.
    fn depth(&self) -> usize;
    /// If the innermost call is an iteration that counts its calls: its function, and how many are left with this one.
    /// `None` also if `deeper` more calls would pass a limit, or a machine word could.
    fn iteration(&mut self, deeper: usize) -> Option<(u32, &mut u64)>;
}

/// The interpreter has stopped in front of `pc`, after this many steps.
pub struct Pause {
    pub pc: Pc,
    pub steps: u64,
    pub is_breakpoint: bool,
}

/// The state that machine code reads and writes itself.
pub struct View<'a> {
    pub registers: &'a mut Registers,
    /// The most that a rational may have.
    pub max_bits: u64,
    pub memory: &'a mut Memory,
    pub map: &'a mut Map,
    /// The most bytes that the map may take.
    pub map_room: usize,
    pub subroutines: &'a mut Subroutines,
    pub generator: Option<&'a mut Generator>,
    pub fuel: &'a mut i64,
    pub counts: &'a mut Vec<u64>,
    pub marker: &'a Marker,
}

//! The fast loop. It reads code, floats and words through raw pointers, with no bounds checks.
//!
//! Each `unsafe` block cites the check of [`Module`](crate::bytecode::Module) that covers it.

use std::ops::ControlFlow::{self, Break, Continue};

use super::fuse::Fused;
use super::handlers::Execute;
use super::{Executable, Run, State, Stop};
use crate::bytecode::{FIRST_POINTER, Pc, Reg};
use crate::num::ratio::Ratio;
use crate::num::{float, printed};
use crate::op::{Meaning, Op};
use crate::runtime::{Fault, Outcome};

impl Run<'_> {
    /// Runs from `pc` until the program ends or fails, or the fuel runs out.
    pub fn interpret(&mut self, pc: Pc) -> Stop {
        self.interpret_with(pc, &mut ())
    }

    pub fn interpret_with(&mut self, mut pc: Pc, observer: &mut impl Observer) -> Stop {
        loop {
            let (leave, at) = run_fast(self.executable, self.state, pc, observer);
            pc = match leave {
                Leave::Jumped => return Stop::Paused(at),
                Leave::Failed(fault) => return Stop::Failed(at, fault),
                Leave::General => match self.step(at) {
                    Ok(Some(next)) if self.state.budget.fuel < 0 => return Stop::Paused(next),
                    Ok(Some(next)) => next,
                    Ok(None) => return Stop::Halted,
                    Err(fault) => return Stop::Failed(at, fault),
                },
            };
        }
    }
}

/// Sees every dispatch. The unit type sees nothing and costs nothing.
pub trait Observer {
    fn dispatch(&mut self, _pc: Pc) {}
}

impl Observer for () {}

/// Why a sequence of ops was not run to its end.
enum Leave {
    Jumped,
    /// [`Run::step`] must run the current instruction. Nothing of it has been done.
    General,
    Failed(Box<Fault>),
}

/// Gives [`Leave::Jumped`] only when a jump has used up the fuel.
fn run_fast(executable: &Executable, state: &mut State, pc: Pc, observer: &mut impl Observer) -> (Leave, Pc) {
    // Plain x86-64 has no instruction for `floor`, and would call the C library for it and for every `%`.
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("sse4.1") {
        #[target_feature(enable = "sse4.1")]
        fn with_rounding(
            executable: &Executable,
            state: &mut State,
            pc: Pc,
            observer: &mut impl Observer,
        ) -> (Leave, Pc) {
            Cpu::new(executable, state, pc).run(observer)
        }
        // SAFETY: the processor has just been seen to have the feature.
        return unsafe { with_rounding(executable, state, pc, observer) };
    }
    run_portably(executable, state, pc, observer)
}

#[inline(never)]
fn run_portably(executable: &Executable, state: &mut State, pc: Pc, observer: &mut impl Observer) -> (Leave, Pc) {
    Cpu::new(executable, state, pc).run(observer)
}

/// The hot state. Every method is inlined into one function, so that the fields live in machine registers.
struct Cpu<'a> {
    /// Always points at an instruction of `code`.
    current: *const Fused,
    code: *const Fused,
    floats: *mut f64,
    words: *mut u16,
    fuel: i64,
    /// Its float and word banks are reached only through the pointers above.
    state: &'a mut State,
    executable: &'a Executable,
}

impl<'a> Cpu<'a> {
    #[inline(always)]
    fn new(executable: &'a Executable, state: &'a mut State, pc: Pc) -> Self {
        let (floats, words) = (&mut state.registers.floats.0, &mut state.registers.words.0);
        assert!(floats.len() == executable.module.floats.size() && words.len() == executable.module.words.size());
        assert!(pc < executable.code.len());
        let code = executable.code.as_ptr();
        let (floats, words) = (floats.as_mut_ptr(), words.as_mut_ptr());
        Self { current: code.wrapping_add(pc), code, floats, words, fuel: state.budget.fuel, state, executable }
    }

    #[inline(always)]
    fn run(mut self, observer: &mut impl Observer) -> (Leave, Pc) {
        let leave = loop {
            observer.dispatch(self.pc());
            match self.instruction().handler.run(&mut self) {
                Continue(()) => {}
                Break(Leave::Jumped) if self.fuel >= 0 => {}
                Break(leave) => break leave,
            }
        };
        self.state.budget.fuel = self.fuel;
        (leave, self.pc())
    }

    #[inline(always)]
    fn pc(&self) -> Pc {
        (self.current.addr() - self.code.addr()) / size_of::<Fused>()
    }

    #[inline(always)]
    fn instruction(&self) -> &Fused {
        // SAFETY: `current` starts inside the code, and moves only to a jump's target or past an op that is not the
        // last (targets).
        unsafe { &*self.current }
    }

    /// The current instruction's operand at `slot`, which its op must declare to be a float.
    #[inline(always)]
    fn float(&mut self, slot: usize) -> &mut f64 {
        // SAFETY: the operand is inside the bank (registers), whose size `new` has asserted.
        unsafe { &mut *self.floats.add(self.instruction().operands[slot] as usize) }
    }

    /// Likewise for a word.
    #[inline(always)]
    fn word(&mut self, slot: usize) -> &mut u16 {
        // SAFETY: as in `float`.
        unsafe { &mut *self.words.add(self.instruction().operands[slot] as usize) }
    }

    #[inline(always)]
    fn ratio(&self, slot: usize) -> &Ratio {
        &self.state.registers.ratios[Reg::new(self.instruction().operands[slot])]
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool, slot: usize) -> ControlFlow<Leave> {
        if is_taken { self.jump(self.instruction().operands[slot], self.instruction().steps) } else { Continue(()) }
    }

    #[inline(always)]
    fn jump(&mut self, target: u32, steps: u8) -> ControlFlow<Leave> {
        self.fuel -= i64::from(steps);
        self.current = self.code.wrapping_add(target as usize);
        Break(Leave::Jumped)
    }

    #[inline(always)]
    fn jump_through_table(&mut self, entry: usize) -> ControlFlow<Leave> {
        let target = *or_general(self.executable.module.jump_table.get(entry))?;
        self.jump(target, 1)
    }

    /// The common cases of the ops that need the run's state.
    #[inline(always)]
    fn stateful<const OP: u8>(&mut self) -> ControlFlow<Leave> {
        match const { op(OP) } {
            Op::Jump => self.jump_if(true, 0)?,
            Op::JumpToLine => {
                let line = float::to_index(*self.float(0));
                self.jump_through_table(line as usize)?;
            }
            Op::JumpToPointer => {
                let entry = or_general(self.word(0).checked_sub(FIRST_POINTER))?;
                self.jump_through_table(entry.into())?;
            }
            Op::LoadMap => {
                let key = float::to_index(*self.float(1));
                *self.float(0) = self.state.map.load(key);
            }
            Op::StoreMap => {
                let (key, value) = (float::to_index(*self.float(0)), *self.float(1));
                *or_general(self.state.map.dense().get_mut(key as usize))? = value;
            }
            Op::LoadByte => {
                let address = *self.word(1);
                *self.word(0) = self.state.memory.byte(address);
            }
            Op::LoadWord => {
                let address = *self.word(1);
                *self.word(0) = self.state.memory.word(address);
            }
            Op::LoadSingle => {
                let address = *self.word(1);
                *self.float(0) = self.state.memory.single(address);
            }
            Op::StoreByte => {
                let (address, value) = (*self.word(0), *self.word(1));
                self.state.memory.set_byte(address, value);
            }
            Op::StoreWord => {
                let (address, value) = (*self.word(0), *self.word(1));
                self.state.memory.set_word(address, value);
            }
            Op::StoreSingle => {
                let (address, value) = (*self.word(0), *self.float(1));
                self.state.memory.set_single(address, value);
            }
            Op::PrintedValue => {
                *self.float(0) = or_general(printed::read_back(*self.float(1)).ok().filter(|value| value.is_finite()))?
            }
            Op::RequireSet if !printed::is_marked(*self.float(0), printed::UNSET) => {}
            _ => return Break(Leave::General),
        }
        Continue(())
    }
}

impl Execute for Cpu<'_> {
    type Leave = Leave;

    /// The meaning is a constant, so each use of this compiles to one arm, with the op's function inlined.
    /// A handler is given only to instructions with its ops, so the slots read here are those that were verified.
    #[inline(always)]
    fn execute<const OP: u8>(&mut self) -> ControlFlow<Leave> {
        match const { op(OP).meaning() } {
            Meaning::FloatUnary(f) => *self.float(0) = f(*self.float(1)),
            Meaning::FloatBinary(f) => *self.float(0) = f(*self.float(1), *self.float(2)),
            Meaning::FloatTest(f) => *self.word(0) = f(*self.float(1), *self.float(2)).into(),
            Meaning::FloatFromWord(f) => *self.float(0) = f(*self.word(1)),
            Meaning::CheckedUnary(f) => *self.float(0) = or_general(f(*self.float(1)).ok())?,
            Meaning::CheckedBinary(f) => *self.float(0) = or_general(f(*self.float(1), *self.float(2)).ok())?,
            Meaning::WordUnary(f) => *self.word(0) = f(*self.word(1)),
            Meaning::WordBinary(f) => *self.word(0) = f(*self.word(1), *self.word(2)),
            Meaning::WordTest(f) => *self.word(0) = f(*self.word(1), *self.word(2)).into(),
            Meaning::WordFromFloat(f) => *self.word(0) = f(*self.float(1)),
            Meaning::WordScale(f) => *self.word(0) = f(*self.word(1), self.instruction().operands[2]),
            Meaning::RatioUnary(f) => or_fail(self.state.ratio_unary(f, self.instruction().operands))?,
            Meaning::RatioBinary(f) => or_fail(self.state.ratio_binary(f, self.instruction().operands))?,
            Meaning::RatioTest(f) => *self.word(0) = f(self.ratio(1), self.ratio(2)).into(),
            Meaning::RatioProperty(f) => *self.word(0) = f(self.ratio(1)).into(),
            Meaning::RatioFromWord(f) => {
                let value = f(*self.word(1));
                or_fail(self.state.store_ratio(Reg::new(self.instruction().operands[0]), value))?;
            }
            Meaning::FloatJump(f) => {
                let is_taken = f(*self.float(0), *self.float(1));
                self.jump_if(is_taken, 2)?;
            }
            Meaning::WordJump(f) => {
                let is_taken = f(*self.word(0), *self.word(1));
                self.jump_if(is_taken, 2)?;
            }
            Meaning::RatioJump(f) => self.jump_if(f(self.ratio(0), self.ratio(1)), 2)?,
            Meaning::Stateful(..) => self.stateful::<OP>()?,
        }
        self.current = self.current.wrapping_add(1);
        Continue(())
    }

    #[inline(always)]
    fn general(&mut self) -> Leave {
        Leave::General
    }
}

const fn op(number: u8) -> Op {
    Op::from_number(number).expect("handlers name only real ops")
}

/// Leaves the unusual case, and the making of any error, to the general path.
#[inline(always)]
fn or_general<T>(usual: Option<T>) -> ControlFlow<Leave, T> {
    usual.map_or(Break(Leave::General), Continue)
}

#[inline(always)]
fn or_fail(outcome: Outcome) -> ControlFlow<Leave> {
    outcome.map_or_else(|fault| Break(Leave::Failed(fault)), Continue)
}

//! The fast loop. It reads code, floats and words through raw pointers, with no bounds checks.
//!
//! Each `unsafe` block cites the check of [`Module`](crate::bytecode::Module) that covers it.

use std::ops::ControlFlow::{self, Break, Continue};

use seq_macro::seq;

use super::fuse::{BREAKPOINT, Fused};
use super::handlers::{Link, MAX_LINKS, link};
use super::{Executable, Run, State, Stop};
use crate::bytecode::{FIRST_POINTER, Pc, Reg};
use crate::num::ratio::Ratio;
use crate::num::{float, printed};
use crate::op::{Meaning, Op};
use crate::runtime::{Fault, Outcome, Subroutines};

impl Run<'_> {
    /// Runs from `pc` until the program ends or fails, or the fuel runs out.
    pub fn interpret(&mut self, pc: Pc) -> Stop {
        self.interpret_with(pc, &mut ())
    }

    /// A sequence that is run in one dispatch passes over any breakpoint within it, so put one where jumps lead.
    #[cfg(feature = "native")]
    pub fn set_breakpoint(&mut self, pc: Pc, is_set: bool) {
        self.code.to_mut()[pc].handler = if is_set { BREAKPOINT } else { self.executable.code[pc].handler };
    }

    pub fn interpret_with(&mut self, mut pc: Pc, observer: &mut impl Observer) -> Stop {
        loop {
            let (leave, at) = run_fast(self.executable, &self.code, self.state, pc, observer);
            pc = match leave {
                Leave::Jumped => return Stop::Paused(at),
                Leave::Failed(fault) => return Stop::Failed(at, fault),
                Leave::General if self.code[at].handler == BREAKPOINT => return Stop::Breakpoint(at),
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
fn run_fast(
    executable: &Executable,
    code: &[Fused],
    state: &mut State,
    pc: Pc,
    observer: &mut impl Observer,
) -> (Leave, Pc) {
    // Plain x86-64 has no instruction for `floor`, and would call the C library for it and for every `%`.
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("sse4.1") {
        #[target_feature(enable = "sse4.1")]
        fn with_rounding(
            executable: &Executable,
            code: &[Fused],
            state: &mut State,
            pc: Pc,
            observer: &mut impl Observer,
        ) -> (Leave, Pc) {
            Cpu::new(executable, code, state, pc).run(observer)
        }
        // SAFETY: the processor has just been seen to have the feature.
        return unsafe { with_rounding(executable, code, state, pc, observer) };
    }
    run_portably(executable, code, state, pc, observer)
}

#[inline(never)]
fn run_portably(
    executable: &Executable,
    code: &[Fused],
    state: &mut State,
    pc: Pc,
    observer: &mut impl Observer,
) -> (Leave, Pc) {
    Cpu::new(executable, code, state, pc).run(observer)
}

/// The hot state. Every method is inlined into one function, so that the fields live in machine registers.
struct Cpu<'a> {
    /// Always points at an instruction of `code`.
    current: *const Fused,
    code: *const Fused,
    floats: *mut f64,
    words: *mut u16,
    fuel: i64,
    /// The latest results, for a chained op in the same handler.
    last_float: f64,
    last_word: u16,
    /// Its float and word banks are reached only through the pointers above.
    state: &'a mut State,
    executable: &'a Executable,
}

impl<'a> Cpu<'a> {
    #[inline(always)]
    fn new(executable: &'a Executable, code: &'a [Fused], state: &'a mut State, pc: Pc) -> Self {
        let (floats, words) = (&mut state.registers.floats.0, &mut state.registers.words.0);
        assert!(floats.len() == executable.module.floats.size() && words.len() == executable.module.words.size());
        assert!(pc < code.len());
        let code = code.as_ptr();
        let (floats, words) = (floats.as_mut_ptr(), words.as_mut_ptr());
        Self {
            current: code.wrapping_add(pc),
            code,
            floats,
            words,
            fuel: state.budget.fuel,
            last_float: 0.0,
            last_word: 0,
            state,
            executable,
        }
    }

    #[inline(always)]
    fn run(mut self, observer: &mut impl Observer) -> (Leave, Pc) {
        let leave = loop {
            observer.dispatch(self.pc());
            match self.dispatch() {
                Continue(()) => {}
                Break(Leave::Jumped) if self.fuel >= 0 => {}
                Break(leave) => {
                    std::hint::cold_path();
                    break leave;
                }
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
    fn float(&self, link: Link, slot: usize) -> f64 {
        if link.chained >> slot & 1 == 1 {
            return self.last_float;
        }
        // SAFETY: the operand is inside the bank (registers), whose size `new` has asserted.
        unsafe { *self.floats.add(self.instruction().operands[slot] as usize) }
    }

    /// Likewise for a word.
    #[inline(always)]
    fn word(&self, link: Link, slot: usize) -> u16 {
        if link.chained >> slot & 1 == 1 {
            return self.last_word;
        }
        // SAFETY: as in `float`.
        unsafe { *self.words.add(self.instruction().operands[slot] as usize) }
    }

    /// The current op must declare that its result is a float.
    #[inline(always)]
    fn set_float(&mut self, result: f64) {
        self.last_float = result;
        // SAFETY: as in `float`.
        unsafe { *self.floats.add(self.instruction().operands[0] as usize) = result }
    }

    #[inline(always)]
    fn set_word(&mut self, result: u16) {
        self.last_word = result;
        // SAFETY: as in `float`.
        unsafe { *self.words.add(self.instruction().operands[0] as usize) = result }
    }

    /// The stack of calls by pointer, and the words that each call saves there.
    #[inline(always)]
    fn subroutines(&mut self) -> (&mut Subroutines, &mut [u16]) {
        let range = self.executable.module.per_call_range();
        // SAFETY: the per-call words are among the bank's variables (registers), and `self` stays borrowed.
        (&mut self.state.subroutines, unsafe {
            std::slice::from_raw_parts_mut(self.words.add(range.start), range.len())
        })
    }

    #[inline(always)]
    fn ratio(&self, slot: usize) -> &Ratio {
        &self.state.registers.ratios[Reg::new(self.instruction().operands[slot])]
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool, slot: usize) -> ControlFlow<Leave> {
        if is_taken {
            self.jump(self.instruction().operands[slot] as Pc, self.instruction().steps)
        } else {
            Continue(())
        }
    }

    #[inline(always)]
    fn jump(&mut self, target: Pc, steps: u8) -> ControlFlow<Leave> {
        self.fuel -= i64::from(steps);
        self.current = self.code.wrapping_add(target);
        Break(Leave::Jumped)
    }

    #[inline(always)]
    fn table_entry(&self, entry: usize) -> ControlFlow<Leave, Pc> {
        or_general(self.executable.module.jump_table.get(entry).map(|&target| target as Pc))
    }

    /// One indirect jump, to the code of the current instruction's handler.
    #[inline(always)]
    fn dispatch(&mut self) -> ControlFlow<Leave> {
        seq!(HANDLER in 0..=255 {
            match self.instruction().handler {
                #(HANDLER => self.handle::<HANDLER>(),)*
            }
        })
    }

    #[inline(always)]
    fn handle<const HANDLER: usize>(&mut self) -> ControlFlow<Leave> {
        const { assert!(MAX_LINKS == 4) };
        if const { link(HANDLER, 0).is_none() } {
            return or_general(None);
        }
        seq!(POSITION in 0..4 {
            if const { link(HANDLER, POSITION).is_some() } {
                self.execute::<HANDLER, POSITION>()?;
            }
        });
        Continue(())
    }

    /// The op is a constant, so each use of this compiles to one arm, with the op's function inlined.
    /// A handler is given only to instructions with its ops, so the slots read here are those that were verified.
    #[inline(always)]
    fn execute<const HANDLER: usize, const POSITION: usize>(&mut self) -> ControlFlow<Leave> {
        let link = const { link_or_halt(HANDLER, POSITION) };
        match const { link_or_halt(HANDLER, POSITION).op.meaning() } {
            Meaning::FloatUnary(f) => self.set_float(f(self.float(link, 1))),
            Meaning::FloatBinary(f) => self.set_float(f(self.float(link, 1), self.float(link, 2))),
            Meaning::FloatTest(f) => self.set_word(f(self.float(link, 1), self.float(link, 2)).into()),
            Meaning::FloatJump(f) => self.jump_if(f(self.float(link, 0), self.float(link, 1)), 2)?,
            Meaning::FloatFromWord(f) => self.set_float(f(self.word(link, 1))),
            Meaning::CheckedUnary(f) => self.set_float(or_general(f(self.float(link, 1)).ok())?),
            Meaning::CheckedBinary(f) => self.set_float(or_general(f(self.float(link, 1), self.float(link, 2)).ok())?),
            Meaning::WordUnary(f) => self.set_word(f(self.word(link, 1))),
            Meaning::WordBinary(f) => self.set_word(f(self.word(link, 1), self.word(link, 2))),
            Meaning::WordTest(f) => self.set_word(f(self.word(link, 1), self.word(link, 2)).into()),
            Meaning::WordJump(f) => self.jump_if(f(self.word(link, 0), self.word(link, 1)), 2)?,
            Meaning::WordFromFloat(f) => self.set_word(f(self.float(link, 1))),
            Meaning::WordScale(f) => self.set_word(f(self.word(link, 1), self.instruction().operands[2])),
            Meaning::RatioUnary(f) => or_fail(self.state.ratio_unary(f, self.instruction().operands))?,
            Meaning::RatioBinary(f) => or_fail(self.state.ratio_binary(f, self.instruction().operands))?,
            Meaning::RatioTest(f) => self.set_word(f(self.ratio(1), self.ratio(2)).into()),
            Meaning::RatioJump(f) => self.jump_if(f(self.ratio(0), self.ratio(1)), 2)?,
            Meaning::RatioProperty(f) => self.set_word(f(self.ratio(1)).into()),
            Meaning::RatioFromWord(f) => {
                or_fail(self.state.store_ratio(Reg::new(self.instruction().operands[0]), f(self.word(link, 1))))?
            }
            Meaning::Stateful(..) => self.stateful(link)?,
        }
        self.current = self.current.wrapping_add(1);
        Continue(())
    }

    /// The common cases of the ops that need the run's state.
    #[inline(always)]
    fn stateful(&mut self, link: Link) -> ControlFlow<Leave> {
        match link.op {
            Op::Jump => self.jump_if(true, 0)?,
            Op::JumpToLine => self.jump(self.table_entry(float::to_index(self.float(link, 0)) as usize)?, 1)?,
            Op::JumpToPointer | Op::CallPointer => {
                let target = self.table_entry(or_general(self.word(link, 0).checked_sub(FIRST_POINTER))?.into())?;
                if link.op == Op::CallPointer {
                    let (resume, (stack, per_call)) = (self.pc() + 1, self.subroutines());
                    or_general(stack.push(resume, per_call))?;
                }
                self.jump(target, 1)?;
            }
            Op::Return => {
                let (length, (stack, per_call)) = (self.executable.code.len(), self.subroutines());
                let resume = or_general(stack.pop(per_call))?;
                // The stack is plain data, which the verifier has not seen.
                assert!(resume < length);
                self.jump(resume, 0)?;
            }
            Op::LoadMap => self.set_float(self.state.map.load(float::to_index(self.float(link, 1)))),
            Op::LoadByte => self.set_word(self.state.memory.byte(self.word(link, 1))),
            Op::LoadWord => self.set_word(self.state.memory.word(self.word(link, 1))),
            Op::LoadSingle => self.set_float(self.state.memory.single(self.word(link, 1))),
            Op::StoreMap => {
                let (key, value) = (float::to_index(self.float(link, 0)), self.float(link, 1));
                *or_general(self.state.map.dense().get_mut(key as usize))? = value;
            }
            Op::StoreByte => self.state.memory.set_byte(self.word(link, 0), self.word(link, 1)),
            Op::StoreWord => self.state.memory.set_word(self.word(link, 0), self.word(link, 1)),
            Op::StoreSingle => self.state.memory.set_single(self.word(link, 0), self.float(link, 1)),
            Op::RandomFloat => {
                let random = or_general(self.state.random.seeded())?.float();
                self.set_float(random);
            }
            Op::RandomWord => {
                let random = or_general(self.state.random.seeded())?.word();
                self.set_word(random);
            }
            Op::PrintedValue => self.set_float(or_general(printed::read_back_finite(self.float(link, 1)))?),
            Op::RequireSet if !printed::is_marked(self.float(link, 0), printed::UNSET) => {}
            _ => return or_general(None),
        }
        Continue(())
    }
}

/// The compiler evaluates constants even for the positions that [`Cpu::handle`] skips.
const fn link_or_halt(handler: usize, position: usize) -> Link {
    match link(handler, position) {
        Some(link) => link,
        None => Link { op: Op::Halt, chained: 0 },
    }
}

/// Leaves the unusual case, and the making of any error, to the general path.
#[inline(always)]
fn or_general<T>(usual: Option<T>) -> ControlFlow<Leave, T> {
    if let Some(value) = usual {
        return Continue(value);
    }
    // Keeps the ways out of the loop from taking up room, and machine registers, inside it.
    std::hint::cold_path();
    Break(Leave::General)
}

#[inline(always)]
fn or_fail(outcome: Outcome) -> ControlFlow<Leave> {
    outcome.map_or_else(|fault| Break(Leave::Failed(fault)), Continue)
}

//! Running one op in the fast loop, through raw pointers and with no bounds checks.
//!
//! Each `unsafe` block cites the check of [`Module`](crate::bytecode::Module) that covers it.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::state::State;
use super::trees::Link;
use crate::bytecode::{FIRST_POINTER, Pc, Reg};
use crate::num::comparison::Relation;
use crate::num::ratio::Ratio;
use crate::num::{checked, float, printed};
use crate::op::{Meaning, Op};
use crate::runtime::{Fault, Subroutines};
use crate::text_macros::marks;

/// Runs some ops, and then calls the next handler if its allowance lasts. The arguments are [`Cpu`]'s fields, so that
/// those stay in machine registers from one handler to the next.
pub type Handler =
    unsafe fn(*const Fused, *mut f64, *mut u16, &mut State, &mut Frame<'_>, u32) -> (*const Fused, Leave);

/// An instruction with its handler.
#[derive(Clone, Copy, Debug)]
pub struct Fused {
    pub handler: Handler,
    /// A target is given as its distance from this instruction.
    pub operands: [u32; 3],
    /// What taking its jump costs: 1 if that leads backward, else 0.
    pub steps: u8,
    pub op: Op,
}

/// What only a few ops need.
pub struct Frame<'a> {
    pub code: &'a [Fused],
    pub jump_table: &'a [u32],
    pub per_call: Range<usize>,
    pub fault: Option<Box<Fault>>,
}

/// Why handlers have stopped calling each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leave {
    /// Their allowance is used up.
    Yielded,
    OutOfFuel,
    /// [`Run::execute`](super::Run::execute) must run the current instruction. Nothing of it has been done.
    General,
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only native code sets breakpoints"))]
    Breakpoint,
    /// The frame has the fault.
    Failed,
}

/// Why a tree was not run to its end.
pub enum Turn {
    Jumped,
    /// The current instruction's own handler must run it. Nothing of it has been done.
    Unusual,
    Leave(Leave),
}

/// Which of an op's cases to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cases {
    /// Those that take no call. One call, however rare, would have the whole handler save registers.
    Usual,
    /// All that need no more than the state.
    All,
}

/// Every method is inlined into a handler.
pub struct Cpu<'a, 'f> {
    /// Always points at an instruction of the frame's code.
    pub current: *const Fused,
    pub floats: *mut f64,
    pub words: *mut u16,
    /// Its float and word banks are reached only through the pointers above.
    pub state: &'a mut State,
    pub frame: &'a mut Frame<'f>,
    /// The latest results, for a chained op of the same tree.
    pub last_float: f64,
    pub last_word: u16,
    /// Where the current op's result goes, or how far it jumps: see [`Self::destination`].
    pub destination: u32,
}

impl Frame<'_> {
    #[inline(always)]
    pub fn pc(&self, current: *const Fused) -> Pc {
        (current.addr() - self.code.as_ptr().addr()) / size_of::<Fused>()
    }
}

/// An op and the way that it is run, as a type, so that each use of [`Cpu::execute`] compiles to one arm.
pub trait Known {
    const LINK: Link;
    const CASES: Cases;
}

impl Cpu<'_, '_> {
    #[inline(always)]
    pub fn instruction(&self) -> &Fused {
        // SAFETY: `current` starts inside the code, and moves only to a jump's target or past an op that is not the
        // last (targets).
        unsafe { &*self.current }
    }

    /// The result's register or the jump's distance, of the instruction that is `ahead` of the current one.
    /// It must have the op of `K`.
    ///
    /// A handler reads these for all its ops before it runs any. A load may have to wait until the address of each
    /// earlier store is known, so reading each in its turn would make a chain of them, five cycles to an op.
    #[inline(always)]
    pub fn destination<K: Known>(&self, ahead: usize) -> u32 {
        // SAFETY: the handler was given to this instruction since those after it have its ops.
        unsafe { (*self.current.add(ahead)).operands[const { destination_slot(K::LINK.op) }] }
    }

    /// The current instruction's operand at `slot`, which its op must declare to be a float.
    #[inline(always)]
    fn float(&self, link: Link, slot: usize) -> f64 {
        if link.chained >> slot & 1 == 1 {
            return self.last_float;
        }
        // SAFETY: the operand is inside the bank (registers), whose size was asserted on entering the loop.
        unsafe { *self.floats.add(self.instruction().operands[slot] as usize) }
    }

    /// The current instruction's operand at `slot`, which its op must declare to be a word.
    #[inline(always)]
    fn word(&self, link: Link, slot: usize) -> u16 {
        if link.chained >> slot & 1 == 1 {
            return self.last_word;
        }
        // SAFETY: as in `float`.
        unsafe { *self.words.add(self.instruction().operands[slot] as usize) }
    }

    /// The current op must declare that its result is a float. Even a result that only the next op wants is stored:
    /// nothing waits for that, and a tree can then be left, or entered, at any of its ops.
    #[inline(always)]
    fn set_float(&mut self, result: f64) {
        self.last_float = result;
        // SAFETY: as in `float`.
        unsafe { *self.floats.add(self.destination as usize) = result }
    }

    #[inline(always)]
    fn set_word(&mut self, result: u16) {
        self.last_word = result;
        // SAFETY: as in `float`.
        unsafe { *self.words.add(self.destination as usize) = result }
    }

    /// The stack of calls by pointer, and the words that each call saves there.
    #[inline(always)]
    fn subroutines(&mut self) -> (&mut Subroutines, &mut [u16]) {
        let range = self.frame.per_call.clone();
        // SAFETY: the per-call words are among the bank's variables (registers), and `self` stays borrowed.
        let per_call = unsafe { std::slice::from_raw_parts_mut(self.words.add(range.start), range.len()) };
        (&mut self.state.subroutines, per_call)
    }

    #[inline(always)]
    fn ratio(&self, slot: usize) -> &Ratio {
        &self.state.registers.ratios[Reg::new(self.instruction().operands[slot])]
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool) -> ControlFlow<Turn> {
        if !is_taken {
            return Continue(());
        }
        self.jump(self.current.wrapping_offset(self.destination.cast_signed() as isize), self.instruction().steps)
    }

    #[inline(always)]
    fn jump(&mut self, target: *const Fused, steps: u8) -> ControlFlow<Turn> {
        self.state.budget.fuel -= i64::from(steps);
        self.current = target;
        if self.state.budget.fuel < 0 {
            std::hint::cold_path();
            return Break(Turn::Leave(Leave::OutOfFuel));
        }
        Break(Turn::Jumped)
    }

    #[inline(always)]
    fn table_entry(&self, entry: usize) -> ControlFlow<Turn, *const Fused> {
        let target = usual(self.frame.jump_table.get(entry))?;
        Continue(self.frame.code.as_ptr().wrapping_add(*target as usize))
    }

    /// A handler is given only to instructions with its ops, so the slots read here are those that were verified.
    #[inline(always)]
    pub fn execute<K: Known>(&mut self, destination: u32) -> ControlFlow<Turn> {
        let link = K::LINK;
        self.destination = destination;
        match const { K::LINK.op.meaning() } {
            _ if const { matches!(K::CASES, Cases::Usual) && has_slow_cases(K::LINK.op) } => self.usual_case::<K>()?,
            Meaning::FloatUnary(f) => self.set_float(f(self.float(link, 1))),
            Meaning::FloatBinary(f) => self.set_float(f(self.float(link, 1), self.float(link, 2))),
            Meaning::FloatTest(f) => self.set_word(f(self.float(link, 1), self.float(link, 2)).into()),
            Meaning::FloatJump(f) => self.jump_if(f(self.float(link, 0), self.float(link, 1)))?,
            Meaning::FloatFromWord(f) => self.set_float(f(self.word(link, 1))),
            Meaning::CheckedUnary(f) => self.set_float(usual(f(self.float(link, 1)).ok())?),
            Meaning::CheckedBinary(f) => self.set_float(usual(f(self.float(link, 1), self.float(link, 2)).ok())?),
            Meaning::WordUnary(f) => self.set_word(f(self.word(link, 1))),
            Meaning::WordBinary(f) => self.set_word(f(self.word(link, 1), self.word(link, 2))),
            Meaning::WordTest(f) => self.set_word(f(self.word(link, 1), self.word(link, 2)).into()),
            Meaning::WordJump(f) => self.jump_if(f(self.word(link, 0), self.word(link, 1)))?,
            Meaning::WordFromFloat(f) => self.set_word(f(self.float(link, 1))),
            Meaning::WordScale(f) => self.set_word(f(self.word(link, 1), self.instruction().operands[2])),
            Meaning::SingleBinary(f) => {
                let pointer = self.state.memory.combine_singles(f, self.word(link, 1), self.word(link, 2));
                self.set_word(pointer);
            }
            Meaning::RatioUnary(_) | Meaning::RatioBinary(_) | Meaning::RatioFromWord(_) => {
                let word = if const { matches!(K::LINK.op, Op::RatioFromWord) } { self.word(link, 1) } else { 0 };
                let operands = self.instruction().operands;
                if let Err(fault) = make_ratio::<K>(self.state, operands[0], operands[1], operands[2], word) {
                    self.frame.fault = Some(fault);
                    return Break(Turn::Leave(Leave::Failed));
                }
            }
            Meaning::RatioTest(f) => self.set_word(f(self.ratio(1), self.ratio(2)).into()),
            Meaning::RatioJump(f) => self.jump_if(f(self.ratio(0), self.ratio(1)))?,
            Meaning::RatioProperty(f) => self.set_word(f(self.ratio(1)).into()),
            Meaning::Stateful(..) => self.stateful::<K>()?,
        }
        self.current = self.current.wrapping_add(1);
        Continue(())
    }

    #[inline(always)]
    fn usual_case<K: Known>(&mut self) -> ControlFlow<Turn> {
        let link = K::LINK;
        match const { K::LINK.op } {
            Op::LoadMap => {
                let index = array_index(self.float(link, 1));
                let value = *usual(self.state.map.dense().get(index))?;
                self.set_float(value);
            }
            Op::StoreMap => {
                let (index, value) = (array_index(self.float(link, 0)), self.float(link, 1));
                *usual(self.state.map.dense().get_mut(index))? = value;
            }
            Op::CheckedModulo => {
                self.set_float(usual(checked::quick_modulo(self.float(link, 1), self.float(link, 2)))?)
            }
            Op::PrintedValue | Op::PrintedNumber => {
                self.set_float(usual(Some(self.float(link, 1)).filter(|&value| printed::is_small_integer(value)))?);
            }
            op => {
                let relation = if op == Op::PrintedEqual { Relation::Equal } else { Relation::Less };
                self.set_word(
                    usual(printed::compare_digits(self.float(link, 1), relation, self.float(link, 2)))?.into(),
                );
            }
        }
        Continue(())
    }

    /// The ops that need the run's state, but no input, output or text.
    #[inline(always)]
    fn stateful<K: Known>(&mut self) -> ControlFlow<Turn> {
        let link = K::LINK;
        match const { K::LINK.op } {
            Op::Jump => self.jump_if(true)?,
            Op::JumpToLine => self.jump(self.table_entry(array_index(self.float(link, 0)))?, 1)?,
            Op::JumpToPointer | Op::CallPointer => {
                let target = self.table_entry(usual(self.word(link, 0).checked_sub(FIRST_POINTER))?.into())?;
                if link.op == Op::CallPointer {
                    let (resume, (stack, per_call)) = (self.frame.pc(self.current) + 1, self.subroutines());
                    usual(stack.push(resume, per_call))?;
                }
                self.jump(target, 1)?;
            }
            Op::Return => {
                let (stack, per_call) = self.subroutines();
                let resume = usual(stack.pop(per_call))?;
                // The stack is plain data, which the verifier has not seen.
                assert!(resume < self.frame.code.len());
                self.jump(self.frame.code.as_ptr().wrapping_add(resume), 0)?;
            }
            Op::LoadMap => self.set_float(self.state.map.load(float::to_index(self.float(link, 1)))),
            Op::LoadByte => self.set_word(self.state.memory.byte(self.word(link, 1))),
            Op::LoadWord => self.set_word(self.state.memory.word(self.word(link, 1))),
            Op::LoadSingle => self.set_float(self.state.memory.single(self.word(link, 1))),
            Op::StoreMap => {
                let (key, value, room) =
                    (float::to_index(self.float(link, 0)), self.float(link, 1), self.state.map_room());
                match self.state.map.dense().get_mut(key as usize) {
                    Some(slot) => *slot = value,
                    None => usual(self.state.map.store(key, value, room).ok())?,
                }
            }
            Op::StoreByte => self.state.memory.set_byte(self.word(link, 0), self.word(link, 1)),
            Op::StoreWord => self.state.memory.set_word(self.word(link, 0), self.word(link, 1)),
            Op::StoreSingle => self.state.memory.set_single(self.word(link, 0), self.float(link, 1)),
            Op::SinglePush => {
                let pointer = self.state.memory.push_single(self.float(link, 1) as f32);
                self.set_word(pointer);
            }
            Op::SingleCopy => self.state.memory.copy_single(self.word(link, 0), self.word(link, 1)),
            Op::RandomFloat => {
                let random = usual(self.state.random.seeded())?.float();
                self.set_float(random);
            }
            Op::RandomWord => {
                let random = usual(self.state.random.seeded())?.word();
                self.set_word(random);
            }
            Op::PrintedValue => self.set_float(usual(printed::read_back_finite(self.float(link, 1)))?),
            Op::CountLine => self.state.count_line(self.frame.pc(self.current)),
            Op::RequireSet if !marks::is_unset(self.float(link, 0)) => {}
            _ => return Break(Turn::Leave(Leave::General)),
        }
        Continue(())
    }
}

const fn destination_slot(op: Op) -> usize {
    match op.meaning() {
        Meaning::FloatJump(_) | Meaning::WordJump(_) | Meaning::RatioJump(_) => 2,
        _ => 0,
    }
}

/// Whether [`Cpu::usual_case`] has an arm for it.
const fn has_slow_cases(op: Op) -> bool {
    use Op::{CheckedModulo, LoadMap, PrintedEqual, PrintedLess, PrintedNumber, PrintedValue, StoreMap};
    matches!(op, LoadMap | StoreMap | CheckedModulo | PrintedValue | PrintedNumber | PrintedEqual | PrintedLess)
}

/// Out of line, since a handler that lends out its stack cannot end in a jump to the next.
#[inline(never)]
fn make_ratio<K: Known>(state: &mut State, a: u32, b: u32, c: u32, word: u16) -> Result<(), Box<Fault>> {
    match const { K::LINK.op.meaning() } {
        Meaning::RatioUnary(f) => state.ratio_unary(f, [a, b, c]),
        Meaning::RatioBinary(f) => state.ratio_binary(f, [a, b, c]),
        Meaning::RatioFromWord(f) => state.store_ratio(Reg::new(a), f(word)),
        _ => unreachable!("it makes no rational"),
    }
}

/// [`float::to_index`] wherever that is inside an array, except perhaps for NaN, and else outside any array.
#[inline(always)]
fn array_index(key: f64) -> usize {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_mm_cvttsd_si64, _mm_set_sd};
        // SAFETY: every x86-64 has SSE2. This is one instruction, where a cast that saturates is six.
        unsafe { _mm_cvttsd_si64(_mm_set_sd(key)) as usize }
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        float::to_index(key) as usize
    }
}

/// Leaves the unusual case, and the making of any error, to a slower path.
#[inline(always)]
fn usual<T>(case: Option<T>) -> ControlFlow<Turn, T> {
    if let Some(value) = case {
        return Continue(value);
    }
    std::hint::cold_path();
    Break(Turn::Unusual)
}

//! The state of a run as the IR sees it, and the ways of handing it back to the interpreter.

use super::range::Range;
use super::{Type, Value};
use crate::bytecode::{Pc, Variable};

/// A part of the run's state that fits in a machine register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    Float(u32),
    Word(u32),
    /// A per-call word of a call that has been inlined, counting both from 0.
    Local {
        depth: u8,
        word: u8,
    },
    /// How far into the memory's ring the next single goes.
    NextSlot,
    Fuel,
    StackUsed,
    StackStart,
    StackLength,
    MapStart,
    /// How many keys from 0 are an array, up to [`MAX_MAP_LENGTH`].
    MapLength,
    /// 1 if all other keys read 0.
    MapIsAllDense,
    MemoryStart,
    /// The address of the random generator, or 0 until it is seeded.
    Generator,
    /// Of a rational register. Only the parameters of the region's own function have homes.
    Numerator(u32),
    Denominator(u32),
    /// Of the latest op on wide rationals.
    ResultDenominator,
    /// Goes down by 1 with each round: at 0, of the region's own loop, and else of the iteration that is this many calls deep.
    Rounds(u8),
    /// The address of one of a formula's columns.
    Column(u32),
}

/// Any further keys count as sparse. With a bound this low, a key that has passed its check is known to be small.
pub const MAX_MAP_LENGTH: usize = 1 << 30;
/// Calls are inlined no deeper than this, and only in a program with no more per-call words than this.
pub const MAX_INLINE_DEPTH: usize = 4;
pub const MAX_LOCALS: usize = 32;
/// A function over rationals is inlined no deeper than this, and is iterated only if it has no more parameters than this.
pub const MAX_FUNCTION_DEPTH: usize = 16;
pub const MAX_PARAMETERS: usize = 16;

/// The longest rational that machine code works on. Beyond that, interpreting is the least of the work.
pub const MAX_WIDE_BITS: u64 = 4096;
/// In place of a denominator: the rational does not fit two words, or the op would fail or give too long a one.
pub const WIDE: i64 = 0;
pub const REFUSED: i64 = -1;

impl From<Variable> for Location {
    fn from(variable: Variable) -> Self {
        match variable {
            Variable::Float(register) => Self::Float(register.index() as u32),
            Variable::Word(register) => Self::Word(register.index() as u32),
        }
    }
}

impl Location {
    /// Whether a store to any key, or an interpreted instruction, can change it.
    pub fn is_volatile(self) -> bool {
        matches!(self, Self::MapStart | Self::MapLength | Self::MapIsAllDense | Self::Generator)
    }

    pub fn value_type(self) -> Type {
        match self {
            Self::Float(_) => Type::Float,
            Self::Word(_) | Self::Local { .. } => Type::Word,
            _ => Type::Int,
        }
    }
}

/// What the interpreter needs in order to go on from some point.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub pc: Pc,
    /// Where each inlined call that is under way returns to, the outermost first.
    pub frames: Vec<Pc>,
    /// A float register that is known to hold this constant register's value, and so decides some jumps.
    pub link: Option<(u32, u32)>,
    /// The values that have not been stored yet. An integer may stand for a float.
    pub writes: Vec<(Location, Value)>,
}

/// Why machine code leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// What comes next is not in the region.
    Left,
    OutOfFuel,
    /// An instruction that the host ran has failed.
    Failed,
    /// A guess was wrong.
    Guard(Guess, Placement),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    /// This instruction meets only its usual case.
    Usual(Pc),
    /// At `pc`, this float register holds a whole number in this range.
    Whole { pc: Pc, register: u32, range: Range },
    /// This word register points where it did when the code was made.
    Pinned(u32),
    /// This rational register holds an argument like those that it has held.
    Argument(u32),
}

/// Where a guard stands. In front of a loop, it can fail for the sake of something that would never have run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    InPlace,
    /// It is the same in every round of the loop with this header.
    Hoisted(Pc),
    /// It stands for all rounds of the loop with this header.
    Predicated(Pc),
}

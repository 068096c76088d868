//! What a row of the op table can say: an op's operands, its effect, and its function.

use crate::num::ratio::{Bounded, Ratio, Workspace};
use crate::num::refusal::Checked;

/// The type of a value, and so its register bank. A truth value is a word that is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Float,
    Word,
    Ratio,
    Text,
}

impl Type {
    pub const ALL: [Self; 4] = [Self::Float, Self::Word, Self::Ratio, Self::Text];
}

/// What one operand of an instruction is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// The register written. It is always the first operand, and is written after all the others are read.
    Out(Type),
    In(Type),
    /// The instruction to jump to. It is always the last operand.
    Target,
    Function,
    /// The loop indexes that are visible by name: 0 for none, or else a scope counted from 1.
    Scope,
    Immediate,
}

/// What an op does besides turning operands into a result, which is what an optimiser must respect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing, short of reaching a limit.
    Pure,
    /// It may raise an error of the language.
    Fails,
    /// It reads the map or the memory.
    Loads,
    Stores,
    /// Input, output, or anything else that must happen as often as it is written.
    Acts,
    /// It acts, and may read any variable.
    ReadsVariables,
    /// It acts, and may read and write any variable.
    WritesVariables,
    /// It may go on to the next instruction or elsewhere. Such an op is never a value in the IR.
    Branches,
    /// It never goes on to the next instruction.
    Leaves,
}

/// An op's function in `num`, by the shape of its operands.
#[derive(Clone, Copy)]
pub enum Meaning {
    FloatUnary(fn(f64) -> f64),
    FloatBinary(fn(f64, f64) -> f64),
    FloatTest(fn(f64, f64) -> bool),
    FloatJump(fn(f64, f64) -> bool),
    FloatFromWord(fn(u16) -> f64),
    CheckedUnary(fn(f64) -> Checked),
    CheckedBinary(fn(f64, f64) -> Checked),
    WordUnary(fn(u16) -> u16),
    WordBinary(fn(u16, u16) -> u16),
    WordTest(fn(u16, u16) -> bool),
    WordJump(fn(u16, u16) -> bool),
    WordFromFloat(fn(f64) -> u16),
    WordScale(fn(u16, u32) -> u16),
    /// On singles in the memory, by pointer. The result takes the next slot of the ring.
    SingleBinary(fn(f32, f32) -> f32),
    RatioUnary(fn(&Ratio, &mut Workspace) -> Bounded),
    RatioBinary(fn(&Ratio, &Ratio, &mut Workspace) -> Bounded),
    RatioTest(fn(&Ratio, &Ratio) -> bool),
    RatioJump(fn(&Ratio, &Ratio) -> bool),
    RatioProperty(fn(&Ratio) -> bool),
    RatioFromWord(fn(u16) -> Ratio),
    /// It needs the state of a run, so the VM carries it out.
    Stateful(Effect, &'static [Slot]),
}

impl Meaning {
    pub(super) const fn signature(self) -> (Effect, &'static [Slot]) {
        use Effect::{Branches, Fails, Pure, Stores};
        use Slot::{Immediate, In, Out, Target};
        use Type::{Float, Ratio, Word};
        match self {
            Self::FloatUnary(_) => (Pure, &[Out(Float), In(Float)]),
            Self::FloatBinary(_) => (Pure, &[Out(Float), In(Float), In(Float)]),
            Self::FloatTest(_) => (Pure, &[Out(Word), In(Float), In(Float)]),
            Self::FloatJump(_) => (Branches, &[In(Float), In(Float), Target]),
            Self::FloatFromWord(_) => (Pure, &[Out(Float), In(Word)]),
            Self::CheckedUnary(_) => (Fails, &[Out(Float), In(Float)]),
            Self::CheckedBinary(_) => (Fails, &[Out(Float), In(Float), In(Float)]),
            Self::WordUnary(_) => (Pure, &[Out(Word), In(Word)]),
            Self::WordBinary(_) | Self::WordTest(_) => (Pure, &[Out(Word), In(Word), In(Word)]),
            Self::WordJump(_) => (Branches, &[In(Word), In(Word), Target]),
            Self::WordFromFloat(_) => (Pure, &[Out(Word), In(Float)]),
            Self::WordScale(_) => (Pure, &[Out(Word), In(Word), Immediate]),
            Self::SingleBinary(_) => (Stores, &[Out(Word), In(Word), In(Word)]),
            Self::RatioUnary(_) => (Pure, &[Out(Ratio), In(Ratio)]),
            Self::RatioBinary(_) => (Pure, &[Out(Ratio), In(Ratio), In(Ratio)]),
            Self::RatioTest(_) => (Pure, &[Out(Word), In(Ratio), In(Ratio)]),
            Self::RatioJump(_) => (Branches, &[In(Ratio), In(Ratio), Target]),
            Self::RatioProperty(_) => (Pure, &[Out(Word), In(Ratio)]),
            Self::RatioFromWord(_) => (Pure, &[Out(Ratio), In(Word)]),
            Self::Stateful(effect, slots) => (effect, slots),
        }
    }
}

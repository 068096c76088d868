//! What has been seen of a program's rationals. It only ever widens, so recompiling comes to an end.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::Pc;

/// The values that an argument has had. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// This numerator and denominator.
    Constant([i64; 2]),
    Natural,
    Integer,
    Fraction,
}

impl Class {
    pub fn of(words: [i64; 2]) -> Self {
        match words {
            [numerator, 1] if numerator >= 0 => Self::Natural,
            [_, 1] => Self::Integer,
            _ => Self::Fraction,
        }
    }

    pub fn including(self, words: [i64; 2]) -> Self {
        match self {
            Self::Constant(own) if own == words => self,
            Self::Constant(own) => Self::of(own).max(Self::of(words)),
            _ => self.max(Self::of(words)),
        }
    }
}

/// How much an instruction's code must allow for. A failed guard moves it to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Generality {
    /// Its result is an integer, and any divisor is positive. An affine iteration only adds a constant.
    #[default]
    Integers,
    /// Any divisor is positive.
    Fractions,
    Anything,
}

#[derive(Default)]
pub struct Profile {
    instructions: FxHashMap<Pc, Generality>,
    /// The functions, by their starts, whose iterations may carry a fraction from round to round.
    pub(super) fractional_states: FxHashSet<Pc>,
}

impl Profile {
    pub(super) fn generality(&self, pc: Pc) -> Generality {
        self.instructions.get(&pc).copied().unwrap_or_default()
    }

    pub fn observe_fraction(&mut self, pc: Pc) {
        self.instructions.insert(pc, self.generality(pc).max(Generality::Fractions));
    }

    pub fn blame(&mut self, pc: Pc) {
        let old = self.generality(pc);
        let new = if old == Generality::Integers { Generality::Fractions } else { Generality::Anything };
        self.instructions.insert(pc, new);
    }
}

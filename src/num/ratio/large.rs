//! A rational that is too large for two machine words.

use std::hash::{Hash, Hasher};

use super::fraction::Fraction;
use crate::num::integer::Integer;

#[derive(Debug)]
pub enum Large {
    Integer(Integer),
    /// Its denominator is not 1.
    Fraction(Fraction),
}

impl Large {
    pub fn bits(&self) -> u64 {
        match self {
            Self::Integer(integer) => integer.operand().bits(),
            Self::Fraction(fraction) => fraction.bits(),
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        match self {
            Self::Integer(integer) => size_of::<Integer>() + integer.used_bytes(),
            Self::Fraction(fraction) => fraction.bytes(),
        }
    }
}

impl PartialEq for Large {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.operand().compare(b.operand()).is_eq(),
            (Self::Fraction(a), Self::Fraction(b)) => a.value() == b.value(),
            _ => false,
        }
    }
}

impl Eq for Large {}

impl Hash for Large {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Integer(integer) => integer.operand().hash(state),
            Self::Fraction(fraction) => fraction.value().hash(state),
        }
    }
}

//! The constants of the IR.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::num::ratio::Ratio;
use crate::op::Type;

/// Two constants are equal when they have the same bits, so NaN equals itself and 0 differs from -0.
#[derive(Clone, Debug)]
pub enum Constant {
    Float(f64),
    Word(u16),
    Ratio(Ratio),
    Text(Arc<str>),
    /// An operand that is written in the instruction and takes no register.
    Immediate(u32),
}

impl Constant {
    pub fn value_type(&self) -> Option<Type> {
        match self {
            Self::Float(_) => Some(Type::Float),
            Self::Word(_) => Some(Type::Word),
            Self::Ratio(_) => Some(Type::Ratio),
            Self::Text(_) => Some(Type::Text),
            Self::Immediate(_) => None,
        }
    }

    fn identity(&self) -> Identity<'_> {
        match self {
            Self::Float(float) => Identity::Float(float.to_bits()),
            Self::Word(word) => Identity::Word(*word),
            Self::Ratio(ratio) => Identity::Ratio(ratio),
            Self::Text(text) => Identity::Text(text),
            Self::Immediate(number) => Identity::Immediate(*number),
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    Float(u64),
    Word(u16),
    Ratio(&'a Ratio),
    Text(&'a str),
    Immediate(u32),
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity().hash(hasher);
    }
}

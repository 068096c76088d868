//! The functions of `num` and the runtime, in the convention that generated code calls. None of them panics.

use seq_macro::seq;

use crate::num::printed;
use crate::op::{Meaning, Op};
use crate::runtime::Generator;

/// Each op has a copy of its own, in which its function is inlined.
pub fn on_floats(op: Op) -> extern "C" fn(f64, f64) -> f64 {
    seq!(OP in 0..=255 {
        match op as u8 {
            #(OP => apply_to_floats::<OP>,)*
        }
    })
}

pub fn on_words(op: Op) -> extern "C" fn(u32, u32) -> u32 {
    seq!(OP in 0..=255 {
        match op as u8 {
            #(OP => apply_to_words::<OP>,)*
        }
    })
}

/// Gives NaN if the op refuses its operands.
extern "C" fn apply_to_floats<const OP: u8>(a: f64, b: f64) -> f64 {
    match const { meaning(OP) } {
        _ if OP == Op::PrintedValue as u8 => printed::read_back_finite(a).unwrap_or(f64::NAN),
        Some(Meaning::FloatUnary(f)) => f(a),
        Some(Meaning::FloatBinary(f)) => f(a, b),
        Some(Meaning::CheckedUnary(f)) => f(a).unwrap_or(f64::NAN),
        Some(Meaning::CheckedBinary(f)) => f(a, b).unwrap_or(f64::NAN),
        _ => f64::NAN,
    }
}

extern "C" fn apply_to_words<const OP: u8>(a: u32, b: u32) -> u32 {
    match const { meaning(OP) } {
        Some(Meaning::WordUnary(f)) => f(a as u16).into(),
        Some(Meaning::WordBinary(f)) => f(a as u16, b as u16).into(),
        _ => 0,
    }
}

const fn meaning(op: u8) -> Option<Meaning> {
    match Op::from_number(op) {
        Some(op) => Some(op.meaning()),
        None => None,
    }
}

pub extern "C" fn random_float(generator: &mut Generator) -> f64 {
    generator.float()
}

pub extern "C" fn random_word(generator: &mut Generator) -> u32 {
    generator.word().into()
}

//! Evaluates an op on constants, with the very function that the VM calls.

use crate::ir::Constant::{self, Float, Immediate, Word};
use crate::num::ratio::{Bounds, Workspace};
use crate::op::{Meaning, Op};

/// Larger rationals are left to run time, where the limits apply and a result that is not needed costs nothing.
pub const MAX_FOLDED_BITS: u64 = 4096;

pub fn workspace() -> Workspace {
    Workspace::new(Bounds::of_bits(MAX_FOLDED_BITS))
}

/// `None` if the op would fail, needs a run's state, or works on something huge. `b` is ignored by a unary op.
pub fn fold(op: Op, a: &Constant, b: &Constant) -> Option<Constant> {
    if [a, b].iter().any(|operand| matches!(operand, Constant::Ratio(ratio) if ratio.bits() > MAX_FOLDED_BITS)) {
        return None;
    }
    Some(match (op.meaning(), a, b) {
        (Meaning::FloatUnary(f), &Float(a), _) => Float(f(a)),
        (Meaning::FloatBinary(f), &Float(a), &Float(b)) => Float(f(a, b)),
        (Meaning::FloatTest(f), &Float(a), &Float(b)) => Word(f(a, b).into()),
        (Meaning::FloatFromWord(f), &Word(a), _) => Float(f(a)),
        (Meaning::CheckedUnary(f), &Float(a), _) => Float(f(a).ok()?),
        (Meaning::CheckedBinary(f), &Float(a), &Float(b)) => Float(f(a, b).ok()?),
        (Meaning::WordUnary(f), &Word(a), _) => Word(f(a)),
        (Meaning::WordBinary(f), &Word(a), &Word(b)) => Word(f(a, b)),
        (Meaning::WordTest(f), &Word(a), &Word(b)) => Word(f(a, b).into()),
        (Meaning::WordFromFloat(f), &Float(a), _) => Word(f(a)),
        (Meaning::WordScale(f), &Word(a), &Immediate(b)) => Word(f(a, b)),
        (Meaning::RatioUnary(f), Constant::Ratio(a), _) => Constant::Ratio(f(a, &mut workspace()).ok()?),
        (Meaning::RatioBinary(f), Constant::Ratio(a), Constant::Ratio(b)) => {
            Constant::Ratio(f(a, b, &mut workspace()).ok()?)
        }
        (Meaning::RatioTest(f), Constant::Ratio(a), Constant::Ratio(b)) => Word(f(a, b).into()),
        (Meaning::RatioProperty(f), Constant::Ratio(a), _) => Word(f(a).into()),
        (Meaning::RatioFromWord(f), &Word(a), _) => Constant::Ratio(f(a)),
        _ => return None,
    })
}

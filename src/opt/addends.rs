//! Adds a negated constant in place of subtracting it, which gives the same bits.
//!
//! Keys and counters then have one form where they had two, and the interpreter needs far fewer handlers for them.
//! It runs last, since the rules that recover comparisons look for differences.

use crate::ir::{Constant, Function, Inst, Value};
use crate::op::Op;

pub fn run(function: &mut Function) {
    for value in function.values().collect::<Vec<Value>>() {
        let Inst::Apply(op, [a, b]) = function.insts[value] else { continue };
        let (add, addend) = match (op, function.constant(b)) {
            // The sign of a NaN is no concern of a program's, but some NaNs are marks.
            (Op::FloatSubtract, Some(&Constant::Float(float))) if !float.is_nan() => {
                (Op::FloatAdd, Constant::Float(-float))
            }
            (Op::WordSubtract, Some(&Constant::Word(word))) => (Op::WordAdd, Constant::Word(word.wrapping_neg())),
            _ => continue,
        };
        function.insts[value] = Inst::Apply(add, [a, function.intern(addend)]);
    }
}

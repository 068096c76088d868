//! The ops that are one Cranelift instruction, on scalars and on vectors alike.

use cranelift_codegen::ir::{InstBuilder, Value};

use super::machine::Machine;
use crate::op::Op;

/// `None`, with nothing emitted, if this processor has no instruction for the op.
pub fn single_instruction(machine: &mut Machine<'_, '_>, op: Op, a: Value, b: Value) -> Option<Value> {
    let (rounds, ins) = (machine.features.has_floor, machine.builder.ins());
    Some(match op {
        Op::FloatAdd => ins.fadd(a, b),
        Op::FloatSubtract => ins.fsub(a, b),
        Op::FloatMultiply => ins.fmul(a, b),
        Op::FloatDivide => ins.fdiv(a, b),
        Op::FloatNegate => ins.fneg(a),
        Op::FloatAbs => ins.fabs(a),
        Op::FloatSqrt => ins.sqrt(a),
        Op::FloatFloor if rounds => ins.floor(a),
        Op::FloatCeil if rounds => ins.ceil(a),
        Op::FloatTrunc if rounds => ins.trunc(a),
        Op::WordAdd => ins.iadd(a, b),
        Op::WordSubtract => ins.isub(a, b),
        Op::WordMultiply => ins.imul(a, b),
        Op::WordShiftLeft => ins.ishl(a, b),
        Op::WordShiftRight => ins.ushr(a, b),
        Op::WordAnd => ins.band(a, b),
        Op::WordOr => ins.bor(a, b),
        Op::WordXor => ins.bxor(a, b),
        Op::WordMin => ins.umin(a, b),
        Op::WordMax => ins.umax(a, b),
        Op::WordAbs => ins.iabs(a),
        _ => return None,
    })
}

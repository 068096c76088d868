//! The IR's vector instructions as Cranelift's.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData, Value, types};
use cranelift_frontend::FunctionBuilder;

use super::instructions::single_instruction;
use super::machine::{CHECKED, Machine, Place, machine_type};
use crate::native::boundary::helpers;
use crate::native::ir::{Element, Lanes, Relation, Test, Type, VectorOp};
use crate::op::Op;

fn vector_type(lanes: Lanes) -> ir::Type {
    machine_type(Type::Vector(lanes))
}

fn reinterpret(builder: &mut FunctionBuilder<'_>, to: ir::Type, vector: Value) -> Value {
    builder.ins().bitcast(to, MemFlagsData::new().with_endianness(Endianness::Little), vector)
}

fn constant(builder: &mut FunctionBuilder<'_>, vector_type: ir::Type, bytes: impl Iterator<Item = u8>) -> Value {
    let handle = builder.func.dfg.constants.insert(bytes.take(16).collect());
    builder.ins().vconst(vector_type, handle)
}

pub fn load(
    builder: &mut FunctionBuilder<'_>,
    element: Element,
    lanes: Lanes,
    (address, displacement): Place,
) -> Value {
    match (element, lanes) {
        (Element::Byte, Lanes::Words) => builder.ins().uload8x8(CHECKED, address, displacement),
        _ => builder.ins().load(vector_type(lanes), CHECKED, address, displacement),
    }
}

pub fn store(
    builder: &mut FunctionBuilder<'_>,
    element: Element,
    lanes: Lanes,
    (address, displacement): Place,
    mut vector: Value,
) {
    if (element, lanes) == (Element::Byte, Lanes::Words) {
        // Narrowing saturates, so the high bytes must go first.
        let low_bytes = constant(builder, types::I16X8, [u8::MAX, 0].into_iter().cycle());
        let words = builder.ins().band(vector, low_bytes);
        let bytes = builder.ins().unarrow(words, words);
        let halves = reinterpret(builder, types::F64X2, bytes);
        vector = builder.ins().extractlane(halves, 0);
    }
    builder.ins().store(CHECKED, vector, address, displacement);
}

/// Anything but a load or a store.
pub fn compute(machine: &mut Machine<'_, '_>, op: VectorOp, lanes: Lanes, operands: &[Value]) -> Value {
    let builder = &mut *machine.builder;
    match (op, operands) {
        (VectorOp::Splat, &[word]) if lanes == Lanes::Bytes => {
            let byte = builder.ins().ireduce(types::I8, word);
            builder.ins().splat(types::I8X16, byte)
        }
        (VectorOp::Splat, &[scalar]) => builder.ins().splat(vector_type(lanes), scalar),
        (VectorOp::Ramp(step), _) => {
            let lane = |index: i16| match lanes {
                Lanes::Floats => f64::from(i32::from(index) * i32::from(step)).to_le_bytes().to_vec(),
                Lanes::Words => index.wrapping_mul(step).to_le_bytes().to_vec(),
                Lanes::Bytes => vec![index.wrapping_mul(step) as u8],
            };
            constant(builder, vector_type(lanes), (0..16).flat_map(lane))
        }
        (VectorOp::Apply(op), &[a, .., b]) => apply(machine, op, a, b),
        (VectorOp::Apply(op), &[a]) => apply(machine, op, a, a),
        (VectorOp::ShiftEach(op), &[words, counts]) => shift_each(machine, op, words, counts),
        (VectorOp::Reduce(op), &[words]) => reduce(machine, op, words),
        (VectorOp::Scale(factor), &[words]) => scale(builder, words, factor),
        (VectorOp::Compare(test), &[a, b]) => compare(builder, test, lanes, a, b),
        (VectorOp::Blend, &[mask, yes, no]) => builder.ins().bitselect(mask, yes, no),
        (VectorOp::And, &[a, b]) => builder.ins().band(a, b),
        (VectorOp::Or, &[a, b]) => builder.ins().bor(a, b),
        (VectorOp::Any, &[mask]) => {
            let bytes = reinterpret(builder, types::I8X16, mask);
            builder.ins().vhigh_bits(types::I16, bytes)
        }
        (VectorOp::Extract(lane), &[vector]) => builder.ins().extractlane(vector, lane),
        _ => unreachable!("{op:?} is not computed from {} operands", operands.len()),
    }
}

fn apply(machine: &mut Machine<'_, '_>, op: Op, a: Value, b: Value) -> Value {
    if let Some(result) = single_instruction(machine, op, a, b) {
        return result;
    }
    // A rounding, on a processor that has no instruction for it.
    (0..2).fold(a, |vector, lane| {
        let float = machine.builder.ins().extractlane(a, lane);
        let result = machine.call(helpers::of_op(op), &[float, float], types::F64);
        machine.builder.ins().insertlane(vector, result, lane)
    })
}

/// Few processors have an instruction for it, so each of a count's four bits chooses whether to shift by its worth.
fn shift_each(machine: &mut Machine<'_, '_>, op: Op, words: Value, counts: Value) -> Value {
    (0..4).fold(words, |words, bit| {
        let worth = machine.builder.ins().iconst(types::I16, 1 << bit);
        let shifted = apply(machine, op, words, worth);
        let as_sign = machine.builder.ins().ishl_imm_u(counts, 15 - bit);
        let is_set = machine.builder.ins().sshr_imm_u(as_sign, 15);
        machine.builder.ins().bitselect(is_set, shifted, words)
    })
}

/// Folds the upper half of what is left onto the lower, three times.
fn reduce(machine: &mut Machine<'_, '_>, op: Op, words: Value) -> Value {
    let folded = [64, 32, 16].into_iter().fold(words, |words, bits| {
        let builder = &mut *machine.builder;
        let upper = if bits == 64 {
            let bytes = reinterpret(builder, types::I8X16, words);
            let swap = builder.func.dfg.immediates.push((8..16).chain(0..8).collect());
            builder.ins().shuffle(bytes, bytes, swap)
        } else {
            let halves = reinterpret(builder, types::I64X2, words);
            builder.ins().ushr_imm_u(halves, bits)
        };
        let upper = reinterpret(builder, types::I16X8, upper);
        apply(machine, op, words, upper)
    });
    machine.builder.ins().extractlane(folded, 0)
}

/// `w * f >> 32` is `(w * high + (w * low >> 16)) >> 16`, for the two words of `f`. Each part fits 32 bits.
fn scale(builder: &mut FunctionBuilder<'_>, words: Value, factor: u32) -> Value {
    let halves = [builder.ins().uwiden_low(words), builder.ins().uwiden_high(words)];
    let [first, second] = halves.map(|wide| {
        let [high, low] = [factor >> 16, factor & 0xFFFF].map(|part| {
            let part = constant(builder, types::I32X4, part.to_le_bytes().into_iter().cycle());
            builder.ins().imul(wide, part)
        });
        let carry = builder.ins().ushr_imm_u(low, 16);
        let sum = builder.ins().iadd(high, carry);
        builder.ins().ushr_imm_u(sum, 16)
    });
    builder.ins().unarrow(first, second)
}

fn compare(
    builder: &mut FunctionBuilder<'_>,
    Test { relation, wanted }: Test,
    lanes: Lanes,
    a: Value,
    b: Value,
) -> Value {
    let (of_floats, of_words) = match relation {
        Relation::Equal => (FloatCC::Equal, IntCC::Equal),
        Relation::Less => (FloatCC::LessThan, IntCC::UnsignedLessThan),
        _ => (FloatCC::LessThanOrEqual, IntCC::UnsignedLessThanOrEqual),
    };
    if lanes != Lanes::Floats {
        return builder.ins().icmp(if wanted { of_words } else { of_words.complement() }, a, b);
    }
    // Not every processor has the comparisons that NaN passes.
    let holds = builder.ins().fcmp(of_floats, a, b);
    let mask = if wanted { holds } else { builder.ins().bnot(holds) };
    reinterpret(builder, types::F64X2, mask)
}

//! Rounding to 15 digits inline, as [`printed::read_back`] does it for sizes from 1e-8 to 1e15.
//!
//! A number is scaled by the power of ten that gives it 15 digits, rounded to an integer, and divided again. A fused
//! multiply-add rounds the exact product, so no tie is only apparent, and two more stand for the division, as [`Scale`]
//! says. Each place in the code guesses that the scale is the one that it used last, and checks that off the path that
//! the result waits for.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::machine::{Machine, POINTER};
use crate::native::boundary::{Context, SCALES, helpers};
use crate::num::printed::{self, Scale};
use crate::op::Op;

const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// Gives NaN for any other size, but for 0.
pub fn round(machine: &mut Machine<'_, '_>, value: Value, place: usize) -> Value {
    let (context, guess_at) =
        (machine.context, (offset_of!(Context, scales) + place % SCALES * size_of::<usize>()) as i32);
    let [search, rest] = [(); 2].map(|()| machine.builder.create_block());
    let guess = machine.builder.ins().load(POINTER, TRUSTED, context, guess_at);
    let is_wrong = misfits(machine, value, guess);
    machine.builder.ins().brif(is_wrong, search, &[], rest, &[guess.into()]);

    machine.builder.set_cold_block(search);
    machine.builder.switch_to_block(search);
    let found = find_scale(machine, value);
    machine.builder.ins().store(TRUSTED, found, context, guess_at);
    machine.builder.ins().jump(rest, &[found.into()]);

    machine.builder.switch_to_block(rest);
    let scale = machine.builder.append_block_param(rest, POINTER);
    let [power, high, low, unbias] =
        [offset_of!(Scale, power), offset_of!(Scale, high), offset_of!(Scale, low), offset_of!(Scale, unbias)]
            .map(|offset| machine.builder.ins().load(types::F64, TRUSTED, scale, offset as i32));
    let builder = &mut *machine.builder;
    let [bias, same_bias] = [(); 2].map(|()| builder.ins().f64const(Scale::BIAS));
    let biased = builder.ins().fma(value, power, bias);
    let (digits, rest) = (builder.ins().fsub(biased, same_bias), builder.ins().fma(biased, low, unbias));
    builder.ins().fma(digits, high, rest)
}

/// For a place that has met another size. Most of its numbers are still usual ones, so only the rest pay for a call to `op`.
pub fn round_any(machine: &mut Machine<'_, '_>, op: Op, value: Value, place: usize) -> Value {
    let rounded = round(machine, value, place);
    let [call, rest] = [(); 2].map(|()| machine.builder.create_block());
    let is_refused = machine.builder.ins().fcmp(FloatCC::Unordered, rounded, rounded);
    machine.builder.ins().brif(is_refused, call, &[], rest, &[rounded.into()]);

    machine.builder.set_cold_block(call);
    machine.builder.switch_to_block(call);
    let result = machine.call(helpers::of_op(op), &[value, value], types::F64);
    machine.builder.ins().jump(rest, &[result.into()]);

    machine.builder.switch_to_block(rest);
    machine.builder.append_block_param(rest, types::F64)
}

/// Whether the product lacks 15 digits. Without their signs, floats are in the order of their bits.
fn misfits(machine: &mut Machine<'_, '_>, value: Value, scale: Value) -> Value {
    let [low, high] =
        [printed::EXACT_BOUND / 10.0, printed::EXACT_BOUND].map(|bound| (bound.to_bits() << 1).cast_signed());
    let builder = &mut *machine.builder;
    let power = builder.ins().load(types::F64, TRUSTED, scale, offset_of!(Scale, power) as i32);
    let product = builder.ins().fmul(value, power);
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), product);
    let size = builder.ins().iadd(bits, bits);
    let above_low = builder.ins().iadd_imm_s(size, low.wrapping_neg());
    builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, above_low, high.wrapping_sub(low))
}

/// With no call, which would cost the loop its registers. Each exponent has one of two scales.
fn find_scale(machine: &mut Machine<'_, '_>, value: Value) -> Value {
    let builder = &mut *machine.builder;
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let exponent = builder.ins().ushr_imm_u(bits, 52);
    let exponent = builder.ins().band_imm_u(exponent, 0x7FF);
    let places = builder.ins().iconst(POINTER, printed::MOST_PLACES.as_ptr() as i64);
    let places = builder.ins().iadd(places, exponent);
    let places = builder.ins().uload8(types::I64, TRUSTED, places, 0);
    let distance = builder.ins().ishl_imm_u(places, i64::from(size_of::<Scale>().ilog2()));
    let nothing = builder.ins().iconst(POINTER, printed::SCALES.as_ptr() as i64);
    let coarser = builder.ins().iadd(nothing, distance);
    let finer = builder.ins().iadd_imm_s(coarser, size_of::<Scale>() as i64);

    let is_too_fine = misfits(machine, value, finer);
    let scale = machine.builder.ins().select(is_too_fine, coarser, finer);
    let is_wrong = misfits(machine, value, scale);
    let builder = &mut *machine.builder;
    let is_not_zero = builder.ins().icmp_imm_u(IntCC::NotEqual, bits, 0);
    let is_refused = builder.ins().band(is_wrong, is_not_zero);
    builder.ins().select(is_refused, nothing, scale)
}

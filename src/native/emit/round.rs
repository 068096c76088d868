//! Rounding to 15 digits inline, as [`read_back`](crate::num::printed::read_back) does it. A call would cost the loop its
//! registers, even where it was seldom made.
//!
//! A number is scaled by the power of ten that gives it 15 digits, rounded to an integer, and divided again. A fused
//! multiply-add rounds the exact product, so no tie is only apparent, and two more stand for the division, as [`Scale`]
//! says. Each place in the code guesses that the scale is the one that it used last, and checks that off the path that
//! the result waits for.

use std::mem::offset_of;
use std::ops::RangeInclusive;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};

use super::machine::{Machine, POINTER};
use crate::native::boundary::{Context, SCALES};
use crate::num::scales::{BIAS, DECADES, NEAR_DECADES, NO_SCALE, Scale};
use crate::op::Op;

const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// Gives NaN for a size outside the near decades, but for 0.
pub fn round(machine: &mut Machine<'_, '_>, value: Value, place: usize) -> Value {
    let guess = Guess::check(machine, value, 2 * place);
    let bits = machine.builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let (found, any) = (find_scale(machine, value, NEAR_DECADES), address(machine, Scale::of(0)));
    let found = machine.builder.ins().select(bits, found, any);
    let scale = guess.correct(machine, found);
    near(machine, value, scale)
}

/// For a place that has met another size. Gives NaN outside all decades, and where it cannot tell which way to round.
pub fn round_any(machine: &mut Machine<'_, '_>, op: Op, value: Value, place: usize) -> Value {
    let [search, if_near, if_far, refuse, rest] = [(); 5].map(|()| machine.builder.create_block());
    // It has guesses of its own, since `round` must not find a far scale in one.
    let guess = Guess::check(machine, value, 2 * place + 1);
    // A zero of either sign stays as it is. So does an infinity, which is its own double, except in MATH.
    let ins = machine.builder.ins();
    let same = if op == Op::PrintedNumber { ins.fadd(value, value) } else { ins.f64const(0.0) };
    let stays = machine.builder.ins().fcmp(FloatCC::Equal, value, same);
    machine.builder.ins().brif(stays, rest, &[value.into()], search, &[]);
    enter_cold(machine, search);
    let found = find_scale(machine, value, DECADES);
    let scale = guess.correct(machine, found);
    let is_far = machine.builder.ins().load(types::I64, TRUSTED, scale, offset_of!(Scale, power_low) as i32);
    machine.builder.ins().brif(is_far, if_far, &[], if_near, &[]);

    machine.builder.switch_to_block(if_near);
    let rounded = near(machine, value, scale);
    machine.builder.ins().jump(rest, &[rounded.into()]);

    machine.builder.switch_to_block(if_far);
    let rounded = far(machine, value, scale, refuse);
    machine.builder.ins().jump(rest, &[rounded.into()]);

    enter_cold(machine, refuse);
    let refusal = machine.builder.ins().f64const(f64::NAN);
    machine.builder.ins().jump(rest, &[refusal.into()]);

    machine.builder.switch_to_block(rest);
    machine.builder.append_block_param(rest, types::F64)
}

fn near(machine: &mut Machine<'_, '_>, value: Value, scale: Value) -> Value {
    let offsets =
        [offset_of!(Scale, power), offset_of!(Scale, high), offset_of!(Scale, low), offset_of!(Scale, unbias)];
    let [power, high, low, unbias] = offsets.map(|offset| field(machine, scale, offset));
    let builder = &mut *machine.builder;
    let [bias, same_bias] = [(); 2].map(|()| builder.ins().f64const(BIAS));
    let biased = builder.ins().fma(value, power, bias);
    let (digits, rest) = (builder.ins().fsub(biased, same_bias), builder.ins().fma(biased, low, unbias));
    builder.ins().fma(digits, high, rest)
}

/// Neither the power nor its reciprocal need be exact here, so both roundings are checked.
fn far(machine: &mut Machine<'_, '_>, value: Value, scale: Value, refuse: Block) -> Value {
    /// Adding this rounds to a multiple of 2⁻⁴⁷, which is far more than the error. So a tie becomes exactly one.
    const SNAP: f64 = 48.0;
    /// Far more than the relative error of a lower part.
    const MARGIN: f64 = 1.0 / (1u64 << 45) as f64;
    let [power, power_low, doubtful] =
        [offset_of!(Scale, power), offset_of!(Scale, power_low), offset_of!(Scale, doubtful)]
            .map(|offset| field(machine, scale, offset));
    let builder = &mut *machine.builder;
    let [bias, snap] = [BIAS, SNAP].map(|constant| builder.ins().f64const(constant));
    let estimate = builder.ins().fma(value, power, bias);
    let negated = builder.ins().fsub(bias, estimate);
    let excess = builder.ins().fma(value, power, negated);
    let excess = builder.ins().fma(value, power_low, excess);
    let (snapped, base) = (builder.ins().fadd(excess, snap), builder.ins().fsub(estimate, snap));
    let biased = builder.ins().fadd(base, snapped);
    let (digits, excess) = (builder.ins().fsub(biased, bias), builder.ins().fsub(snapped, snap));
    let distance = builder.ins().fabs(excess);
    require(machine, FloatCC::NotEqual, [distance, doubtful], refuse);

    let [high, low] = [offset_of!(Scale, high), offset_of!(Scale, low)].map(|offset| field(machine, scale, offset));
    let bounds = [1.0 - MARGIN, 1.0 + MARGIN].map(|factor| {
        let factor = machine.builder.ins().f64const(factor);
        let low = machine.builder.ins().fmul(low, factor);
        let rest = machine.builder.ins().fmul(digits, low);
        machine.builder.ins().fma(digits, high, rest)
    });
    require(machine, FloatCC::Equal, bounds, refuse);
    bounds[0]
}

/// The scale that a place has used last.
struct Guess {
    offset: i32,
    /// Takes the right scale.
    rest: Block,
}

impl Guess {
    /// Leaves the builder where the guess has been wrong.
    fn check(machine: &mut Machine<'_, '_>, value: Value, slot: usize) -> Self {
        let offset = (offset_of!(Context, scales) + slot % SCALES * size_of::<usize>()) as i32;
        let [wrong, rest] = [(); 2].map(|()| machine.builder.create_block());
        let guess = machine.builder.ins().load(POINTER, TRUSTED, machine.context, offset);
        let is_wrong = misfits(machine, value, guess);
        machine.builder.ins().brif(is_wrong, wrong, &[], rest, &[guess.into()]);
        enter_cold(machine, wrong);
        Self { offset, rest }
    }

    /// Joins the two paths, and gives the scale.
    fn correct(self, machine: &mut Machine<'_, '_>, found: Value) -> Value {
        machine.builder.ins().store(TRUSTED, found, machine.context, self.offset);
        machine.builder.ins().jump(self.rest, &[found.into()]);
        machine.builder.switch_to_block(self.rest);
        machine.builder.append_block_param(self.rest, POINTER)
    }
}

/// Without their signs, floats are in the order of their bits.
fn misfits(machine: &mut Machine<'_, '_>, value: Value, scale: Value) -> Value {
    let builder = &mut *machine.builder;
    let [least, span] = [offset_of!(Scale, least), offset_of!(Scale, span)]
        .map(|offset| builder.ins().load(types::I64, TRUSTED, scale, offset as i32));
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let size = builder.ins().iadd(bits, bits);
    let above_least = builder.ins().isub(size, least);
    builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, above_least, span)
}

/// The numbers of one exponent lie in two decades at most.
fn find_scale(machine: &mut Machine<'_, '_>, value: Value, decades: RangeInclusive<i32>) -> Value {
    let [units, none] = [Scale::of(0), &NO_SCALE].map(|scale| address(machine, scale));
    let builder = &mut *machine.builder;
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let exponent = builder.ins().ushr_imm_u(bits, 52);
    let exponent = builder.ins().band_imm_u(exponent, 0x7FF);
    let exponent = builder.ins().iadd_imm_s(exponent, -1023);
    // 78913 / 2¹⁸ is log₁₀ 2.
    let decade = builder.ins().imul_imm_u(exponent, 78913);
    let decade = builder.ins().sshr_imm_u(decade, 18);
    let [first, last] =
        [*decades.start(), decades.end() - 1].map(|end| builder.ins().iconst(types::I64, i64::from(end)));
    let decade = builder.ins().smax(decade, first);
    let decade = builder.ins().smin(decade, last);
    let distance = builder.ins().imul_imm_u(decade, size_of::<Scale>() as i64);
    let lower = builder.ins().iadd(units, distance);
    let upper = builder.ins().iadd_imm_s(lower, size_of::<Scale>() as i64);
    [upper, lower].into_iter().fold(none, |otherwise, scale| {
        let is_wrong = misfits(machine, value, scale);
        machine.builder.ins().select(is_wrong, otherwise, scale)
    })
}

fn address(machine: &mut Machine<'_, '_>, scale: &'static Scale) -> Value {
    machine.builder.ins().iconst(POINTER, std::ptr::from_ref(scale) as i64)
}

fn field(machine: &mut Machine<'_, '_>, scale: Value, offset: usize) -> Value {
    machine.builder.ins().load(types::F64, TRUSTED, scale, offset as i32)
}

fn require(machine: &mut Machine<'_, '_>, condition: FloatCC, [a, b]: [Value; 2], otherwise: Block) {
    let (holds, next) = (machine.builder.ins().fcmp(condition, a, b), machine.builder.create_block());
    machine.builder.ins().brif(holds, next, &[], otherwise, &[]);
    machine.builder.switch_to_block(next);
}

fn enter_cold(machine: &mut Machine<'_, '_>, block: Block) {
    machine.builder.set_cold_block(block);
    machine.builder.switch_to_block(block);
}

//! Rounding to 15 digits inline, as [`read_back`](crate::num::printed::read_back) does it. A call would cost the loop its
//! registers, even where it was seldom made.
//!
//! A number is scaled by the power of ten that gives it 15 digits, rounded to an integer, and divided again. A fused
//! multiply-add rounds the exact product, so no tie is only apparent, and two more stand for the division, as [`Scale`]
//! says. Each place in the code guesses that the scale is the one that it used last, and checks that off the path that
//! the result waits for. Where the numbers are so scattered that this would often be wrong, it looks the scale up.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};

use super::machine::{Machine, POINTER};
use crate::native::boundary::{Context, SCALES};
use crate::num::printed::REACH;
use crate::num::scales::{self, BIAS, FRACTION_BITS, NO_SCALE, STEPS, Scale};
use crate::op::Op;

const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// For a size outside the near decades, but for 0, it goes to `exit`, or else gives NaN.
pub fn round(machine: &mut Machine<'_, '_>, value: Value, place: usize, exit: Option<Block>) -> Value {
    // No far scale is ever kept here, so a right guess needs no other test.
    let guess = Guess::check(machine, value, 2 * place);
    let mut found = find_scale(machine, value);
    let unbias = field(machine, found, offset_of!(Scale, unbias));
    if let Some(exit) = exit {
        let next = require(machine, FloatCC::Ordered, [unbias; 2], exit);
        machine.builder.set_cold_block(next);
    } else {
        let (is_near, none) =
            (machine.builder.ins().fcmp(FloatCC::Ordered, unbias, unbias), address(machine, &NO_SCALE));
        found = machine.builder.ins().select(is_near, found, none);
    }
    guess.replace(machine, found);
    // The paths join only at the result. Cranelift folds no load into an instruction whose result has several uses.
    let (rest, rounded) = (machine.builder.create_block(), near(machine, value, found));
    machine.builder.ins().jump(rest, &[rounded.into()]);
    let scale = guess.enter_right(machine);
    let rounded = near(machine, value, scale);
    machine.builder.ins().jump(rest, &[rounded.into()]);
    machine.builder.switch_to_block(rest);
    machine.builder.append_block_param(rest, types::F64)
}

/// Like [`round`], with no branch. The result comes later than after a right guess, but much sooner than after a wrong one.
pub fn round_scattered(machine: &mut Machine<'_, '_>, value: Value) -> Value {
    let scale = find_scale(machine, value);
    near(machine, value, scale)
}

/// Like [`round`], but leaves a number as it is if rounding could not change how it compares with any of `bounds`,
/// which are the bits of floats.
pub fn round_against(machine: &mut Machine<'_, '_>, value: Value, bounds: &[Value], exit: Option<Block>) -> Value {
    /// Every size between these reads back.
    const READABLE: [f64; 2] = [1e-300, 1e300];
    let [doubtful, rest] = [(); 2].map(|()| machine.builder.create_block());
    let builder = &mut *machine.builder;
    let [least, most] = READABLE.map(|size| (size.to_bits() << 1).cast_signed());
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let size = builder.ins().iadd(bits, bits);
    let above_least = builder.ins().iadd_imm_s(size, least.wrapping_neg());
    let mut doubt = builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, above_least, most.wrapping_sub(least));
    for &bound in bounds {
        let next = builder.create_block();
        builder.ins().brif(doubt, doubtful, &[], next, &[]);
        builder.switch_to_block(next);
        let distance = builder.ins().isub(bits, bound);
        let distance = builder.ins().iadd_imm_s(distance, REACH);
        doubt = builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, distance, 2 * REACH);
    }
    builder.ins().brif(doubt, doubtful, &[], rest, &[value.into()]);
    enter_cold(machine, doubtful);
    let rounded = round_scattered(machine, value);
    if let Some(exit) = exit {
        let next = require(machine, FloatCC::Ordered, [rounded; 2], exit);
        machine.builder.set_cold_block(next);
    }
    machine.builder.ins().jump(rest, &[rounded.into()]);
    machine.builder.switch_to_block(rest);
    machine.builder.append_block_param(rest, types::F64)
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
    let found = find_scale(machine, value);
    guess.replace(machine, found);
    machine.builder.ins().jump(guess.right, &[found.into()]);
    let scale = guess.enter_right(machine);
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

/// Each field is loaded just before its use, where Cranelift can make one instruction of the two.
fn near(machine: &mut Machine<'_, '_>, value: Value, scale: Value) -> Value {
    let [bias, same_bias] = [(); 2].map(|()| machine.builder.ins().f64const(BIAS));
    let power = field(machine, scale, offset_of!(Scale, power));
    let biased = machine.builder.ins().fma(power, value, bias);
    let [low, unbias] = [offset_of!(Scale, low), offset_of!(Scale, unbias)].map(|offset| field(machine, scale, offset));
    let rest = machine.builder.ins().fma(low, biased, unbias);
    let digits = machine.builder.ins().fsub(biased, same_bias);
    let high = field(machine, scale, offset_of!(Scale, high));
    machine.builder.ins().fma(digits, high, rest)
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
    right: Block,
}

impl Guess {
    /// Leaves the builder where the guess has been wrong.
    fn check(machine: &mut Machine<'_, '_>, value: Value, slot: usize) -> Self {
        let offset = (offset_of!(Context, scales) + slot % SCALES * size_of::<usize>()) as i32;
        let [wrong, right] = [(); 2].map(|()| machine.builder.create_block());
        let guess = machine.builder.ins().load(POINTER, TRUSTED, machine.context, offset);
        let is_wrong = misfits(machine, value, guess);
        machine.builder.ins().brif(is_wrong, wrong, &[], right, &[guess.into()]);
        enter_cold(machine, wrong);
        Self { offset, right }
    }

    fn replace(&self, machine: &mut Machine<'_, '_>, found: Value) {
        machine.builder.ins().store(TRUSTED, found, machine.context, self.offset);
    }

    /// Gives the scale.
    fn enter_right(self, machine: &mut Machine<'_, '_>) -> Value {
        machine.builder.switch_to_block(self.right);
        machine.builder.append_block_param(self.right, POINTER)
    }
}

/// With the sign as their lowest bit, floats are in the order of their sizes, and 0 can be told from -0.
fn misfits(machine: &mut Machine<'_, '_>, value: Value, scale: Value) -> Value {
    let builder = &mut *machine.builder;
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let size = builder.ins().rotl_imm_u(bits, 1);
    let least = builder.ins().load(types::I64, TRUSTED, scale, offset_of!(Scale, least) as i32);
    let above_least = builder.ins().isub(size, least);
    let span = builder.ins().load(types::I64, TRUSTED, scale, offset_of!(Scale, span) as i32);
    builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, above_least, span)
}

/// As [`scales::place_of`] has it.
fn find_scale(machine: &mut Machine<'_, '_>, value: Value) -> Value {
    let (steps, first) = (address(machine, &STEPS), address(machine, &scales::SCALES));
    let builder = &mut *machine.builder;
    let bits = builder.ins().bitcast(types::I64, MemFlagsData::new(), value);
    let top = builder.ins().ushr_imm_u(bits, i64::from(FRACTION_BITS));
    let distance = builder.ins().ishl_imm_u(top, i64::from(size_of::<u64>().ilog2()));
    let entry = builder.ins().iadd(steps, distance);
    let step = builder.ins().load(types::I64, TRUSTED, entry, 0);
    let sum = builder.ins().iadd(bits, step);
    let place = builder.ins().ushr_imm_u(sum, i64::from(FRACTION_BITS));
    const { assert!(size_of::<Scale>().is_power_of_two()) };
    let distance = builder.ins().ishl_imm_u(place, i64::from(size_of::<Scale>().ilog2()));
    builder.ins().iadd(first, distance)
}

fn address<T>(machine: &mut Machine<'_, '_>, table: &'static T) -> Value {
    machine.builder.ins().iconst(POINTER, std::ptr::from_ref(table) as i64)
}

fn field(machine: &mut Machine<'_, '_>, scale: Value, offset: usize) -> Value {
    machine.builder.ins().load(types::F64, TRUSTED, scale, offset as i32)
}

/// Gives the block in which it goes on.
fn require(machine: &mut Machine<'_, '_>, condition: FloatCC, [a, b]: [Value; 2], otherwise: Block) -> Block {
    let (holds, next) = (machine.builder.ins().fcmp(condition, a, b), machine.builder.create_block());
    machine.builder.ins().brif(holds, next, &[], otherwise, &[]);
    machine.builder.switch_to_block(next);
    next
}

fn enter_cold(machine: &mut Machine<'_, '_>, block: Block) {
    machine.builder.set_cold_block(block);
    machine.builder.switch_to_block(block);
}

//! Float arithmetic as integer instructions, where `shape` has found whole numbers.
//!
//! Guards turn away whatever would differ from the float's result: too large a number, a fraction, and -0.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::range::Range;
use super::shape::{self, Comparison, Operation, Order, Shape};
use super::translate::Translator;
use crate::op::Op;

/// A value with what is known of it.
#[derive(Clone, Copy)]
pub struct Integer {
    pub value: Value,
    range: Range,
}

impl Translator<'_, '_> {
    /// The result of the current instruction, which the plan has found to lie in `range`.
    pub fn compute_whole(&mut self, range: Range) -> Integer {
        let Operation { op, inputs } = self.plan.operation(self.pc);
        let value = match inputs {
            _ if op == Op::FloatFromWord => self.widened(1, types::I64),
            _ if let Some(bits) = self.bitwise(op) => bits,
            [Shape::Quotient { dividend, divisor }, _] => {
                let value = self.builder.ins().iconst(types::I64, divisor);
                let dividend = self.integer(1, dividend);
                self.divide(dividend, Integer { value, range: Range::only(divisor) })
            }
            [Shape::Whole(a), Shape::Whole(b)] => {
                let operands = [self.integer(1, a), self.integer(op.last_slot(), b)];
                self.arithmetic(op, operands, range)
            }
            _ => unreachable!("{op} makes no whole number of {inputs:?}"),
        };
        Integer { value, range }
    }

    /// Leaves if the result that has just been written is too large. It is exact, so it rounds to the right float.
    /// Leaving after the instruction, and not before it, spares a counter from keeping its old value.
    pub fn check_size(&mut self, result: Integer) {
        if let Some(fits) = self.fits(result, Range::WHOLE) {
            self.unless(fits, |this| this.leave_on_miss(this.pc + 1));
        }
    }

    pub fn compare_whole(&mut self, Comparison { order, is_negated, operands }: Comparison) -> Value {
        let first = self.instruction.op.first_input();
        let [a, b] = [0, 1].map(|input| self.integer_input(first + input, operands[input]));
        let condition = match order {
            Order::Equal => IntCC::Equal,
            Order::Less => IntCC::SignedLessThan,
            Order::AtMost => IntCC::SignedLessThanOrEqual,
        };
        self.builder.ins().icmp(if is_negated { condition.complement() } else { condition }, a, b)
    }

    /// Compares two texts that are digits alone, which is to compare their numbers.
    pub fn compare_digits(&mut self, order: Order) -> Option<Value> {
        let operands = [self.plan.operand(self.pc, 1).range()?, self.plan.operand(self.pc, 2).range()?];
        for (slot, range) in (1..).zip(operands) {
            let operand = self.integer(slot, range);
            self.require(operand, Range::NATURAL);
        }
        Some(self.compare_whole(Comparison { order, is_negated: false, operands }))
    }

    fn integer(&mut self, slot: usize, range: Range) -> Integer {
        Integer { value: self.integer_input(slot, range), range }
    }

    fn arithmetic(&mut self, op: Op, [a, b]: [Integer; 2], result: Range) -> Value {
        let ins = self.builder.ins();
        match op {
            _ if shape::keeps_whole_numbers(op) => a.value,
            Op::FloatAdd => ins.iadd(a.value, b.value),
            Op::FloatSubtract => ins.isub(a.value, b.value),
            Op::FloatMin => ins.smin(a.value, b.value),
            Op::FloatMax => ins.smax(a.value, b.value),
            Op::FloatAbs => ins.iabs(a.value),
            Op::FloatNegate => {
                self.guard(a.value);
                self.builder.ins().ineg(a.value)
            }
            Op::FloatMultiply => self.multiply(a, b, result),
            Op::FloatDivide | Op::CheckedDivide => {
                let quotient = self.divide(a, b);
                let product = self.builder.ins().imul(quotient, b.value);
                let is_even = self.builder.ins().icmp(IntCC::Equal, product, a.value);
                self.guard(is_even);
                quotient
            }
            Op::FloatModulo | Op::CheckedModulo => self.whole_modulo(a, b),
            Op::CheckedRemainder => {
                self.require(a, Range::NATURAL);
                self.whole_modulo(Integer { range: a.range.clamp(Range::NATURAL), ..a }, b)
            }
            _ => unreachable!("{op} has no rule for whole numbers"),
        }
    }

    fn multiply(&mut self, a: Integer, b: Integer, result: Range) -> Value {
        let product = if result.has_saturated() {
            let (product, overflows) = self.builder.ins().smul_overflow(a.value, b.value);
            let fits = self.builder.ins().icmp_imm_u(IntCC::Equal, overflows, 0);
            self.guard(fits);
            product
        } else {
            self.builder.ins().imul(a.value, b.value)
        };
        if [(a, b), (b, a)].iter().any(|(zero, negative)| zero.range.contains(0) && negative.range.low < 0) {
            // The product is -0 if it is zero and an operand is negative.
            let signs = self.builder.ins().bor(a.value, b.value);
            let is_natural = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, signs, 0);
            let is_natural = self.builder.ins().uextend(types::I64, is_natural);
            let is_no_minus_zero = self.builder.ins().bor(product, is_natural);
            self.guard(is_no_minus_zero);
        }
        product
    }

    /// Rounds down. Cranelift turns a constant divisor into a shift or a multiplication.
    fn divide(&mut self, a: Integer, b: Integer) -> Value {
        self.require(a, Range::NATURAL);
        self.require(b, Range::POSITIVE);
        self.builder.ins().udiv(a.value, b.value)
    }

    fn whole_modulo(&mut self, a: Integer, b: Integer) -> Value {
        self.require(b, Range::POSITIVE);
        let ins = self.builder.ins();
        match b.range.as_constant() {
            Some(divisor) if divisor.count_ones() == 1 => ins.band_imm_u(a.value, divisor - 1),
            _ if a.range.low >= 0 => ins.urem(a.value, b.value),
            _ => {
                let rest = ins.srem(a.value, b.value);
                let sign = self.builder.ins().sshr_imm_u(rest, 63);
                let correction = self.builder.ins().band(sign, b.value);
                self.builder.ins().iadd(rest, correction)
            }
        }
    }

    fn require(&mut self, operand: Integer, bounds: Range) {
        if let Some(fits) = self.fits(operand, bounds) {
            self.guard(fits);
        }
    }

    /// Tests only the ends that the value could pass. `None` if there is no need.
    fn fits(&mut self, Integer { value, range }: Integer, Range { low, high }: Range) -> Option<Value> {
        Some(match (range.low < low, range.high > high) {
            (false, false) => return None,
            (true, false) => self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, value, low),
            (false, true) => self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, value, high),
            (true, true) => self.is_between(value, low, high),
        })
    }

    pub fn is_between(&mut self, value: Value, low: i64, high: i64) -> Value {
        let offset = self.builder.ins().iadd_imm_s(value, -low);
        self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, offset, high - low)
    }
}

//! Float arithmetic as machine instructions. Cranelift neither fuses nor regroups them.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::shape::Order;
use super::translate::Translator;
use crate::num::{checked, float, printed};
use crate::op::Op;

impl Translator<'_, '_> {
    pub fn on_floats(&mut self, op: Op) -> Value {
        let ([a, b], has_constant_left) = (self.inputs(), self.float_constant(1).is_some());
        let ins = self.builder.ins();
        match op {
            Op::FloatMove => a,
            Op::FloatAdd => ins.fadd(a, b),
            Op::FloatSubtract => ins.fsub(a, b),
            Op::FloatMultiply if has_constant_left => self.times(b, 1),
            Op::FloatMultiply => self.times(a, 2),
            Op::FloatDivide => ins.fdiv(a, b),
            Op::FloatNegate => ins.fneg(a),
            Op::FloatAbs => ins.fabs(a),
            Op::FloatFloor => ins.floor(a),
            Op::FloatCeil => ins.ceil(a),
            Op::FloatTrunc => ins.trunc(a),
            Op::FloatSqrt => ins.sqrt(a),
            Op::FloatModulo => self.modulo(a, b),
            Op::FloatMin | Op::FloatMax => {
                let takes_b = ins.fcmp(if op == Op::FloatMin { FloatCC::GreaterThan } else { FloatCC::LessThan }, a, b);
                self.builder.ins().select(takes_b, b, a)
            }
            _ => self.call_on_floats([a, b]),
        }
    }

    /// Multiplies by an operand, which goes on the right since a constant there is read straight from memory.
    fn times(&mut self, value: Value, slot: usize) -> Value {
        if self.float_constant(slot) == Some(2.0) {
            // The same bits, and on many processors a cycle sooner.
            return self.builder.ins().fadd(value, value);
        }
        let factor = self.input(slot);
        self.builder.ins().fmul(value, factor)
    }

    fn modulo(&mut self, a: Value, b: Value) -> Value {
        let quotient = match self.float_constant(2).and_then(float::exact_reciprocal) {
            Some(reciprocal) => {
                let reciprocal = self.builder.ins().f64const(reciprocal);
                self.builder.ins().fmul(a, reciprocal)
            }
            None => self.builder.ins().fdiv(a, b),
        };
        let whole = self.builder.ins().floor(quotient);
        let multiple = self.times(whole, 2);
        self.builder.ins().fsub(a, multiple)
    }

    fn guard_float(&mut self, value: Value, condition: FloatCC, bound: f64) {
        let bound = self.builder.ins().f64const(bound);
        let holds = self.builder.ins().fcmp(condition, value, bound);
        self.guard(holds);
    }

    /// A square is cheaper than a magnitude, whose mask would take a register. It may turn away a little too much.
    /// NaN passes, since that comparison can take its bound from memory.
    fn guard_size(&mut self, value: Value, bound: f64) {
        let square = self.builder.ins().fmul(value, value);
        self.guard_float(square, FloatCC::UnorderedOrLessThan, 0.99 * bound * bound);
    }

    /// A floor is never above its operand, so one comparison tells that they are equal and are not NaN.
    fn guard_whole(&mut self, value: Value) {
        let whole = self.builder.ins().floor(value);
        let holds = self.builder.ins().fcmp(FloatCC::GreaterThanOrEqual, whole, value);
        self.guard(holds);
    }

    /// An operand that passes [`printed::is_small_integer`].
    pub fn small_integer(&mut self, slot: usize) -> Value {
        let value = self.input(slot);
        if !self.is_whole(slot) {
            self.guard_size(value, printed::EXACT_BOUND);
            self.guard_whole(value);
        }
        value
    }

    pub fn is_whole(&self, slot: usize) -> bool {
        self.plan.operand(self.pc, slot).range().is_some()
    }

    pub fn bits(&mut self, value: Value) -> Value {
        self.builder.ins().bitcast(types::I64, MemFlagsData::new(), value)
    }

    /// As [`printed::is_all_digits`] does.
    fn guard_all_digits(&mut self, slot: usize) {
        let value = self.input(slot);
        if !self.float_constant(slot).is_some_and(printed::is_all_digits) {
            let bits = self.bits(value);
            let holds = self.builder.ins().icmp_imm_u(
                IntCC::UnsignedLessThan,
                bits,
                printed::EXACT_BOUND.to_bits().cast_signed(),
            );
            self.guard(holds);
            self.guard_whole(value);
        }
    }

    pub fn guard_number(&mut self, value: Value) {
        let is_number = self.builder.ins().fcmp(FloatCC::Ordered, value, value);
        self.guard(is_number);
    }

    pub fn float_test(&mut self, op: Op) -> Option<Value> {
        let (order, condition) = match op {
            Op::FloatEqual | Op::PrintedEqual => (Order::Equal, FloatCC::Equal),
            Op::FloatLess | Op::PrintedLess => (Order::Less, FloatCC::LessThan),
            Op::FloatAtMost | Op::PrintedAtMost => (Order::AtMost, FloatCC::LessThanOrEqual),
            _ => return None,
        };
        if let Some(comparison) = self.plan.comparison(self.pc) {
            return Some(self.compare_whole(comparison));
        }
        if matches!(op, Op::PrintedEqual | Op::PrintedLess | Op::PrintedAtMost) {
            if let Some(holds) = self.compare_digits(order) {
                return Some(holds);
            }
            self.guard_all_digits(1);
            self.guard_all_digits(2);
        }
        let [a, b] = self.inputs();
        Some(self.builder.ins().fcmp(condition, a, b))
    }

    /// Whether the op is inline only for whole numbers, and has been seen to get others.
    pub fn expects_fractions(&self) -> bool {
        let needs_whole_numbers = match self.instruction.op {
            Op::CheckedModulo => !self.float_constant(2).is_some_and(float::is_whole_power_of_two),
            op => matches!(op, Op::PrintedValue | Op::PrintedNumber),
        };
        needs_whole_numbers && (0..3).any(|slot| self.plan.has_seen_fraction(self.pc, slot))
    }

    pub fn checked(&mut self, op: Op) -> Value {
        let [a, b] = self.inputs();
        match op {
            Op::CheckedDivide => {
                if self.plan.operand(self.pc, 2).range().is_none_or(|divisor| divisor.contains(0)) {
                    self.guard_float(b, FloatCC::NotEqual, 0.0);
                }
                self.builder.ins().fdiv(a, b)
            }
            Op::CheckedSqrt => {
                if self.plan.operand(self.pc, 1).range().is_none_or(|square| square.low < 0) {
                    self.guard_float(a, FloatCC::GreaterThanOrEqual, 0.0);
                }
                self.builder.ins().sqrt(a)
            }
            Op::CheckedPositive => {
                self.guard_float(a, FloatCC::GreaterThan, 0.0);
                a
            }
            Op::CheckedModulo if self.float_constant(2).is_some_and(float::is_whole_power_of_two) => {
                let rest = self.modulo(a, b);
                self.guard_float(rest, FloatCC::GreaterThanOrEqual, 0.0);
                rest
            }
            Op::CheckedModulo => {
                let [a, b] = [self.small_integer(1), self.small_integer(2)];
                if !self.float_constant(2).is_some_and(|divisor| divisor > 0.0) {
                    self.guard_float(b, FloatCC::GreaterThan, 0.0);
                }
                self.modulo(a, b)
            }
            _ if let Some(bits) = self.bitwise(op) => self.builder.ins().fcvt_from_sint(types::F64, bits),
            _ => self.call_checked(),
        }
    }

    /// The result as an integer, or `None` if the op is no bit operator.
    pub fn bitwise(&mut self, op: Op) -> Option<Value> {
        let is_shift = matches!(op, Op::CheckedShiftLeft | Op::CheckedShiftRight);
        let is_bitwise = is_shift || matches!(op, Op::CheckedAnd | Op::CheckedOr | Op::CheckedXor);
        let [a, b] = is_bitwise.then(|| [self.truncated(1), self.truncated(2)])?;
        if is_shift && !self.float_constant(2).is_some_and(|count| (0.0..64.0).contains(&count)) {
            let is_count = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, b, 64);
            self.guard(is_count);
        }
        let ins = self.builder.ins();
        Some(match op {
            Op::CheckedAnd => ins.band(a, b),
            Op::CheckedOr => ins.bor(a, b),
            Op::CheckedXor => ins.bxor(a, b),
            Op::CheckedShiftLeft => ins.ishl(a, b),
            _ => ins.sshr(a, b),
        })
    }

    /// An operand as [`checked::integer`] gives it.
    fn truncated(&mut self, slot: usize) -> Value {
        if let Some(integer) = self.float_constant(slot).and_then(|constant| checked::integer(constant).ok()) {
            return self.builder.ins().iconst(types::I64, integer);
        }
        self.whole_input(slot).unwrap_or_else(|| {
            let value = self.input(slot);
            self.guard_size(value, checked::INTEGER_BOUND);
            self.guard_number(value);
            self.builder.ins().fcvt_to_sint_sat(types::I64, value)
        })
    }
}

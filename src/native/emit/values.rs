//! Each instruction of the IR as Cranelift's. Cranelift neither fuses nor regroups float arithmetic.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, types};

use super::instructions::single_instruction;
use super::machine::{Machine, Place, machine_type};
use super::round::{round, round_against, round_any, round_scattered};
use super::vectors;
use crate::native::boundary::{bulk, helpers};
use crate::native::ir::{
    Constant, Conversion, Element, Function, IntOp, Kind, Operands, Reach, Relation, Sizes, Test, Type, Value, VectorOp,
};
use crate::op::Op;

/// Scaled to bytes, an offset this large still fits a displacement.
const MAX_OFFSET: i64 = 1 << 27;

pub struct Values<'a, 'f> {
    pub machine: Machine<'a, 'f>,
    pub function: &'a Function,
    /// Those that have been computed in a block.
    pub emitted: Vec<Option<ir::Value>>,
    /// How many roundings to 15 digits there have been.
    pub roundings: usize,
    /// The latest operation of the current block that was checked for overflow, which has computed it too.
    pub checked: Option<(IntOp, [Value; 2], ir::Value)>,
}

impl Values<'_, '_> {
    /// A constant is made at each use, so that it takes no register. So is a value that has sunk into the exits.
    pub fn get(&mut self, value: Value) -> ir::Value {
        self.emitted[value].or_else(|| self.compute(value)).expect("an operand has a result")
    }

    /// Anything but a guard.
    pub fn compute(&mut self, value: Value) -> Option<ir::Value> {
        let inst = self.function.insts[value];
        let (operands, [a, b]) = (inst.operands(), inst.pair());
        Some(match inst.kind {
            Kind::Constant(Constant::Float(bits)) => self.machine.builder.ins().f64const(f64::from_bits(bits)),
            Kind::Constant(Constant::Single(bits)) => self.machine.builder.ins().f32const(f32::from_bits(bits)),
            Kind::Constant(Constant::Word(word)) => self.machine.builder.ins().iconst(types::I16, i64::from(word)),
            Kind::Constant(Constant::Int(integer)) => self.machine.builder.ins().iconst(types::I64, integer),
            Kind::Read(location) => self.machine.read(location),
            Kind::Write(location) => {
                let value = self.get(a);
                self.machine.write(location, value);
                return None;
            }
            Kind::Apply(op) => self.apply(op, [a, b], machine_type(inst.kind.result()?)),
            Kind::Single(op) => self.apply(op, [a, b], types::F32),
            Kind::Round(_) | Kind::RoundAgainst if !self.machine.features.has_fused_multiply_add => {
                self.apply(Op::PrintedValue, [a, a], types::F64)
            }
            Kind::Round(Sizes::Steady) | Kind::RoundAgainst => self.round(value, None),
            Kind::Round(Sizes::Scattered) => {
                let number = self.get(a);
                round_scattered(&mut self.machine, number)
            }
            Kind::Integer(op) => self.integer(op, [a, b]),
            Kind::Convert(conversion) => self.convert(conversion, a),
            // On x86, setting a byte waits for whatever its register held, which may be the end of the last round's floats.
            Kind::Flag(test) if self.function.value_type(a) == Some(Type::Float) => {
                let [yes, no] = [1, 0].map(|truth| self.machine.builder.ins().iconst(types::I16, truth));
                let passes = self.test(test, [a, b]);
                self.machine.builder.ins().select(passes, yes, no)
            }
            Kind::Flag(test) => {
                let passes = self.test(test, [a, b]);
                self.machine.builder.ins().uextend(types::I16, passes)
            }
            Kind::Select(test) => self.select(test, operands),
            Kind::Load(element) => {
                let place = self.place(element, a, b);
                self.machine.load(element, place)
            }
            Kind::Store(element) => {
                let (value, place) = (self.get(operands[2]), self.place(element, a, b));
                self.machine.store(element, place, value);
                return None;
            }
            Kind::LoadOrZero | Kind::LoadAnyKey => {
                let place = [0, 1, 2].map(|index| self.get(operands[index]));
                if inst.kind == Kind::LoadOrZero {
                    self.machine.load_or_zero(place)
                } else {
                    self.machine.load_any_key(place)
                }
            }
            Kind::StoreAnyKey => {
                let [start, length, key, value] = [0, 1, 2, 3].map(|index| self.get(operands[index]));
                self.machine.store_any_key([start, length, key], value)
            }
            Kind::Random(result) => {
                let generator = self.get(a);
                let draw = if result == Type::Float {
                    helpers::random_float as *const ()
                } else {
                    helpers::random_word as *const ()
                };
                self.machine.call(draw, &[generator], machine_type(result))
            }
            Kind::Count(pc) => {
                self.machine.count(pc);
                return None;
            }
            Kind::KeepCount(pc, copy) => {
                self.machine.copy_count(pc, copy);
                return None;
            }
            Kind::Interpret(pc, reach) => {
                let execute =
                    if let Reach::Nothing(op) = reach { helpers::executor(op) } else { helpers::execute as *const () };
                let arguments = [self.machine.context, self.machine.builder.ins().iconst(types::I64, pc as i64)];
                self.machine.call(execute, &arguments, types::I64)
            }
            Kind::Wide(op, slot) | Kind::WideShift(op, slot) => {
                let mut arguments =
                    vec![self.machine.context, self.machine.builder.ins().iconst(types::I64, i64::from(slot))];
                arguments.extend(operands.iter().map(|&operand| self.get(operand)));
                let function =
                    if inst.kind == Kind::Wide(op, slot) { helpers::of_op(op) } else { helpers::shift_for(op) };
                self.machine.call(function, &arguments, types::I64)
            }
            Kind::Vector(VectorOp::Load(element), lanes) => {
                let place = self.place(element, a, b);
                vectors::load(self.machine.builder, element, lanes, place)
            }
            Kind::Vector(VectorOp::Store(element), lanes) => {
                let (vector, place) = (self.get(operands[2]), self.place(element, a, b));
                vectors::store(self.machine.builder, element, lanes, place, vector);
                return None;
            }
            Kind::Vector(op, lanes) => {
                let operands: Vec<ir::Value> = operands.iter().map(|&operand| self.get(operand)).collect();
                vectors::compute(&mut self.machine, op, lanes, &operands)
            }
            Kind::Fill(element) | Kind::Copy(element) => {
                let [start, index, count, last] = [0, 1, 2, 3].map(|index| self.get(operands[index]));
                let (to, _) = self.machine.element(element, start, Some(index), 0);
                let bytes = self.machine.builder.ins().imul_imm_u(count, element.width() << element.shift());
                let (function, source) = match inst.kind {
                    Kind::Fill(_) => (bulk::fill as *const (), last),
                    _ => (bulk::copy as *const (), self.machine.element(element, start, Some(last), 0).0),
                };
                self.machine.call(function, &[to, source, bytes], types::I64);
                return None;
            }
            Kind::Checkpoint(_) | Kind::Outdate(_) => return None,
            kind @ (Kind::Parameter(..) | Kind::Guard(..)) => unreachable!("{kind:?} is not computed"),
        })
    }

    /// Computes a sine or a cosine together with the other of the same angle, if `block` has that too. Says whether it does.
    pub fn share_angle(&mut self, value: Value, block: &[Value]) -> bool {
        let (function, ops) = (self.function, [Op::FloatSin, Op::FloatCos].map(Kind::Apply));
        if !ops.contains(&function.kind(value)) {
            return false;
        }
        let operands @ [angle, _] = function.insts[value].pair();
        let find = |kind| block.iter().copied().find(|&other| function.operands_if(kind, other) == Some(operands));
        let [Some(sine), Some(cosine)] = ops.map(find) else { return false };
        // A late pass can leave the block a second sine or cosine, and exits may hold the first.
        if self.emitted[sine].is_some() || self.emitted[cosine].is_some() {
            return false;
        }
        let angle = self.get(angle);
        [self.emitted[sine], self.emitted[cosine]] = self.machine.sin_cos(angle).map(Some);
        self.emitted[value].is_some()
    }

    pub fn test(&mut self, test: Test, operands: [Value; 2]) -> ir::Value {
        let [a, b] = operands.map(|operand| self.get(operand));
        let Test { relation: Relation::Fits(op), wanted } = test else { return self.compare(test, [a, b]) };
        let ins = self.machine.builder.ins();
        let (result, overflows) = match op {
            IntOp::Add => ins.sadd_overflow(a, b),
            IntOp::Subtract => ins.ssub_overflow(a, b),
            _ => ins.smul_overflow(a, b),
        };
        self.checked = Some((op, operands, result));
        if wanted { self.machine.builder.ins().icmp_imm_u(IntCC::Equal, overflows, 0) } else { overflows }
    }

    fn compare(&mut self, Test { relation, wanted }: Test, [mut a, mut b]: [ir::Value; 2]) -> ir::Value {
        let (operand_type, builder) = (self.machine.type_of(a), &mut *self.machine.builder);
        if operand_type.is_float() {
            let condition = match relation {
                // This takes one branch, where equality takes two.
                Relation::Equal if a == b => FloatCC::Ordered,
                Relation::Equal => FloatCC::Equal,
                Relation::Less => FloatCC::LessThan,
                _ => FloatCC::LessThanOrEqual,
            };
            return builder.ins().fcmp(if wanted { condition } else { condition.complement() }, a, b);
        }
        let condition = match (relation, operand_type == types::I16) {
            (Relation::Equal, _) => IntCC::Equal,
            (Relation::Less, true) | (Relation::Below, _) => IntCC::UnsignedLessThan,
            (Relation::Less, false) => IntCC::SignedLessThan,
            (Relation::AtMost, true) => IntCC::UnsignedLessThanOrEqual,
            (Relation::AtMost, false) => IntCC::SignedLessThanOrEqual,
            (Relation::Fits(_), _) => unreachable!("only guards test for overflow"),
            (Relation::ProductKeepsSign, _) => {
                // Neither the product nor its negation is negative only if it is zero.
                let (product, signs) = (builder.ins().imul(a, b), builder.ins().bor(a, b));
                let negated = builder.ins().ineg(product);
                let is_nonzero = builder.ins().bor(product, negated);
                (a, b) = (builder.ins().band_not(signs, is_nonzero), builder.ins().iconst(types::I64, 0));
                IntCC::SignedGreaterThanOrEqual
            }
        };
        builder.ins().icmp(if wanted { condition } else { condition.complement() }, a, b)
    }

    /// Cranelift knows a minimum or a maximum only if it selects the very values that it compares.
    fn select(&mut self, test: Test, operands: &[Value]) -> ir::Value {
        let compared = [self.get(operands[0]), self.get(operands[1])];
        let [yes, no] = [operands[2], operands[3]].map(|choice| {
            let same = operands[..2].iter().position(|&operand| operand == choice);
            same.map_or_else(|| self.get(choice), |index| compared[index])
        });
        let passes = self.compare(test, compared);
        self.machine.builder.ins().select(passes, yes, no)
    }

    fn place(&mut self, element: Element, start: Value, index: Value) -> Place {
        let (variable, offset) = match (self.function.as_int(index), self.function.split_offset(index)) {
            (Some(constant), _) => (None, constant),
            (None, (inner, offset)) => (Some(inner), offset),
        };
        let (variable, offset) =
            if offset.unsigned_abs() < MAX_OFFSET as u64 { (variable, offset) } else { (Some(index), 0) };
        let (start, variable) = (self.get(start), variable.map(|variable| self.get(variable)));
        self.machine.element(element, start, variable, offset as i32)
    }

    /// A rounding whose usual path gives no NaN. Any other path that would may go to `exit` instead.
    pub fn round(&mut self, rounding: Value, exit: Option<ir::Block>) -> ir::Value {
        let mut operands = self.function.insts[rounding].operands().to_vec();
        let number = self.get(operands.remove(0));
        if self.function.kind(rounding) == Kind::RoundAgainst {
            operands.dedup();
            let bounds: Vec<ir::Value> = operands.into_iter().map(|bound| self.bits(bound)).collect();
            return round_against(&mut self.machine, number, &bounds, exit);
        }
        self.roundings += 1;
        round(&mut self.machine, number, self.roundings - 1, exit)
    }

    /// Cranelift would move a constant to a float register and back.
    fn bits(&mut self, float: Value) -> ir::Value {
        if let Some(constant) = self.function.as_float(float) {
            return self.machine.builder.ins().iconst(types::I64, constant.to_bits().cast_signed());
        }
        let float = self.get(float);
        self.machine.builder.ins().bitcast(types::I64, MemFlagsData::new(), float)
    }

    fn apply(&mut self, op: Op, operands: [Value; 2], result_type: ir::Type) -> ir::Value {
        let [a, b] = operands.map(|operand| self.get(operand));
        if let Some(result) = single_instruction(&mut self.machine, op, a, b) {
            return result;
        }
        match op {
            Op::PrintedValue | Op::PrintedNumber if self.machine.features.has_fused_multiply_add => {
                self.roundings += 1;
                round_any(&mut self.machine, op, a, self.roundings - 1)
            }
            _ => self.machine.call(helpers::of_op(op), &[a, b], result_type),
        }
    }

    fn integer(&mut self, op: IntOp, operands: [Value; 2]) -> ir::Value {
        if let Some((checked, [x, y], result)) = self.checked
            && checked == op
            && (operands == [x, y] || (op.commutes() && operands == [y, x]))
        {
            return result;
        }
        let constant = self.function.as_int(operands[1]);
        let power = constant.filter(|&factor| factor > 0 && factor.count_ones() == 1);
        let [a, b] = operands.map(|operand| self.get(operand));
        let builder = &mut *self.machine.builder;
        match op {
            IntOp::Add => builder.ins().iadd(a, b),
            IntOp::Subtract => builder.ins().isub(a, b),
            IntOp::Multiply if let Some(power) = power => {
                builder.ins().ishl_imm_u(a, i64::from(power.trailing_zeros()))
            }
            // An address computes these in a third of a multiplication's time.
            IntOp::Multiply if let Some(factor @ (3 | 5 | 9)) = constant => {
                let multiple = builder.ins().ishl_imm_u(a, i64::from(factor.ilog2()));
                builder.ins().iadd(a, multiple)
            }
            IntOp::Multiply => builder.ins().imul(a, b),
            IntOp::MultiplyHigh => builder.ins().umulhi(a, b),
            IntOp::SignedMultiplyHigh => builder.ins().smulhi(a, b),
            IntOp::And => builder.ins().band(a, b),
            IntOp::Or => builder.ins().bor(a, b),
            IntOp::Xor => builder.ins().bxor(a, b),
            IntOp::ShiftLeft => builder.ins().ishl(a, b),
            IntOp::ShiftRight => builder.ins().sshr(a, b),
            IntOp::Min => builder.ins().smin(a, b),
            IntOp::Max => builder.ins().smax(a, b),
            IntOp::Abs => builder.ins().iabs(a),
            IntOp::Gcd => self.machine.call(helpers::gcd as *const (), &[a, b], types::I64),
            IntOp::Power => self.machine.call(helpers::power as *const (), &[a, b], types::I64),
            IntOp::FloatAddress => self.machine.element(Element::Entry, a, Some(b), 0).0,
            IntOp::Divide(Operands::Natural) => builder.ins().udiv(a, b),
            IntOp::Modulo(Operands::Natural) => builder.ins().urem(a, b),
            IntOp::Divide(Operands::Narrow) | IntOp::Modulo(Operands::Narrow) => {
                let [a, b] = [a, b].map(|operand| builder.ins().ireduce(types::I32, operand));
                let result =
                    if matches!(op, IntOp::Divide(_)) { builder.ins().udiv(a, b) } else { builder.ins().urem(a, b) };
                builder.ins().uextend(types::I64, result)
            }
            IntOp::Divide(Operands::Signed) | IntOp::Modulo(Operands::Signed) => {
                unreachable!("range analysis leaves none")
            }
        }
    }

    fn convert(&mut self, conversion: Conversion, operand: Value) -> ir::Value {
        let value = self.get(operand);
        let ins = self.machine.builder.ins();
        match conversion {
            Conversion::ToFloat => ins.fcvt_from_sint(types::F64, value),
            Conversion::ToInt => ins.fcvt_to_sint_sat(types::I64, value),
            Conversion::Bits => ins.bitcast(types::I64, MemFlagsData::new(), value),
            Conversion::Unbias => {
                let bits = ins.bitcast(types::I64, MemFlagsData::new(), value);
                self.machine.builder.ins().iadd_imm_s(bits, -Conversion::BIAS.to_bits().cast_signed())
            }
            Conversion::LowBits => {
                let bits = ins.bitcast(types::I64, MemFlagsData::new(), value);
                let low = self.machine.builder.ins().ireduce(types::I32, bits);
                self.machine.builder.ins().uextend(types::I64, low)
            }
            Conversion::Widen => ins.fpromote(types::F64, value),
            Conversion::Shorten => ins.fdemote(types::F32, value),
            Conversion::Extend => ins.uextend(types::I64, value),
            Conversion::Truncate => ins.ireduce(types::I16, value),
        }
    }
}

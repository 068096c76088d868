//! Choosing an arithmetic op's machine instructions. Each form must agree with its function in `num` on every input
//! that gets past its guards, and a test compares them on edge values.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, Value, types};

use super::translate::Translator;
use crate::op::{Meaning, Op};

impl Translator<'_, '_> {
    /// Whether a conditional jump on floats or words is taken.
    pub fn jump_condition(&mut self) -> Option<Value> {
        if let Some(comparison) = self.plan.comparison(self.pc) {
            return Some(self.compare_whole(comparison));
        }
        let op = self.instruction.op;
        let [a, b] = matches!(op.meaning(), Meaning::FloatJump(_) | Meaning::WordJump(_))
            .then(|| [self.input(0), self.input(1)])?;
        let ins = self.builder.ins();
        Some(match op {
            Op::JumpIfFloatEqual => ins.fcmp(FloatCC::Equal, a, b),
            Op::JumpUnlessFloatEqual => ins.fcmp(FloatCC::NotEqual, a, b),
            Op::JumpIfFloatLess => ins.fcmp(FloatCC::LessThan, a, b),
            Op::JumpUnlessFloatLess => ins.fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, a, b),
            Op::JumpIfFloatAtMost => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
            Op::JumpUnlessFloatAtMost => ins.fcmp(FloatCC::UnorderedOrGreaterThan, a, b),
            Op::JumpIfWordEqual => ins.icmp(IntCC::Equal, a, b),
            Op::JumpUnlessWordEqual => ins.icmp(IntCC::NotEqual, a, b),
            Op::JumpIfWordLess => ins.icmp(IntCC::UnsignedLessThan, a, b),
            Op::JumpUnlessWordLess => ins.icmp(IntCC::UnsignedGreaterThanOrEqual, a, b),
            _ => return None,
        })
    }

    /// `None` if the current instruction is no arithmetic that has an inline form.
    pub fn compute(&mut self) -> Option<()> {
        let op = self.instruction.op;
        let result = match op.meaning() {
            _ if op == Op::RequireSet => {
                if !self.is_whole(0) {
                    let value = self.input(0);
                    self.guard_number(value);
                }
                return Some(());
            }
            _ if matches!(op, Op::RandomFloat | Op::RandomWord) => self.random(op),
            _ if self.expects_fractions() => self.call_checked(),
            _ if matches!(op, Op::PrintedValue | Op::PrintedNumber) => self.small_integer(1),
            Meaning::FloatUnary(_) | Meaning::FloatBinary(_) => self.on_floats(op),
            Meaning::CheckedUnary(_) | Meaning::CheckedBinary(_) => self.checked(op),
            Meaning::FloatTest(_) => {
                let holds = self.float_test(op)?;
                self.builder.ins().uextend(types::I16, holds)
            }
            Meaning::WordUnary(_) | Meaning::WordBinary(_) | Meaning::WordTest(_) => self.on_words(op),
            Meaning::WordScale(_) => {
                let word = self.widened(1, types::I64);
                let product = self.builder.ins().imul_imm_u(word, i64::from(self.instruction.operands[2]));
                let high = self.builder.ins().ushr_imm_u(product, 32);
                self.builder.ins().ireduce(types::I16, high)
            }
            Meaning::FloatFromWord(_) => {
                let word = self.widened(1, types::I32);
                self.builder.ins().fcvt_from_sint(types::F64, word)
            }
            _ => return None,
        };
        self.set_result(result);
        Some(())
    }

    /// The operands after the result. A unary op's is given twice.
    pub fn inputs(&mut self) -> [Value; 2] {
        [self.input(1), self.input(self.instruction.op.last_slot())]
    }

    pub fn widened(&mut self, slot: usize, to: ir::Type) -> Value {
        let word = self.input(slot);
        self.builder.ins().uextend(to, word)
    }
}

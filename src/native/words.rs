//! Word arithmetic as machine instructions.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::translate::Translator;
use crate::op::Op;

impl Translator<'_, '_> {
    pub fn on_words(&mut self, op: Op) -> Value {
        let [a, b] = self.inputs();
        if matches!(op, Op::WordDivide | Op::WordRemainder | Op::WordSignedDivide) {
            self.guard(b);
        }
        let ins = self.builder.ins();
        match op {
            Op::WordMove => a,
            Op::WordAdd => ins.iadd(a, b),
            Op::WordSubtract => ins.isub(a, b),
            Op::WordMultiply => ins.imul(a, b),
            Op::WordShiftLeft => ins.ishl(a, b),
            Op::WordAnd => ins.band(a, b),
            Op::WordOr => ins.bor(a, b),
            Op::WordXor => ins.bxor(a, b),
            Op::WordMin => ins.umin(a, b),
            Op::WordMax => ins.umax(a, b),
            Op::WordAbs => ins.iabs(a),
            Op::WordShiftRight => ins.ushr(a, b),
            Op::WordEqual => self.word_test(IntCC::Equal, a, b),
            Op::WordLess => self.word_test(IntCC::UnsignedLessThan, a, b),
            Op::WordCarry => {
                let sum = ins.iadd(a, b);
                self.word_test(IntCC::UnsignedLessThan, sum, a)
            }
            // In 32 bits no quotient overflows.
            Op::WordSignedDivide => {
                let [a, b] = [a, b].map(|word| self.builder.ins().sextend(types::I32, word));
                let quotient = self.builder.ins().sdiv(a, b);
                self.builder.ins().ireduce(types::I16, quotient)
            }
            Op::WordBorrow => {
                let is_less = self.word_test(IntCC::UnsignedLessThan, a, b);
                self.builder.ins().ineg(is_less)
            }
            _ => {
                let [a, b] = [a, b].map(|word| self.builder.ins().uextend(types::I32, word));
                let wide = match op {
                    Op::WordDivide => self.builder.ins().udiv(a, b),
                    Op::WordRemainder => self.builder.ins().urem(a, b),
                    Op::WordMultiplyHigh => {
                        let product = self.builder.ins().imul(a, b);
                        self.builder.ins().ushr_imm_u(product, 16)
                    }
                    _ => self.call_on_words([a, b]),
                };
                self.builder.ins().ireduce(types::I16, wide)
            }
        }
    }

    fn word_test(&mut self, condition: IntCC, a: Value, b: Value) -> Value {
        let holds = self.builder.ins().icmp(condition, a, b);
        self.builder.ins().uextend(types::I16, holds)
    }
}

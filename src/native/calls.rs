//! Plain calls of Rust functions, which cost a fraction of a step by the host.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature, Value, types};

use super::code::Context;
use super::functions;
use super::translate::{POINTER, Translator};
use crate::op::Op;

impl Translator<'_, '_> {
    /// Calls the current op's function in `num`.
    pub fn call_on_floats(&mut self, operands: [Value; 2]) -> Value {
        self.call(functions::on_floats(self.instruction.op) as *const (), &operands, types::F64)
    }

    /// Likewise, for words that have been widened to 32 bits.
    pub fn call_on_words(&mut self, operands: [Value; 2]) -> Value {
        self.call(functions::on_words(self.instruction.op) as *const (), &operands, types::I32)
    }

    /// Where the function gives NaN, the host finds out whether that is the result or an error.
    pub fn call_checked(&mut self) -> Value {
        let inputs = self.inputs();
        let result = self.call_on_floats(inputs);
        self.guard_number(result);
        result
    }

    /// The host seeds the generator, on its first use.
    pub fn random(&mut self, op: Op) -> Value {
        let generator = self.field(POINTER, offset_of!(Context, generator));
        self.guard(generator);
        if op == Op::RandomFloat {
            return self.call(functions::random_float as *const (), &[generator], types::F64);
        }
        let word = self.call(functions::random_word as *const (), &[generator], types::I32);
        self.builder.ins().ireduce(types::I16, word)
    }

    fn call(&mut self, function: *const (), arguments: &[Value], result: ir::Type) -> Value {
        let mut signature = Signature::new(self.builder.func.signature.call_conv);
        signature.params.extend(arguments.iter().map(|&value| AbiParam::new(self.builder.func.dfg.value_type(value))));
        signature.returns.push(AbiParam::new(result));
        let signature = self.builder.import_signature(signature);
        let address = self.builder.ins().iconst(POINTER, function as i64);
        let call = self.builder.ins().call_indirect(signature, address, arguments);
        self.builder.inst_results(call)[0]
    }
}

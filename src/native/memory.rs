//! Reading and writing the memory, the dense part of the map, and the stack of calls, inline.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, types};

use super::code::Context;
use super::held::Register;
use super::translate::{POINTER, Translator};
use crate::op::Op;

/// Every address is checked before it is used, and need not be aligned.
const CHECKED: MemFlagsData = MemFlagsData::new().with_notrap();

impl Translator<'_, '_> {
    /// `None` if the current instruction is no access that has an inline form.
    pub fn access(&mut self) -> Option<()> {
        let op = self.instruction.op;
        let address_slot = usize::from(op.result().is_some());
        let address = match op {
            Op::LoadMap | Op::StoreMap => self.map_address(address_slot),
            Op::LoadByte | Op::StoreByte => self.memory_address(address_slot, 1),
            Op::LoadWord | Op::StoreWord => self.memory_address(address_slot, 2),
            Op::LoadSingle | Op::StoreSingle => self.memory_address(address_slot, 4),
            _ => return None,
        };
        if op.result().is_some() {
            let loaded = self.load_at(op, address);
            self.set_result(loaded);
        } else {
            self.store_at(op, address);
        }
        Some(())
    }

    fn load_at(&mut self, op: Op, address: Value) -> Value {
        let ins = self.builder.ins();
        match op {
            Op::LoadMap => ins.load(types::F64, CHECKED, address, 0),
            Op::LoadByte => ins.uload8(types::I16, CHECKED, address, 0),
            Op::LoadWord => ins.load(types::I16, CHECKED, address, 0),
            _ => {
                let single = ins.load(types::F32, CHECKED, address, 0);
                self.builder.ins().fpromote(types::F64, single)
            }
        }
    }

    fn store_at(&mut self, op: Op, address: Value) {
        let mut value = self.input(1);
        if op == Op::StoreSingle {
            // Every NaN must be stored as the same bytes.
            self.guard_number(value);
            value = self.builder.ins().fdemote(types::F32, value);
        }
        let ins = self.builder.ins();
        _ = if op == Op::StoreByte {
            ins.istore8(CHECKED, value, address, 0)
        } else {
            ins.store(CHECKED, value, address, 0)
        };
    }

    /// The interpreter makes more room when there is none, and raises the error when there may be no more.
    pub fn push_frame(&mut self) {
        let used = self.field(POINTER, offset_of!(Context, stack_used));
        let now_used = self.builder.ins().iadd_imm_u(used, 1 + self.module.per_call_words as i64);
        let length = self.field(POINTER, offset_of!(Context, stack_length));
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, now_used, length);
        self.leave_unless(fits);
        self.set_field(offset_of!(Context, stack_used), now_used);
        let frame = self.element(offset_of!(Context, stack), used, types::I32);
        let (resume, zero) =
            (self.builder.ins().iconst(types::I32, self.pc as i64 + 1), self.builder.ins().iconst(types::I16, 0));
        self.builder.ins().store(CHECKED, resume, frame, 0);
        for (register, offset) in self.per_call_words() {
            let word = self.read(register);
            let slot = self.builder.ins().uextend(types::I32, word);
            self.builder.ins().store(CHECKED, slot, frame, offset);
            self.write(register, zero);
        }
    }

    /// Gives the return address.
    pub fn pop_frame(&mut self) -> Value {
        let used = self.field(POINTER, offset_of!(Context, stack_used));
        let now_used = self.builder.ins().iadd_imm_s(used, -1 - self.module.per_call_words as i64);
        let has_frame = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, now_used, 0);
        self.leave_unless(has_frame);
        self.set_field(offset_of!(Context, stack_used), now_used);
        let frame = self.element(offset_of!(Context, stack), now_used, types::I32);
        for (register, offset) in self.per_call_words() {
            let word = self.builder.ins().load(types::I16, CHECKED, frame, offset);
            self.write(register, word);
        }
        self.builder.ins().load(types::I32, CHECKED, frame, 0)
    }

    /// Each with its offset in a frame.
    fn per_call_words(&self) -> impl Iterator<Item = (Register, i32)> + use<> {
        self.module.per_call_range().map(|number| Register::Word(number as u32)).zip((4..).step_by(4))
    }

    /// The address of an element of the array that the context's `field` points to.
    fn element(&mut self, field: usize, index: Value, element_type: ir::Type) -> Value {
        let (start, offset) =
            (self.field(POINTER, field), self.builder.ins().imul_imm_u(index, i64::from(element_type.bytes())));
        self.builder.ins().iadd(start, offset)
    }

    /// The array is no longer than 2³¹ and a negative key becomes huge, so one comparison finds every key outside it.
    fn map_address(&mut self, slot: usize) -> Value {
        let key = self.whole_input(slot).unwrap_or_else(|| {
            let key = self.input(slot);
            self.builder.ins().fcvt_to_sint_sat(POINTER, key)
        });
        let length = self.field(POINTER, offset_of!(Context, map_length));
        let is_dense = self.builder.ins().icmp(IntCC::UnsignedLessThan, key, length);
        self.guard(is_dense);
        self.element(offset_of!(Context, map), key, types::F64)
    }

    /// An access that would wrap around the end is left to the host.
    fn memory_address(&mut self, slot: usize, bytes: i64) -> Value {
        let offset = self.widened(slot, POINTER);
        if bytes > 1 {
            let fits = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, offset, (1 << 16) - bytes);
            self.guard(fits);
        }
        self.builder.ins().iadd(self.memory, offset)
    }
}

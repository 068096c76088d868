//! Reading and writing the memory, and the dense part of the map, inline.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::code::Context;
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
            let is_number = self.builder.ins().fcmp(FloatCC::Ordered, value, value);
            self.guard(is_number);
            value = self.builder.ins().fdemote(types::F32, value);
        }
        let ins = self.builder.ins();
        _ = if op == Op::StoreByte {
            ins.istore8(CHECKED, value, address, 0)
        } else {
            ins.store(CHECKED, value, address, 0)
        };
    }

    /// The array is no longer than 2³¹ and a negative key becomes huge, so one comparison finds every key outside it.
    fn map_address(&mut self, slot: usize) -> Value {
        let key = self.input(slot);
        let key = self.builder.ins().fcvt_to_sint_sat(POINTER, key);
        let length = self.field(POINTER, offset_of!(Context, map_length));
        let is_dense = self.builder.ins().icmp(IntCC::UnsignedLessThan, key, length);
        self.guard(is_dense);
        let (start, offset) = (self.field(POINTER, offset_of!(Context, map)), self.builder.ins().ishl_imm_u(key, 3));
        self.builder.ins().iadd(start, offset)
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

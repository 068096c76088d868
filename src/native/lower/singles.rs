//! Lowering the ops on singles, which pass by pointer through a ring of slots in the memory.
//!
//! Every result is stored, since a program may look at the ring. But the op that reads it next takes it from a machine
//! register, and no slot's address waits for the one before.

use super::path::Writer;
use crate::native::ir::{Conversion, Element, IntOp, Kind, Location, Test, Value};
use crate::runtime::ring;

/// Gives the pointer to it.
pub fn push(writer: &mut Writer<'_, '_>, single: Value) -> Value {
    let (offset, start) = (writer.get(Location::NextSlot), writer.field(Location::MemoryStart));
    let editor = &mut *writer.editor;
    // Every NaN must be stored as the same bytes.
    editor.guard(Test::EQUAL, [single, single]);
    let index = editor.with_int(IntOp::Add, offset, ring::START.into());
    editor.push(Kind::Store(Element::Single), &[start, index, single]);
    let pointer = editor.convert(Conversion::Truncate, index);

    let (base, distance) =
        editor.operands_if(Kind::Integer(IntOp::And), offset).map_or((offset, 0), |[sum, _]| editor.split_offset(sum));
    let sum = editor.with_int(IntOp::Add, base, distance + i64::from(ring::SLOT_BYTES));
    let next = editor.with_int(IntOp::And, sum, ring::MASK.into());
    writer.set(Location::NextSlot, next);

    let slots = &mut writer.path.slots;
    slots.push((pointer, single));
    if slots.len() > ring::SLOTS.into() {
        slots.remove(0);
    }
    pointer
}

/// What a pointer leads to, if it is a recent result's.
pub fn in_slot(writer: &Writer<'_, '_>, pointer: Value) -> Option<Value> {
    writer.path.slots.iter().find(|&&(own, _)| own == pointer).map(|&(_, single)| single)
}

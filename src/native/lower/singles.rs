//! Lowering the ops on singles, which pass by pointer through a ring of slots in the memory.
//!
//! Every result is stored, since a program may look at the ring. But the op that reads it next takes it from a machine
//! register, and no slot's address waits for the one before.

use std::collections::BTreeSet;

use super::accesses::uses_ring;
use super::path::Writer;
use crate::native::flow::BlockId;
use crate::native::ir::{Cause, Conversion, Element, Guess, IntOp, Kind, Location, Placement, Test, Value};
use crate::op::{Op, Slot, Type};
use crate::runtime::ring;

/// At the region's entry, takes the pointers to singles that it never changes for constants. A program mostly sets them
/// once, and only with constant addresses can later passes tell that a store to one leaves the others alone.
pub fn pin_pointers(writer: &mut Writer<'_, '_>) {
    let (input, mut pointers, mut written) = (writer.input, BTreeSet::new(), BTreeSet::new());
    for instruction in input.region.instructions().map(|pc| input.module.code[pc]) {
        let takes_pointers = uses_ring(instruction.op) || matches!(instruction.op, Op::LoadSingle | Op::SingleCopy);
        for (slot, register) in instruction.slots() {
            match slot {
                Slot::In(Type::Word) if takes_pointers => _ = pointers.insert(register),
                Slot::Out(Type::Word) => _ = written.insert(register),
                _ => {}
            }
        }
    }
    for &register in pointers.difference(&written).filter(|&&register| !input.feedback.has_moved(register)) {
        let Some(index) = writer.liveness.locations.find(Location::Word(register)) else { continue };
        let Some(pointer) = writer.path.values[index] else { continue };
        writer.reach(BlockId::default());
        let address = writer.editor.word(input.words[register as usize]);
        writer.editor.guard_for(
            Cause::Guard(Guess::Pinned(register), Placement::InPlace),
            Test::EQUAL,
            [pointer, address],
        );
        writer.path.values[index] = Some(address);
    }
}

/// Gives the pointer to it.
pub fn push(writer: &mut Writer<'_, '_>, single: Value) -> Value {
    let (offset, start) = (writer.get(Location::NextSlot), writer.field(Location::MemoryStart));
    let editor = &mut *writer.editor;
    // Every NaN must be stored as the same bytes.
    editor.guard(Test::EQUAL, [single, single]);
    let index = editor.with_int(IntOp::Add, offset, ring::START.into());
    editor.push(Kind::Store(Element::RingSlot), &[start, index, single]);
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

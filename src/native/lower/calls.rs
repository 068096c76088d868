//! Lowering calls and returns. A frame on the stack is a return address and then the caller's per-call words.

use super::path::Writer;
use crate::bytecode::Pc;
use crate::native::ir::{Conversion, Element, IntOp, Kind, Location, Test, Value};

fn frame_size(writer: &Writer<'_, '_>) -> i64 {
    1 + writer.input.module.per_call_words as i64
}

/// The interpreter makes more room when there is none, and raises the error when there may be no more.
fn require_room(writer: &mut Writer<'_, '_>, frames: usize) -> Value {
    let (used, length) = (writer.get(Location::StackUsed), writer.field(Location::StackLength));
    let slots = frames as i64 * frame_size(writer);
    let wanted = writer.editor.with_int(IntOp::Add, used, slots);
    writer.editor.guard(Test::AT_MOST, [wanted, length]);
    wanted
}

/// The call gets per-call words of its own, and no frame unless the code is left while it is under way.
pub fn inline(writer: &mut Writer<'_, '_>, depth: usize) {
    require_room(writer, depth + 1);
    let zero = writer.editor.word(0);
    for index in writer.liveness.locations.locals(depth).ones() {
        writer.set(writer.liveness.locations.all[index], zero);
    }
}

pub fn push(writer: &mut Writer<'_, '_>, resume: Pc) {
    let (frame, now_used) = (writer.get(Location::StackUsed), require_room(writer, 1));
    let (start, zero) = (writer.field(Location::StackStart), writer.editor.word(0));
    let resume = writer.editor.int(resume as i64);
    writer.editor.push(Kind::Store(Element::Slot), &[start, frame, resume]);
    for (location, offset) in writer.input.per_call_words().zip(1..) {
        let word = writer.get(location);
        let slot = [writer.editor.with_int(IntOp::Add, frame, offset), writer.editor.convert(Conversion::Extend, word)];
        writer.editor.push(Kind::Store(Element::Slot), &[start, slot[0], slot[1]]);
        writer.set(location, zero);
    }
    writer.set(Location::StackUsed, now_used);
}

fn top_frame(writer: &mut Writer<'_, '_>) -> Value {
    let (used, size) = (writer.get(Location::StackUsed), frame_size(writer));
    writer.editor.with_int(IntOp::Add, used, -size)
}

/// Leaves the frame where it is. With none, the interpreter goes on instead.
pub fn return_address(writer: &mut Writer<'_, '_>) -> Value {
    let (frame, zero, start) = (top_frame(writer), writer.editor.int(0), writer.field(Location::StackStart));
    writer.editor.guard(!Test::LESS, [frame, zero]);
    writer.editor.push(Kind::Load(Element::Slot), &[start, frame])
}

/// Must follow [`return_address`].
pub fn pop(writer: &mut Writer<'_, '_>) {
    let (frame, start) = (top_frame(writer), writer.field(Location::StackStart));
    for (location, offset) in writer.input.per_call_words().zip(1..) {
        let index = writer.editor.with_int(IntOp::Add, frame, offset);
        let slot = writer.editor.push(Kind::Load(Element::Slot), &[start, index]);
        let word = writer.editor.convert(Conversion::Truncate, slot);
        writer.set(location, word);
    }
    writer.set(Location::StackUsed, frame);
}

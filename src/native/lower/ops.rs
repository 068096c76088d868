//! Lowering one instruction that goes on to the next. Arithmetic stays as it is until it is narrowed.

use super::path::Writer;
use super::singles;
use crate::native::feedback::{Keys, Speculation};
use crate::native::flow::BlockId;
use crate::native::ir::{Cause, Conversion, Element, IntOp, Kind, Location, Reach, Test, Type, Value};
use crate::op::{Effect, Op};
use crate::text_macros::marks;

pub fn compute(writer: &mut Writer<'_, '_>, node: BlockId) {
    let (input, pc) = (writer.input, writer.input.region.nodes[node].pc);
    let instruction = input.module.code[pc];
    let op = instruction.op;
    let a = if op.inputs().is_empty() { Value::default() } else { writer.operand(node, op.first_input()) };
    let result = match op {
        Op::FloatMove | Op::WordMove => a,
        Op::LoadMap => load_map(writer, a),
        Op::LoadByte => load_memory(writer, Element::Byte, a),
        Op::LoadWord if may_wrap(writer) => load_bytes(writer, a),
        Op::LoadWord => load_memory(writer, Element::Word, a),
        Op::LoadSingle => {
            let single = load_single(writer, a);
            writer.editor.convert(Conversion::Widen, single)
        }
        Op::SinglePush => {
            let single = writer.editor.convert(Conversion::Shorten, a);
            singles::push(writer, single)
        }
        Op::RandomFloat => random(writer, Type::Float),
        Op::RandomWord => random(writer, Type::Word),
        Op::CountLine => {
            writer.editor.push(Kind::Count(pc), &[]);
            return;
        }
        Op::RequireSet => return require_set(writer, a),
        _ if op.inputs().len() == 1 => writer.editor.apply(op, &[a]),
        _ => {
            let b = writer.operand(node, op.last_slot());
            match op {
                Op::StoreMap => return store_map(writer, a, b),
                Op::StoreByte => return store_memory(writer, Element::Byte, a, b),
                Op::StoreWord if may_wrap(writer) => return store_bytes(writer, a, b),
                Op::StoreWord => return store_memory(writer, Element::Word, a, b),
                Op::StoreSingle => {
                    let single = writer.editor.convert(Conversion::Shorten, b);
                    // Every NaN must be stored as the same bytes.
                    writer.editor.guard(Test::EQUAL, [single, single]);
                    return store_memory(writer, Element::Single, a, single);
                }
                Op::SingleCopy => {
                    let single = load_single(writer, b);
                    return store_memory(writer, Element::Single, a, single);
                }
                Op::SingleAdd => combine_singles(writer, Op::FloatAdd, [a, b]),
                Op::SingleSubtract => combine_singles(writer, Op::FloatSubtract, [a, b]),
                Op::SingleMultiply => combine_singles(writer, Op::FloatMultiply, [a, b]),
                Op::SingleDivide => combine_singles(writer, Op::FloatDivide, [a, b]),
                Op::WordScale => scale(writer, a, b),
                _ => writer.editor.apply(op, &[a, b]),
            }
        }
    };
    let location = input.location(&input.region.nodes[node], (op.slots()[0], instruction.operands[0]));
    writer.set(location.expect("a result is no constant"), result);
}

/// The test on which a conditional jump is taken.
pub fn jump_test(op: Op) -> Test {
    match op {
        Op::JumpIfFloatEqual | Op::JumpIfWordEqual => Test::EQUAL,
        Op::JumpUnlessFloatEqual | Op::JumpUnlessWordEqual => !Test::EQUAL,
        Op::JumpIfFloatLess | Op::JumpIfWordLess => Test::LESS,
        Op::JumpUnlessFloatLess | Op::JumpUnlessWordLess => !Test::LESS,
        Op::JumpIfFloatAtMost => Test::AT_MOST,
        Op::JumpUnlessFloatAtMost => !Test::AT_MOST,
        _ => unreachable!("{op} is no jump on floats or words"),
    }
}

/// Has the host run the instruction, with the registers that it touches in their banks.
pub fn interpret(writer: &mut Writer<'_, '_>, id: BlockId) {
    let (locations, node) = (&writer.liveness.locations, &writer.input.region.nodes[id]);
    let (op, accesses) = (writer.input.module.code[node.pc].op, writer.input.accesses(node));
    writer.flush(&locations.read_by(&accesses));
    writer.path.slots.clear();
    writer.reach(id);
    let changes_state = op.effect() == Effect::Stores || matches!(op, Op::RandomFloat | Op::RandomWord);
    let reach = if changes_state { Reach::State } else { Reach::Nothing(op) };
    writer.editor.attempt(Cause::Failed, Kind::Interpret(node.pc, reach), &[]);
    for index in locations.changed_by(&accesses).ones() {
        writer.path.values[index] = None;
        writer.path.dirty.remove(index);
    }
}

/// The array's start, its length, and the key.
fn map_place(writer: &mut Writer<'_, '_>, key: Value) -> [Value; 3] {
    [writer.field(Location::MapStart), writer.field(Location::MapLength), writer.editor.convert(Conversion::ToInt, key)]
}

fn load_map(writer: &mut Writer<'_, '_>, key: Value) -> Value {
    let place @ [start, length, key] = map_place(writer, key);
    match writer.input.keys(writer.editor.origin) {
        Keys::InArray => {
            writer.editor.guard(Test::BELOW, [key, length]);
            writer.editor.push(Kind::Load(Element::Entry), &[start, key])
        }
        // This spares the loop a call, which would cost it registers even if it were never made.
        Keys::OrUnset => {
            let operands = [writer.field(Location::MapIsAllDense), writer.editor.int(0)];
            writer.editor.guard(!Test::EQUAL, operands);
            writer.editor.push(Kind::LoadOrZero, &place)
        }
        Keys::Anywhere => writer.editor.push(Kind::LoadAnyKey, &place),
    }
}

fn store_map(writer: &mut Writer<'_, '_>, key: Value, value: Value) {
    let [start, length, key] = map_place(writer, key);
    if writer.input.keys(writer.editor.origin) == Keys::InArray {
        writer.editor.guard(Test::BELOW, [key, length]);
        writer.editor.push(Kind::Store(Element::Entry), &[start, key, value]);
    } else {
        // With no room nothing has been stored, so the interpreter can try again and make the error.
        let cause = writer.editor.unusual();
        writer.editor.attempt(cause, Kind::StoreAnyKey, &[start, length, key, value]);
    }
}

/// An access that would wrap around the end is left to the interpreter. So is a nearby address that would: it can then
/// be a displacement, and share one check with its neighbours.
fn memory_place(writer: &mut Writer<'_, '_>, element: Element, address: Value) -> [Value; 2] {
    const NEAR: u16 = 1 << 10;
    let (may_wrap, editor) = (may_wrap(writer), &mut *writer.editor);
    let [base, distance] = editor.insts[address].pair();
    let distance = match (editor.kind(address), editor.as_int(distance)) {
        _ if may_wrap => None,
        (Kind::Apply(Op::WordAdd), Some(distance)) if (distance as i16).unsigned_abs() < NEAR => {
            Some((distance as i16).into())
        }
        _ => None,
    };
    let index = editor.convert(Conversion::Extend, if distance.is_some() { base } else { address });
    let index = editor.with_int(IntOp::Add, index, distance.unwrap_or(0));
    editor.require(index, element.addresses());
    [writer.field(Location::MemoryStart), index]
}

fn load_memory(writer: &mut Writer<'_, '_>, element: Element, address: Value) -> Value {
    let place = memory_place(writer, element, address);
    writer.editor.push(Kind::Load(element), &place)
}

fn may_wrap(writer: &Writer<'_, '_>) -> bool {
    writer.input.feedback.site(writer.editor.origin).speculation() != Speculation::Full
}

/// The places of a word's two bytes, which need no check.
fn byte_places(writer: &mut Writer<'_, '_>, address: Value) -> [[Value; 2]; 2] {
    let (start, one) = (writer.field(Location::MemoryStart), writer.editor.word(1));
    let next = writer.editor.apply(Op::WordAdd, &[address, one]);
    [address, next].map(|address| [start, writer.editor.convert(Conversion::Extend, address)])
}

fn load_bytes(writer: &mut Writer<'_, '_>, address: Value) -> Value {
    let [low, high] = byte_places(writer, address).map(|place| writer.editor.push(Kind::Load(Element::Byte), &place));
    let bits = writer.editor.word(8);
    let high = writer.editor.apply(Op::WordShiftLeft, &[high, bits]);
    writer.editor.apply(Op::WordOr, &[low, high])
}

fn store_bytes(writer: &mut Writer<'_, '_>, address: Value, word: Value) {
    let bits = writer.editor.word(8);
    let high = writer.editor.apply(Op::WordShiftRight, &[word, bits]);
    for ([start, index], byte) in byte_places(writer, address).into_iter().zip([word, high]) {
        writer.editor.push(Kind::Store(Element::Byte), &[start, index, byte]);
    }
    writer.path.slots.clear();
}

fn load_single(writer: &mut Writer<'_, '_>, pointer: Value) -> Value {
    singles::in_slot(writer, pointer).unwrap_or_else(|| load_memory(writer, Element::Single, pointer))
}

fn combine_singles(writer: &mut Writer<'_, '_>, op: Op, pointers: [Value; 2]) -> Value {
    let operands = pointers.map(|pointer| load_single(writer, pointer));
    let result = writer.editor.push(Kind::Single(op), &operands);
    singles::push(writer, result)
}

fn store_memory(writer: &mut Writer<'_, '_>, element: Element, address: Value, value: Value) {
    let [start, index] = memory_place(writer, element, address);
    writer.editor.push(Kind::Store(element), &[start, index, value]);
    writer.path.slots.clear();
}

/// The interpreter seeds the generator, on its first use.
fn random(writer: &mut Writer<'_, '_>, result: Type) -> Value {
    let (generator, zero) = (writer.field(Location::Generator), writer.editor.int(0));
    writer.editor.guard(!Test::EQUAL, [generator, zero]);
    writer.editor.push(Kind::Random(result), &[generator])
}

fn require_set(writer: &mut Writer<'_, '_>, value: Value) {
    let editor = &mut *writer.editor;
    if writer.input.feedback.site(editor.origin).speculation() == Speculation::Full {
        // The mark is a NaN, and this test of a whole number folds away.
        return editor.guard(Test::EQUAL, [value, value]);
    }
    let operands = [editor.convert(Conversion::Bits, value), editor.int(marks::UNSET.to_bits().cast_signed())];
    editor.guard(!Test::EQUAL, operands);
}

fn scale(writer: &mut Writer<'_, '_>, word: Value, factor: Value) -> Value {
    let editor = &mut *writer.editor;
    let wide = editor.convert(Conversion::Extend, word);
    let product = editor.integer(IntOp::Multiply, wide, factor);
    let scaled = editor.with_int(IntOp::ShiftRight, product, 32);
    editor.convert(Conversion::Truncate, scaled)
}

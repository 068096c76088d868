//! A loop that only fills or copies, as one call.

use super::main_loop::MainLoop;
use super::overlap::{Access, require_independent};
use crate::native::ir::{Element, IntOp, Kind, Value};

/// For fewer bytes, a call costs more than vectors do.
const MIN_BYTES: i64 = 256;

pub fn build(main: &mut MainLoop<'_, '_>) -> Option<()> {
    let mut writes = main.body().into_iter().filter(|&value| main.editor.kind(value).writes_anything());
    let (store, None) = (writes.next()?, writes.next()) else { return None };
    let (Kind::Store(element), &[start, _, stored]) = (main.editor.kind(store), main.editor.insts[store].operands())
    else {
        return None;
    };
    let is_long = main.usual_rounds * (element.width() << element.shift()) >= MIN_BYTES;
    if !is_long || !main.carried.is_empty() || !main.is_straight() {
        return None;
    }
    let (kind, source) = match main.progress.stride(stored) {
        Some(0) => (Kind::Fill(element), repeated_byte(main, element, stored)?),
        _ if main.editor.kind(stored) == Kind::Load(element) => (Kind::Copy(element), stored),
        _ => return None,
    };
    let to = Access::of(main, store)?;
    let from = if kind == Kind::Copy(element) {
        Some(Access::of(main, source).filter(|it| it.stride == to.stride)?)
    } else {
        None
    };
    if main.bound_rounds().iter().any(|tests| !tests.is_empty()) {
        return None;
    }
    if let Some(from) = from {
        let span = main.editor.with_int(IntOp::Multiply, main.progress.rounds, element.width());
        require_independent(main, from, to, span);
    }
    let rounds = main.progress.rounds;
    main.editor.append_to(main.setup);
    let mut lowest = |access: Access| {
        let later_rounds = main.editor.with_int(IntOp::Add, rounds, -1);
        let descent = main.editor.with_int(IntOp::Multiply, later_rounds, access.stride.min(0));
        main.editor.integer(IntOp::Add, access.first, descent)
    };
    let operands = [start, lowest(to), rounds, from.map_or(source, lowest)];
    main.editor.push(kind, &operands);
    main.link(2, rounds, &[]);
    Some(())
}

/// A word whose low byte is every byte of an invariant, as it is stored.
fn repeated_byte(main: &mut MainLoop<'_, '_>, element: Element, value: Value) -> Option<Value> {
    match element {
        Element::Byte => Some(main.first(value)),
        Element::Word => main.editor.as_int(value).filter(|word| word >> 8 == word & 0xFF).map(|_| value),
        _ => main.editor.as_float(value).filter(|float| float.to_bits() == 0).map(|_| main.editor.word(0)),
    }
}

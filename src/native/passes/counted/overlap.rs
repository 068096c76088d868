//! The checks on a loop's loads and stores that let several rounds run at once.

use super::main_loop::MainLoop;
use crate::native::ir::{Element, Inst, IntOp, Kind, Location, Range, Test, Value};

/// A load or a store whose index has a stride.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Access {
    pub element: Element,
    pub is_store: bool,
    /// The index in the first round.
    pub first: Value,
    pub stride: i64,
}

/// What an instruction loads or stores, with the array and the index.
pub fn place(inst: Inst) -> Option<(Element, [Value; 2])> {
    match (inst.kind, inst.operands()) {
        (Kind::LoadOrZero | Kind::LoadAnyKey, &[start, _, key]) => Some((Element::Entry, [start, key])),
        (kind, _) => Some((kind.element()?, inst.pair())),
    }
}

impl Access {
    /// `None` unless it stays in one place, or goes through neighbouring elements of the map or of the memory.
    pub fn of(main: &mut MainLoop<'_, '_>, value: Value) -> Option<Self> {
        let inst = main.editor.insts[value];
        let (element, [start, index]) = place(inst)?;
        let (stride, is_store) = (main.progress.stride(index)?, inst.kind.writes_anything());
        let is_fit = matches!(element, Element::Entry | Element::Byte | Element::Word)
            && main.progress.stride(start) == Some(0)
            && (stride.abs() == element.width() || (stride == 0 && !is_store));
        let access = is_fit.then(|| Self { element, is_store, first: main.first(index), stride })?;
        // Only the loop itself may look for a key outside the array.
        if inst.kind.element().is_none() {
            access.keep_in_bounds(main);
        }
        Some(access)
    }

    /// Counts only the rounds in which it is within its array. The loop's own checks may not cover a round that skips it.
    pub fn keep_in_bounds(self, main: &mut MainLoop<'_, '_>) {
        main.editor.append_to(main.preheader);
        let bound = match self.element {
            Element::Entry => main.editor.push(Kind::Read(Location::MapLength), &[]),
            _ => main.editor.int(Range::WORD.high + 2 - self.element.width()),
        };
        main.progress.stay_below(main.editor, self.first, self.stride, bound);
    }

    /// The indexes that it covers in all the rounds, from the first up to the second.
    fn extent(self, main: &mut MainLoop<'_, '_>) -> [Value; 2] {
        let (editor, width) = (&mut *main.editor, self.element.width());
        let travel = editor.with_int(IntOp::Multiply, main.progress.rounds, self.stride);
        let (after, beyond) =
            (editor.with_int(IntOp::Add, self.first, width), editor.integer(IntOp::Add, self.first, travel));
        match self.stride.signum() {
            0 => [self.first, after],
            1 => [self.first, beyond],
            _ => [editor.with_int(IntOp::Add, beyond, width), after],
        }
    }
}

/// Counts no round unless doing `earlier` for several rounds, and only then `later`, changes nothing.
/// `span` is how many indexes those rounds cover. It comes after all other bounds on the rounds.
pub fn require_independent(main: &mut MainLoop<'_, '_>, earlier: Access, later: Access, span: Value) {
    let is_same = (earlier.first, earlier.stride) == (later.first, later.stride);
    if is_same || !(earlier.is_store || later.is_store) || earlier.element.space() != later.element.space() {
        return;
    }
    main.editor.append_to(main.preheader);
    if earlier.stride == later.stride {
        // The only harm is if `later` is a little ahead, and so touches what `earlier` will in a coming round.
        let [behind, ahead] =
            if later.stride > 0 { [earlier.first, later.first] } else { [later.first, earlier.first] };
        let lead = main.editor.integer(IntOp::Subtract, ahead, behind);
        let operands = [lead, span].map(|value| main.editor.with_int(IntOp::Add, value, -1));
        return main.progress.require(main.editor, !Test::BELOW, operands);
    }
    let [[own_start, own_end], [other_start, other_end]] = [earlier, later].map(|access| access.extent(main));
    let operands =
        [main.editor.integer(IntOp::Min, own_end, other_end), main.editor.integer(IntOp::Max, own_start, other_start)];
    main.progress.require(main.editor, Test::AT_MOST, operands);
}

//! A mode for tests, in which guards fail for no reason and exits poison the registers that they take for dead.
//!
//! An ordinary run takes few of its side exits, and a wrong one mostly leaves a value that happens to be right.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use super::ir::{Cause, Constant, Editor, Element, Function, IntOp, Kind, Location, SnapshotId, Test, Type};
use super::verify::Staleness;
use crate::bytecode::Module;

/// Of the guards that a program's code passes, counting through all its rounds, a chosen one fails, and then every so many.
#[derive(Clone)]
pub struct Stress {
    /// Machine code has its address.
    countdown: Arc<AtomicU32>,
    period: u32,
}

impl Stress {
    pub fn new(period: u32) -> Self {
        Self { countdown: Arc::new(period.into()), period }
    }

    pub fn fail_next_at(&self, guard: u32) {
        self.countdown.store(guard, Ordering::Relaxed);
    }

    /// It comes after all passes, so the code is otherwise what an ordinary run would get.
    pub(super) fn apply(&self, module: &Module, lowered: &Function, function: &mut Function) {
        poison(function, &Staleness::of(module, lowered).expect("it has been verified"));
        let flow = function.flow();
        let mut editor = Editor::new(function);
        let [countdown, period, zero] =
            [self.countdown.as_ptr() as i64, self.period.into(), 0].map(|constant| editor.int(constant));
        for &block in &flow.order {
            for value in editor.rewrite(block) {
                // The guard of a write comes too late to leave for the point in front of that.
                if let Kind::Guard(_, exit) = editor.visit(value).kind
                    && editor.checkpoint().is_some()
                {
                    let (snapshot, left) =
                        (editor.exits[exit].snapshot, editor.push(Kind::Load(Element::Slot), &[countdown, zero]));
                    let fewer = editor.with_int(IntOp::Add, left, -1);
                    let next = editor.push(Kind::Select(Test::EQUAL), &[left, zero, period, fewer]);
                    editor.push(Kind::Store(Element::Slot), &[countdown, zero, next]);
                    editor.push(Kind::Checkpoint(snapshot), &[]);
                    editor.guard_for(Cause::Left, !Test::EQUAL, [left, zero]);
                }
                editor.keep(value);
            }
        }
    }
}

fn poison(function: &mut Function, staleness: &Staleness) {
    for id in (0..function.snapshots.len()).map(SnapshotId::new) {
        for location in staleness.at(id) {
            let is_held = |(own, _): &(Location, _)| *own == location;
            let is_register = matches!(location, Location::Float(_) | Location::Word(_) | Location::Local { .. });
            if is_register && !function.snapshots[id].writes.iter().any(is_held) {
                let poison = match location.value_type() {
                    Type::Word => Constant::Word(0xDEAD),
                    _ => Constant::Float(f64::to_bits(-7654321.5)),
                };
                let poison = function.intern(poison);
                function.snapshots[id].writes.push((location, poison));
            }
        }
    }
}

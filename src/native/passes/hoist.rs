//! Moves what a loop does not change in front of it: arithmetic, guards, and loads from a space that it never stores to.
//!
//! A guard that is moved leaves by the snapshot of the loop's start. It may then fail for the sake of a path that
//! would not have been taken, which is safe, since the interpreter goes on from there. If that happens again and
//! again, the feedback keeps the loop's guards in place.

use super::homes::Homes;
use crate::native::feedback::{Feedback, Speculation};
use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{Cause, Editor, Element, Function, Inst, Kind, Location, Placement, Space, Test, Value};

/// What runs in fewer than one of this many rounds is not worth a register for the whole loop.
const RARITY: u32 = 4;

pub fn run(function: &mut Function, feedback: &Feedback) {
    let flow = function.flow();
    let mut homes = Homes::new(function, &flow);
    let mut editor = Editor::new(function);
    for looped in &flow.loops {
        let Some(preheader) = flow.preheader(looped) else { continue };
        let mut written = Vec::new();
        for &value in looped.blocks.iter().flat_map(|&block| &editor.blocks[block].body) {
            for space in editor.kind(value).written() {
                written.extend((!written.contains(space)).then_some(*space));
            }
        }
        let mut hoister = Hoister {
            flow: &flow,
            looped,
            moves_guards: feedback.site(editor.blocks[looped.header].pc).loop_speculation() > Speculation::None,
            written,
            homes: &mut homes,
            editor: &mut editor,
        };
        hoister.editor.append_to(preheader);
        looped.blocks.iter().for_each(|&block| hoister.block(block));
        homes.update(&editor, preheader);
    }
}

struct Hoister<'a, 'f> {
    /// At the end of the preheader.
    editor: &'a mut Editor<'f>,
    flow: &'a Flow,
    looped: &'a Loop,
    homes: &'a mut Homes,
    moves_guards: bool,
    written: Vec<Space>,
}

impl Hoister<'_, '_> {
    fn block(&mut self, block: BlockId) {
        let always_runs = self.looped.latches.iter().all(|&latch| self.flow.dominates(block, latch));
        let [weight, rounds] = [block, self.looped.header].map(|block| self.editor.blocks[block].weight);
        if !always_runs && weight < rounds / RARITY {
            return;
        }
        let mut body = std::mem::take(&mut self.editor.blocks[block].body);
        body.retain(|&value| !self.hoist(value));
        self.editor.blocks[block].body = body;
    }

    /// Says whether it has moved.
    fn hoist(&mut self, value: Value) -> bool {
        let inst = self.editor.insts[value];
        if !inst.operands().iter().all(|&operand| self.homes.is_invariant(self.flow, self.looped, operand)) {
            return false;
        }
        self.editor.origin = self.editor.origins[value];
        match inst.kind {
            Kind::Integer(op) if op.can_trap() => return false,
            kind if kind.reads().is_some_and(|space| self.written.contains(&space)) => return false,
            Kind::Read(field) if field.is_volatile() => {}
            Kind::Guard(test, exit) if self.moves_guards => {
                let Some(cause) = self.moved(self.editor.exits[exit].cause) else { return false };
                self.editor.guard_for(cause, test, inst.pair());
                return true;
            }
            Kind::Load(element) if self.moves_guards && element != Element::Slot => self.check_again(element, inst),
            kind if kind.is_pure() => {}
            _ => return false,
        }
        self.editor.keep(value);
        self.homes.move_to(value, self.editor.block());
        true
    }

    fn moved(&self, cause: Cause) -> Option<Cause> {
        match cause {
            Cause::Guard(guess, _) => {
                Some(Cause::Guard(guess, Placement::Hoisted(self.editor.blocks[self.looped.header].pc)))
            }
            _ => None,
        }
    }

    /// A load's own check may have been dropped for what a guard in the loop shows, which does not hold in front of it.
    fn check_again(&mut self, element: Element, load: Inst) {
        let (index, cause) = (load.operands()[1], self.editor.unusual());
        let cause = self.moved(cause).unwrap_or(cause);
        if element == Element::Entry {
            let length = self.editor.push(Kind::Read(Location::MapLength), &[]);
            self.editor.guard_for(cause, Test::BELOW, [index, length]);
        } else {
            self.editor.require_for(cause, index, element.addresses());
        }
    }
}

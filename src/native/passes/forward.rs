//! Forwards each store to the loads that follow it, and merges repeated loads.
//!
//! Two indexes that differ by a constant are known to meet or to miss each other, so a record's fields do not disturb
//! one another. Any other store to the same space ends what is known of it. Nothing is known where paths join.
//!
//! The exception is a single at a constant address, which is how a float variable looks in Grammer. An innermost loop
//! carries those in registers from each round to the next, since waiting for a store to be read back would slow every round.

use rustc_hash::FxHashMap;

use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{Editor, Element, Function, Inst, Kind, Linear, Location, Space, Terminator, Type, Value};
use crate::op::Op;
use crate::runtime::ring;

/// Holding on to more would only crowd the machine's registers.
const MAX_KNOWN: usize = 24;
const MAX_CARRIED: usize = 6;

#[derive(Clone, Default)]
struct Known {
    elements: Vec<(Element, Linear, Value)>,
    fields: Vec<(Location, Value)>,
}

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut at_end = vec![Known::default(); function.blocks.len()];
    let carried: FxHashMap<BlockId, Vec<Inst>> =
        flow.loops.iter().map(|looped| (looped.header, carried_loads(function, &flow, looped))).collect();
    let carried_into = |header: BlockId| carried.get(&header).into_iter().flatten();
    let mut editor = Editor::new(function);
    for &block in &flow.order {
        let mut known = if let [only] = flow.predecessors[block][..] { at_end[only].clone() } else { Known::default() };
        for load in carried_into(block) {
            let parameter = editor.add_parameter(block, Location::MemoryStart, Type::Single);
            known.remember(Element::Single, Linear::of(&editor, load.operands()[1]), parameter);
        }
        for value in editor.rewrite(block) {
            match known.visit(&mut editor, value) {
                Some(held) => editor.replace(value, held),
                None => editor.keep(value),
            }
        }
        if let Terminator::Jump(target, _) = editor.blocks[block].terminator {
            for load in carried_into(target) {
                let held = known.find(Element::Single, &Linear::of(&editor, load.operands()[1]));
                let single = held.unwrap_or_else(|| editor.push(load.kind, load.operands()));
                editor.add_argument(block, single);
            }
        }
        at_end[block] = known;
    }
}

/// The loads whose results are to be parameters of the loop's header. Each is safe anywhere, since its address is in range.
fn carried_loads(function: &Function, flow: &Flow, looped: &Loop) -> Vec<Inst> {
    let takes_arguments = |&from: &BlockId| matches!(function.blocks[from].terminator, Terminator::Jump(..));
    let mut loads: Vec<Inst> = Vec::new();
    if flow.is_innermost(looped) && flow.predecessors[looped.header].iter().all(takes_arguments) {
        for &value in looped.blocks.iter().flat_map(|&block| &function.blocks[block].body) {
            let inst = function.insts[value];
            let is_in_range = |address: i64| (0..=Element::Single.addresses().high).contains(&address);
            if inst.kind == Kind::Load(Element::Single)
                && function.as_int(inst.operands()[1]).is_some_and(is_in_range)
                && loads.len() < MAX_CARRIED
                && !loads.contains(&inst)
            {
                loads.push(inst);
            }
        }
    }
    loads
}

/// Whether a store certainly leaves an element as it is.
fn misses((stored, index): (Element, &Linear), (other, at): (Element, &Linear)) -> bool {
    let is_apart = |distance: i64, width: i64| distance >= width || distance <= -other.width();
    if stored == Element::RingSlot
        && at.terms.is_empty()
        && is_apart(at.offset - i64::from(ring::START), (ring::SLOTS * ring::SLOT_BYTES).into())
    {
        return true;
    }
    other.space() != stored.space()
        || at.distance_from(index).is_some_and(|distance| is_apart(distance, stored.width()))
}

impl Known {
    /// Gives what a load would find, if that is known.
    fn visit(&mut self, editor: &mut Editor<'_>, value: Value) -> Option<Value> {
        let inst = editor.visit(value);
        match inst.kind {
            Kind::Read(field) if field.is_volatile() => {
                let held = self.fields.iter().find(|&&(own, _)| own == field).map(|&(_, held)| held);
                self.fields.extend(held.is_none().then_some((field, value)));
                return held;
            }
            Kind::Load(element) => {
                let index = Linear::of(editor, inst.operands()[1]);
                match self.find(element, &index) {
                    Some(held) => return Some(held),
                    None => self.remember(element, index, value),
                }
            }
            Kind::Store(element) => {
                let (index, stored) = (Linear::of(editor, inst.operands()[1]), inst.operands()[2]);
                self.elements.retain(|(other, at, _)| misses((element, &index), (*other, at)));
                match element {
                    Element::Entry | Element::Word | Element::Single | Element::Slot => {
                        self.remember(element, index, stored)
                    }
                    // Lowering has forwarded these already.
                    Element::RingSlot => {}
                    Element::Byte => {
                        let mask = editor.word(u8::MAX.into());
                        self.remember(element, index, editor.apply(Op::WordAnd, &[stored, mask]));
                    }
                }
            }
            kind => {
                self.fields.retain(|_| !kind.writes(Space::Layout));
                self.elements.retain(|(element, ..)| !kind.writes(element.space()));
            }
        }
        None
    }

    fn find(&self, element: Element, index: &Linear) -> Option<Value> {
        self.elements.iter().find(|(own, at, _)| *own == element && at == index).map(|&(.., held)| held)
    }

    fn remember(&mut self, element: Element, index: Linear, value: Value) {
        if self.elements.len() == MAX_KNOWN {
            self.elements.remove(0);
        }
        self.elements.push((element, index, value));
    }
}

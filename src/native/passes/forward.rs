//! Forwards each store to the loads that follow it, and merges repeated loads.
//!
//! Two indexes that differ by a constant are known to meet or to miss each other, so a record's fields do not disturb
//! one another. Any other store to the same space ends what is known of it. Nothing is known where paths join.

use crate::native::ir::{Editor, Element, Function, Kind, Linear, Location, Space, Value};
use crate::op::Op;

/// Holding on to more would only crowd the machine's registers.
const MAX_KNOWN: usize = 24;

#[derive(Clone, Default)]
struct Known {
    elements: Vec<(Element, Linear, Value)>,
    fields: Vec<(Location, Value)>,
}

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut at_end = vec![Known::default(); function.blocks.len()];
    let mut editor = Editor::new(function);
    for &block in &flow.order {
        let mut known = if let [only] = flow.predecessors[block][..] { at_end[only].clone() } else { Known::default() };
        for value in editor.rewrite(block) {
            match known.visit(&mut editor, value) {
                Some(held) => editor.replace(value, held),
                None => editor.keep(value),
            }
        }
        at_end[block] = known;
    }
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
                match self.elements.iter().find(|(own, at, _)| *own == element && *at == index) {
                    Some(&(_, _, held)) => return Some(held),
                    None => self.remember(element, index, value),
                }
            }
            Kind::Store(element) => {
                let (index, stored) = (Linear::of(editor, inst.operands()[1]), inst.operands()[2]);
                self.elements.retain(|(other, at, _)| {
                    let misses = |distance: i64| distance >= element.width() || distance <= -other.width();
                    other.space() != element.space() || at.distance_from(&index).is_some_and(misses)
                });
                match element {
                    Element::Entry | Element::Word | Element::Single | Element::Slot => {
                        self.remember(element, index, stored)
                    }
                    Element::Byte => {
                        let mask = editor.word(u8::MAX.into());
                        self.remember(element, index, editor.apply(Op::WordAnd, &[stored, mask]));
                    }
                }
            }
            kind if kind.writes(Space::Map) => {
                self.fields.clear();
                self.elements.retain(|(element, ..)| !kind.writes(element.space()));
            }
            _ => {}
        }
        None
    }

    fn remember(&mut self, element: Element, index: Linear, value: Value) {
        if self.elements.len() == MAX_KNOWN {
            self.elements.remove(0);
        }
        self.elements.push((element, index, value));
    }
}

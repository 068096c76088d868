//! Which locations matter at each node of a region, in two senses.
//!
//! One is *needed* if the region's own code will read it, and so is worth a machine register. It is *observed* if the
//! interpreter or the host might. One that is only observed is stored and then forgotten.

use fixedbitset::FixedBitSet;

use super::input::{Input, Metering, Visibility};
use super::locations::Locations;
use super::locations::uses_ring;
use super::outside::{Outside, reads_by_name};
use crate::native::flow::Flow;
use crate::native::ir::Location;
use crate::native::region::{Action, Linkage, Node};
use crate::op::{Effect, Op, Slot};
use crate::text_macros::words;

pub struct Liveness {
    pub locations: Locations,
    /// These are for each node, and the last two hold at its start.
    pub written: Vec<FixedBitSet>,
    pub needed: Vec<FixedBitSet>,
    pub observed: Vec<FixedBitSet>,
}

impl Liveness {
    pub fn new(input: Input<'_>, flow: &Flow) -> Self {
        let nodes = &input.region.nodes;
        let accesses: Vec<[Vec<Location>; 2]> = nodes.iter().map(|node| accesses(input, node)).collect();
        let locations = Locations::new(input, accesses.iter().flatten().flatten().copied().collect());
        let outside = Outside::new(input, &locations);
        let counters = locations
            .set_where(|location| matches!(location, Location::Fuel | Location::StackUsed | Location::NextSlot));
        let always_observed = always_observed(input, &locations);
        let (mut all_written, mut all_needed, mut all_observed) = (Vec::new(), Vec::new(), Vec::new());
        for (node, [reads, writes]) in nodes.iter().zip(&accesses) {
            let op = input.module.code[node.pc].op;
            let (needed, mut written) = (&locations.set_of(reads) | &counters, locations.set_of(writes));
            let mut observed = &needed | &always_observed;
            match node.action {
                Action::Leave | Action::Switch(_) => {
                    observed.union_with(&on_leaving(input, &locations, &outside, node))
                }
                Action::Interpret if reads_by_name(op) => observed.union_with(&locations.variables),
                _ => {}
            }
            if node.action == Action::Interpret && op.effect() == Effect::WritesVariables {
                written.union_with(&locations.variables);
            }
            if node.edges.iter().any(|edge| edge.linkage == Linkage::Inline) {
                written.union_with(&locations.locals(node.frames.len()));
            }
            all_written.push(written);
            all_needed.push(needed);
            all_observed.push(observed);
        }
        let [needed, observed] = [all_needed, all_observed].map(|live| propagate(live, &all_written, nodes, flow));
        Self { locations, written: all_written, needed, observed }
    }
}

/// Inside inlined calls, the per-call words at every depth go into the frames that are made for them.
fn on_leaving(input: Input<'_>, locations: &Locations, outside: &Outside, node: &Node) -> FixedBitSet {
    let mut live = outside.live_at(node.pc).clone();
    for (index, &location) in locations.all.iter().enumerate() {
        match location {
            Location::Local { depth, .. } => live.set(index, usize::from(depth) < node.frames.len()),
            _ if !node.frames.is_empty() && input.per_call_words().any(|word| word == location) => live.insert(index),
            _ => {}
        }
    }
    live
}

/// What a node reads, and what it writes.
fn accesses(input: Input<'_>, node: &Node) -> [Vec<Location>; 2] {
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    if !matches!(node.action, Action::Leave | Action::Jump) {
        for operand in input.module.code[node.pc].slots() {
            let list = if matches!(operand.0, Slot::Out(_)) { &mut writes } else { &mut reads };
            list.extend(input.location(node, operand));
        }
    }
    writes.extend(
        (node.action != Action::Leave && uses_ring(input.module.code[node.pc].op)).then_some(Location::NextSlot),
    );
    for edge in &node.edges {
        writes.extend((edge.is_step && input.metering == Metering::On).then_some(Location::Fuel));
        match edge.linkage {
            Linkage::None => {}
            Linkage::Inline => reads.push(Location::StackUsed),
            Linkage::Push | Linkage::Pop => {
                reads.extend(input.per_call_words());
                writes.extend(input.per_call_words().chain([Location::StackUsed]));
            }
        }
    }
    if input.module.code[node.pc].op == Op::Return && matches!(node.action, Action::Switch(_)) {
        reads.push(Location::StackUsed);
    }
    [reads, writes]
}

fn always_observed(input: Input<'_>, locations: &Locations) -> FixedBitSet {
    if input.visibility == Visibility::AtAnyStop {
        return locations.variables.clone();
    }
    // After any guard, the interpreter may find that a macro reads back as one of these names.
    let names = [words::INFINITY, words::NOT_A_NUMBER].map(|name| input.module.variable(name).map(Location::from));
    locations.set_where(|location| names.contains(&Some(location)))
}

/// The usual backward data flow, to its fixed point.
fn propagate(mut live: Vec<FixedBitSet>, written: &[FixedBitSet], nodes: &[Node], flow: &Flow) -> Vec<FixedBitSet> {
    let (mut has_changed, mut through) = (true, FixedBitSet::new());
    while std::mem::take(&mut has_changed) {
        for &node in flow.order.iter().rev() {
            for edge in &nodes[node.index()].edges {
                through.clone_from(&live[edge.to]);
                through.difference_with(&written[node.index()]);
                has_changed |= !through.is_subset(&live[node]);
                live[node].union_with(&through);
            }
        }
    }
    live
}

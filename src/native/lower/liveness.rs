//! Which locations matter at each node of a region, in two senses.
//!
//! One is *needed* if the region's own code will read it, and so is worth a machine register. It is *observed* if the
//! interpreter or the host might. One that is only observed is stored and then forgotten.

use fixedbitset::FixedBitSet;

use super::accesses::Accesses;
use super::input::{Input, Metering, Visibility};
use super::locations::Locations;
use super::outside::Outside;
use crate::native::flow::Flow;
use crate::native::ir::Location;
use crate::native::region::{Action, Linkage, Node};
use crate::op::Op;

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
        let in_code: Vec<Accesses> = nodes.iter().map(|node| accesses_of_code(input, node)).collect();
        let touched = in_code.iter().flat_map(|accesses| accesses.reads.iter().chain(&accesses.writes));
        let locations = Locations::new(input, touched.copied().collect());
        let outside = Outside::new(input, &locations);
        let counters = locations.set_of(&[Location::Fuel, Location::StackUsed, Location::NextSlot]);
        let (mut all_written, mut all_needed, mut all_observed) = (Vec::new(), Vec::new(), Vec::new());
        for (node, accesses) in nodes.iter().zip(&in_code) {
            let needed = &locations.set_of(&accesses.reads) | &counters;
            let mut observed = &needed | &locations.read_by(&input.accesses(node));
            if input.visibility == Visibility::AtAnyStop {
                observed.union_with(&locations.variables);
            }
            if let Action::Leave | Action::Switch(_) = node.action {
                observed.union_with(&on_leaving(input, &locations, &outside, node));
            }
            let mut written = locations.changed_by(accesses);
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

/// The instruction's accesses as far as the node's own code makes them, and those of its edges.
fn accesses_of_code(input: Input<'_>, node: &Node) -> Accesses {
    let runs_instruction = !matches!(node.action, Action::Leave | Action::Jump);
    let mut accesses = if runs_instruction { input.accesses(node) } else { Accesses::default() };
    let Accesses { reads, writes, .. } = &mut accesses;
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
    accesses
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

//! Which locations matter at each node of a region, in two senses.
//!
//! One is *needed* if the region's own code will read it, and so is worth a machine register. It is *observed* if the
//! interpreter or the host might. One that is only observed is stored and then forgotten.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::accesses::{Accesses, parts};
use super::input::{Input, Visibility};
use super::locations::Locations;
use super::outside::Outside;
use crate::native::flow::Flow;
use crate::native::ir::Location;
use crate::native::region::{Action, Edge, Linkage, Node, Repetition};

/// Only the busiest variables pass from block to block as values. Any more would be copied between stack slots.
const MAX_NEEDED: usize = 40;
/// In a large loop only the busiest variables stay unstored, since each is in every snapshot.
const MAX_FAVOURED: usize = 6;

pub struct Liveness {
    pub locations: Locations,
    /// These are for each node, and the last two hold at its start.
    pub written: Vec<FixedBitSet>,
    pub needed: Vec<FixedBitSet>,
    pub observed: Vec<FixedBitSet>,
    /// The variables that a large loop stores soon after it sets them.
    pub unfavoured: FixedBitSet,
}

impl Liveness {
    pub fn new(input: Input<'_>, flow: &Flow) -> Self {
        let nodes = &input.region.nodes;
        let of_nodes: Vec<Accesses> = nodes.iter().map(|node| input.accesses_of_code(node)).collect();
        let of_edges = |node: &Node| node.edges.iter().map(|edge| input.accesses_of_edge(node, edge)).collect();
        let of_edges: Vec<Vec<Accesses>> = nodes.iter().map(of_edges).collect();
        let touched =
            of_nodes.iter().chain(of_edges.iter().flatten()).flat_map(|own| own.reads.iter().chain(&own.writes));
        let locations = Locations::new(input, touched.copied().collect());
        let counters =
            locations.set_of(&[Location::Fuel, Location::StackUsed, Location::NextSlot, Location::Rounds(0)]);
        let (mut reads, mut written, mut overwritten) = (Vec::new(), Vec::new(), Vec::new());
        for ((node, own), edges) in nodes.iter().zip(&of_nodes).zip(&of_edges) {
            let along = |(edge, accesses): (&Edge, &Accesses)| {
                let mut set = &locations.changed_by(own) | &locations.changed_by(accesses);
                if edge.linkage == Linkage::Inline {
                    set.union_with(&locations.locals(node.frames.len()));
                }
                set
            };
            let sets: Vec<FixedBitSet> = node.edges.iter().zip(edges).map(along).collect();
            reads.push(edges.iter().chain([own]).fold(counters.clone(), |all, it| &all | &locations.set_of(&it.reads)));
            written.push(sets.iter().fold(locations.empty_set(), |all, set| &all | set));
            overwritten.push(sets);
        }
        let observed = match input.region.repetition {
            Repetition::Loop => propagate(observed_by(input, &locations, reads.clone()), &overwritten, nodes, flow),
            Repetition::Iteration(routine) => {
                let state = parts(input.module, input.module.routines[routine as usize].ratios.start as u32);
                let mut observed = vec![locations.empty_set(); nodes.len()];
                observed[0] = &locations.set_of(&state.collect::<Vec<_>>()) | &counters;
                observed
            }
        };
        let mut homebound = all_but_busiest(input, &locations, &reads, MAX_NEEDED);
        if input.region.repetition == Repetition::Loop && flow.loops.len() > 1 {
            // Its inner loops have better uses for the register.
            homebound.extend(locations.find(Location::Rounds(0)));
        }
        let mut needed = propagate(reads, &overwritten, nodes, flow);
        needed.iter_mut().for_each(|needed| needed.difference_with(&homebound));
        let unfavoured = all_but_busiest(input, &locations, &written, MAX_FAVOURED);
        Self { locations, written, needed, observed, unfavoured }
    }
}

/// The variables, less the `count` that are in the sets of the nodes that run most.
fn all_but_busiest(input: Input<'_>, locations: &Locations, sets: &[FixedBitSet], count: usize) -> FixedBitSet {
    let mut weights = vec![0u64; locations.all.len()];
    for (node, set) in input.region.nodes.iter().zip(sets) {
        set.ones().for_each(|index| weights[index] += 1 + u64::from(input.feedback.site(node.pc).count));
    }
    let mut variables: Vec<usize> = locations.variables.ones().collect();
    variables.sort_by_key(|&index| Reverse(weights[index]));
    let mut rest = locations.empty_set();
    rest.extend(variables.into_iter().skip(count));
    rest
}

/// Adds to what each node's code reads all that the interpreter might, there or on taking over.
fn observed_by(input: Input<'_>, locations: &Locations, mut sets: Vec<FixedBitSet>) -> Vec<FixedBitSet> {
    let outside = Outside::new(input, locations);
    for (node, observed) in input.region.nodes.iter().zip(&mut sets) {
        observed.union_with(&locations.read_by(&input.accesses(node)));
        if input.visibility == Visibility::AtAnyStop {
            observed.union_with(&locations.variables);
        }
        if let Action::Leave | Action::Switch(_) = node.action {
            observed.union_with(&on_leaving(input, locations, &outside, node));
        }
    }
    sets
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

/// The usual backward data flow, to its fixed point.
fn propagate(
    mut live: Vec<FixedBitSet>,
    overwritten: &[Vec<FixedBitSet>],
    nodes: &[Node],
    flow: &Flow,
) -> Vec<FixedBitSet> {
    let (mut has_changed, mut through) = (true, FixedBitSet::new());
    while std::mem::take(&mut has_changed) {
        for &node in flow.order.iter().rev() {
            for (edge, overwritten) in nodes[node.index()].edges.iter().zip(&overwritten[node.index()]) {
                through.clone_from(&live[edge.to]);
                through.difference_with(overwritten);
                has_changed |= !through.is_subset(&live[node]);
                live[node].union_with(&through);
            }
        }
    }
    live
}

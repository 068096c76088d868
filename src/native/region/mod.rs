//! Choosing what one piece of machine code covers: a loop that a trace has shown to be hot, with one entry.

mod cycle;
mod explore;
mod graph;

pub use cycle::Cycle;
pub use explore::{around, reachable};
pub use graph::{Action, Edge, Linkage, Node, Region};

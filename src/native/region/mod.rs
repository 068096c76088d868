//! Choosing what one piece of machine code covers: a loop that a trace has shown to be hot, with one entry.

mod context;
mod cycle;
mod explore;
mod functions;
mod graph;
mod links;

pub use cycle::Cycle;
pub use explore::{Obstacle, around, reachable};
pub use graph::{Action, Check, Edge, Linkage, Node, Region, Repetition};

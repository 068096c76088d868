//! Which block each value is computed in, which is what tells whether a loop can change it.

use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{Function, Value};

pub struct Homes(Vec<BlockId>);

impl Homes {
    /// A constant is at home in the entry.
    pub fn new(function: &Function, flow: &Flow) -> Self {
        let mut homes = Self(vec![BlockId::default(); function.insts.len()]);
        flow.order.iter().for_each(|&block| homes.update(function, block));
        homes
    }

    /// Takes in whatever has been added to `block`.
    pub fn update(&mut self, function: &Function, block: BlockId) {
        self.0.resize(function.insts.len(), BlockId::default());
        for &value in function.blocks[block].parameters.iter().chain(&function.blocks[block].body) {
            self.0[value] = block;
        }
    }

    pub fn move_to(&mut self, value: Value, block: BlockId) {
        self.0[value] = block;
    }

    /// A value that is newer than the last update counts as computed in front of the loop.
    pub fn is_invariant(&self, flow: &Flow, looped: &Loop, value: Value) -> bool {
        self.0.get(value.index()).is_none_or(|&home| !flow.contains(looped, home))
    }
}

//! Finding the values that something needs.

use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{ExitId, Function, Kind, Terminator, Value};

/// Marks values, and all that they are computed from.
pub struct Needs<'a> {
    function: &'a Function,
    flow: &'a Flow,
    /// For each parameter, its block and its place among that block's.
    parameters: Vec<Option<(BlockId, usize)>>,
    pub is_marked: Vec<bool>,
}

impl<'a> Needs<'a> {
    pub fn new(function: &'a Function, flow: &'a Flow) -> Self {
        let mut parameters = vec![None; function.insts.len()];
        for &block in &flow.order {
            for (index, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                parameters[parameter] = Some((block, index));
            }
        }
        Self { function, flow, parameters, is_marked: vec![false; function.insts.len()] }
    }

    /// Marks what the code needs in order to run without leaving, and gives its exits.
    pub fn mark_effects(&mut self) -> Vec<ExitId> {
        let (function, mut exits) = (self.function, Vec::new());
        for block in self.flow.order.iter().map(|&block| &function.blocks[block]) {
            for &value in block.body.iter().filter(|&&value| function.kind(value).has_effect()) {
                self.mark(value);
                if let Kind::Guard(_, exit) = function.kind(value) {
                    exits.push(exit);
                }
            }
            match &block.terminator {
                Terminator::Exit(exit) => exits.push(*exit),
                Terminator::Jump(..) => {}
                terminator => terminator.operands().iter().for_each(|&operand| self.mark(operand)),
            }
        }
        exits
    }

    pub fn mark(&mut self, value: Value) {
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            if !std::mem::replace(&mut self.is_marked[value], true) {
                pending.extend(self.function.insts[value].operands());
                if let Some((block, index)) = self.parameters[value] {
                    pending.extend(self.function.arguments(self.flow, block, index));
                }
            }
        }
    }
}

//! Drops the values and parameters that nothing needs.

use super::needs::Needs;
use crate::native::ir::{Function, Terminator};

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut needs = Needs::new(function, &flow);
    let exits = needs.mark_effects();
    exits.into_iter().flat_map(|exit| function.exit_values(exit)).for_each(|value| needs.mark(value));
    let is_needed = needs.is_marked;
    for &block in &flow.order {
        function.blocks[block].body.retain(|&value| is_needed[value]);
        if let Terminator::Jump(target, _) = function.blocks[block].terminator {
            let mut kept = function.blocks[target].parameters.clone().into_iter().map(|parameter| is_needed[parameter]);
            if let Terminator::Jump(_, arguments) = &mut function.blocks[block].terminator {
                arguments.retain(|_| kept.next() == Some(true));
            }
        }
    }
    for &block in &flow.order {
        function.blocks[block].parameters.retain(|&parameter| is_needed[parameter]);
    }
}

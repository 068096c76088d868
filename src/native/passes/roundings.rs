//! Carries a number's rounding to 15 digits from block to block, where every way in has made it already.
//!
//! After `x ?= $u`, the next round would otherwise round `x` to what this one has rounded `u` to. Only the rounding
//! moves. Its guard stays, and so refuses the same numbers in the same place.

use rustc_hash::FxHashMap;

use crate::native::flow::BlockId;
use crate::native::ir::{Editor, Function, Kind, Terminator, Type, Value};
use crate::op::Op;

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut editor = Editor::new(function);
    // By the number that is rounded.
    let mut roundings: FxHashMap<Value, Vec<(BlockId, Value)>> = FxHashMap::default();
    for &block in &flow.order {
        for &value in &editor.blocks[block].body {
            if matches!(editor.kind(value), Kind::Round | Kind::Apply(Op::PrintedValue)) {
                roundings.entry(editor.insts[value].pair()[0]).or_default().push((block, value));
            }
        }
    }
    for &block in &flow.order {
        for (index, parameter) in editor.blocks[block].parameters.clone().into_iter().enumerate() {
            let (Some(&[(_, rounding)]), Kind::Parameter(location, _)) =
                (roundings.get(&parameter).map(Vec::as_slice), editor.kind(parameter))
            else {
                continue;
            };
            let find = |&from: &BlockId| {
                let argument = editor.blocks[from].terminator.operands()[index];
                let made = roundings.get(&argument).into_iter().flatten().find(|(home, _)| flow.dominates(*home, from));
                let enters_loop = flow.closes_cycle(block) && !flow.is_retreating(from, block);
                (made.is_some() || enters_loop).then_some((from, argument, made.map(|&(_, made)| made)))
            };
            let Some(ways_in) = flow.predecessors[block].iter().map(find).collect::<Option<Vec<_>>>() else { continue };
            editor.origin = editor.origins[rounding];
            let kind = editor.kind(rounding);
            for (from, argument, made) in ways_in {
                editor.append_to(from);
                let rounded = made.unwrap_or_else(|| editor.push(kind, &[argument]));
                if let Terminator::Jump(_, arguments) = &mut editor.blocks[from].terminator {
                    arguments.push(rounded);
                }
            }
            let carried = editor.add_parameter(block, location, Type::Float);
            editor.replace(rounding, carried);
        }
    }
}

//! Carries a number's rounding to 15 digits from block to block, where the usual ways in have made it already.
//!
//! After `x ?= $u`, the next round would otherwise round `x` to what this one has rounded `u` to. And a macro that
//! seldom changes is rounded only where it does. Only the rounding moves. Its guard stays, and so refuses the same
//! numbers in the same place.
//!
//! Afterwards each rounding is told what sizes it has met. Any sooner, that could keep two of one number apart.

use rustc_hash::FxHashMap;

use crate::native::feedback::Feedback;
use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{Editor, Function, Kind, Terminator, Type, Value};
use crate::num::printed;
use crate::op::Op;

pub fn run(function: &mut Function, feedback: &Feedback) {
    let flow = function.flow();
    carry_all(&mut Editor::new(function), &flow);
    for &value in flow.order.iter().flat_map(|&block| &function.blocks[block].body) {
        if let Kind::Round(sizes) = &mut function.insts[value].kind {
            *sizes = feedback.site(function.origins[value]).sizes();
        }
    }
}

struct Survey<'f> {
    flow: &'f Flow,
    /// By the number that is rounded.
    roundings: FxHashMap<Value, Vec<(BlockId, Value)>>,
    parameters: FxHashMap<Value, (BlockId, usize)>,
}

/// Where one way into a block gets the rounding of its argument.
enum Supply {
    Made(Value),
    /// From that of the parameter with this number in the plan.
    Carried(usize),
    Wanting(Value),
}

/// The parameters that are each to get a rounded twin, and the ways in to each.
type Plan = Vec<(Value, Vec<(BlockId, Supply)>)>;

fn carry_all(editor: &mut Editor<'_>, flow: &Flow) {
    let mut survey = Survey { flow, roundings: FxHashMap::default(), parameters: FxHashMap::default() };
    for &id in &flow.order {
        let block = &editor.blocks[id];
        survey.parameters.extend(block.parameters.iter().enumerate().map(|(index, &it)| (it, (id, index))));
        for &value in &block.body {
            if matches!(editor.kind(value), Kind::Round(_) | Kind::Apply(Op::PrintedValue)) {
                survey.roundings.entry(editor.insts[value].pair()[0]).or_default().push((id, value));
            }
        }
    }
    for &block in &flow.order {
        for parameter in editor.blocks[block].parameters.clone() {
            if let Some(&[(home, rounding)]) = survey.roundings.get(&parameter).map(Vec::as_slice)
                && let Some(plan) = survey.plan(editor, parameter, editor.blocks[home].weight / 2)
            {
                survey.carry(editor, plan, rounding);
            }
        }
    }
}

impl Survey<'_> {
    /// `None` if the ways in that lack the rounding weigh more than `budget`.
    fn plan(&self, function: &Function, parameter: Value, mut budget: u32) -> Option<Plan> {
        let (mut members, mut plan) = (vec![parameter], Plan::new());
        while let Some(&member) = members.get(plan.len()) {
            let ((block, index), mut ways_in) = (self.parameters[&member], Vec::new());
            for &from in &self.flow.predecessors[block] {
                let (argument, weight) =
                    (function.blocks[from].terminator.operands()[index], function.blocks[from].weight);
                // A join that mostly leads elsewhere would round in vain.
                let leads_here = |&(join, _): &(BlockId, usize)| function.blocks[join].weight / 2 <= weight;
                let supply = if let Some(made) = self.made(function, argument, from) {
                    Supply::Made(made)
                } else if let Some(number) = members.iter().position(|&member| member == argument) {
                    Supply::Carried(number)
                } else if self.flow.closes_cycle(block) && !self.flow.is_retreating(from, block) {
                    Supply::Wanting(argument)
                } else if self.parameters.get(&argument).is_some_and(leads_here) {
                    members.push(argument);
                    Supply::Carried(members.len() - 1)
                } else {
                    budget = budget.checked_sub(weight)?;
                    Supply::Wanting(argument)
                };
                ways_in.push((from, supply));
            }
            plan.push((member, ways_in));
        }
        Some(plan)
    }

    /// The rounding of `number`, if there is one by the end of `block`.
    fn made(&self, function: &Function, number: Value, block: BlockId) -> Option<Value> {
        if function.as_float(number).is_some_and(|float| printed::read_back_finite(float) == Some(float)) {
            return Some(number);
        }
        self.roundings.get(&number)?.iter().find(|(home, _)| self.flow.dominates(*home, block)).map(|&(_, made)| made)
    }

    fn carry(&self, editor: &mut Editor<'_>, plan: Plan, rounding: Value) {
        editor.origin = editor.origins[rounding];
        let (kind, mut twins) = (editor.kind(rounding), Vec::new());
        for (member, _) in &plan {
            let Kind::Parameter(location, _) = editor.kind(*member) else { unreachable!("it is a parameter") };
            twins.push(editor.add_parameter(self.parameters[member].0, location, Type::Float));
        }
        for (from, supply) in plan.into_iter().flat_map(|(_, ways_in)| ways_in) {
            editor.append_to(from);
            let rounded = match supply {
                Supply::Made(made) => made,
                Supply::Carried(number) => twins[number],
                Supply::Wanting(argument) => editor.push(kind, &[argument]),
            };
            if let Terminator::Jump(_, arguments) = &mut editor.blocks[from].terminator {
                arguments.push(rounded);
            }
        }
        editor.replace(rounding, twins[0]);
    }
}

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
use crate::native::ir::{Editor, Function, Kind, Type, Value};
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

/// Whether 15 digits print it exactly, as they do a rounded number that has been clamped.
pub fn is_rounded(function: &Function, value: Value) -> bool {
    const DEPTH: usize = 4;
    is_rounded_within(function, value, DEPTH)
}

fn is_rounded_within(function: &Function, value: Value, depth: usize) -> bool {
    let results = match function.kind(value) {
        Kind::Round(_) | Kind::Apply(Op::PrintedValue) => return true,
        Kind::Select(_) => &function.insts[value].operands()[2..],
        Kind::Apply(Op::FloatAbs | Op::FloatNegate) => function.insts[value].operands(),
        _ => return function.as_float(value).is_some_and(|float| printed::read_back_finite(float) == Some(float)),
    };
    depth > 0 && results.iter().all(|&result| is_rounded_within(function, result, depth - 1))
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
            let Some(roundings) = survey.roundings.get(&parameter) else { continue };
            let saved = roundings.iter().map(|&(home, _)| editor.blocks[home].weight).fold(0, u32::saturating_add);
            if let Some(plan) = survey.plan(editor, parameter, saved / 2) {
                survey.carry(editor, plan, roundings);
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
        if is_rounded(function, number) {
            return Some(number);
        }
        self.roundings.get(&number)?.iter().find(|(home, _)| self.flow.dominates(*home, block)).map(|&(_, made)| made)
    }

    fn carry(&self, editor: &mut Editor<'_>, plan: Plan, roundings: &[(BlockId, Value)]) {
        // One stands for all, so it must be one that takes any size, if there is such.
        let takes_any_size = |&&(_, rounding): &&(BlockId, Value)| !matches!(editor.kind(rounding), Kind::Round(_));
        let &(_, model) = roundings.iter().find(takes_any_size).unwrap_or(&roundings[0]);
        editor.origin = editor.origins[model];
        let (kind, mut twins) = (editor.kind(model), Vec::new());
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
            editor.add_argument(from, rounded);
        }
        roundings.iter().for_each(|&(_, rounding)| editor.replace(rounding, twins[0]));
    }
}

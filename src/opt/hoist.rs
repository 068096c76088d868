//! Moves what does not change out of innermost loops.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{BlockId, Constant, Exit, Flow, Function, Inst, Loop, Role, Value, Var, Variable};
use crate::op::{Effect, Type};

pub fn run(function: &mut Function, variables: &mut Vec<Variable>) {
    let flow = Flow::new(function);
    let mut preheaders: FxHashMap<BlockId, (BlockId, Range<usize>)> = FxHashMap::default();
    for ranks in innermost_loops(function, &flow) {
        let blocks = function.layout[ranks.clone()].to_vec();
        if let Some(preheader) = hoist(function, &blocks, variables) {
            preheaders.insert(blocks[0], (preheader, ranks));
        }
    }
    if preheaders.is_empty() {
        return;
    }
    let entry = |target: BlockId, from_rank: usize| match preheaders.get(&target) {
        Some((preheader, ranks)) if !ranks.contains(&from_rank) => *preheader,
        _ => target,
    };
    for (rank, block) in std::mem::take(&mut function.layout).into_iter().enumerate() {
        function.blocks[block].exit.targets_mut().iter_mut().for_each(|target| *target = entry(*target, rank));
        function.layout.extend(preheaders.get(&block).map(|(preheader, _)| *preheader).into_iter().chain([block]));
    }
}

/// The loops that hold no other, and are entered only at the top.
fn innermost_loops(function: &Function, flow: &Flow) -> Vec<Range<usize>> {
    // The first rank that each block is entered from, where a computed jump counts as from above.
    let mut first_source = vec![Some(usize::MAX); function.layout.len()];
    for (rank, exit) in function.exits().enumerate() {
        for &target in exit.targets() {
            first_source[flow.rank(target)] = first_source[flow.rank(target)].min(Some(rank));
        }
    }
    function.table.iter().for_each(|&target| first_source[flow.rank(target)] = None);
    let loops = flow.loops(function);
    let is_simple = |index: usize, Loop { ranks, .. }: &Loop| {
        let holds_next = loops.get(index + 1).is_some_and(|next| ranks.contains(&next.ranks.start));
        !holds_next
            && first_source[ranks.start].is_some()
            && ranks.clone().skip(1).all(|rank| first_source[rank] >= Some(ranks.start))
    };
    loops
        .iter()
        .enumerate()
        .filter(|&(index, found)| is_simple(index, found))
        .map(|(_, found)| found.ranks.clone())
        .collect()
}

/// Gives the block that now computes the loop's invariants, if it has any. Each reaches the loop in a new variable.
fn hoist(function: &mut Function, blocks: &[BlockId], variables: &mut Vec<Variable>) -> Option<BlockId> {
    let values: Vec<Value> = blocks.iter().flat_map(|&block| function.blocks[block].body.clone()).collect();
    let calls = blocks.iter().any(|&block| matches!(function.blocks[block].exit, Exit::CallPointer(..)));
    if calls || values.iter().any(|&value| function.insts[value].effect() == Effect::WritesVariables) {
        return None;
    }
    let written = |&value: &Value| if let Inst::Set(var, _) = function.insts[value] { Some(var) } else { None };
    let written: FxHashSet<Var> = values.iter().filter_map(written).collect();

    let mut preheader = None;
    let mut invariant: FxHashSet<Value> = FxHashSet::default();
    for value in values {
        let (inst, place) = (function.insts[value], function.places[value]);
        let is_invariant = |operand: &Value| !function.is_computed(*operand) || invariant.contains(operand);
        let initial = match inst {
            Inst::Get(var) if !written.contains(&var) => None,
            // A pure op is safe to run even if the loop would have skipped it.
            Inst::Apply(op, _) if op.effect() == Effect::Pure && function.operands(value).iter().all(is_invariant) => {
                Some(if op.result() == Some(Type::Float) { Constant::Float(0.0) } else { Constant::Word(0) })
            }
            _ => continue,
        };
        invariant.insert(value);
        let Some(initial) = initial else { continue };
        let block = *preheader.get_or_insert_with(|| function.add_block(Exit::Jump(blocks[0]), place));
        let copy = function.duplicate(value, |operand| operand);
        // By now each operand is a constant or the reading of a variable.
        for index in 0..function.operands(copy).len() {
            let operand = function.operands(copy)[index];
            if function.is_computed(operand) {
                function.operands_mut(copy)[index] = function.append(block, function.insts[operand], place);
            }
        }
        function.blocks[block].body.push(copy);
        let var = Var::new(variables.len());
        variables.push(Variable { role: Role::Hidden, initial });
        function.append(block, Inst::Set(var, copy), place);
        function.insts[value] = Inst::Get(var);
    }
    preheader
}

//! What a vector loop must compute, and how each value passes from one round to the next.

use rustc_hash::{FxHashMap, FxHashSet};

use super::main_loop::{Carried, MainLoop};
use crate::native::ir::{Kind, Terminator, Value};
use crate::op::Op;

/// What becomes of a parameter that is no counter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// No round reads it, so only the last one's value matters.
    Latest,
    /// Rounds only combine it with words by this op, in any order, so each lane can keep its own.
    Reduction(Op),
}

pub struct Roles {
    /// The values that stores, tests and the next round depend on, short of those that have a stride.
    pub needed: FxHashSet<Value>,
    pub of_carried: Vec<Role>,
}

impl Roles {
    /// `None` if a round waits for the one before.
    pub fn of(main: &MainLoop<'_, '_>) -> Option<Self> {
        let function = &**main.editor;
        let mut inputs: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
        let (mut order, mut effects) = (Vec::new(), Vec::new());
        for &id in &main.looped.blocks {
            let block = &function.blocks[id];
            for (index, &parameter) in block.parameters.iter().enumerate().filter(|_| id != main.looped.header) {
                inputs.insert(parameter, function.arguments(main.flow, id, index).collect());
                order.push(parameter);
            }
            for &value in &block.body {
                let inst = &function.insts[value];
                inputs.insert(value, inst.operands().to_vec());
                order.push(value);
                effects.extend(inst.operands().iter().filter(|_| inst.kind.has_effect()));
            }
            match block.terminator {
                Terminator::Branch(_, operands, _) => effects.extend(operands),
                Terminator::Jump(..) => {}
                _ => return None,
            }
        }
        let reach = |mut pending: Vec<Value>| {
            let mut reached = FxHashSet::default();
            while let Some(value) = pending.pop() {
                if main.progress.stride(value).is_none() && reached.insert(value) {
                    pending.extend(inputs.get(&value).into_iter().flatten());
                }
            }
            reached
        };
        let nexts = |except: Option<Value>| {
            main.carried.iter().filter(move |own| Some(own.parameter) != except).map(|own| own.next)
        };
        let needed = reach(effects.iter().copied().chain(nexts(None)).collect());
        let role = |&Carried { parameter, next, .. }: &Carried| {
            if reach(effects.iter().copied().chain(nexts(Some(parameter))).collect()).contains(&parameter) {
                return None;
            }
            let (mut partial, mut combination) = (FxHashSet::from_iter([parameter]), None);
            for &value in order.iter().filter(|value| needed.contains(value)) {
                let is_partial: Vec<bool> = inputs[&value].iter().map(|input| partial.contains(input)).collect();
                let op = match (function.kind(value), &is_partial[..]) {
                    _ if !is_partial.contains(&true) => continue,
                    (Kind::Select(_), [false, false, true, true]) => None,
                    (Kind::Parameter(..), _) if !is_partial.contains(&false) => None,
                    (Kind::Apply(Op::WordSubtract), [true, false]) => Some(Op::WordAdd),
                    (Kind::Apply(op), [true, false] | [false, true]) if combines_in_any_order(op) => Some(op),
                    _ => return None,
                };
                if op.is_some_and(|op| *combination.get_or_insert(op) != op) {
                    return None;
                }
                partial.insert(value);
            }
            if partial.contains(&next) { combination.map(Role::Reduction) } else { Some(Role::Latest) }
        };
        let of_carried = main.carried.iter().map(role).collect::<Option<_>>()?;
        Some(Self { needed, of_carried })
    }
}

fn combines_in_any_order(op: Op) -> bool {
    matches!(op, Op::WordAdd | Op::WordXor | Op::WordAnd | Op::WordOr | Op::WordMin | Op::WordMax)
}

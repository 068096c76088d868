//! Spares a number that is only compared its rounding to 15 digits, unless it is close to what it is compared with.
//!
//! The branch then waits for no rounding, and the number's size does not matter, as it would in a test for convergence.
//! This comes after every pass that could give the result another use.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::native::ir::{Function, Inst, Kind, Terminator, Value};

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let bodies = || flow.order.iter().flat_map(|&block| &function.blocks[block].body);
    let roundings = bodies().filter(|&&value| matches!(function.kind(value), Kind::Round(_)));
    let mut bounds = Bounds(roundings.map(|&value| (value, Vec::new())).collect());
    if bounds.0.is_empty() {
        return;
    }
    for &value in bodies() {
        let kind = function.kind(value);
        bounds
            .note(function.insts[value].operands(), matches!(kind, Kind::Guard(..) | Kind::Flag(_) | Kind::Select(_)));
        if let Kind::Guard(_, exit) = kind {
            function.exit_values(exit).for_each(|value| bounds.note(&[value], false));
        }
    }
    for &block in &flow.order {
        let terminator = &function.blocks[block].terminator;
        bounds.note(terminator.operands(), matches!(terminator, Terminator::Branch(..)));
        if let Terminator::Exit(exit) = *terminator {
            function.exit_values(exit).for_each(|value| bounds.note(&[value], false));
        }
    }
    // Both sides dominate their comparison, so the one that comes first dominates the other.
    let mut earlier = FxHashSet::default();
    for &block in &flow.order {
        earlier.extend(&function.blocks[block].parameters);
        for &value in &function.blocks[block].body {
            if let Some(&[first, second] | &[first @ second]) = bounds.0.get(&value).map(Vec::as_slice)
                && [first, second].iter().all(|&bound| function.is_constant(bound) || earlier.contains(&bound))
            {
                function.insts[value] =
                    Inst::new(Kind::RoundAgainst, &[function.insts[value].pair()[0], first, second]);
            }
            earlier.insert(value);
        }
    }
}

/// What each rounding is compared with, as long as it has no other use.
struct Bounds(FxHashMap<Value, Vec<Value>>);

impl Bounds {
    /// A test compares its first two operands.
    fn note(&mut self, operands: &[Value], is_test: bool) {
        for (index, operand) in operands.iter().enumerate() {
            if !is_test || index >= 2 {
                self.0.remove(operand);
            } else if let (Some(bounds), other) = (self.0.get_mut(operand), operands[1 - index])
                && other != *operand
                && !bounds.contains(&other)
            {
                bounds.push(other);
            }
        }
    }
}

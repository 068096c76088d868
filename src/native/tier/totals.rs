//! Finding the variables that a region only adds to.

use std::collections::BTreeMap;

use crate::bytecode::Module;
use crate::native::region::Region;
use crate::op::{Op, Slot, Type};

#[derive(Default)]
struct Uses {
    /// The sums that are stored in it, and the roundings to 15 digits that may start one.
    sums: usize,
    roundings: usize,
    others: usize,
}

/// Their float registers. It goes by the counts of their uses alone, since a wrong answer only changes a guess.
pub fn of(module: &Module, region: &Region) -> impl Iterator<Item = u32> {
    let mut variables: BTreeMap<u32, Uses> = BTreeMap::new();
    for instruction in region.instructions().map(|pc| module.code[pc]) {
        for (slot, register) in instruction.slots() {
            let is_float = matches!(slot, Slot::In(Type::Float) | Slot::Out(Type::Float));
            if is_float && module.floats.variable_range().contains(&(register as usize)) {
                let uses = variables.entry(register).or_default();
                match (instruction.op, slot) {
                    (Op::FloatAdd | Op::FloatSubtract, Slot::Out(_)) => uses.sums += 1,
                    (Op::PrintedValue, Slot::In(_)) => uses.roundings += 1,
                    _ => uses.others += 1,
                }
            }
        }
    }
    variables
        .into_iter()
        .filter(|(_, uses)| uses.others == 0 && uses.sums == uses.roundings)
        .map(|(register, _)| register)
}

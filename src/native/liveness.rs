//! Which temporaries matter at each instruction. Machine code that leaves must store those, and keeping the others
//! alive around a loop for that purpose would waste its registers.

use super::held::Register;
use super::region;
use crate::bytecode::{Module, Pc};
use crate::op::{Slot, Type};

/// The first 32 float temporaries, and the first 32 word ones. Any other register counts as always live.
type Set = u64;

pub struct Liveness {
    before: Vec<Set>,
    first_temporaries: [usize; 2],
}

impl Liveness {
    /// The compiler keeps no temporary across a backward or an indirect jump, so one pass backward is enough.
    /// That is checked rather than trusted: in a module that breaks it, everything is live everywhere.
    pub fn new(module: &Module) -> Self {
        let first_temporaries = [module.floats.variable_range().end, module.words.variable_range().end];
        let mut liveness = Self { before: vec![0; module.code.len()], first_temporaries };
        let mut assumed_empty: Vec<Pc> =
            region::indirect_targets(module).chain(module.routines.iter().map(|routine| routine.start)).collect();
        for (pc, instruction) in module.code.iter().enumerate().rev() {
            assumed_empty.extend(instruction.target().filter(|&target| target <= pc));
            let after = region::successors(module, pc).fold(0, |live, next| live | liveness.before[next]);
            // The result is the first operand, so it is removed before the inputs are added.
            liveness.before[pc] = instruction.slots().fold(after, |live, operand @ (slot, _)| {
                let bit = Register::of(operand).and_then(|register| liveness.bit(register)).unwrap_or(0);
                if matches!(slot, Slot::Out(_)) { live & !bit } else { live | bit }
            });
        }
        if assumed_empty.iter().any(|&pc| liveness.before[pc] != 0) {
            liveness.before.fill(Set::MAX);
        }
        liveness
    }

    fn bit(&self, register: Register) -> Option<Set> {
        let (bank, number) = register.parts();
        let half = usize::from(bank == Type::Word);
        let number = number.checked_sub(self.first_temporaries[half]).filter(|&number| number < 32)?;
        Some(1 << (32 * half + number))
    }

    /// Whether it is one of the registers that may be dead.
    pub fn is_tracked(&self, register: Register) -> bool {
        self.bit(register).is_some()
    }

    pub fn is_live(&self, register: Register, pc: Pc) -> bool {
        self.bit(register).is_none_or(|bit| self.before[pc] & bit != 0)
    }
}

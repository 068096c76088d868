//! What an instruction reads and writes. Liveness, exits and the calls to the host all ask here.
//!
//! The answer is what the *interpreter* would do, whatever machine code makes of the instruction. A jump that the region
//! has decided still reads its operands, since after a side exit the interpreter decides it again.

use crate::bytecode::{Instruction, Module, Variable};
use crate::native::ir::Location;
use crate::op::{Effect, Op, Slot, Type};
use crate::text_macros::words;

#[derive(Default)]
pub struct Accesses {
    pub reads: Vec<Location>,
    pub writes: Vec<Location>,
    /// It may look these variables up by name, which machine code never does for it.
    pub names: Names,
    /// It may also assign to any variable.
    pub assigns_by_name: bool,
}

#[derive(Default)]
pub enum Names {
    #[default]
    None,
    These(Vec<Location>),
    Any,
}

impl Accesses {
    /// `depth` is the number of inlined calls around it.
    pub fn of(module: &Module, instruction: Instruction, depth: usize) -> Self {
        let mut accesses = Self::default();
        for operand in instruction.slots() {
            let list = if matches!(operand.0, Slot::Out(_)) { &mut accesses.writes } else { &mut accesses.reads };
            match operand {
                (Slot::In(Type::Ratio) | Slot::Out(Type::Ratio), register) => list.extend(parts(module, register)),
                _ => list.extend(location(module, operand, depth)),
            }
        }
        if uses_ring(instruction.op) {
            accesses.reads.push(Location::NextSlot);
            accesses.writes.push(Location::NextSlot);
        }
        let these =
            |variables: &mut dyn Iterator<Item = Variable>| Names::These(variables.map(Location::from).collect());
        accesses.assigns_by_name = instruction.op.effect() == Effect::WritesVariables;
        accesses.names = match instruction.op {
            op if matches!(op.effect(), Effect::ReadsVariables | Effect::WritesVariables) => Names::Any,
            // A number that prints as one of these words reads back as the variable of that name.
            Op::PrintedValue => {
                these(&mut [words::INFINITY, words::NOT_A_NUMBER].into_iter().filter_map(|name| module.variable(name)))
            }
            // The host may ask for any variable afterwards.
            Op::Halt => these(&mut module.variables.iter().map(|&(_, variable)| variable)),
            _ => Names::None,
        };
        accesses
    }
}

/// Where an operand is kept, within `depth` inlined calls. `None` for a constant, and for what is no float or word.
pub fn location(module: &Module, (slot, register): (Slot, u32), depth: usize) -> Option<Location> {
    let (Slot::In(bank) | Slot::Out(bank)) = slot else { return None };
    let per_call = module.per_call_range();
    match bank {
        _ if (register as usize) < module.bank(bank).0.start => None,
        Type::Float => Some(Location::Float(register)),
        Type::Word if depth > 0 && per_call.contains(&(register as usize)) => {
            Some(Location::Local { depth: depth as u8 - 1, word: (register as usize - per_call.start) as u8 })
        }
        Type::Word => Some(Location::Word(register)),
        Type::Ratio | Type::Text => None,
    }
}

/// Of a rational register. A constant has none.
pub fn parts(module: &Module, register: u32) -> impl Iterator<Item = Location> + use<> {
    let is_constant = (register as usize) < module.ratios.constants.len();
    [Location::Numerator(register), Location::Denominator(register)].into_iter().filter(move |_| !is_constant)
}

pub fn is_variable(module: &Module, location: Location) -> bool {
    match location {
        Location::Float(register) => module.floats.variable_range().contains(&(register as usize)),
        Location::Word(register) => module.words.variable_range().contains(&(register as usize)),
        _ => false,
    }
}

pub fn uses_ring(op: Op) -> bool {
    matches!(op, Op::SingleAdd | Op::SingleSubtract | Op::SingleMultiply | Op::SingleDivide | Op::SinglePush)
}

//! What the interpreter may read after a side exit, found by following the bytecode forward.
//!
//! It shares nothing with the backward analysis of `lower/liveness.rs` but the accesses of one instruction. It looks only
//! so far, and stops at a jump that it cannot decide, so it may miss a read but never invents one.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::bytecode::{Instruction, Module, Pc};
use crate::native::ir::{Location, Snapshot};
use crate::native::lower::{Accesses, Names, Visibility, is_variable};
use crate::num::float;
use crate::op::{Effect, Meaning, Op};

/// The most instructions that are followed from one snapshot, on all paths together.
const REACH: usize = 80;

#[derive(Clone)]
struct Place {
    pc: Pc,
    frames: Vec<Pc>,
    /// The float registers that are known to hold what a constant register does.
    constants: BTreeMap<u32, u32>,
    /// The locations in question that have not been written since the exit.
    unwritten: BTreeSet<Location>,
}

/// Those of the `stale` locations that the snapshot must hold.
pub fn required(
    module: &Module,
    visibility: Visibility,
    snapshot: &Snapshot,
    stale: impl Iterator<Item = Location>,
) -> Vec<Location> {
    let is_always_required = |&location: &Location| match location {
        Location::Fuel | Location::StackUsed | Location::NextSlot | Location::Rounds(0) => true,
        _ => visibility == Visibility::AtAnyStop && is_variable(module, location),
    };
    // A damaged file may read any other rational before it writes it, and is promised no particular value.
    let has_home = |location: &Location| match *location {
        Location::Numerator(register) | Location::Denominator(register) => module
            .routines
            .iter()
            .any(|routine| routine.start == snapshot.pc && routine.parameter_range().contains(&(register as usize))),
        _ => true,
    };
    let (mut required, unwritten): (BTreeSet<Location>, _) = stale.filter(has_home).partition(is_always_required);
    let constants = snapshot.link.into_iter().collect();
    let mut pending = vec![Place { pc: snapshot.pc, frames: snapshot.frames.clone(), constants, unwritten }];
    let mut seen = FxHashSet::default();
    while let Some(mut place) = pending.pop().filter(|_| seen.len() < REACH) {
        if place.unwritten.is_empty() || !seen.insert((place.pc, place.frames.last().copied())) {
            continue;
        }
        let instruction = module.code[place.pc];
        let accesses = Accesses::of(module, instruction, place.frames.len());
        let is_read = |location: &Location| match &accesses.names {
            _ if accesses.reads.contains(location) => true,
            Names::None => false,
            Names::These(named) => named.contains(location),
            Names::Any => is_variable(module, *location),
        };
        required.extend(place.unwritten.extract_if(.., is_read));
        if let [first, others @ ..] = &place.run(module, instruction, &accesses)[..] {
            pending.extend(others.iter().map(|&pc| Place { pc, ..place.clone() }));
            pending.push(Place { pc: *first, ..place });
        }
    }
    required.into_iter().collect()
}

impl Place {
    /// Gives the instructions that may come next.
    fn run(&mut self, module: &Module, instruction: Instruction, accesses: &Accesses) -> Vec<Pc> {
        let Instruction { op, operands: [a, b, _] } = instruction;
        let known = |register: u32| {
            module.floats.constants.get(*self.constants.get(&register).unwrap_or(&register) as usize).copied()
        };
        let next = match (op, op.meaning(), instruction.target()) {
            (_, Meaning::FloatJump(jumps), Some(target)) if let Some((a, b)) = known(a).zip(known(b)) => {
                vec![if jumps(a, b) { target } else { self.pc + 1 }]
            }
            (Op::Jump, _, Some(target)) => vec![target],
            (_, _, Some(target)) => vec![target, self.pc + 1],
            (Op::JumpToLine, ..) => {
                let target = known(a).and_then(|line| module.jump_table.get(float::to_index(line) as usize));
                target.map(|&target| target as Pc).into_iter().collect()
            }
            (Op::Return, ..) => self.frames.pop().into_iter().collect(),
            _ if matches!(op.effect(), Effect::Branches | Effect::Leaves) || op == Op::NoSuchLine => Vec::new(),
            _ => vec![self.pc + 1],
        };
        let is_written = |location: Location| accesses.writes.contains(&location);
        self.unwritten.retain(|&location| !is_written(location));
        self.constants.retain(|&register, _| !is_written(Location::Float(register)) && !accesses.assigns_by_name);
        if op == Op::FloatMove && (b as usize) < module.floats.constants.len() {
            self.constants.insert(a, b);
        }
        next
    }
}

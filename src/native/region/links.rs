//! Subroutines and tables in a language that has only line numbers.
//!
//! A *link* is a variable that is only ever jumped to, or compared with constants. While it is known to hold a constant,
//! the code is copied for that constant, which inlines a subroutine that returns through it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::bytecode::{Instruction, Module, Pc};
use crate::num::float;
use crate::op::{Effect, Op, Slot, Type};

/// The most lines that are guessed for one jump, beyond those that it has been seen to go to.
const MAX_GUESSES: usize = 64;

/// The float register that an instruction jumps to, or tests against a constant.
pub fn tested_register(module: &Module, Instruction { op, operands: [a, b, _] }: Instruction) -> Option<u32> {
    match op {
        Op::JumpToLine => Some(a),
        Op::JumpIfFloatEqual | Op::JumpUnlessFloatEqual if constant(module, b).is_some() => Some(a),
        _ => None,
    }
}

pub fn link_registers(module: &Module, members: &FxHashSet<Pc>) -> FxHashSet<u32> {
    let instructions = || members.iter().map(|&pc| module.code[pc]);
    let mut links: FxHashSet<u32> = instructions().filter_map(|member| tested_register(module, member)).collect();
    for instruction in instructions().filter(|&member| tested_register(module, member).is_none()) {
        for (_, register) in instruction.slots().filter(|&(slot, _)| slot == Slot::In(Type::Float)) {
            links.remove(&register);
        }
    }
    links
}

pub fn constant(module: &Module, register: u32) -> Option<f64> {
    module.floats.constants.get(register as usize).copied()
}

/// Whether the instruction before `pc` may go on to it. If not, only a jump leads there.
pub fn is_fallen_into(module: &Module, pc: Pc) -> bool {
    pc == 0 || module.code[pc - 1].op.effect() != Effect::Leaves
}

/// Where a line number is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder {
    Register(u32),
    Key(i32),
    /// Under a key that is computed, as on a stack.
    AnyKey,
}

/// The lines that a region stores as constants. A computed jump is guessed to go to those that it could find, so that a
/// call on a path that has not run yet needs no new code when it does.
#[derive(Default)]
pub struct StoredLines(BTreeSet<(Holder, u32)>);

impl StoredLines {
    /// Says whether it was news.
    pub fn note(&mut self, module: &Module, Instruction { op, operands: [a, b, _] }: Instruction) -> bool {
        let holder = match op {
            Op::FloatMove => Holder::Register(a),
            Op::StoreMap => key(module, a),
            _ => return false,
        };
        let line = constant(module, b).map(|line| float::to_index(line) as u32);
        line.filter(|&line| is_landing(module, line)).is_some_and(|line| self.0.insert((holder, line)))
    }

    /// Adds to the lines that the jump at `pc` has been `seen` to go to, which are in order.
    pub fn guess(&self, module: &Module, pc: Pc, seen: &[u32]) -> Vec<u32> {
        let jump = module.code[pc];
        let source = pc.checked_sub(1).map(|previous| module.code[previous]).filter(|&it| jump.slots_fed_by(it) != 0);
        let holder = match source {
            Some(Instruction { op: Op::LoadMap, operands: [_, from, _] }) => key(module, from),
            _ => Holder::Register(jump.operands[0]),
        };
        let stored = self.0.range((holder, 0)..=(holder, u32::MAX)).map(|&(_, line)| line);
        let mut lines: BTreeSet<u32> = stored.take(MAX_GUESSES).collect();
        // Otherwise it goes through a table, whose unseen cases lie among the seen ones.
        if let (true, &[first, .., last]) = (lines.is_empty(), seen) {
            lines.extend((first..last).filter(|&line| is_landing(module, line)).take(MAX_GUESSES));
        }
        lines.extend(seen);
        lines.into_iter().collect()
    }
}

fn key(module: &Module, register: u32) -> Holder {
    constant(module, register).map_or(Holder::AnyKey, |key| Holder::Key(float::to_index(key)))
}

/// Whether it is a line that only a jump leads to.
fn is_landing(module: &Module, line: u32) -> bool {
    module.jump_table.get(line as usize).is_some_and(|&pc| !is_fallen_into(module, pc as Pc))
}

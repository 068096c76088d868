//! Watching the interpreter for a while, one instruction at a time. It is some thirty times slower than usual.

use super::boundary::{Host, View};
use super::profile::{Keys, Observation, Seen};
use crate::bytecode::{FIRST_POINTER, Module, Pc, Reg};
use crate::num::float;
use crate::op::{Op, Slot, Type};
use crate::runtime::SLICE;

#[derive(Default)]
pub struct Trace {
    pub observations: Vec<Observation>,
    /// Where the run goes on, unless it has ended.
    pub next: Option<Pc>,
}

pub fn record(module: &Module, host: &mut dyn Host, start: Pc, length: usize) -> Trace {
    let mut trace = Trace { observations: Vec::with_capacity(length), next: Some(start) };
    while let Some(pc) = trace.next.filter(|_| trace.observations.len() < length) {
        let instruction = module.code[pc];
        let (op, operand) = (instruction.op, instruction.operands[instruction.op.first_input()]);
        let View { registers, subroutines, .. } = host.view();
        let is_negative =
            |(slot, register)| slot == Slot::In(Type::Float) && registers.floats[Reg::new(register)] < 0.0;
        let mut observation = Observation { pc, depth: subroutines.used, ..Observation::default() };
        observation.has_negative_input = divides(op) && instruction.slots().any(is_negative);
        // A key, or an entry of the jump table.
        let index = match op {
            Op::LoadMap | Op::StoreMap | Op::JumpToLine => float::to_index(registers.floats[Reg::new(operand)]) as u32,
            Op::JumpToPointer | Op::CallPointer => {
                registers.words[Reg::new(operand)].wrapping_sub(FIRST_POINTER).into()
            }
            _ => 0,
        };

        trace.next = host.execute(pc);
        let Some(next) = trace.next else { break };
        let View { registers, map, fuel, .. } = host.view();
        if op.result() == Some(Type::Float) {
            observation.result = Seen::of(registers.floats[Reg::new(instruction.operands[0])]);
        }
        observation.has_jumped = next != pc + 1;
        if matches!(op, Op::LoadMap | Op::StoreMap) && index as usize >= map.dense().len() {
            observation.keys = if map.is_all_dense() { Keys::OrUnset } else { Keys::Anywhere };
        }
        observation.target = match op {
            Op::JumpToLine | Op::JumpToPointer | Op::CallPointer => Some(index),
            Op::Return if observation.depth > 0 => Some(next as u32),
            _ => None,
        };
        trace.observations.push(observation);
        if *fuel < 0 {
            trace.next = host.refuel(next, SLICE).map(|()| next);
        }
    }
    trace
}

/// Whether the op may become an integer division, whose form depends on its operands' signs.
fn divides(op: Op) -> bool {
    use Op::{CheckedDivide, CheckedModulo, FloatDivide, FloatFloor, FloatModulo};
    matches!(op, FloatDivide | CheckedDivide | FloatFloor | FloatModulo | CheckedModulo)
}

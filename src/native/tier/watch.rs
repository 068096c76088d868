//! Watching the interpreter, one instruction at a time. It is some thirty times slower than usual.

use crate::bytecode::{FIRST_POINTER, Module, Pc, Reg};
use crate::native::boundary::{Host, View};
use crate::native::feedback::{Keys, Observation, Seen, Width};
use crate::num::ratio::Ratio;
use crate::num::{float, scales};
use crate::op::{Op, Slot, Type};
use crate::runtime::SLICE;

/// Runs the instruction at `pc`, adds what it did to `trace`, and gives the next. `None` if the run has ended.
pub fn observe(module: &Module, host: &mut dyn Host, pc: Pc, trace: &mut Vec<Observation>) -> Option<Pc> {
    let instruction = module.code[pc];
    let (op, operand) = (instruction.op, instruction.operands[instruction.op.first_input()]);
    let mut observation = Observation { pc, depth: host.depth(), ..Observation::default() };
    let View { registers, .. } = host.view();
    let is_negative = |(slot, register)| slot == Slot::In(Type::Float) && registers.floats[Reg::new(register)] < 0.0;
    observation.has_negative_input = match op {
        // These may become integer divisions, whose form depends on their operands' signs.
        Op::FloatDivide | Op::CheckedDivide | Op::FloatFloor | Op::FloatModulo | Op::CheckedModulo => {
            instruction.slots().any(is_negative)
        }
        Op::RatioDivide | Op::UnreducedDivide | Op::RatioFloorDivide | Op::RatioModulo => {
            let divisor = &registers.ratios[Reg::new(instruction.operands[2])];
            divisor.is_negative() || divisor.is_zero()
        }
        Op::RatioPower => registers.ratios[Reg::new(instruction.operands[2])].is_negative(),
        _ => false,
    };
    if matches!(op, Op::PrintedValue | Op::PrintedNumber) {
        observation.decade = scales::place_of(registers.floats[Reg::new(operand)]);
    }
    if op == Op::ReturnRatio {
        note_rational(&mut observation, &registers.ratios[Reg::new(operand)]);
    }
    // A key, or an entry of the jump table.
    let index = match op {
        Op::LoadMap | Op::StoreMap | Op::JumpToLine => float::to_index(registers.floats[Reg::new(operand)]) as u32,
        Op::JumpToPointer | Op::CallPointer => registers.words[Reg::new(operand)].wrapping_sub(FIRST_POINTER).into(),
        _ => 0,
    };

    let next = host.execute(pc)?;
    observation.has_jumped = if op == Op::ReturnRatio { host.depth() == observation.depth } else { next != pc + 1 };
    let View { registers, map, fuel, .. } = host.view();
    match (op.result(), instruction.operands[0]) {
        (Some(Type::Float), result) => observation.result = Seen::of(registers.floats[Reg::new(result)]),
        (Some(Type::Ratio), result) if next == pc + 1 => {
            note_rational(&mut observation, &registers.ratios[Reg::new(result)])
        }
        _ => {}
    }
    if matches!(op, Op::LoadMap | Op::StoreMap) && index as usize >= map.dense().len() {
        observation.keys = if map.is_all_dense() { Keys::OrUnset } else { Keys::Anywhere };
    }
    observation.target = match op {
        Op::JumpToLine | Op::JumpToPointer | Op::CallPointer => Some(index),
        Op::Return if observation.depth > 0 => Some(next as u32),
        _ => None,
    };
    trace.push(observation);
    if *fuel < 0 {
        host.refuel(next, SLICE)?;
    }
    Some(next)
}

fn note_rational(observation: &mut Observation, value: &Ratio) {
    observation.result = if value.is_integer() { Seen::of(0.0) } else { Seen::Anything };
    observation.width = Width::of(value);
}

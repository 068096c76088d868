//! Watching the interpreter, one instruction at a time. It is some thirty times slower than usual.

use crate::bytecode::{FIRST_POINTER, Instruction, Module, Pc, Reg};
use crate::native::boundary::{Host, View};
use crate::native::feedback::{Keys, Observation, Seen, Width};
use crate::num::ratio::Ratio;
use crate::num::{float, printed, scales};
use crate::op::{Op, Slot, Type};
use crate::runtime::SLICE;

/// Runs the instruction at `pc`, adds what it did to `trace`, and gives the next. `None` if the run has ended.
pub fn observe(module: &Module, host: &mut dyn Host, pc: Pc, trace: &mut Vec<Observation>) -> Option<Pc> {
    let instruction = module.code[pc];
    let op = instruction.op;
    let mut observation = Observation { pc, depth: host.depth(), ..Observation::default() };
    let index = note_inputs(&mut observation, instruction, host);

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

/// Gives the key that it is about to use, or the entry of the jump table. Most ops need no view of the run for this.
fn note_inputs(observation: &mut Observation, instruction: Instruction, host: &mut dyn Host) -> u32 {
    let [first, second, third] = instruction.operands;
    match instruction.op {
        // These may become integer divisions, whose form depends on their operands' signs.
        Op::FloatDivide | Op::CheckedDivide | Op::FloatFloor | Op::FloatModulo | Op::CheckedModulo => {
            let floats = &host.view().registers.floats;
            let is_negative = |(slot, register)| slot == Slot::In(Type::Float) && floats[Reg::new(register)] < 0.0;
            observation.has_negative_input = instruction.slots().any(is_negative);
        }
        Op::RatioDivide | Op::UnreducedDivide | Op::RatioFloorDivide | Op::RatioModulo => {
            let divisor = &host.view().registers.ratios[Reg::new(third)];
            observation.has_negative_input = divisor.is_negative() || divisor.is_zero();
        }
        Op::RatioPower => observation.has_negative_input = host.view().registers.ratios[Reg::new(third)].is_negative(),
        Op::PrintedValue | Op::PrintedNumber => {
            let number = host.view().registers.floats[Reg::new(second)];
            observation.decade = scales::place_of(number);
            observation.has_rounded = !printed::is_small_integer(number);
        }
        Op::ReturnRatio => note_rational(observation, &host.view().registers.ratios[Reg::new(first)]),
        Op::LoadMap => return float::to_index(host.view().registers.floats[Reg::new(second)]) as u32,
        Op::StoreMap | Op::JumpToLine => return float::to_index(host.view().registers.floats[Reg::new(first)]) as u32,
        Op::JumpToPointer | Op::CallPointer => {
            return host.view().registers.words[Reg::new(first)].wrapping_sub(FIRST_POINTER).into();
        }
        _ => {}
    }
    0
}

fn note_rational(observation: &mut Observation, value: &Ratio) {
    observation.result = if value.is_integer() { Seen::of(0.0) } else { Seen::Anything };
    observation.width = Width::of(value);
}

//! From scheduled IR to bytecode.

use super::allocate::Allocator;
use super::positions::PositionWriter;
use super::{Draft, Instruction, Pc, Reg, Routine, Variable};
use crate::ir::{BlockId, Call, Exit, Flow, Function, Inst, Program, Role, Scope, Test, Value};
use crate::num::ratio::IterationKind;
use crate::op::{Effect, Op, Type};
use crate::source::{Place, Source};

pub fn emit(program: &Program, source: &Source) -> Draft {
    let mut draft = Draft { source_name: source.name().to_owned(), arrays: program.arrays.clone(), ..Draft::default() };
    let allocator = Allocator::new(program, &mut draft);
    let mut emitter =
        Emitter { program, source, allocator, draft, positions: PositionWriter::default(), registers: Vec::new() };
    program.functions.iter().for_each(|function| emitter.function(function));

    let Emitter { allocator, mut draft, positions, .. } = emitter;
    for (variable, &register) in program.variables.iter().zip(&allocator.variables) {
        match (&variable.role, variable.initial.value_type()) {
            (Role::Named(name), Some(Type::Float)) => {
                draft.variables.push((name.clone(), Variable::Float(Reg::new(register))))
            }
            (Role::Named(name), Some(Type::Word)) => {
                draft.variables.push((name.clone(), Variable::Word(Reg::new(register))))
            }
            _ => {}
        }
    }
    draft.variables.sort_by(|a, b| a.0.cmp(&b.0));
    draft.arrays.sort_by(|a, b| a.name.cmp(&b.name));
    let in_registers = |scope: &Scope<_>| Scope {
        name: scope.name.clone(),
        index: Reg::new(allocator.variables[scope.index]),
        outer: scope.outer,
    };
    draft.scopes = program.scopes.iter().map(in_registers).collect();
    draft.positions = positions.finish();
    allocator.finish(&mut draft);
    draft
}

struct Emitter<'a> {
    program: &'a Program,
    source: &'a Source,
    allocator: Allocator<'a>,
    draft: Draft,
    positions: PositionWriter,
    /// The register of each value of the current function.
    registers: Vec<u32>,
}

impl Emitter<'_> {
    fn function(&mut self, function: &Function) {
        let start = self.draft.code.len();
        let first_ratio = self.allocator.next[Type::Ratio as usize] as usize;
        self.registers = self.allocator.function(function);
        let flow = Flow::new(function);
        let mut starts = vec![0; function.blocks.len()];
        for &block in &function.layout {
            starts[block] = self.draft.code.len() as u32;
            function.blocks[block].body.iter().for_each(|&value| self.inst(function, value));
            self.exit(function, &flow, block);
        }
        // Jumps were written with the numbers of their blocks.
        for instruction in &mut self.draft.code[start..] {
            if let Some(block) = instruction.target() {
                instruction.operands[instruction.op.last_slot()] = starts[block];
            }
        }
        self.draft.jump_table.extend(function.table.iter().map(|&block| starts[block]));
        let ratios = first_ratio..self.allocator.next[Type::Ratio as usize] as usize;
        self.draft.routines.push(Routine {
            name: function.name.clone(),
            parameters: function.parameters.clone(),
            start,
            ratios,
        });
    }

    fn inst(&mut self, function: &Function, value: Value) {
        let (place, result) = (function.places[value], self.registers[value]);
        let bank = |value: Value| function.value_type(value, &self.program.variables);
        match function.insts[value] {
            Inst::Get(var) => self.copy(bank(value), result, self.allocator.variables[var], place),
            Inst::Set(var, stored) => {
                self.copy(bank(stored), self.allocator.variables[var], self.registers[stored], place)
            }
            Inst::Apply(op, _) => {
                let operands = function.operands(value).iter().map(|&operand| self.registers[operand]);
                self.push(Instruction::new(op, op.result().map(|_| result).into_iter().chain(operands)), place);
            }
            Inst::Call(call) => self.call(&function.calls[call], result, place),
            other => unreachable!("{other:?} is in no block of a scheduled function"),
        }
    }

    fn copy(&mut self, bank: Option<Type>, to: u32, from: u32, place: Place) {
        let op = match bank {
            Some(Type::Float) => Op::FloatMove,
            Some(Type::Word) => Op::WordMove,
            Some(Type::Ratio) => Op::RatioMove,
            _ => unreachable!("no variable holds text"),
        };
        if to != from {
            self.push(Instruction::new(op, [to, from]), place);
        }
    }

    fn call(&mut self, call: &Call, result: u32, place: Place) {
        let parameters = self.draft.routines[call.function].ratios.start as u32..;
        for (parameter, &argument) in parameters.zip(call.arguments()) {
            self.copy(Some(Type::Ratio), parameter, self.registers[argument], place);
        }
        let op = match call.iteration {
            None => Op::Call,
            Some(IterationKind::General) => Op::Iterate,
            Some(IterationKind::Affine) => Op::IterateAffine,
        };
        let count = call.count().map(|count| self.registers[count]);
        self.push(Instruction::new(op, [result, call.function.index() as u32].into_iter().chain(count)), place);
    }

    fn exit(&mut self, function: &Function, flow: &Flow, block: BlockId) {
        let (exit, place) = (function.blocks[block].exit, function.blocks[block].exit_place);
        let next = function.layout.get(flow.rank(block) + 1).copied();
        let (op, taken, then) = match exit {
            Exit::Jump(target) => (None, None, Some(target)),
            Exit::Branch(test, [yes, no]) => {
                let [jump_if, jump_unless] = Test::jumps(test.op).expect("a branch makes only these tests");
                // Where neither side comes next, a loop's back edge gets the one-op path.
                if Some(yes) == next || (Some(no) != next && flow.is_backward(block, no)) {
                    (Some(jump_unless), Some(no), Some(yes))
                } else {
                    (Some(jump_if), Some(yes), Some(no))
                }
            }
            Exit::ToLine(_) => (Some(Op::JumpToLine), None, None),
            Exit::ToPointer(_) => (Some(Op::JumpToPointer), None, None),
            Exit::CallPointer(_, after) => (Some(Op::CallPointer), None, Some(after)),
            Exit::Return(otherwise) => (Some(Op::Return), None, Some(otherwise)),
            Exit::Yield(_) => (Some(Op::ReturnRatio), None, None),
            Exit::Halt => (Some(Op::Halt), None, None),
        };
        if let Some(op) = op {
            let operands = exit.operands().iter().map(|&operand| self.registers[operand]);
            self.push(Instruction::new(op, operands.chain(taken.map(|block| block.index() as u32))), place);
        }
        if let Some(target) = then.filter(|&target| Some(target) != next) {
            self.push(Instruction::new(Op::Jump, [target.index() as u32]), place);
        }
    }

    fn push(&mut self, mut instruction: Instruction, place: Place) {
        // With the latest result always on the left, the interpreter needs half as many fused forms.
        if instruction.op.commutes()
            && self.draft.code.last().is_some_and(|&last| instruction.slots_fed_by(last) == 0b100)
        {
            instruction.operands.swap(1, 2);
        }
        let pc: Pc = self.draft.code.len();
        let position = self.source.locate(place);
        // A column is worth its bytes only where an error can point at it.
        let can_fail = instruction.op.effect() != Effect::Pure || instruction.op.result() == Some(Type::Ratio);
        if position.line != self.positions.last.line || (can_fail && position != self.positions.last) {
            self.positions.record(pc, position);
        }
        self.draft.code.push(instruction);
    }
}

//! From a formula's bytecode to the IR.
//!
//! The results stand in for the map's array, and each column is an array of the same length. So the loop over rows is one
//! like any other over arrays, which `passes/counted` runs in vectors if it can.

use std::collections::BTreeMap;

use crate::bytecode::{Expression, Instruction, Pc};
use crate::native::boundary::Shape;
use crate::native::flow::BlockId;
use crate::native::ir::{
    Cause, Editor, Element, Function, IntOp, Kind, Location, Snapshot, SnapshotId, Terminator, Test, Type, Value,
};
use crate::native::lower::{is_variable, jump_test, location};
use crate::native::passes::expand_for_any_operands;
use crate::op::{self, Effect, Op, Slot};

/// How many rows a column is taken to have, which is the weight of every block in the loop.
const USUAL_ROWS: u32 = 1000;
/// A branch that the processor guesses wrong costs about as much as this many instructions in vectors.
const MISPREDICTION: usize = 48;

pub fn lower(expression: &Expression, shape: Shape) -> Function {
    let mut function = Function::default();
    let mut editor = Editor::new(&mut function);
    let entry = editor.add_block(0, 1);
    let (results, zero) = (editor.push(Kind::Read(Location::MapStart), &[]), editor.int(0));
    let inputs = 0..expression.input_count as u32;
    match shape {
        Shape::Row => {
            let array = editor.push(Kind::Read(Location::Column(0)), &[]);
            let places = inputs.map(|input| [array, editor.int(input.into())]).collect();
            Body::lower(&mut editor, expression, places, [results, zero]);
            let one = editor.int(1);
            leave(&mut editor, one);
        }
        Shape::Columns => {
            // A loop that is said to be short is left as it is.
            let header = editor.add_block(0, if gains_from_vectors(&expression.module.code) { USUAL_ROWS } else { 1 });
            let rows = editor.push(Kind::Read(Location::MapLength), &[]);
            let row = editor.add_parameter(header, Location::Rounds(0), Type::Int);
            let places = inputs.map(|input| [editor.push(Kind::Read(Location::Column(input)), &[]), row]).collect();
            editor.blocks[entry].terminator = Terminator::Jump(header, vec![zero]);
            editor.append_to(header);
            Body::lower(&mut editor, expression, places, [results, row]);
            let next = editor.with_int(IntOp::Add, row, 1);
            let [again, done] = [USUAL_ROWS, 1].map(|weight| editor.add_block(0, weight));
            editor.end(Terminator::Branch(Test::LESS, [next, rows], [again, done]));
            editor.blocks[again].terminator = Terminator::Jump(header, vec![next]);
            editor.append_to(done);
            leave(&mut editor, rows);
        }
    }
    drop(editor);
    function
}

/// Vectors take two rows through every side of every condition, so they lose where any one row skips most of the code.
fn gains_from_vectors(code: &[Instruction]) -> bool {
    let mut longest_path = vec![0; code.len() + 1];
    for (pc, instruction) in code.iter().enumerate().rev() {
        let next =
            (instruction.op.effect() != Effect::Leaves).then_some(pc + 1).into_iter().chain(instruction.target());
        longest_path[pc] = 1 + next.map(|next| longest_path[next]).max().unwrap_or(0);
    }
    code.len() <= 2 * longest_path[0] + MISPREDICTION
}

/// All that an exit tells the caller is how many rows have been filled.
fn snapshot(editor: &mut Editor<'_>, filled: Value) -> SnapshotId {
    editor.add_snapshot(Snapshot { writes: vec![(Location::Rounds(0), filled)], ..Snapshot::default() })
}

fn leave(editor: &mut Editor<'_>, filled: Value) {
    let snapshot = snapshot(editor, filled);
    editor.push(Kind::Checkpoint(snapshot), &[]);
    let exit = editor.exit(Cause::Left);
    editor.end(Terminator::Exit(exit));
}

/// What the registers hold on one way through the formula.
type Registers = BTreeMap<Location, Value>;

/// The code for one row. Every jump leads forward, so all the ways to an instruction are known on reaching it.
struct Body<'a, 'f> {
    editor: &'a mut Editor<'f>,
    expression: &'a Expression,
    /// The array and the index of each input.
    places: Vec<[Value; 2]>,
    give_up: SnapshotId,
    /// For each instruction, and for the end: the open blocks that lead there.
    arrivals: Vec<Vec<(BlockId, Registers)>>,
}

impl<'a, 'f> Body<'a, 'f> {
    /// Goes on from the current block, and stores the result at the index `row` of `results`.
    fn lower(
        editor: &'a mut Editor<'f>,
        expression: &'a Expression,
        places: Vec<[Value; 2]>,
        [results, row]: [Value; 2],
    ) {
        let (end, give_up) = (expression.module.code.len(), snapshot(editor, row));
        let mut body = Self { editor, expression, places, give_up, arrivals: vec![Vec::new(); end + 1] };
        let zero = body.editor.float(0.0);
        let variables = expression.result()..expression.module.floats.variable_range().end as u32;
        body.go_to(0, variables.map(|register| (Location::Float(register), zero)).collect());
        for (pc, &instruction) in expression.module.code.iter().enumerate() {
            if let Some(registers) = body.arrive(pc) {
                body.instruction(pc, instruction, registers);
            }
        }
        let result = body.arrive(end).expect("some way leads to the end")[&Location::Float(expression.result())];
        // As `float::canonical` has it.
        let nan = body.editor.float(f64::NAN);
        let result = body.editor.push(Kind::Select(Test::EQUAL), &[result, result, result, nan]);
        body.editor.push(Kind::Store(Element::Entry), &[results, row, result]);
    }

    fn go_to(&mut self, pc: Pc, registers: Registers) {
        self.arrivals[pc].push((self.editor.block(), registers));
    }

    /// `None` if nothing leads there.
    fn arrive(&mut self, pc: Pc) -> Option<Registers> {
        let mut paths = std::mem::take(&mut self.arrivals[pc]);
        let (block, registers) = if paths.len() > 1 { self.join(pc, &paths) } else { paths.pop()? };
        self.editor.origin = pc;
        self.editor.append_to(block);
        if self.editor.checkpoint().is_none() {
            self.editor.push(Kind::Checkpoint(self.give_up), &[]);
        }
        Some(registers)
    }

    /// Where paths differ, only a variable passes its value on: a temporary is dead, and an input is loaded again.
    fn join(&mut self, pc: Pc, paths: &[(BlockId, Registers)]) -> (BlockId, Registers) {
        let (block, mut joined, mut passed) = (self.editor.add_block(pc, USUAL_ROWS), Registers::new(), Vec::new());
        for (&location, &value) in &paths[0].1 {
            if paths.iter().all(|(_, registers)| registers.get(&location) == Some(&value)) {
                joined.insert(location, value);
            } else if is_variable(&self.expression.module, location) && self.place(location).is_none() {
                joined.insert(location, self.editor.add_parameter(block, location, Type::Float));
                passed.push(location);
            }
        }
        for (from, registers) in paths {
            let arguments = passed.iter().map(|location| registers[location]).collect();
            self.editor.blocks[*from].terminator = Terminator::Jump(block, arguments);
        }
        (block, joined)
    }

    fn instruction(&mut self, pc: Pc, instruction: Instruction, mut registers: Registers) {
        let op = instruction.op;
        let reads = instruction.slots().filter(|(slot, _)| matches!(slot, Slot::In(_)));
        let operands: Vec<Value> = reads.map(|operand| self.read(&mut registers, operand)).collect();
        match (op, instruction.target()) {
            (Op::Halt, _) => self.go_to(self.expression.module.code.len(), registers),
            (Op::Jump, Some(target)) => self.go_to(target, registers),
            (_, Some(target)) => {
                let sides = [target, pc + 1].map(|next| {
                    let side = self.editor.add_block(next, USUAL_ROWS);
                    self.arrivals[next].push((side, registers.clone()));
                    side
                });
                self.editor.end(Terminator::Branch(jump_test(op), [operands[0], operands[1]], sides));
            }
            (_, None) => {
                let written = location(&self.expression.module, (op.slots()[0], instruction.operands[0]), 0);
                let result = match op {
                    Op::FloatMove => operands[0],
                    _ => expand_for_any_operands(self.editor, op, &operands),
                };
                registers.insert(written.expect("a result is no constant"), result);
                self.go_to(pc + 1, registers);
            }
        }
    }

    fn read(&mut self, registers: &mut Registers, operand @ (slot, register): (Slot, u32)) -> Value {
        let module = &self.expression.module;
        match location(module, operand, 0) {
            Some(location) => *registers.entry(location).or_insert_with(|| {
                let place = self.place(location).expect("only an input is read before it is written");
                self.editor.push(Kind::Load(Element::Entry), &place)
            }),
            None if slot == Slot::In(op::Type::Float) => self.editor.float(module.floats.constants[register as usize]),
            None => self.editor.word(module.words.constants[register as usize]),
        }
    }

    /// `None` unless it is an input.
    fn place(&self, location: Location) -> Option<[Value; 2]> {
        let Location::Float(register) = location else { return None };
        self.places.get(register as usize - self.expression.inputs().start).copied()
    }
}

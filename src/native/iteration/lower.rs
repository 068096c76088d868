//! The loop of an iteration, with every call inlined and every inner iteration an inner loop.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::arithmetic::{Arithmetic, Fraction, Terms};
use super::profile::{Class, Generality, Profile};
use crate::bytecode::{Instruction, Module, Pc, Routine};
use crate::native::flow::BlockId;
use crate::native::ir::{
    self, Cause, Editor, Function, IntOp, Kind, Location, Snapshot, SnapshotId, Terminator, Test, Type, Value,
};
use crate::op::{self, Op, Slot};

/// The most bytecode instructions in one loop, counting each time that one is inlined.
const MAX_LENGTH: usize = 1500;
/// Bounds the recursion here.
const MAX_DEPTH: usize = 16;
/// An affine iteration that is any longer is left to its closed form.
const MAX_AFFINE_ROUNDS: i64 = 64;

/// The code runs until [`Location::RoundsLeft`] is 0 or a guard fails, and leaves the state in the first argument.
/// `None` if the function has something that the IR lacks.
pub fn lower(module: &Module, routine: &Routine, classes: &[Class], profile: &mut Profile) -> Option<Function> {
    if classes[0] == Class::Fraction {
        profile.fractional_states.insert(routine.start);
    }
    // A state is taken to be an integer until the lowered function shows otherwise.
    loop {
        let (mut function, known) = (Function::default(), profile.fractional_states.len());
        let mut editor = Editor::new(&mut function);
        let fuel = editor.int(0);
        Lowering {
            editor,
            module,
            profile,
            fuel,
            restart: SnapshotId::default(),
            active: Vec::new(),
            length: 0,
            counted: BTreeSet::new(),
        }
        .outer_loop(routine, classes)?;
        if profile.fractional_states.len() == known {
            return Some(function);
        }
    }
}

/// What the registers of one call hold. A word is a numerator.
type Registers = BTreeMap<(Bank, u32), Fraction>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bank {
    Ratio,
    Word,
}

/// One way of reaching a point, whose block has yet to be ended.
#[derive(Clone)]
struct Path {
    block: BlockId,
    registers: Registers,
    fuel: Value,
}

struct Lowering<'a, 'f> {
    editor: Editor<'f>,
    module: &'a Module,
    profile: &'a mut Profile,
    fuel: Value,
    /// The start of the outermost round.
    restart: SnapshotId,
    /// The registers of the calls under way.
    active: Vec<Range<usize>>,
    length: usize,
    /// The instructions that count lines.
    counted: BTreeSet<Pc>,
}

/// A loop's header, with its parameters.
struct Header {
    block: BlockId,
    state: Fraction,
    rounds_left: Value,
}

impl<'f> Lowering<'_, 'f> {
    fn arithmetic(&mut self) -> Arithmetic<'_, 'f> {
        Arithmetic { generality: self.profile.generality(self.editor.origin), editor: &mut self.editor }
    }

    fn outer_loop(&mut self, routine: &Routine, classes: &[Class]) -> Option<()> {
        self.editor.origin = routine.start;
        self.restart = self.editor.add_snapshot(Snapshot { pc: routine.start, ..Snapshot::default() });
        let entry = self.add_block();
        self.enter(entry);
        let mut arguments: Vec<Fraction> =
            (0..).zip(classes).map(|(index, &class)| self.argument(index, class)).collect();
        self.fuel = self.editor.push(Kind::Read(Location::Fuel), &[]);
        let rounds = self.editor.push(Kind::Read(Location::RoundsLeft), &[]);

        let header = self.begin_loop(routine, arguments[0], rounds);
        let writes = vec![
            (Location::Numerator(0), header.state.numerator),
            (Location::Denominator(0), header.state.denominator),
            (Location::RoundsLeft, header.rounds_left),
            (Location::Fuel, self.fuel),
        ];
        self.restart = self.editor.add_snapshot(Snapshot { pc: routine.start, writes, ..Snapshot::default() });
        self.enter(header.block);
        let zero = self.editor.int(0);
        self.editor.guard_for(Cause::Left, Test::LESS, [zero, header.rounds_left]);
        arguments[0] = header.state;
        let next = self.round(routine, &arguments)?;
        let states = self.arithmetic().equality(next, header.state);
        self.editor.guard_for(Cause::Left, !Test::EQUAL, states);
        for &pc in &self.counted {
            self.editor.push(Kind::KeepCount(pc, self.module.code.len() + pc), &[]);
        }
        self.repeat(routine, &header, next);
        Some(())
    }

    /// The caller checks the class. The guards here only tell it to range analysis.
    fn argument(&mut self, index: u8, class: Class) -> Fraction {
        let mut read = |location: Location, low: i64| {
            let value = self.editor.push(Kind::Read(location), &[]);
            self.editor.require_for(Cause::Left, value, ir::Range { low, high: i64::MAX });
            value
        };
        match class {
            Class::Constant(words) => self.constant(words),
            Class::Fraction => Fraction {
                numerator: read(Location::Numerator(index), i64::MIN),
                denominator: read(Location::Denominator(index), 1),
            },
            Class::Natural | Class::Integer => {
                let numerator = read(Location::Numerator(index), if class == Class::Natural { 0 } else { i64::MIN });
                self.arithmetic().whole(numerator)
            }
        }
    }

    fn constant(&mut self, words: [i64; 2]) -> Fraction {
        let [numerator, denominator] = words.map(|word| self.editor.int(word));
        Fraction { numerator, denominator }
    }

    fn add_block(&mut self) -> BlockId {
        let pc = self.editor.origin;
        self.editor.add_block(pc, 1)
    }

    fn enter(&mut self, block: BlockId) {
        self.editor.append_to(block);
        self.editor.push(Kind::Checkpoint(self.restart), &[]);
    }

    fn end(&mut self, terminator: Terminator) {
        self.editor.end(terminator);
    }

    fn parameter(&mut self, block: BlockId, value_type: Type) -> Value {
        self.editor.add_parameter(block, Location::Numerator(0), value_type)
    }

    /// Ends the current block in a test, and gives the blocks for passing and failing it.
    fn branch(&mut self, test: Test, operands: [Value; 2]) -> [BlockId; 2] {
        let targets = [(); 2].map(|()| self.add_block());
        self.end(Terminator::Branch(test, operands, targets));
        targets.into_iter().for_each(|target| self.enter(target));
        targets
    }

    fn begin_loop(&mut self, routine: &Routine, start: Fraction, rounds: Value) -> Header {
        self.note_state(routine, start);
        let block = self.add_block();
        self.end(Terminator::Jump(block, vec![start.numerator, start.denominator, rounds, self.fuel]));
        let [numerator, denominator, rounds_left, fuel] = [(); 4].map(|()| self.parameter(block, Type::Int));
        self.fuel = fuel;
        let is_fractional = self.profile.fractional_states.contains(&routine.start);
        let state =
            if is_fractional { Fraction { numerator, denominator } } else { self.arithmetic().whole(numerator) };
        Header { block, state, rounds_left }
    }

    fn repeat(&mut self, routine: &Routine, header: &Header, next: Fraction) {
        self.note_state(routine, next);
        let rounds_left = self.editor.with_int(IntOp::Add, header.rounds_left, -1);
        self.end(Terminator::Jump(header.block, vec![next.numerator, next.denominator, rounds_left, self.fuel]));
    }

    fn note_state(&mut self, routine: &Routine, state: Fraction) {
        if !self.arithmetic().is_whole(state) {
            self.profile.fractional_states.insert(routine.start);
        }
    }

    /// Calls the function, for a step of fuel.
    fn round(&mut self, routine: &Routine, arguments: &[Fraction]) -> Option<Fraction> {
        let zero = self.editor.int(0);
        self.editor.guard_for(Cause::OutOfFuel, Test::LESS, [zero, self.fuel]);
        self.fuel = self.editor.with_int(IntOp::Add, self.fuel, -1);
        self.call(routine, arguments)
    }

    fn iterate(&mut self, routine: &Routine, mut arguments: Vec<Fraction>, rounds: Value) -> Option<Fraction> {
        let header = self.begin_loop(routine, *arguments.first()?, rounds);
        self.enter(header.block);
        let zero = self.editor.int(0);
        let [body, counted_out] = self.branch(Test::LESS, [zero, header.rounds_left]);
        let mut ends = vec![self.result_path(counted_out, header.state)];
        self.editor.append_to(body);
        arguments[0] = header.state;
        let next = self.round(routine, &arguments)?;
        let states = self.arithmetic().equality(next, header.state);
        let [fixed, moved] = self.branch(Test::EQUAL, states);
        ends.push(self.result_path(fixed, header.state));
        self.editor.append_to(moved);
        self.repeat(routine, &header, next);
        self.join(ends)?.into_values().next()
    }

    /// Most affine functions that are iterated on small numbers only add a constant, which two calls reveal.
    fn iterate_affine(&mut self, routine: &Routine, mut arguments: Vec<Fraction>, rounds: Value) -> Option<Fraction> {
        if self.profile.generality(self.editor.origin) > Generality::Integers {
            self.editor.require_for(Cause::Left, rounds, ir::Range { low: i64::MIN, high: MAX_AFFINE_ROUNDS });
            return self.iterate(routine, arguments, rounds);
        }
        let (start, mut ends, mut changes) = (*arguments.first()?, Vec::new(), Vec::new());
        for made in 0..2 {
            // A call that the count does not ask for may never end.
            let made = self.editor.int(made);
            let [more, done] = self.branch(Test::LESS, [made, rounds]);
            ends.push(self.result_path(done, arguments[0]));
            self.editor.append_to(more);
            let (previous, next) = (arguments[0], self.call(routine, &arguments)?);
            arguments[0] = next;
            changes.push(self.arithmetic().sum(IntOp::Subtract, next, previous, Terms::Lowest));
        }
        let mut arithmetic = self.arithmetic();
        let operands = arithmetic.equality(changes[0], changes[1]);
        arithmetic.editor.guard(Test::EQUAL, operands);
        let rounds = arithmetic.whole(rounds);
        let change = arithmetic.product(changes[0], rounds, Terms::Lowest);
        let result = arithmetic.sum(IntOp::Add, start, change, Terms::Lowest);
        ends.push(self.result_path(self.editor.block(), result));
        self.join(ends)?.into_values().next()
    }

    fn result_path(&self, block: BlockId, result: Fraction) -> Path {
        Path { block, registers: Registers::from([((Bank::Ratio, 0), result)]), fuel: self.fuel }
    }

    /// Goes on in a block that all the paths reach, with a parameter wherever they differ. Unused ones go with dead code.
    fn join(&mut self, mut paths: Vec<Path>) -> Option<Registers> {
        if paths.len() < 2 {
            let path = paths.pop()?;
            self.editor.append_to(path.block);
            self.fuel = path.fuel;
            return Some(path.registers);
        }
        let (block, mut arguments) = (self.add_block(), vec![Vec::new(); paths.len()]);
        let mut merge = |values: Vec<Value>| match self.editor.value_type(values[0]) {
            Some(value_type) if values.iter().any(|&value| value != values[0]) => {
                arguments.iter_mut().zip(values).for_each(|(list, value)| list.push(value));
                self.parameter(block, value_type)
            }
            _ => values[0],
        };
        let mut registers = Registers::new();
        for key in paths[0].registers.keys() {
            let held: Option<Vec<&Fraction>> = paths.iter().map(|path| path.registers.get(key)).collect();
            let Some(held) = held else { continue };
            let numerator = merge(held.iter().map(|value| value.numerator).collect());
            let denominator = merge(held.iter().map(|value| value.denominator).collect());
            registers.insert(*key, Fraction { numerator, denominator });
        }
        self.fuel = merge(paths.iter().map(|path| path.fuel).collect());
        for (path, arguments) in paths.iter().zip(arguments) {
            self.editor.blocks[path.block].terminator = Terminator::Jump(block, arguments);
        }
        self.enter(block);
        Some(registers)
    }

    /// Inlines a function. Its jumps must all lead forward, so every path to an instruction is known on reaching it.
    fn call(&mut self, routine: &Routine, arguments: &[Fraction]) -> Option<Fraction> {
        if self.active.len() == MAX_DEPTH {
            return None;
        }
        self.active.push(routine.ratios.clone());
        let registers = parameters(routine).zip(arguments.iter().copied()).collect();
        let mut ahead =
            BTreeMap::from([(routine.start, vec![Path { block: self.editor.block(), registers, fuel: self.fuel }])]);
        let (mut returns, caller) = (Vec::new(), self.editor.origin);
        while let Some((pc, paths)) = ahead.pop_first() {
            (self.editor.origin, self.length) = (pc, self.length + 1);
            let (instruction, mut registers) = (self.module.code[pc], self.join(paths)?);
            if self.length > MAX_LENGTH || instruction.target().is_some_and(|target| target <= pc) {
                return None;
            }
            let inputs = self.inputs(instruction, &registers)?;
            let next = match (instruction.op, instruction.target()) {
                (Op::ReturnRatio, _) => {
                    returns.push(self.result_path(self.editor.block(), inputs[0]));
                    Vec::new()
                }
                (Op::CountLine, _) => {
                    self.counted.insert(pc);
                    self.editor.push(Kind::Count(pc), &[]);
                    // The counts of an unfinished round are thrown away.
                    self.enter(self.editor.block());
                    vec![(pc + 1, self.editor.block())]
                }
                (Op::Jump, Some(target)) => vec![(target, self.editor.block())],
                (op, Some(target)) => {
                    let (test, operands) = self.question(op, &inputs)?;
                    [target, pc + 1].into_iter().zip(self.branch(test, operands)).collect()
                }
                (_, None) => {
                    self.assign(routine, instruction, &inputs, &mut registers)?;
                    vec![(pc + 1, self.editor.block())]
                }
            };
            for (target, block) in next {
                ahead.entry(target).or_default().push(Path { block, registers: registers.clone(), fuel: self.fuel });
            }
        }
        self.active.pop();
        self.editor.origin = caller;
        self.join(returns)?.into_values().next()
    }

    fn inputs(&mut self, instruction: Instruction, registers: &Registers) -> Option<Vec<Fraction>> {
        let input = |(slot, register): (Slot, u32)| match slot {
            Slot::In(op::Type::Ratio) => match self.module.ratios.constants.get(register as usize) {
                Some(constant) => Some(self.constant(constant.as_words()?)),
                None => registers.get(&(Bank::Ratio, register)).copied(),
            },
            Slot::In(op::Type::Word) => match self.module.words.constants.get(register as usize) {
                Some(&constant) => {
                    Some(Fraction { numerator: self.editor.word(constant), denominator: self.editor.int(1) })
                }
                None => registers.get(&(Bank::Word, register)).copied(),
            },
            _ => None,
        };
        instruction.slots().filter(|(slot, _)| matches!(slot, Slot::In(_))).map(input).collect()
    }

    /// Running a round again is right only if no function changes its own parameters, or its callers' registers.
    fn assign(
        &mut self,
        routine: &Routine,
        instruction: Instruction,
        inputs: &[Fraction],
        registers: &mut Registers,
    ) -> Option<()> {
        let [to, callee, _] = instruction.operands;
        let key = (if instruction.op.result()? == op::Type::Word { Bank::Word } else { Bank::Ratio }, to);
        let is_of_caller = self.active.iter().rev().skip(1).any(|range| range.contains(&(to as usize)));
        if key.0 == Bank::Ratio && (is_of_caller || parameters(routine).any(|parameter| parameter == key)) {
            return None;
        }
        let result = match instruction.op {
            op @ (Op::Call | Op::Iterate | Op::IterateAffine) => {
                let callee = &self.module.routines[callee as usize];
                let arguments: Vec<Fraction> =
                    parameters(callee).map(|key| registers.remove(&key)).collect::<Option<_>>()?;
                let rounds = inputs.first().map(|&count| self.arithmetic().floor(count).numerator);
                match op {
                    Op::Call => self.call(callee, &arguments)?,
                    Op::Iterate => self.iterate(callee, arguments, rounds?)?,
                    _ => self.iterate_affine(callee, arguments, rounds?)?,
                }
            }
            op => self.compute(op, inputs)?,
        };
        registers.insert(key, result);
        Some(())
    }

    /// What a comparison or a jump asks.
    fn question(&mut self, op: Op, inputs: &[Fraction]) -> Option<(Test, [Value; 2])> {
        let (a, b, mut arithmetic) = (*inputs.first()?, *inputs.last()?, self.arithmetic());
        Some(match op {
            Op::RatioIsInteger => (Test::EQUAL, arithmetic.wholeness(a)),
            Op::RatioEqual | Op::JumpIfRatioEqual | Op::WordEqual | Op::JumpIfWordEqual => {
                (Test::EQUAL, arithmetic.equality(a, b))
            }
            Op::JumpUnlessRatioEqual | Op::JumpUnlessWordEqual => (!Test::EQUAL, arithmetic.equality(a, b)),
            Op::RatioLess | Op::JumpIfRatioLess => (Test::LESS, arithmetic.order(a, b)),
            Op::JumpUnlessRatioLess => (!Test::LESS, arithmetic.order(a, b)),
            _ => return None,
        })
    }

    fn compute(&mut self, op: Op, inputs: &[Fraction]) -> Option<Fraction> {
        if let Some((test, operands)) = self.question(op, inputs) {
            let flag = self.editor.push(Kind::Flag(test), &operands);
            return Some(self.arithmetic().whole(flag));
        }
        self.arithmetic().apply(op, [*inputs.first()?, *inputs.last()?])
    }
}

fn parameters(routine: &Routine) -> impl Iterator<Item = (Bank, u32)> {
    routine.ratios.clone().take(routine.parameters.len()).map(|register| (Bank::Ratio, register as u32))
}

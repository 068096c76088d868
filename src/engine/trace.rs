//! Running one instruction at a time, and telling what each did.

use std::collections::BTreeMap;

use num_rational::BigRational;

use super::driver::Driver;
use super::value::Value;
use crate::bytecode::{Instruction, Pc, Reg, Variable};
use crate::num::float;
use crate::op::{Effect, Op, Slot, Type};
use crate::runtime::{Outcome, SLICE};
use crate::source::{LineColumn, Position};
use crate::vm::{Run, Stop};

/// One thing that happens in [`Machine::run_traced`](crate::Machine::run_traced).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The line that starts here is about to run.
    Line(Position),
    /// The line that has just run goes on at this one, which is not the next.
    Jump(Position),
    /// A variable, by its name, has got this value. So has an entry of the map, as `{3}`, or a place in the memory, as `[37696]`.
    Store(String, Value),
    /// The function of this name is called, or starts another round of an iteration.
    Call(String, Vec<BigRational>),
    /// The innermost call gives its result.
    Return(BigRational),
    /// The program is about to print or to read. What it has printed before has reached the writer.
    Transfer,
}

pub type Observer<'a> = dyn FnMut(Event) + 'a;

struct Tracer<'a, 'o> {
    observer: &'a mut Observer<'o>,
    positions: Vec<LineColumn>,
    /// By whether it is a word, and its register.
    names: BTreeMap<(bool, usize), &'a str>,
    /// The instruction that started the latest line.
    line: Option<Pc>,
}

/// Runs the program to its end.
pub fn drive(driver: &mut Driver<'_>, observer: &mut Observer<'_>) -> Stop {
    let module = driver.run.module;
    let names = module.variables.iter().map(|(name, variable)| match variable {
        Variable::Float(register) => ((false, register.index()), name.as_str()),
        Variable::Word(register) => ((true, register.index()), name.as_str()),
    });
    let mut tracer = Tracer { observer, positions: module.all_positions(), names: names.collect(), line: None };
    let mut pc = module.entry().start;
    if module.returns_value() {
        tracer.call(&driver.run, module.routines.len() - 1);
    }
    loop {
        match driver.refuel(SLICE).and_then(|()| tracer.execute(&mut driver.run, pc)) {
            Ok(Some(next)) => pc = next,
            Ok(None) => return Stop::Halted,
            Err(fault) => return Stop::Failed(pc, fault),
        }
    }
}

impl Tracer<'_, '_> {
    fn execute(&mut self, run: &mut Run<'_>, pc: Pc) -> Outcome<Option<Pc>> {
        let instruction @ Instruction { op, operands: [a, ..] } = run.module.code[pc];
        match op {
            Op::CountLine => self.begin_line(run, pc),
            Op::ReturnRatio => (self.observer)(Event::Return(run.state.registers.ratios[Reg::new(a)].to_rational())),
            _ if op.properties().transfers => (self.observer)(Event::Transfer),
            _ => {}
        }
        let before = (op.effect() == Effect::WritesVariables).then(|| Value::all(run.state, run.module));
        let next = run.execute(pc)?;
        run.output.flush()?;
        if let Some(before) = before {
            for (name, value) in Value::all(run.state, run.module) {
                if before.get(&name).map(Value::to_string) != Some(value.to_string()) {
                    (self.observer)(Event::Store(name, value));
                }
            }
        } else if let Some((name, value)) = self.stored(run, instruction) {
            (self.observer)(Event::Store(name, value));
        }
        if matches!(op, Op::Call | Op::Iterate | Op::IterateAffine | Op::ReturnRatio)
            && let Some((_, routine)) = run.state.call_stack().last()
            && next == Some(run.module.routines[routine as usize].start)
        {
            self.call(run, routine as usize);
        }
        Ok(next)
    }

    fn begin_line(&mut self, run: &Run<'_>, pc: Pc) {
        let LineColumn { line, column } = self.positions[pc];
        let follows = |previous: Pc| {
            previous < pc && run.module.code[previous + 1..pc].iter().all(|between| between.op != Op::CountLine)
        };
        if self.line.replace(pc).is_some_and(|previous| !follows(previous)) {
            (self.observer)(Event::Jump(Position { line, column }));
        }
        (self.observer)(Event::Line(Position { line, column }));
    }

    fn call(&mut self, run: &Run<'_>, routine: usize) {
        let routine = &run.module.routines[routine];
        let arguments = run.state.registers.ratios.0[routine.ratios.clone()].iter().take(routine.parameters.len());
        (self.observer)(Event::Call(routine.name.clone(), arguments.map(|argument| argument.to_rational()).collect()));
    }

    /// What the instruction has just stored, if a program could name the place.
    fn stored(&self, run: &Run<'_>, Instruction { op, operands: [a, b, _] }: Instruction) -> Option<(String, Value)> {
        let (registers, memory) = (&run.state.registers, &run.state.memory);
        let address = || registers.words[Reg::new(a)];
        let value = match op {
            Op::StoreMap => {
                let key = float::to_index(registers.floats[Reg::new(a)]);
                return Some((format!("{{{key}}}"), registers.floats[Reg::new(b)].into()));
            }
            Op::StoreByte => memory.byte(address()).into(),
            Op::StoreWord => memory.word(address()).into(),
            Op::StoreSingle | Op::SingleCopy => memory.single(address()).into(),
            _ => {
                let &Slot::Out(bank @ (Type::Float | Type::Word)) = op.slots().first()? else { return None };
                let name = *self.names.get(&(bank == Type::Word, a as usize))?;
                return Some((name.to_owned(), Value::of(name, run.state, run.module)?));
            }
        };
        Some((format!("[{}]", address()), value))
    }
}

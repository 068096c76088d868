//! The runtime's hook: uScript text that exists only while running goes through the same parser, IR and VM as the rest.

use std::io;

use rustc_hash::FxHashMap;

use super::compile::assemble;
use crate::bytecode::{Reg, Variable};
use crate::dialect::uscript::{self, Shape};
use crate::runtime::{Buffering, Calculator, Doubt, Fault, Input, Outcome, Output, Unwritten, Variables};
use crate::source::{Error, Problem, Source, quote};
use crate::vm::{Executable, Run, State, Stop};

/// When the cache holds this many shapes, or this many bytes of them, it starts afresh.
const MAX_ENTRIES: usize = 1024;
const MAX_BYTES: usize = 1 << 20;

#[derive(Debug, Default)]
pub struct TextCompiler {
    /// By the text of each shape.
    cache: FxHashMap<Box<str>, Compiled>,
    cached_bytes: usize,
    shape: Shape,
    /// Made on first use, since most programs never need it.
    machine: Option<Box<(State, Unwritten)>>,
}

impl Calculator for TextCompiler {
    fn math(&mut self, expression: &str, variables: &mut dyn Variables) -> Outcome<f64> {
        let (machine, shape) = (self.machine.get_or_insert_default(), &mut self.shape);
        shape.read(expression);
        if let Some(compiled) = self.cache.get(shape.text.as_str()) {
            return compiled.evaluate(&shape.numbers, machine, variables);
        }
        let compiled = Compiled::new(shape, expression)
            .map_err(|problem| in_text(problem.with_typing_hint(expression), Some(expression)))?;
        let value = compiled.evaluate(&shape.numbers, machine, variables);
        if self.cache.len() == MAX_ENTRIES || self.cached_bytes + shape.text.len() > MAX_BYTES {
            self.cache.clear();
            self.cached_bytes = 0;
        }
        self.cached_bytes += shape.text.len();
        self.cache.insert(shape.text.as_str().into(), compiled);
        value
    }

    fn condition<'a>(&mut self, condition: &'a str) -> Outcome<(bool, Option<Doubt<'a>>)> {
        let (holds, trap) = uscript::decide(condition).map_err(|problem| in_text(problem, None))?;
        Ok((holds, trap.map(|(pitfall, words)| Doubt::Term(pitfall, words))))
    }
}

fn in_text(problem: Problem, expanded: Option<&str>) -> Box<Fault> {
    let message = match expanded {
        Some(text) => format!("in the expanded text {}: {}", quote(text), problem.message),
        None => problem.message,
    };
    let error = Error::new(problem.kind, message);
    Fault::InText(problem.help.into_iter().fold(error, Error::with_help)).into()
}

#[derive(Debug)]
struct Compiled {
    executable: Executable,
    /// Where each of the shape's numbers goes.
    inputs: Vec<Reg<f64>>,
    result: Reg<f64>,
    /// The Calculator variables that it names.
    named: Vec<(String, Reg<f64>)>,
}

impl Compiled {
    /// Not optimised: it has no loop, and no constant to fold.
    fn new(shape: &Shape, expression: &str) -> Result<Self, Problem> {
        let module = assemble(&shape.compile(expression)?, &Source::new("", String::new()));
        let floats = module.variables.iter().filter_map(|(name, variable)| {
            if let Variable::Float(register) = *variable { Some((name.clone(), register)) } else { None }
        });
        let mut registers: FxHashMap<String, Reg<f64>> = floats.collect();
        let mut take = |name: &str| registers.remove(name).expect("a shape has this variable");
        let inputs = (0..shape.numbers.len()).map(|index| take(&Shape::input(index))).collect();
        let result = take(uscript::RESULT);
        Ok(Self { executable: Executable::new(module), inputs, result, named: registers.into_iter().collect() })
    }

    /// Copies the numbers and the variables in, and afterwards the variables that have changed out.
    fn evaluate(
        &self,
        numbers: &[f64],
        machine: &mut (State, Unwritten),
        variables: &mut dyn Variables,
    ) -> Outcome<f64> {
        let (state, unwritten) = machine;
        self.executable.load(state);
        let floats = &mut state.registers.floats;
        self.inputs.iter().zip(numbers).for_each(|(&register, &number)| floats[register] = number);
        let mut before = Vec::with_capacity(self.named.len());
        for &(ref name, register) in &self.named {
            floats[register] = variables.get(name).unwrap_or(floats[register]);
            before.push(floats[register].to_bits());
        }

        let (mut input, mut output, mut unused) = (io::empty(), io::sink(), TextCompiler::default());
        let output = Output::new(&mut output, unwritten.clone(), Buffering::Blocks);
        let stop = Run::new(&self.executable, state, Input::new(&mut input), output, &mut unused).interpret(0);

        let floats = &state.registers.floats;
        for (&(ref name, register), before) in self.named.iter().zip(before) {
            if floats[register].to_bits() != before {
                variables.set(name, floats[register]);
            }
        }
        match stop {
            Stop::Halted => Ok(floats[self.result]),
            Stop::Failed(_, fault) => Err(fault),
            Stop::Paused(_) | Stop::Breakpoint(_) => unreachable!("an expression takes no step"),
        }
    }
}

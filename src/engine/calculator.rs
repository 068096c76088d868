//! The runtime's hook: uScript text that exists only while running goes through the same parser, IR and VM as the rest.

use std::io;

use rustc_hash::FxHashMap;

use super::compile::assemble;
use crate::bytecode::Variable;
use crate::dialect::uscript;
use crate::runtime::{Buffering, Calculator, Fault, Input, Outcome, Output, Variables};
use crate::source::{Error, Problem, Source, quote};
use crate::vm::{Executable, Run, State, Stop};

/// When the cache holds this many expressions, or this many bytes of them, it starts afresh.
const MAX_ENTRIES: usize = 1024;
const MAX_BYTES: usize = 1 << 20;

#[derive(Debug, Default)]
pub struct TextCompiler {
    cache: FxHashMap<Box<str>, Executable>,
    cached_bytes: usize,
    /// Made on first use, since most programs never need it.
    state: Option<Box<State>>,
}

impl Calculator for TextCompiler {
    fn math(&mut self, expression: &str, variables: &mut dyn Variables) -> Outcome<f64> {
        let state = self.state.get_or_insert_default();
        if let Some(executable) = self.cache.get(expression) {
            return evaluate(executable, state, variables);
        }
        // Not optimised: it has no loop, and most such texts are used once.
        let program = uscript::compile_math(expression)
            .map_err(|problem| in_text(problem.with_typing_hint(expression), Some(expression)))?;
        let executable = Executable::new(assemble(&program, &Source::new("", String::new())));
        let value = evaluate(&executable, state, variables);
        if self.cache.len() == MAX_ENTRIES || self.cached_bytes + expression.len() > MAX_BYTES {
            self.cache.clear();
            self.cached_bytes = 0;
        }
        self.cached_bytes += expression.len();
        self.cache.insert(expression.into(), executable);
        value
    }

    fn condition(&mut self, condition: &str) -> Outcome<bool> {
        uscript::holds(condition).map_err(|problem| in_text(problem, None))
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

/// Copies the variables that the expression names in, and afterwards those that it has changed out.
fn evaluate(executable: &Executable, state: &mut State, variables: &mut dyn Variables) -> Outcome<f64> {
    let module = &executable.module;
    let named = || {
        module.variables.iter().filter_map(|(name, variable)| {
            if let Variable::Float(register) = *variable { Some((name, register)) } else { None }
        })
    };
    executable.load(state);
    let mut before = Vec::with_capacity(module.variables.len());
    for (name, register) in named() {
        let value = &mut state.registers.floats[register];
        *value = variables.get(name).unwrap_or(*value);
        before.push(value.to_bits());
    }

    let (mut input, mut output, mut unused) = (io::empty(), io::sink(), TextCompiler::default());
    let stop = Run::new(
        executable,
        state,
        Input::new(&mut input),
        Output::new(&mut output, Default::default(), Buffering::Blocks),
        &mut unused,
    )
    .interpret(0);

    let mut result = f64::NAN;
    for ((name, register), before) in named().zip(before) {
        match state.registers.floats[register] {
            value if name == uscript::RESULT => result = value,
            value if value.to_bits() != before => variables.set(name, value),
            _ => {}
        }
    }
    match stop {
        Stop::Halted => Ok(result),
        Stop::Failed(_, fault) => Err(fault),
        Stop::Paused(_) | Stop::Breakpoint(_) => unreachable!("an expression takes no step"),
    }
}

//! Taking one run from its start to its end.

use std::io::{BufRead, Write};

use super::calculator::TextCompiler;
use super::driver::Driver;
use super::jit_log::JitEvent;
use super::options::RunOptions;
use super::program::Program;
use super::trace::{self, Observer};
use crate::runtime::{Input, Output, Unwritten};
use crate::source::Error;
use crate::vm::{Run, State, Stop};

/// Who is told what happens in a run.
pub enum Audience<'a, 'o> {
    Nobody,
    Tracer(&'a mut Observer<'o>),
    JitLog(#[cfg_attr(not(feature = "native"), expect(dead_code))] &'a mut (dyn FnMut(JitEvent) + 'o)),
}

/// What lasts from one run to the next.
#[derive(Debug, Default)]
pub struct Core {
    pub options: RunOptions,
    pub state: State,
    pub unwritten: Unwritten,
    text_compiler: TextCompiler,
}

impl Core {
    /// Gets the registers and the budget ready for a run of `program`.
    pub fn load(&mut self, program: &Program) {
        self.state.budget.limits = self.options.limits;
        program.0.executable.load(&mut self.state);
    }

    /// Runs the program that was loaded. Any result is printed if `prints_result`, and is left in the state.
    pub fn run(
        &mut self,
        program: &Program,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        prints_result: bool,
        audience: Audience<'_, '_>,
    ) -> Result<(), Error> {
        let output = Output::new(output, self.unwritten.clone(), self.options.buffering);
        let run = Run::new(&program.0.executable, &mut self.state, Input::new(input), output, &mut self.text_compiler);
        let mut driver = Driver::new(run);
        let start = program.module().entry().start;
        let ended = match (audience, self.options.jit) {
            (Audience::Tracer(observer), _) => trace::drive(&mut driver, observer),
            #[cfg(feature = "native")]
            (Audience::JitLog(log), jit) if jit != super::options::Jit::Never => {
                super::host::drive(&mut driver, program, jit, Some(log))
            }
            #[cfg(feature = "native")]
            (_, jit) if jit != super::options::Jit::Never => super::host::drive(&mut driver, program, jit, None),
            _ => driver.interpret(start),
        };

        let Run { state, output, .. } = &mut driver.run;
        let result = state.result.as_ref().filter(|_| prints_result);
        let text = result.map(|result| match self.options.decimals {
            Some(places) => result.to_decimals(places, &state.budget.workspace.bounds),
            None => Ok(self.options.result_form.format(result, &state.budget.workspace.bounds.alarm)?),
        });
        let printed = match text {
            Some(Ok(text)) => output.print(format_args!("{text}\n")),
            Some(Err(overrun)) => Err(state.budget.fault(overrun)),
            None => Ok(()),
        };
        let flushed = printed.and(output.finish());
        match (ended, flushed) {
            (Stop::Failed(pc, fault), _) => {
                let stack: Vec<_> = state.call_stack().collect();
                let calls = program.0.calls.describe(program.module(), &stack, pc);
                Err(calls.into_iter().fold(program.error(pc, &fault), Error::with_help))
            }
            (_, flushed) => flushed.map_err(|fault| Error::from(&*fault)),
        }
    }
}

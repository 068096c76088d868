//! Taking one run from its start to its end.

use std::io::{BufRead, Write};

use super::calculator::TextCompiler;
use super::driver::Driver;
use super::{Program, RunOptions};
use crate::runtime::{Input, Output};
use crate::source::Error;
use crate::vm::{Run, State, Stop};

/// What lasts from one run to the next.
#[derive(Debug, Default)]
pub struct Core {
    pub options: RunOptions,
    pub state: State,
    text_compiler: TextCompiler,
}

impl Core {
    /// Gets the registers and the budget ready for a run of `program`.
    pub fn load(&mut self, program: &Program) {
        self.state.budget.limits = self.options.limits;
        self.state.load(&program.0.executable);
    }

    /// Runs the program that was loaded. Any result is printed if `prints_result`, and is left in the state.
    pub fn run(
        &mut self,
        program: &Program,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        prints_result: bool,
    ) -> Result<(), Error> {
        let output = Output::new(output, self.options.buffering);
        let run = Run::new(&program.0.executable, &mut self.state, Input::new(input), output, &mut self.text_compiler);
        let mut driver = Driver::new(run);
        let start = program.module().entry().start;
        #[cfg(feature = "native")]
        let ended =
            super::tier::drive(&mut driver, program, self.options.jit).unwrap_or_else(|| driver.interpret(start));
        #[cfg(not(feature = "native"))]
        let ended = driver.interpret(start);

        let Run { state, output, .. } = &mut driver.run;
        let result = state.result.as_ref().filter(|_| prints_result);
        let text = result.map(|result| self.options.result_form.format(result, &state.budget.bounds.alarm));
        let printed = match text {
            Some(Ok(text)) => output.print(format_args!("{text}\n")),
            Some(Err(stopped)) => Err(state.budget.fault(stopped.into())),
            None => Ok(()),
        };
        let flushed = printed.and_then(|()| output.close_line()).and_then(|()| output.flush());
        match (ended, flushed) {
            (Stop::Failed(pc, fault), _) => Err(program.error(pc, &fault)),
            (_, flushed) => flushed.map_err(|fault| Error::from(&*fault)),
        }
    }
}

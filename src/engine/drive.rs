//! Taking one run from its start to its end.

use std::io::{BufRead, Write};

use super::calculator::TextCompiler;
use super::{Program, RunOptions};
use crate::bytecode::Pc;
use crate::runtime::{Fault, Input, Outcome, Output};
use crate::source::Error;
use crate::vm::{Run, State, Stop};

/// The interpreter pauses after this many steps. Where it pauses is a sample of where the program spends its time.
pub const SLICE: usize = 512;
/// Output is flushed at one pause in this many, so that a reader is not kept waiting by a long silent loop.
const PAUSES_PER_FLUSH: u32 = 256;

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
        let mut driver = Driver {
            run: Run::new(&program.0.executable, &mut self.state, Input::new(input), output, &mut self.text_compiler),
            pauses: 0,
        };
        let ended = driver.drive(program, &self.options);

        let Run { state, output, .. } = &mut driver.run;
        let result = state.result.as_ref().filter(|_| prints_result);
        let printed =
            result.map_or(Ok(()), |result| output.print(format_args!("{}\n", self.options.result_form.format(result))));
        let flushed = printed.and_then(|()| output.close_line()).and_then(|()| output.flush());
        match (ended, flushed) {
            (Err((pc, fault)), _) => Err(program.error(pc, &fault)),
            (Ok(()), flushed) => flushed.map_err(|fault| Error::from(&*fault)),
        }
    }
}

pub struct Driver<'a> {
    pub run: Run<'a>,
    pauses: u32,
}

impl Driver<'_> {
    #[cfg_attr(not(feature = "native"), expect(unused_variables))]
    fn drive(&mut self, program: &Program, options: &RunOptions) -> Result<(), (Pc, Box<Fault>)> {
        #[cfg(feature = "native")]
        let mut tier = super::tier::Tier::new(program, options.jit);
        let mut stop = Stop::Paused(program.module().entry().start);
        loop {
            let pc = match stop {
                Stop::Halted => return Ok(()),
                Stop::Failed(pc, fault) => return Err((pc, fault)),
                Stop::Paused(pc) => pc,
            };
            self.refuel(SLICE).map_err(|fault| (pc, fault))?;
            #[cfg(feature = "native")]
            let pc = match tier.run_if_compiled(self, pc) {
                Stop::Paused(next) => next,
                end => {
                    stop = end;
                    continue;
                }
            };
            stop = self.run.interpret(pc);
        }
    }

    /// Checks the limits, and allows at most `steps` more before the next check.
    pub fn refuel(&mut self, steps: usize) -> Outcome {
        self.run.state.budget.refuel(steps)?;
        self.pauses = (self.pauses + 1) % PAUSES_PER_FLUSH;
        if self.pauses == 0 { self.run.output.flush() } else { Ok(()) }
    }
}

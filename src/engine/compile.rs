//! The stages from a file's bytes to bytecode.

use super::CompileOptions;
use crate::bytecode::{self, Module};
use crate::dialect::{Dialect, Lowered, Request, Setting};
use crate::ir::{self, Lifetime};
use crate::opt;
use crate::source::{self, Error, Place, Report, Source, Warning};

/// What [`Program::check`](crate::Program::check) finds in a source, each list in the order of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Empty if the source compiles. The search stops at [`Self::MAX_ERRORS`].
    pub errors: Vec<Error>,
    /// At most 20, and then one that counts the rest.
    pub warnings: Vec<Warning>,
}

impl Findings {
    /// The most errors that are looked for in one source.
    pub const MAX_ERRORS: usize = 1000;
}

/// A source on its way through the front end.
pub struct Unit<'a> {
    pub dialect: Dialect,
    pub source: Source,
    pub raw: &'a [u8],
    /// At the prompt, where the new entry starts.
    pub entry_start: Option<Place>,
    pub options: &'a CompileOptions,
}

impl<'a> Unit<'a> {
    pub fn read(dialect: Dialect, name: &str, raw: &'a [u8], options: &'a CompileOptions) -> Result<Self, Error> {
        let text = source::check_size(raw)
            .and_then(|()| (dialect.language().read)(raw))
            .map_err(|error| error.in_file(name))?;
        Ok(Self { dialect, source: Source::new(name, text), raw, entry_start: None, options })
    }

    pub fn lower(&self, max_errors: usize) -> (Lowered, Report) {
        let setting = match (self.entry_start, self.options.bare_expressions) {
            (Some(_), _) => Setting::Prompt,
            (None, true) => Setting::Snippet,
            (None, false) => Setting::File,
        };
        let start = self.entry_start.unwrap_or_default();
        let max_bits = self.options.max_literal_bits;
        let request = Request {
            source: &self.source,
            raw: self.raw,
            setting,
            start,
            counts_lines: self.options.count_lines,
            max_bits,
        };
        let mut report = Report::new(max_errors, start);
        let mut lowered = (self.dialect.language().lower)(&request, &mut report);
        lowered.program.lifetime = if setting == Setting::Prompt { Lifetime::Prompt } else { Lifetime::OneRun };
        (lowered, report)
    }

    pub fn findings(&self, report: Report) -> Findings {
        let (errors, warnings) = report.finish(&self.source);
        Findings { errors, warnings }
    }

    /// The IR that bytecode is made from, with the warnings; or the first error.
    pub fn finish(&self, mut program: ir::Program, report: Report) -> Result<(ir::Program, Vec<Warning>), Error> {
        let Findings { errors, warnings } = self.findings(report);
        if let Some(error) = errors.into_iter().next() {
            return Err(error);
        }
        if self.options.optimise {
            opt::optimise(&mut program);
        }
        opt::finish(&mut program);
        Ok((program, warnings))
    }
}

pub fn assemble(program: &ir::Program, source: &Source) -> Module {
    bytecode::verify(bytecode::emit(program, source)).expect("the compiler writes sound bytecode")
}

//! The stages from a file's bytes to bytecode.

use super::backtrace::CallGraph;
use super::options::CompileOptions;
use crate::bytecode::{self, Module};
use crate::dialect::{Dialect, Lowered, Request, Setting};
use crate::ir::{self, Lifetime};
use crate::opt;
use crate::source::{Error, Place, Problem, Report, Source, Warning, quote};

/// What [`Program::check`](crate::Program::check) finds in a source, each list in the order of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Empty if the source compiles. The search stops at [`Self::MAX_ERRORS`].
    pub errors: Vec<Error>,
    /// At most 20, and then one that counts the rest.
    pub warnings: Vec<Warning>,
    /// In Math++, the line of the file that holds each of the lines that jumps count, from the first. Otherwise empty.
    pub numbered_lines: Vec<u32>,
}

impl Findings {
    /// The most errors that are looked for in one source.
    pub const MAX_ERRORS: usize = 1000;
}

#[derive(Clone, Copy)]
pub enum Purpose {
    /// It stops at the first error.
    Compile,
    /// It finds all that [`Findings`] can hold.
    Check,
}

/// A source on its way through the front end.
pub struct Unit<'a> {
    pub dialect: Dialect,
    pub source: Source,
    pub raw: &'a [u8],
    /// `None` except at the prompt.
    pub earlier: Option<Earlier<'a>>,
    pub options: &'a CompileOptions,
}

/// What the entries before this one have left.
#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    /// Where their text ends, in front of the new entry's.
    pub end: Place,
    pub has_value: &'a dyn Fn(&str) -> bool,
    pub carry: i64,
}

/// A source as the IR that bytecode is made from.
pub struct Compiled {
    pub program: ir::Program,
    pub warnings: Vec<Warning>,
    pub calls: CallGraph,
}

impl<'a> Unit<'a> {
    pub fn read(dialect: Dialect, name: &str, raw: &'a [u8], options: &'a CompileOptions) -> Result<Self, Error> {
        let text = dialect.decode(raw).map_err(|error| error.in_file(name))?;
        Ok(Self { dialect, source: Source::new(name, text), raw, earlier: None, options })
    }

    pub fn lower(&self, purpose: Purpose) -> (Lowered, Report) {
        let setting = match (self.earlier, self.options.bare_expressions) {
            (Some(_), _) => Setting::Prompt,
            (None, true) => Setting::Snippet,
            (None, false) => Setting::File,
        };
        let Earlier { end: start, has_value, carry } =
            self.earlier.unwrap_or(Earlier { end: Place::default(), has_value: &|_| false, carry: 0 });
        let max_bits = self.options.max_literal_bits;
        let entry = self.options.entry.as_deref().filter(|_| setting != Setting::Prompt);
        let request = Request {
            source: &self.source,
            raw: self.raw,
            setting,
            start,
            counts_lines: self.options.count_lines,
            max_bits,
            presets: &self.options.presets,
            entry,
            has_value,
            carry,
        };
        let mut report = match purpose {
            Purpose::Compile => Report::new(1, start),
            Purpose::Check => Report::new(Findings::MAX_ERRORS, start).with_numbered_lines(),
        };
        let language = self.dialect.language();
        if let Some(entry) = entry.filter(|_| !language.has_functions) {
            let message = format!("cannot call {}, since {} has no functions", quote(entry), language.crib.title);
            report.error(Problem::usage(message).help("only a Floor program has a choice of them (--call)"));
            return (Lowered::default(), report);
        }
        let mut lowered = (language.lower)(&request, &mut report);
        lowered.program.lifetime = if setting == Setting::Prompt || self.options.exact_variables {
            Lifetime::Prompt
        } else {
            Lifetime::OneRun
        };
        (lowered, report)
    }

    pub fn findings(&self, report: Report) -> Findings {
        let numbered_lines =
            report.numbered_lines.iter().flatten().map(|&start| self.source.locate(start).line).collect();
        let (errors, warnings) = report.finish(&self.source);
        Findings { errors, warnings, numbered_lines }
    }

    /// Fails with the first error.
    pub fn finish(&self, mut program: ir::Program, report: Report) -> Result<Compiled, Error> {
        let (errors, warnings) = report.finish(&self.source);
        if let Some(error) = errors.into_iter().next() {
            return Err(error);
        }
        let calls = CallGraph::new(&program, &self.source);
        if self.options.optimise {
            opt::optimise(&mut program);
        }
        opt::finish(&mut program);
        Ok(Compiled { program, warnings, calls })
    }
}

pub fn assemble(program: &ir::Program, source: &Source) -> Module {
    bytecode::verify(bytecode::emit(program, source)).expect("the compiler writes sound bytecode")
}

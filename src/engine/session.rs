//! A prompt's state: entries that are compiled and run one at a time, and share their variables and definitions.

use std::io::{BufRead, Write};

use super::compile::Unit;
use super::drive::Core;
use super::{CompileOptions, Program, RunOptions};
use crate::dialect::Dialect;
use crate::runtime::{Interrupt, Random};
use crate::source::{self, Error, Gap, Place, Source, Warning};

/// What errors call the text of a session.
const NAME: &str = "<prompt>";

/// Runs a program as it is typed. Each entry runs once, and finds what the earlier ones left.
///
/// An entry that does not compile changes nothing. One that fails while running keeps what it did before that.
///
/// ```
/// use mvm::{Dialect, Session};
///
/// let mut session = Session::new(Dialect::UScript);
/// let mut output = Vec::new();
/// for line in ["x = 1", "REPEAT twice 2", "r ?= MATH x = 3x", "END_REPEAT twice", "x + 1"] {
///     if let Some(entry) = session.read_line(line)? {
///         entry.run(&mut std::io::empty(), &mut output)?;
///     }
/// }
/// assert_eq!(output, b"1\n10\n");
/// # Ok::<(), mvm::Error>(())
/// ```
#[derive(Debug)]
pub struct Session {
    dialect: Dialect,
    compile_options: CompileOptions,
    core: Core,
    /// The earlier entries that define something.
    transcript: String,
    /// Where each of those stands among all the lines that were typed, and where the next entry does.
    starts: Vec<Gap>,
    next_start: Gap,
    /// The lines of an entry that is not finished.
    pending: String,
    has_run: bool,
}

/// A compiled entry. Its definitions are in force already, and the rest of it waits for [`Self::run`].
#[derive(Debug)]
#[must_use]
pub struct Entry<'a> {
    session: &'a mut Session,
    program: Program,
}

impl Session {
    /// A session with the default options.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            compile_options: CompileOptions::default(),
            core: Core::default(),
            transcript: String::new(),
            starts: Vec::new(),
            next_start: Gap::NONE,
            pending: String::new(),
            has_run: false,
        }
    }

    /// The settings for compiling later entries. Bare expressions are always allowed.
    pub fn compile_options(&mut self) -> &mut CompileOptions {
        &mut self.compile_options
    }

    /// The settings for running later entries. The limits apply to each, and the seed is used once, for the first.
    pub fn options(&mut self) -> &mut RunOptions {
        &mut self.core.options
    }

    /// A handle with which another thread can stop the entry that is running.
    pub fn interrupt(&self) -> Interrupt {
        self.core.state.budget.interrupt.clone()
    }

    /// Adds a line, and gives the entry that it completes. `None` means that a block is waiting for its end.
    pub fn read_line(&mut self, line: impl AsRef<[u8]>) -> Result<Option<Entry<'_>>, Error> {
        let line = source::check_size(line.as_ref()).and_then(|()| source::decode(line.as_ref()))?;
        self.pending.extend([line.strip_suffix('\n').unwrap_or(&line), "\n"]);
        self.compile(true)
    }

    /// Whether an entry is waiting for more lines.
    pub fn is_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Takes the lines that are waiting as a whole entry, as at the end of the input.
    pub fn end_entry(&mut self) -> Result<Option<Entry<'_>>, Error> {
        if self.is_pending() { self.compile(false) } else { Ok(None) }
    }

    /// Drops the lines that are waiting.
    pub fn cancel_entry(&mut self) {
        self.next_start.number += self.pending.matches('\n').count();
        self.pending.clear();
    }

    fn compile(&mut self, may_wait: bool) -> Result<Option<Entry<'_>>, Error> {
        let gaps = [&self.starts[..], &[self.next_start]].concat();
        let source = Source::new(NAME, [self.transcript.as_str(), &self.pending].concat()).with_gaps(gaps);
        let entry_start = Some(Place::new(self.transcript.len()));
        let unit = Unit { dialect: self.dialect, source, raw: &[], entry_start, options: &self.compile_options };
        let (lowered, report) = unit.lower(1);
        if may_wait && report.is_unfinished() {
            return Ok(None);
        }
        // A block comment that was never closed would swallow every later entry.
        let is_whole = !report.is_unfinished();
        let compiled = unit
            .finish(lowered.program, report)
            .map(|(program, warnings)| Program::from_ir(program, unit.source, warnings));
        if compiled.is_ok() && lowered.defines_something && is_whole {
            self.transcript.push_str(&self.pending);
            self.starts.push(self.next_start);
            self.next_start.index += self.pending.matches('\n').count();
        }
        self.cancel_entry();
        compiled.map(|program| Some(Entry { session: self, program }))
    }
}

impl Entry<'_> {
    /// What compiling the entry warned of.
    pub fn warnings(&self) -> &[Warning] {
        self.program.warnings()
    }

    /// Runs the entry. A bare expression prints its value.
    pub fn run(self, input: &mut dyn BufRead, output: &mut dyn Write) -> Result<(), Error> {
        let (core, module) = (&mut self.session.core, self.program.module());
        if !std::mem::replace(&mut self.session.has_run, true) {
            core.state.random = Random::new(core.options.seed);
        }
        core.load(&self.program);
        // Each entry has registers of its own. Between entries, values are kept by name.
        for (name, variable) in &module.variables {
            if let Some(value) = core.state.named.number(name) {
                core.state.set_variable(*variable, value);
            }
        }
        let outcome = core.run(&self.program, input, output, true);
        for (name, _) in &module.variables {
            if let Some(value) = core.state.number(module, name) {
                core.state.named.set_number(name, value);
            }
        }
        outcome
    }
}

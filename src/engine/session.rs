//! A prompt's state: entries that are compiled and run one at a time, and share their variables and definitions.

use std::collections::BTreeMap;
use std::io::{BufRead, Write};

use super::compile::{Earlier, Purpose, Unit};
use super::core::{Audience, Core};
use super::options::{CompileOptions, RunOptions};
use super::program::Program;
use super::transcript::Transcript;
use super::value::Value;
use crate::bytecode::Module;
use crate::dialect::{Dialect, Lowered, Recall};
use crate::runtime::{Interrupt, Random};
use crate::source::{self, Error, ErrorKind, Source, Warning, quote};
use crate::text_macros::marks::Held;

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
    transcript: Transcript,
    carry: i64,
    /// The number of the next entry's first line, among all that were typed.
    next_line: usize,
    /// The lines of an entry that is not finished.
    pending: String,
    has_run: bool,
    warnings: Vec<Warning>,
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
            transcript: Transcript::default(),
            carry: 0,
            next_line: 1,
            pending: String::new(),
            has_run: false,
            warnings: Vec::new(),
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
        self.next_line += self.pending.matches('\n').count();
        self.pending.clear();
    }

    /// Takes a whole file as one entry, in place of any lines that are waiting. `name` is for the messages about it.
    pub fn read_file(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<Entry<'_>, Error> {
        self.cancel_entry();
        let whole = self.dialect.decode(bytes.as_ref()).map_err(|error| error.in_file(name))?;
        let first_line = 1 + Source::skipped_lines(&whole);
        let mut text: String = whole.split_inclusive('\n').skip(first_line - 1).collect();
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let program = self.translate(name, &text, first_line, false)?.expect("it does not wait");
        // Later lines must not take the numbers of the file's, by which an error finds its text.
        self.next_line = self.next_line.max(first_line + text.matches('\n').count());
        Ok(Entry { session: self, program })
    }

    /// Gives a variable a value, as a user would type it. A macro's name has its `$`.
    pub fn set_from_text(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let no_variable = || Error::new(ErrorKind::Usage, format!("{} has no variable {}", self.dialect, quote(name)));
        let bank = (self.dialect.language().variable)(name).ok_or_else(no_variable)?;
        let number = Value::parse(name, bank, text)?.to_register(name, &mut self.core.state);
        self.core.state.named.set_number(name, number);
        Ok(())
    }

    /// The variables that have a value, by name.
    pub fn variables(&self) -> BTreeMap<String, Value> {
        let bank_of = self.dialect.language().variable;
        // Between entries no variable is in a register.
        let module = Module::empty();
        let value = |name: &str| Value::in_bank(name, bank_of(name)?, &self.core.state, &module);
        self.core.state.named.names().filter_map(|name| Some((name.to_owned(), value(name)?))).collect()
    }

    /// What the last entry that ran warned of while it did, as [`Machine::warnings`](crate::Machine::warnings) has it.
    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    /// The names of the functions, constants and arrays that entries have defined, in no order.
    pub fn definitions(&self) -> impl Iterator<Item = &str> {
        self.transcript.names()
    }

    /// Forgets every variable, definition and line. The options and the interrupt stay.
    pub fn reset(&mut self) {
        let old = std::mem::replace(self, Self::new(self.dialect));
        (self.compile_options, self.core.options) = (old.compile_options, old.core.options);
        self.core.state.budget.interrupt = old.core.state.budget.interrupt;
    }

    fn compile(&mut self, may_wait: bool) -> Result<Option<Entry<'_>>, Error> {
        let text = std::mem::take(&mut self.pending);
        let program = self.translate(NAME, &text, self.next_line, may_wait);
        self.pending = text;
        if !matches!(program, Ok(None)) {
            self.cancel_entry();
        }
        Ok(program?.map(|program| Entry { session: self, program }))
    }

    /// Compiles an entry, and keeps what it defines. `None` if it may wait for more lines, and needs them.
    fn translate(
        &mut self,
        name: &str,
        text: &str,
        first_line: usize,
        may_wait: bool,
    ) -> Result<Option<Program>, Error> {
        let has_value = |name: &str| self.core.state.named.number(name).is_some();
        let lower = |recall: Recall| {
            let (source, end) = self.transcript.source(name, text, first_line, recall);
            let earlier = Some(Earlier { end, has_value: &has_value, carry: self.carry });
            let unit = Unit { dialect: self.dialect, source, raw: &[], earlier, options: &self.compile_options };
            (unit.lower(Purpose::Compile), unit)
        };
        let ((mut lowered, mut report), mut unit) = lower((self.dialect.language().recall)(text));
        if may_wait && report.is_unfinished() {
            return Ok(None);
        }
        if report.has_errors() {
            // The error may be a misspelling of a name that was not recalled, and can then suggest it.
            ((lowered, report), unit) = lower(Recall::Everything);
        }
        // A block comment that was never closed would swallow every later entry.
        let is_whole = !report.is_unfinished();
        let Lowered { program, defines_unnamed, names, carry } = lowered;
        let program = Program::from_ir(unit.finish(program, report)?, unit.source);
        if (defines_unnamed || !names.is_empty()) && is_whole {
            for array in names.iter().filter_map(|name| Some((name.clone(), program.module().array(name)?.to_vec()))) {
                self.core.state.named.arrays.extend([array]);
            }
            self.transcript.keep(text, first_line, names);
        }
        self.carry = carry;
        Ok(Some(program))
    }
}

impl Entry<'_> {
    /// What compiling the entry warned of.
    pub fn warnings(&self) -> &[Warning] {
        self.program.warnings()
    }

    /// Runs the entry. A bare expression prints its value.
    pub fn run(self, input: &mut dyn BufRead, output: &mut dyn Write) -> Result<(), Error> {
        let core = &mut self.session.core;
        let module = self.program.module();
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
        let outcome = core.run(&self.program, input, output, true, Audience::Nobody);
        for (name, _) in &module.variables {
            if let Some(mut value) = core.state.number(module, name) {
                // A symbol means nothing to the next entry.
                if let Held::Symbol(_) | Held::Bytes { .. } = Held::of(value) {
                    let text = core.state.held_text(module, value).into_owned();
                    value = core.state.keep_text(&name.as_str().into(), &text);
                }
                core.state.named.set_number(name, value);
            }
        }
        self.session.warnings = self.program.run_warnings(&core.state.doubts);
        outcome
    }
}

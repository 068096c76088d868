//! The error and the warning that users see.

use std::fmt;

use super::excerpt::{Excerpt, escape};
use super::{LineColumn, Source};

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source breaks a rule of its language.
    Compile,
    /// The program did something that its language forbids, such as jumping to a line it lacks.
    Runtime,
    /// The caller's arguments or settings do not fit the program.
    Usage,
    /// The bytes are not text, a sound `.8xp` or a sound `.mbc`.
    InvalidFile,
    /// Reading or writing failed.
    Io,
    /// Whoever read the output has stopped reading.
    OutputClosed,
    /// The run's [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
    /// A limit was reached.
    Limit(Limit),
}

/// The limit that a program reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_steps`](crate::Limits::max_steps).
    Steps,
    /// [`Limits::timeout`](crate::Limits::timeout).
    Time,
    /// [`Limits::max_memory`](crate::Limits::max_memory).
    Memory,
    /// [`Limits::max_bits`](crate::Limits::max_bits).
    Bits,
    /// The depth of brackets, blocks, operators or calls.
    Nesting,
    /// The size of a source file or an `.mbc`.
    FileSize,
    /// The length of one text.
    TextSize,
}

/// A place in a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1, counted in characters.
    pub column: u32,
}

/// What an error and a warning have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Message {
    text: String,
    help: Option<String>,
    file: Option<String>,
    position: Option<Position>,
    /// In characters.
    length: usize,
    excerpt: Option<Excerpt>,
    row: Option<usize>,
}

impl Message {
    fn render(&self, out: &mut fmt::Formatter<'_>, label: &str, colour: &str) -> fmt::Result {
        let [accent, bold, frame, plain] =
            if out.alternate() { [colour, "\x1b[1m", "\x1b[1;34m", "\x1b[0m"] } else { [""; 4] };
        write!(out, "{accent}{label}:{plain} {bold}{}{plain}", self.text)?;
        let line = self.position.map_or_else(String::new, |position| position.line.to_string());
        let margin = " ".repeat(line.len().max(1));
        if let Some(file) = &self.file {
            write!(out, "\n{margin}{frame}-->{plain} {}", escape(file))?;
            if let Some(Position { line, column }) = self.position {
                write!(out, ":{line}:{column}")?;
            }
        }
        if let Some(Excerpt { text, indent, width }) = &self.excerpt {
            write!(out, "\n{frame}{line} |{plain} {text}")?;
            write!(out, "\n{margin} {frame}|{plain} {}{accent}{}{plain}", " ".repeat(*indent), "^".repeat(*width))?;
        }
        match &self.help {
            Some(help) => write!(out, "\n{margin} {frame}={plain} {bold}help:{plain} {help}"),
            None => Ok(()),
        }
    }
}

/// Anything that stops a program from compiling, loading or running.
///
/// It displays as the command line prints it, with the source line if that is at hand.
/// The alternate form, `{:#}`, adds ANSI colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Box<Message>,
}

impl Error {
    /// An error with no position, for a host that wants its own failures shown in the same form.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: Box::new(Message { text: message.into(), ..Message::default() }) }
    }

    /// Adds advice on how to mend the error.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.message.help = Some(help.into());
        self
    }

    /// Names the file that the error is about.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        self.message.file = Some(file.to_owned());
        self
    }

    /// Points at `length` characters, and quotes their line if there is a `source`.
    pub(crate) fn at(mut self, start: LineColumn, length: usize, source: Option<&Source>) -> Self {
        let LineColumn { line, column } = start;
        self.message.position = Some(Position { line, column });
        self.message.length = length;
        let text = source.and_then(|source| source.line(line));
        self.message.excerpt = text.map(|text| Excerpt::new(text, column as usize, length));
        self
    }

    /// Names the row of a formula's columns that has failed.
    pub(crate) fn in_row(mut self, row: usize) -> Self {
        self.message.text.insert_str(0, &format!("in row {row}: "));
        self.message.row = Some(row);
        self
    }

    /// What sort of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message.text
    }

    /// How to mend it, where that is known.
    pub fn help(&self) -> Option<&str> {
        self.message.help.as_deref()
    }

    /// The name of the file that it is about.
    pub fn file(&self) -> Option<&str> {
        self.message.file.as_deref()
    }

    /// Its place in that file.
    pub fn position(&self) -> Option<Position> {
        self.message.position
    }

    /// How many characters it is about, from its position on.
    pub fn length(&self) -> usize {
        self.message.length
    }

    /// The row at which [`Formula::eval_columns`](crate::Formula::eval_columns) has stopped, counted from 0.
    pub fn row(&self) -> Option<usize> {
        self.message.row
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.render(out, "error", "\x1b[1;31m")
    }
}

impl std::error::Error for Error {}

/// Something that is allowed, but is probably not what its writer meant. It displays as an [`Error`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Box<Message>);

impl Warning {
    /// A warning with no position.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Message { text: message.into(), ..Message::default() }))
    }

    /// Adds advice on how to write what was probably meant.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Names the file that the warning is about.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        self.0.file = Some(file.to_owned());
        self
    }

    pub(crate) fn promote(self) -> Error {
        Error { message: self.0, ..Error::new(ErrorKind::Runtime, "") }
    }

    pub(crate) fn demote(error: Error) -> Self {
        Self(error.message)
    }

    /// What is suspect, in one line.
    pub fn message(&self) -> &str {
        &self.0.text
    }

    /// How to write what was probably meant.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the file that it is about.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Its place in the source.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// How many characters it is about, from its position on.
    pub fn length(&self) -> usize {
        self.0.length
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.render(out, "warning", "\x1b[1;33m")
    }
}

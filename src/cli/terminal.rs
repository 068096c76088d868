//! Standard output, and text that is safe to show.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Stdout, Write};
use std::path::Path;
use std::rc::Rc;

use mvm::{Error, Value};

use super::files::identity;
use super::report::io_error;

pub fn print(text: &[u8]) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    out.write_all(text).and_then(|()| out.flush()).map_err(|cause| io_error("write the output", &cause))
}

/// At most `columns` characters of `text`, with none that a terminal would act on.
pub fn printable(text: &str, columns: usize) -> String {
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == columns => return shown + "…",
            _ if character.is_control() && character != '\t' => shown.extend(character.escape_unicode()),
            _ => shown.push(character),
        }
    }
    shown
}

/// Like [`printable`], but it is the start that is left out.
pub fn printable_end(text: &str, columns: usize) -> String {
    match text.char_indices().nth_back(columns) {
        Some((index, last_cut)) => format!("…{}", printable(&text[index + last_cut.len_utf8()..], columns)),
        None => printable(text, columns),
    }
}

/// A word of the user's, as it stands in a message.
pub fn quote(word: &str) -> String {
    format!("`{}`", printable(word, 100))
}

/// A line for each, as `name = value`.
pub fn list_variables(variables: &BTreeMap<String, Value>) -> String {
    variables.iter().map(|(name, value)| printable(&format!("{name} = {value}"), 1000) + "\n").collect()
}

/// A program's output, which remembers whether its last line is finished.
pub struct ProgramOutput {
    /// It is not kept locked, since on Ctrl-C another thread may write the rest.
    out: Stdout,
    is_mid_line: Rc<Cell<bool>>,
}

impl ProgramOutput {
    pub fn new() -> Self {
        Self { out: io::stdout(), is_mid_line: Rc::default() }
    }

    pub fn is_terminal(&self) -> bool {
        self.out.is_terminal()
    }

    /// Standard error, for lines that are shown while the program prints.
    pub fn aside(&self) -> Aside {
        let [out, err] = ["/dev/stdout", "/dev/stderr"].map(|stream| identity(Path::new(stream)));
        let is_shared = (self.is_terminal() && io::stderr().is_terminal()) || (out.is_some() && out == err);
        Aside { is_mid_line: if is_shared { self.is_mid_line.clone() } else { Rc::default() } }
    }

    /// Keeps the next prompt or message off the program's last line.
    pub fn finish_line(&mut self) {
        if self.is_mid_line.get() {
            let _ = self.write_all(b"\n").and_then(|()| self.flush());
        }
    }
}

impl Write for ProgramOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        if let Some(&last) = bytes[..written].last() {
            self.is_mid_line.set(last != b'\n');
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Writes whole lines to standard error. Where that shows the program's output too, each starts a line of its own.
pub struct Aside {
    is_mid_line: Rc<Cell<bool>>,
}

impl Aside {
    pub fn write_line(&self, line: &str) -> io::Result<()> {
        let mut start = "";
        if self.is_mid_line.take() {
            // If this fails, so will the program's next write.
            let _ = io::stdout().flush();
            start = "\n";
        }
        io::stderr().write_all(format!("{start}{line}\n").as_bytes())
    }
}

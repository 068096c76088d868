//! Standard output, and text that is safe to show.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Stdout, Write};

use mvm::{Error, Value};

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
    is_mid_line: bool,
}

impl ProgramOutput {
    pub fn new() -> Self {
        Self { out: io::stdout(), is_mid_line: false }
    }

    pub fn is_terminal(&self) -> bool {
        self.out.is_terminal()
    }

    /// Keeps the next prompt or message off the program's last line.
    pub fn finish_line(&mut self) {
        if self.is_mid_line {
            let _ = self.write_all(b"\n").and_then(|()| self.flush());
        }
    }
}

impl Write for ProgramOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.is_mid_line = bytes[..written].last().map_or(self.is_mid_line, |&last| last != b'\n');
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

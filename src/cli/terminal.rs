//! Standard output, and Ctrl-C.

use std::io::{self, IsTerminal, StdoutLock, Write};

use mvm::{Error, Interrupt};

use super::report::{Status, io_error};

pub fn print(text: &[u8]) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    out.write_all(text).and_then(|()| out.flush()).map_err(|cause| io_error("write the output", &cause))
}

/// Makes Ctrl-C stop the run instead of the process. A run inside one huge operation cannot notice, so a second
/// Ctrl-C that finds the first still waiting ends the process as usual.
pub fn on_ctrl_c(interrupt: Interrupt) {
    let handler =
        move || if interrupt.take() { std::process::exit(Status::Interrupted as i32) } else { interrupt.raise() };
    // If the handler cannot be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(handler);
}

/// A program's output, which remembers whether its last line is finished.
pub struct ProgramOutput {
    out: StdoutLock<'static>,
    is_mid_line: bool,
}

impl ProgramOutput {
    pub fn new() -> Self {
        Self { out: io::stdout().lock(), is_mid_line: false }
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

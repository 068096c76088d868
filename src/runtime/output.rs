//! A program's output.

use std::fmt::Display;
use std::io::Write;

use super::{Fault, Outcome};

const BLOCK_BYTES: usize = 16 << 10;

/// When a program's output reaches the writer. It always does before a read that may wait, a delay, and the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Buffering {
    /// In blocks, and now and then during a long computation.
    #[default]
    Blocks,
    /// At each line end too, as suits a terminal.
    Lines,
}

pub struct Output<'a> {
    writer: &'a mut dyn Write,
    buffer: Vec<u8>,
    buffering: Buffering,
    owes_line_end: bool,
}

impl<'a> Output<'a> {
    pub fn new(writer: &'a mut dyn Write, buffering: Buffering) -> Self {
        Self { writer, buffer: Vec::new(), buffering, owes_line_end: false }
    }

    pub fn print(&mut self, item: impl Display) -> Outcome {
        let start = self.buffer.len();
        write!(self.buffer, "{item}").map_err(Fault::Write)?;
        let ends_line = self.buffering == Buffering::Lines && self.buffer[start..].contains(&b'\n');
        if ends_line || self.buffer.len() >= BLOCK_BYTES { self.flush() } else { Ok(()) }
    }

    pub fn open_line(&mut self) {
        self.owes_line_end = true;
    }

    pub fn close_line(&mut self) -> Outcome {
        if std::mem::take(&mut self.owes_line_end) { self.print('\n') } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Outcome {
        if self.buffer.is_empty() {
            return Ok(());
        }
        let result = self.writer.write_all(&self.buffer).and_then(|()| self.writer.flush());
        self.buffer.clear();
        Ok(result.map_err(Fault::Write)?)
    }
}

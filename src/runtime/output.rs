//! A program's output.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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

/// What has been printed and not yet written. It is shared, so that another thread can save it from a run that will not stop.
#[derive(Clone, Debug, Default)]
pub struct Unwritten(Arc<Mutex<Buffer>>);

#[derive(Debug, Default)]
struct Buffer {
    bytes: Vec<u8>,
    owes_line_end: bool,
}

impl Unwritten {
    fn lock(&self) -> MutexGuard<'_, Buffer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes all of it, as the end of the run would.
    pub fn finish(&self, writer: &mut dyn Write) -> io::Result<()> {
        let mut buffer = self.lock();
        if std::mem::take(&mut buffer.owes_line_end) {
            buffer.bytes.push(b'\n');
        }
        buffer.flush(writer)
    }
}

impl Buffer {
    fn flush(&mut self, writer: &mut dyn Write) -> io::Result<()> {
        if self.bytes.is_empty() {
            return Ok(());
        }
        let result = writer.write_all(&self.bytes).and_then(|()| writer.flush());
        self.bytes.clear();
        result
    }
}

pub struct Output<'a> {
    writer: &'a mut dyn Write,
    unwritten: Unwritten,
    buffering: Buffering,
}

impl<'a> Output<'a> {
    pub fn new(writer: &'a mut dyn Write, unwritten: Unwritten, buffering: Buffering) -> Self {
        Self { writer, unwritten, buffering }
    }

    pub fn print(&mut self, item: impl Display) -> Outcome {
        let mut buffer = self.unwritten.lock();
        let start = buffer.bytes.len();
        write!(buffer.bytes, "{item}").map_err(Fault::Write)?;
        let ends_line = self.buffering == Buffering::Lines && buffer.bytes[start..].contains(&b'\n');
        if ends_line || buffer.bytes.len() >= BLOCK_BYTES {
            buffer.flush(self.writer).map_err(Fault::Write)?;
        }
        Ok(())
    }

    pub fn open_line(&mut self) {
        self.unwritten.lock().owes_line_end = true;
    }

    pub fn close_line(&mut self) -> Outcome {
        let is_owed = std::mem::take(&mut self.unwritten.lock().owes_line_end);
        if is_owed { self.print('\n') } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Outcome {
        Ok(self.unwritten.lock().flush(self.writer).map_err(Fault::Write)?)
    }

    /// Ends the last line, and flushes.
    pub fn finish(&mut self) -> Outcome {
        Ok(self.unwritten.finish(self.writer).map_err(Fault::Write)?)
    }
}

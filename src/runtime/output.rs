//! A program's output.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Fault, Outcome};
use crate::num::float_text::{Java, Significant};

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
pub struct Unwritten(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    buffer: Mutex<Buffer>,
    /// Taking the lock costs as much as printing a word, so this is set without it. It is cleared only under the lock.
    owes_line_end: AtomicBool,
}

#[derive(Debug, Default)]
struct Buffer {
    bytes: Vec<u8>,
}

impl Unwritten {
    fn lock(&self) -> MutexGuard<'_, Buffer> {
        self.0.buffer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn close_line(&self, buffer: &mut Buffer) {
        if self.0.owes_line_end.load(Ordering::Relaxed) {
            self.0.owes_line_end.store(false, Ordering::Relaxed);
            buffer.bytes.push(b'\n');
        }
    }

    /// Writes all of it, as the end of the run would.
    pub fn finish(&self, writer: &mut dyn Write) -> io::Result<()> {
        let mut buffer = self.lock();
        self.close_line(&mut buffer);
        buffer.flush(writer)
    }
}

impl fmt::Write for Buffer {
    #[inline(always)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes.extend_from_slice(text.as_bytes());
        Ok(())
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
        self.print_with(|_, buffer| write!(buffer, "{item}"))
    }

    pub fn print_text(&mut self, text: &str) -> Outcome {
        self.print_with(|_, buffer| buffer.write_str(text))
    }

    /// What is not UTF-8 is replaced.
    pub fn print_bytes(&mut self, bytes: &[u8]) -> Outcome {
        if !bytes.is_ascii() {
            return self.print_text(&String::from_utf8_lossy(bytes));
        }
        self.print_with(|_, buffer| {
            buffer.bytes.extend_from_slice(bytes);
            Ok(())
        })
    }

    /// As Java does, and a line end.
    pub fn print_float(&mut self, float: f64) -> Outcome {
        self.print_with(|_, buffer| Java(float).write(buffer).and_then(|()| buffer.write_str("\n")))
    }

    pub fn print_significant<const DIGITS: usize>(&mut self, float: f64) -> Outcome {
        self.print_with(|_, buffer| Significant::<DIGITS>(float).write(buffer))
    }

    #[inline(always)]
    fn print_with(&mut self, write: impl FnOnce(&Unwritten, &mut Buffer) -> fmt::Result) -> Outcome {
        let mut buffer = self.unwritten.lock();
        let start = buffer.bytes.len();
        // The buffer refuses nothing.
        _ = write(&self.unwritten, &mut buffer);
        let ends_line = self.buffering == Buffering::Lines && buffer.bytes[start..].contains(&b'\n');
        if ends_line || buffer.bytes.len() >= BLOCK_BYTES {
            buffer.flush(self.writer).map_err(Fault::Write)?;
        }
        Ok(())
    }

    pub fn open_line(&mut self) {
        self.unwritten.0.owes_line_end.store(true, Ordering::Relaxed);
    }

    pub fn close_line(&mut self) -> Outcome {
        self.print_with(|unwritten, buffer| {
            unwritten.close_line(buffer);
            Ok(())
        })
    }

    pub fn flush(&mut self) -> Outcome {
        Ok(self.unwritten.lock().flush(self.writer).map_err(Fault::Write)?)
    }

    /// Ends the last line, and flushes.
    pub fn finish(&mut self) -> Outcome {
        Ok(self.unwritten.finish(self.writer).map_err(Fault::Write)?)
    }
}

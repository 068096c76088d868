//! The input and the output of a run that is being timed.

use std::io::{self, BufRead, Read, Write};
use std::time::{Duration, Instant};

/// Standard input, read only as far as a run asks for it, and then again from memory.
#[derive(Default)]
pub struct Replay {
    recorded: Vec<u8>,
    position: usize,
    has_ended: bool,
    /// The time that the current run has spent on real reads.
    pub waited: Duration,
}

impl Replay {
    pub fn of_text(text: &str) -> Self {
        Self { recorded: text.into(), has_ended: true, ..Self::default() }
    }

    pub fn is_untouched(&self) -> bool {
        self.recorded.is_empty() && !self.has_ended
    }

    pub fn rewind(&mut self) {
        (self.position, self.waited) = (0, Duration::ZERO);
    }
}

impl BufRead for Replay {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.recorded.len() && !self.has_ended {
            let start = Instant::now();
            let mut stdin = io::stdin().lock();
            self.recorded.extend_from_slice(stdin.fill_buf()?);
            stdin.consume(self.recorded.len() - self.position);
            self.has_ended = self.position == self.recorded.len();
            self.waited += start.elapsed();
        }
        Ok(&self.recorded[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count;
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// Keeps only a checksum of the output, by which programs can be compared.
#[derive(Default)]
pub struct Digest(pub crc32fast::Hasher);

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

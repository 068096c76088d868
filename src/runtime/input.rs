//! A program's input.

use std::io::{BufRead, ErrorKind};

use super::{Budget, Fault, Outcome, Output};
use crate::num::float_text::parse_java;

pub struct Input<'a> {
    reader: &'a mut dyn BufRead,
    /// Whether the reader's buffer is known to hold more, so that reading will not wait.
    has_more: bool,
    is_at_start: bool,
    word: Vec<u8>,
}

impl<'a> Input<'a> {
    pub fn new(reader: &'a mut dyn BufRead) -> Self {
        Self { reader, has_more: false, is_at_start: true, word: Vec::new() }
    }

    /// Reads the next word as a number. Nothing after the word is consumed.
    pub fn read_float(&mut self, output: &mut Output<'_>, budget: &Budget) -> Outcome<f64> {
        const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
        self.read_word(output, budget)?;
        if std::mem::take(&mut self.is_at_start) && self.word.starts_with(BYTE_ORDER_MARK) {
            self.word.drain(..BYTE_ORDER_MARK.len());
            if self.word.is_empty() {
                self.read_word(output, budget)?;
            }
        }
        match String::from_utf8_lossy(&self.word) {
            word if word.is_empty() => Err(Fault::EndOfInput.into()),
            word => parse_java(&word).ok_or_else(|| Fault::NotANumber(word.into_owned()).into()),
        }
    }

    fn read_word(&mut self, output: &mut Output<'_>, budget: &Budget) -> Outcome {
        let is_space = |byte: &&u8| byte.is_ascii_whitespace() || **byte == b'\x0B';
        self.word.clear();
        loop {
            if !self.has_more {
                output.flush()?;
                budget.check_time()?;
            }
            let buffer = match self.reader.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                other => other.map_err(Fault::Read)?,
            };
            let start = if self.word.is_empty() { buffer.iter().take_while(is_space).count() } else { 0 };
            let end = start + buffer[start..].iter().take_while(|byte| !is_space(byte)).count();
            self.word.extend_from_slice(&buffer[start..end]);
            self.has_more = end < buffer.len();
            let is_complete = self.has_more || buffer.is_empty();
            self.reader.consume(end);
            if self.word.len() > budget.max_memory() {
                return Err(budget.out_of_memory());
            }
            if is_complete {
                return Ok(());
            }
        }
    }
}

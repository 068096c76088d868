//! `mvm run --trace`: a row for each line that runs, with what it did; or, in Floor, for each call and result.

use std::io;

use mvm::{BigRational, Error, Event, Interrupt, Program};

use super::report::io_error;
use super::terminal::{Aside, printable};

const MAX_COLUMNS: usize = 100;
/// What a line did starts in this column, if its text leaves room.
const EFFECTS_COLUMN: usize = 32;

pub struct Tracer<'a> {
    lines: Vec<&'a str>,
    is_function: bool,
    /// The row that has not been written yet, since more may be added to it.
    row: String,
    /// The calls under way.
    depth: usize,
    out: Aside,
    /// Stops the run once the trace cannot be written, or a silent loop would outlive `head` for ever.
    interrupt: Interrupt,
    failure: Option<io::Error>,
}

impl<'a> Tracer<'a> {
    pub fn new(program: &'a Program, out: Aside, interrupt: Interrupt) -> Self {
        let lines = program.source().unwrap_or_default().lines().collect();
        Self { lines, is_function: program.is_function(), row: String::new(), depth: 0, out, interrupt, failure: None }
    }

    /// Writes the last row. Fails if any row could not be written.
    pub fn finish(mut self) -> Result<(), Error> {
        self.end_row();
        self.failure.map_or(Ok(()), |cause| Err(io_error("write the trace", &cause)))
    }

    pub fn show(&mut self, event: Event) {
        match event {
            Event::Line(_) | Event::Jump(_) if self.is_function => {}
            Event::Line(position) => {
                self.end_row();
                let line = self.lines.get(position.line as usize - 1).copied().unwrap_or_default();
                self.row = format!("{:>4} | {}", position.line, printable(line.trim(), MAX_COLUMNS));
            }
            Event::Jump(position) => self.add_effect(&format!("→ line {}", position.line)),
            Event::Store(name, value) => self.add_effect(&printable(&format!("{name} = {value}"), MAX_COLUMNS)),
            Event::Call(name, arguments) => {
                let words: Vec<String> = std::iter::once(name).chain(arguments.iter().map(short)).collect();
                self.row = "  ".repeat(self.depth.min(20)) + &words.join(" ");
                self.depth += 1;
                self.end_row();
            }
            Event::Return(result) => {
                self.depth = self.depth.saturating_sub(1);
                self.row = format!("{}= {}", "  ".repeat(self.depth.min(20)), short(&result));
                self.end_row();
            }
            _ => self.end_row(),
        }
    }

    fn add_effect(&mut self, effect: &str) {
        if self.row.is_empty() {
            self.row.push_str("     |");
        }
        self.row = format!("{:EFFECTS_COLUMN$}  {effect}", self.row);
        // A loop with no line in it must not go on adding to one row.
        if self.row.len() > 4 * MAX_COLUMNS {
            self.end_row();
        }
    }

    fn end_row(&mut self) {
        let row = std::mem::take(&mut self.row);
        if !row.is_empty()
            && self.failure.is_none()
            && let Err(cause) = self.out.write_line(&row)
        {
            self.failure = Some(cause);
            self.interrupt.raise();
        }
    }
}

/// Printing a huge number would take longer than computing it did.
fn short(number: &BigRational) -> String {
    match number.numer().bits().max(number.denom().bits()) {
        ..=256 => number.to_string(),
        bits => format!("(about {:.0} digits)", bits as f64 * std::f64::consts::LOG10_2),
    }
}

//! `mvm run --trace`: a row for each line that runs, with what it did; or, in Floor, for each call and result.

use std::io::{self, Write};

use mvm::{BigRational, Event, Program};

use super::terminal::printable;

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
}

impl<'a> Tracer<'a> {
    pub fn new(program: &'a Program) -> Self {
        let lines = program.source().unwrap_or_default().lines().collect();
        Self { lines, is_function: program.is_function(), row: String::new(), depth: 0 }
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
        if !self.row.is_empty() {
            // If standard error fails, there is nowhere to say that.
            let _ = io::stderr().write_all((std::mem::take(&mut self.row) + "\n").as_bytes());
        }
    }
}

impl Drop for Tracer<'_> {
    fn drop(&mut self) {
        self.end_row();
    }
}

/// Printing a huge number would take longer than computing it did.
fn short(number: &BigRational) -> String {
    match number.numer().bits().max(number.denom().bits()) {
        ..=256 => number.to_string(),
        bits => format!("(about {:.0} digits)", bits as f64 * std::f64::consts::LOG10_2),
    }
}

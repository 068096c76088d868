//! What has been measured, and what follows from it.

use std::collections::BTreeMap;
use std::time::Duration;

use mvm::{Error, Warning};

use super::statistics::{Growth, Ratio, Summary};
use crate::cli::terminal::{printable, printable_end};

/// In the order in which they are timed. Of the last two, the first that there is runs as `mvm run` would.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Compile,
    Load,
    Native,
    Interpreter,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Compile => "compile",
            Self::Load => "load",
            Self::Native => "native",
            Self::Interpreter => "interpreter",
        }
    }
}

pub struct Sample {
    pub time: Duration,
    pub made_native_code: bool,
    pub output_checksum: Option<u32>,
}

/// One file, with one value of the sweep.
#[derive(Clone, Default)]
pub struct Row {
    pub file: String,
    pub value: Option<String>,
    /// The places of those two in the call, which may name either twice.
    pub file_index: usize,
    pub value_index: usize,
    /// The value, if it is a number and the program may read it.
    pub size: Option<f64>,
    /// In seconds, in the order of the rounds.
    pub times: BTreeMap<Stage, Vec<f64>>,
    pub has_native_code: bool,
    pub output_checksum: Option<u32>,
    /// Why it lacks some of its times, or all.
    pub failure: Option<Error>,
}

impl Row {
    pub fn add(&mut self, stage: Stage, sample: Sample) {
        self.times.entry(stage).or_default().push(sample.time.as_secs_f64());
        self.has_native_code |= sample.made_native_code;
        self.output_checksum = sample.output_checksum.or(self.output_checksum);
    }

    /// A run that may use native code and makes none is only the interpreter again.
    pub fn stages(&self) -> impl Iterator<Item = (Stage, Summary)> {
        [Stage::Compile, Stage::Load, Stage::Interpreter, Stage::Native].into_iter().filter_map(|stage| {
            let times = match stage {
                Stage::Native if !self.has_native_code => None,
                Stage::Interpreter if !self.has_native_code => {
                    self.times.get(&stage).or(self.times.get(&Stage::Native))
                }
                _ => self.times.get(&stage),
            };
            Some((stage, Summary::of(times?)))
        })
    }

    fn run_times(&self) -> &[f64] {
        self.times.range(Stage::Native..).next().map_or(&[], |(_, times)| times)
    }

    pub fn is_timed(&self) -> bool {
        !self.run_times().is_empty()
    }

    /// For a row that [is timed](Self::is_timed).
    pub fn run(&self) -> Summary {
        Summary::of(self.run_times())
    }

    pub fn tier(&self) -> Stage {
        if self.has_native_code { Stage::Native } else { Stage::Interpreter }
    }

    /// The end of a path is what tells it from another.
    pub fn short_file(&self) -> String {
        printable_end(&self.file, 60)
    }
}

pub struct Results {
    /// The words after `mvm`.
    pub command: Vec<String>,
    /// The name that is swept.
    pub sweep: Option<String>,
    /// Whether there are several files.
    pub is_comparison: bool,
    /// Those of one file are together, in the order of the sweep.
    pub rows: Vec<Row>,
}

impl Results {
    pub fn timed(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.is_timed())
    }

    /// The timed rows of each file that has any.
    pub fn files(&self) -> impl Iterator<Item = Vec<&Row>> {
        let files = self.rows.chunk_by(|one, next| one.file_index == next.file_index);
        files.map(|rows| rows.iter().filter(|row| row.is_timed()).collect::<Vec<_>>()).filter(|rows| !rows.is_empty())
    }

    pub fn failures(&self) -> impl Iterator<Item = (&Row, &Error)> {
        self.rows.iter().filter_map(|row| Some((row, row.failure.as_ref()?)))
    }

    /// Each timed row, with its time over that of its [base](Self::base).
    pub fn ratios(&self) -> impl Iterator<Item = (&Row, Option<Ratio>)> {
        self.timed().map(|row| (row, self.base(row).map(|base| Ratio::of(row.run_times(), base.run_times()))))
    }

    /// The first file's row at the same value. If there is only one file, the row of the value before.
    fn base(&self, row: &Row) -> Option<&Row> {
        let index = match row.file_index {
            _ if !self.is_comparison => row.value_index.checked_sub(1)?,
            0 => return None,
            _ => row.value_index,
        };
        Some(&self.rows[index]).filter(|base| base.is_timed())
    }

    /// The row's place in the sweep, as `name=value`.
    pub fn setting(&self, row: &Row) -> Option<String> {
        Some(setting(self.sweep.as_ref()?, row.value.as_ref()?))
    }

    /// The row's file and its place in the sweep, for a sentence.
    pub fn subject(&self, row: &Row) -> String {
        row.short_file() + &self.setting(row).map_or_else(String::new, |setting| format!(" at {setting}"))
    }

    /// The error, saying which row it is of if there are several.
    pub fn blame(&self, row: &Row, error: &Error) -> Error {
        match self.rows.len() > 1 || self.sweep.is_some() {
            true => with_context(error.clone(), &format!("this came while timing {}", self.subject(row))),
            false => error.clone(),
        }
    }

    pub fn differing_outputs(&self) -> Vec<Warning> {
        let differs = |rows: Vec<&Row>| {
            let mut pairs = rows.into_iter().filter_map(|row| Some((row, self.base(row)?)));
            let (row, first) = pairs.find(|(row, first)| row.output_checksum != first.output_checksum)?;
            let first = self.subject(first);
            let message = format!("its output differs from that of {first}, so the two may not do the same work");
            Some(Warning::new(message).in_file(&row.file))
        };
        self.files().filter(|_| self.is_comparison).filter_map(differs).collect()
    }
}

pub fn setting(name: &str, value: &str) -> String {
    printable(&format!("{name}={value}"), 40)
}

/// Puts `context` in front of any advice that the error has.
pub fn with_context(error: Error, context: &str) -> Error {
    let help = error.help().map_or_else(|| context.to_owned(), |help| format!("{context}; {help}"));
    error.with_help(help)
}

/// How one file's time follows the swept size.
pub fn growth(rows: &[&Row]) -> Option<Growth> {
    Growth::of(rows.iter().map(|row| Some((row.size?, row.run_times()))).collect::<Option<_>>()?)
}

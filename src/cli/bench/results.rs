//! What has been measured, and what follows from it.

use mvm::Warning;

use super::statistics::{self, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Compile,
    Load,
    Interpreter,
    Native,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Compile => "compile",
            Self::Load => "load",
            Self::Interpreter => "interpreter",
            Self::Native => "native",
        }
    }
}

/// One file, with one value of the sweep.
#[derive(Default)]
pub struct Row {
    pub file: String,
    pub value: Option<String>,
    /// In seconds, in the order of the rounds. The last stage is how `mvm run` would run it.
    pub times: Vec<(Stage, Vec<f64>)>,
    pub has_native_code: bool,
    pub output_checksum: u32,
}

impl Row {
    /// A run that may use native code and makes none is only the interpreter again.
    pub fn stages(&self) -> impl Iterator<Item = (Stage, Summary)> {
        let shown = self.times.iter().filter(|(stage, _)| *stage != Stage::Native || self.has_native_code);
        shown.map(|(stage, times)| (*stage, Summary::of(times)))
    }

    fn run_times(&self) -> &[f64] {
        self.times.last().map_or(&[], |(_, times)| times)
    }

    pub fn run(&self) -> Summary {
        Summary::of(self.run_times())
    }

    pub fn tier(&self) -> Stage {
        if self.has_native_code { Stage::Native } else { Stage::Interpreter }
    }

    /// The sweep's value, if it is a number.
    pub fn size(&self) -> Option<f64> {
        self.value.as_ref()?.parse().ok().filter(|size: &f64| size.is_finite())
    }
}

pub struct Results {
    /// The words after `mvm`.
    pub command: Vec<String>,
    /// The name that is swept.
    pub sweep: Option<String>,
    /// For each file, a row for each value.
    pub files: Vec<Vec<Row>>,
}

impl Results {
    pub fn is_single(&self) -> bool {
        self.files.len() == 1 && self.sweep.is_none()
    }

    /// Each row, with its time over that of the first file at the same value. If there is only one file, over that of the value before.
    pub fn rows(&self) -> impl Iterator<Item = (&Row, Option<Summary>)> {
        self.files.iter().enumerate().flat_map(move |(file, rows)| {
            rows.iter().enumerate().map(move |(index, row)| {
                let base = match file {
                    _ if self.files.len() == 1 => index.checked_sub(1),
                    0 => None,
                    _ => Some(index),
                };
                (row, base.map(|base| Summary::of_ratios(row.run_times(), self.files[0][base].run_times())))
            })
        })
    }

    /// The row's place in the sweep, as `name=value`.
    pub fn setting(&self, row: &Row) -> Option<String> {
        self.sweep.as_ref().zip(row.value.as_ref()).map(|(name, value)| format!("{name}={value}"))
    }

    pub fn differing_outputs(&self) -> Vec<Warning> {
        let differs = |rows: &Vec<Row>| {
            let (row, first) =
                rows.iter().zip(&self.files[0]).find(|(row, first)| row.output_checksum != first.output_checksum)?;
            let at = self.setting(row).map_or_else(String::new, |setting| format!(" at {setting}"));
            let message = format!(
                "its output differs from that of {}{at}, so the two may not do the same work",
                first.file.escape_debug()
            );
            Some(Warning::new(message).in_file(&row.file))
        };
        self.files.iter().filter_map(differs).collect()
    }
}

/// The power of the swept size that one file's time follows.
pub fn growth(rows: &[Row]) -> Option<f64> {
    statistics::growth(rows.iter().map(|row| Some((row.size()?, row.run().median))).collect::<Option<_>>()?)
}

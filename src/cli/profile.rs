//! `mvm run --profile`: the source, with each line's count and a bar.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

const BAR_CELLS: u64 = 20;
/// A longer source is shown without the lines that never ran.
const MAX_LINES: usize = 1000;
const MAX_COLUMNS: usize = 100;

pub fn show(source: &str, counts: &BTreeMap<u32, u64>) {
    // If standard error fails, there is nowhere to say that.
    let _ = write(&mut BufWriter::new(io::stderr().lock()), source, counts);
}

fn write(out: &mut impl Write, source: &str, counts: &BTreeMap<u32, u64>) -> io::Result<()> {
    let (most, lines) = (counts.values().copied().max().unwrap_or(0), source.lines().count());
    let (count_width, number_width) =
        (most.to_string().len().max("count".len()), lines.to_string().len().max("line".len()));
    let bar_width = BAR_CELLS as usize;
    writeln!(out, "{:>count_width$}  {:bar_width$}  {:>number_width$}", "count", "", "line")?;
    for (number, line) in (1..).zip(source.lines()) {
        let (count, bar) = match counts.get(&number) {
            Some(&count) => (count.to_string(), bar(count, most)),
            None if lines > MAX_LINES => continue,
            None => Default::default(),
        };
        let printable = |character: char| {
            if character.is_control() && character != '\t' {
                character.escape_unicode().to_string()
            } else {
                character.to_string()
            }
        };
        let shown: String = line
            .chars()
            .take(MAX_COLUMNS)
            .map(printable)
            .chain(line.chars().nth(MAX_COLUMNS).map(|_| "…".to_owned()))
            .collect();
        writeln!(
            out,
            "{}",
            format!("{count:>count_width$}  {bar:bar_width$}  {number:>number_width$} | {shown}").trim_end()
        )?;
    }
    out.flush()
}

/// In eighths of a cell, and never empty.
fn bar(count: u64, most: u64) -> String {
    const PARTS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = (u128::from(count) * u128::from(BAR_CELLS * 8) / u128::from(most)).max(1) as usize;
    "█".repeat(eighths / 8) + PARTS[eighths % 8]
}

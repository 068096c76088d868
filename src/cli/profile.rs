//! `mvm run --profile`: the source with each line's share of the time and its count, and then what stands out.

use std::cmp::Reverse;
use std::io::{self, BufWriter, Write};

use mvm::{Profile, Program};

use super::figures;
use super::terminal::printable;

const BAR_CELLS: usize = 20;
/// A longer source is shown without the lines that never ran.
const MAX_LINES: usize = 1000;
const MAX_COLUMNS: usize = 100;
/// With fewer samples than this, shares would be chance.
const FEWEST_SAMPLES: u64 = 20;
/// A line with at least this share of the time is hot.
const HOT: f64 = 0.1;

pub fn show(program: &Program, profile: &Profile) {
    let mut out = BufWriter::new(io::stderr().lock());
    // If standard error fails, there is nowhere to say that.
    let _ = write_lines(&mut out, program.source().unwrap_or_default(), profile)
        .and_then(|()| write_summary(&mut out, program, profile))
        .and_then(|()| out.flush());
}

fn share(samples: u64, profile: &Profile) -> f64 {
    samples as f64 / profile.samples.max(1) as f64
}

fn write_lines(out: &mut impl Write, source: &str, profile: &Profile) -> io::Result<()> {
    let most = profile.lines.values().map(|line| line.count).max().unwrap_or(0);
    let lines = source.lines().count();
    let count_width = most.to_string().len().max("count".len());
    let number_width = lines.to_string().len().max("line".len());
    let time_column = |time: &str, bar: &str| {
        if profile.samples < FEWEST_SAMPLES { String::new() } else { format!("{time:>6}  {bar:BAR_CELLS$}  ") }
    };
    writeln!(out, "{}{:>count_width$}  {:>number_width$}", time_column("time", ""), "count", "line")?;
    for (number, text) in (1..).zip(source.lines()) {
        let (time, count) = match profile.lines.get(&number) {
            Some(line) => {
                let share = share(line.samples, profile);
                (
                    time_column(&format!("{:.1}%", 100.0 * share), &figures::bar(share, BAR_CELLS)),
                    line.count.to_string(),
                )
            }
            None if lines > MAX_LINES => continue,
            None => (time_column("", ""), String::new()),
        };
        let row = format!("{time}{count:>count_width$}  {number:>number_width$} | {}", printable(text, MAX_COLUMNS));
        writeln!(out, "{}", row.trim_end())?;
    }
    Ok(())
}

fn write_summary(out: &mut impl Write, program: &Program, profile: &Profile) -> io::Result<()> {
    if profile.samples < FEWEST_SAMPLES {
        return writeln!(out, "\nThe run was too short to time its lines.");
    }
    let native = share(profile.lines.values().map(|line| line.native_samples).sum(), profile);
    let compiling = share(profile.compiling_samples, profile);
    let elapsed = figures::time(profile.elapsed.as_secs_f64());
    writeln!(
        out,
        "\n{elapsed} in {} samples: {:.0}% in machine code, {:.0}% making it.",
        profile.samples,
        100.0 * native,
        100.0 * compiling
    )?;
    let loops = program.native_loops();
    let name = |lines: &std::ops::RangeInclusive<u32>| match (lines.start(), lines.end()) {
        (first, last) if first == last => format!("line {first}"),
        (first, last) => format!("lines {first}-{last}"),
    };
    match loops.iter().take(20).map(name).collect::<Vec<_>>().join(", ") {
        _ if loops.is_empty() => writeln!(out, "No loop ran as machine code.")?,
        names => writeln!(
            out,
            "Loops that ran as machine code: {names}{}.",
            if loops.len() > 20 { ", and more" } else { "" }
        )?,
    }
    let mut hot: Vec<_> = profile.lines.iter().filter(|(_, line)| share(line.samples, profile) >= HOT).collect();
    hot.sort_by_key(|(_, line)| Reverse(line.samples));
    for (number, line) in hot {
        let advice = line.advice.unwrap_or("nothing in it is costly, so it is the count that matters");
        writeln!(out, "Line {number} takes {:.0}%: {advice}.", 100.0 * share(line.samples, profile))?;
    }
    Ok(())
}

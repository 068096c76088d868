//! The figures for a terminal.

use super::results::{self, Results, Row};
use super::statistics::{ENOUGH_RUNS, Growth, Ratio, Summary};
use crate::cli::figures;
use crate::cli::terminal::printable;

const BAR_CELLS: usize = 20;

pub fn render(results: &Results) -> String {
    let table = match &results.rows[..] {
        [row] if results.sweep.is_none() => stages(row),
        _ => comparison(results),
    };
    match conclusions(results).join("\n") {
        none if none.is_empty() => table,
        sentences => format!("{table}\n{sentences}\n"),
    }
}

fn time_and_spread(time: Summary) -> String {
    let (scale, unit) = figures::time_unit(time.median);
    let [median, spread] = [time.median, time.spread].map(|seconds| format!("{:.2} {unit:<2}", seconds / scale));
    format!("{median:>11}  ± {spread:>9}{:>6}", time.runs)
}

fn heading() -> String {
    format!("{:>11}{:>13}{:>6}", "median", "spread", "runs")
}

fn stages(row: &Row) -> String {
    let rows = row.stages().map(|(stage, time)| format!("{:<12}{}\n", stage.name(), time_and_spread(time)));
    format!("{:<12}{}\n", "stage", heading()) + &rows.collect::<String>()
}

/// A row for each run, with a bar for its time.
fn comparison(results: &Results) -> String {
    let label = |row: &Row| {
        let file = results.is_comparison.then(|| row.short_file());
        file.into_iter().chain(results.setting(row)).collect::<Vec<_>>().join("  ")
    };
    let width = results.timed().map(|row| label(row).chars().count()).max().unwrap_or(0);
    let longest = results.timed().map(|row| row.run().median).fold(1e-9, f64::max);
    let mut text = format!("{:width$}  {:<11}{}{:>16}\n", "", "tier", heading(), "ratio");
    for (row, ratio) in results.ratios() {
        let ratio = ratio.map_or_else(String::new, ratio_and_spread);
        let bar = figures::bar(row.run().median / longest, BAR_CELLS);
        text += &format!(
            "{:width$}  {:<11}{}{ratio:>16}  {bar}\n",
            label(row),
            row.tier().name(),
            time_and_spread(row.run())
        );
    }
    text
}

/// One round has no spread to give.
pub fn ratio_and_spread(Ratio { median, spread, runs, .. }: Ratio) -> String {
    let places = if median < 1.0 { (1.0 - median.log10().floor()) as usize } else { 2 };
    if runs > 1 { format!("{median:.places$} ± {spread:.places$}") } else { format!("{median:.places$}") }
}

/// A sentence for each comparison, for each file's growth, and for each row that was cut short.
pub fn conclusions(results: &Results) -> Vec<String> {
    let first = results.rows[0].short_file();
    let mut sentences = Vec::new();
    let mut needs_more_runs = false;
    for (row, ratio) in results.ratios() {
        let Some(ratio) = ratio else { continue };
        let subject = results.subject(row);
        needs_more_runs |= ratio.is_within_noise() && ratio.runs < ENOUGH_RUNS;
        sentences.push(match (results.is_comparison, ratio.is_within_noise()) {
            (false, false) => continue,
            (false, true) => format!("{subject} differs from the value before it only within the noise."),
            (true, true) => format!("{subject} differs from {first} only within the noise."),
            (true, false) if ratio.median > 1.0 => {
                format!("{subject} takes {} times as long as {first}.", ratio_and_spread(ratio))
            }
            (true, false) => format!("{subject} is {} times as fast as {first}.", ratio_and_spread(ratio.inverse())),
        });
    }
    if needs_more_runs {
        sentences.push(format!(
            "So few runs show only a large difference. To find a small one, give --runs {ENOUGH_RUNS} or more."
        ));
    }
    for rows in results.files() {
        if let Some((name, growth)) = results.sweep.as_ref().zip(results::growth(&rows)) {
            let (file, verb) = (rows[0].short_file(), if growth.power < 0.0 { "falls" } else { "grows" });
            sentences.push(format!("At the largest values, the time of {file} {verb} {}.", power(name, growth)));
        }
    }
    sentences.extend(shortfalls(results));
    sentences
}

pub fn power(name: &str, Growth { power, is_within_noise }: Growth) -> String {
    let doubt = if is_within_noise { ", which is within the noise" } else { "" };
    format!("about as {}^{power:.1}{doubt}", printable(name, 40))
}

/// A sentence for each row that has failed, and one for those that were never reached.
pub fn shortfalls(results: &Results) -> Vec<String> {
    let failed = results.failures().map(|(row, error)| {
        let fate = if row.is_timed() { "was timed only in part" } else { "was not timed" };
        format!("{} {fate}: {}.", results.subject(row), printable(error.message(), 200))
    });
    let unreached = results.rows.iter().filter(|row| !row.is_timed() && row.failure.is_none());
    let unreached: Vec<String> = unreached.map(|row| results.subject(row)).collect();
    failed.chain((!unreached.is_empty()).then(|| format!("Never reached: {}.", unreached.join(", ")))).collect()
}

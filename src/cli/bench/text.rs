//! The figures for a terminal.

use super::results::{self, Results, Row};
use super::statistics::Summary;
use crate::cli::figures;
use crate::cli::terminal::printable;

const BAR_CELLS: usize = 20;

pub fn render(results: &Results) -> String {
    if results.is_single() {
        stages(&results.files[0][0])
    } else {
        comparison(results) + &conclusions(results).iter().map(|line| format!("\n{line}")).collect::<String>() + "\n"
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
        let file = (results.files.len() > 1).then(|| printable(&row.file, 60));
        let value = results.setting(row).map(|setting| printable(&setting, 40));
        file.into_iter().chain(value).collect::<Vec<_>>().join("  ")
    };
    let width = results.rows().map(|(row, _)| label(row).chars().count()).max().unwrap_or(0);
    let longest = results.rows().map(|(row, _)| row.run().median).fold(1e-9, f64::max);
    let mut text = format!("{:width$}  {:<11}{}{:>16}\n", "", "tier", heading(), "ratio");
    for (row, ratio) in results.rows() {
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

pub fn ratio_and_spread(ratio: Summary) -> String {
    let places = if ratio.median < 0.1 { 4 } else { 2 };
    format!("{:.places$} ± {:.places$}", ratio.median, ratio.spread)
}

/// A sentence for each comparison, and for each file's growth.
pub fn conclusions(results: &Results) -> Vec<String> {
    let first = printable(&results.files[0][0].file, 60);
    let mut sentences = Vec::new();
    for (row, ratio) in results.rows() {
        let Some(ratio) = ratio else { continue };
        let at = results.setting(row).map(|setting| printable(&setting, 40));
        let subject = format!("{}{}", printable(&row.file, 60), at.map_or_else(String::new, |at| format!(" at {at}")));
        sentences.push(match (results.files.len() > 1, ratio.is_within_noise()) {
            (false, false) => continue,
            (false, true) => format!("{subject} differs from the value before it only within the noise."),
            (true, true) => format!("{subject} differs from {first} only within the noise."),
            (true, false) if ratio.median > 1.0 => {
                format!("{subject} takes {} times as long as {first}.", ratio_and_spread(ratio))
            }
            (true, false) => {
                let speedup =
                    Summary { median: 1.0 / ratio.median, spread: ratio.spread / ratio.median.powi(2), ..ratio };
                format!("{subject} is {} times as fast as {first}.", ratio_and_spread(speedup))
            }
        });
    }
    for rows in &results.files {
        if let Some((name, power)) = results.sweep.as_ref().zip(results::growth(rows)) {
            let (file, name) = (printable(&rows[0].file, 60), printable(name, 40));
            sentences.push(format!("At the largest values, the time of {file} grows about as {name}^{power:.1}."));
        }
    }
    sentences
}

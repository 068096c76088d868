//! The figures for other programs. A name is only ever text in them, whatever characters it has.

use std::path::Path;

use mvm::Error;
use serde_json::{Value, json};

use super::results::{self, Results, Row, Stage};
use super::statistics::{Ratio, Summary};
use super::{plot, text};
use crate::cli::figures;
use crate::cli::report::usage;
use crate::cli::terminal::printable;

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Copy)]
pub enum Format {
    Csv,
    Markdown,
    Json,
    Svg,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("csv") => Ok(Self::Csv),
            Some("md") => Ok(Self::Markdown),
            Some("json") => Ok(Self::Json),
            Some("svg") => Ok(Self::Svg),
            _ => {
                Err(usage("an export's name must end in .csv, .md, .json or .svg").in_file(&path.display().to_string()))
            }
        }
    }

    pub fn render(self, results: &Results) -> String {
        let command =
            format!("mvm {}", results.command.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" "));
        match self {
            Self::Csv => csv(results, &command),
            Self::Markdown => markdown(results, &command),
            Self::Json => format!("{:#}\n", json(results)),
            Self::Svg => plot::svg(results, &format!("mvm {VERSION}: {command}")),
        }
    }
}

fn shell_word(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "-_=.,/+:".contains(it));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

fn json(results: &Results) -> Value {
    let name = |row: &Row| match &row.value {
        Some(value) => json!({ "file": row.file, "value": value }),
        None => json!({ "file": row.file }),
    };
    let case = |(row, ratio): (&Row, Option<Ratio>)| {
        let mut object = name(row);
        for (stage, times) in &row.times {
            let Summary { median, spread, min, max, runs } = Summary::of(times);
            object[stage.name()] =
                json!({ "median": median, "spread": spread, "min": min, "max": max, "runs": runs, "times": times });
            if *stage == Stage::Native {
                object[stage.name()]["compiled"] = row.has_native_code.into();
            }
        }
        if let Some(ratio @ Ratio { median, spread, low, high, .. }) = ratio {
            object["ratio"] = json!({
                "median": median, "spread": spread, "low": low, "high": high, "within_noise": ratio.is_within_noise(),
            });
        }
        object
    };
    let unfinished = |row: &Row| {
        let mut object = name(row);
        object["error"] = row.failure.as_ref().map(Error::message).into();
        object
    };
    let mut whole = results.timed().next().map_or_else(|| json!({}), |first| case((first, None)));
    whole["version"] = VERSION.into();
    whole["arguments"] = results.command.clone().into();
    whole["cases"] = results.ratios().map(case).collect();
    whole["unfinished"] =
        results.rows.iter().filter(|row| !row.is_timed() || row.failure.is_some()).map(unfinished).collect();
    if let Some(name) = &results.sweep {
        let growth = |rows: Vec<&Row>| {
            let (power, within_noise) = results::growth(&rows).map(|it| (it.power, it.is_within_noise)).unzip();
            json!({ "file": rows[0].file, "power": power, "within_noise": within_noise })
        };
        whole["sweep"] = json!({ "name": name, "growth": results.files().map(growth).collect::<Value>() });
    }
    whole
}

fn csv(results: &Results, command: &str) -> String {
    let mut text = "file,sweep,value,stage,median,spread,min,max,runs,ratio,ratio_spread,version,command\n".to_owned();
    for (row, ratio) in results.ratios() {
        let [file, sweep, value] = [Some(&row.file), results.sweep.as_ref(), row.value.as_ref()]
            .map(|cell| cell.map_or_else(String::new, |cell| csv_cell(cell)));
        for (stage, Summary { median, spread, min, max, runs }) in row.stages() {
            let ratio = ratio
                .filter(|_| stage == row.tier())
                .map_or_else(|| ",".to_owned(), |it| format!("{:.4},{:.4}", it.median, it.spread));
            let stage = stage.name();
            let command = csv_cell(command);
            text += &format!(
                "{file},{sweep},{value},{stage},{median:.9},{spread:.9},{min:.9},{max:.9},{runs},{ratio},{VERSION},{command}\n"
            );
        }
    }
    text
}

/// A spreadsheet takes a cell that starts like a formula for one, even in quotes, unless an apostrophe is in front.
fn csv_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !text.parse().is_ok_and(f64::is_finite);
    let cell = format!("{}{}", if is_formula { "'" } else { "" }, printable(text, usize::MAX));
    if cell.contains([',', '"', ';', '\t']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}

fn markdown(results: &Results, command: &str) -> String {
    let (name, rule) =
        results.sweep.as_ref().map_or_else(Default::default, |name| (format!(" {} |", markdown_text(name)), " --: |"));
    let mut text = format!(
        "| File |{name} Stage | Median | Spread | Runs | Ratio |\n| --- |{rule} --- | --: | --: | --: | --: |\n"
    );
    for (row, ratio) in results.ratios() {
        let (file, value) = (
            markdown_text(&row.file),
            row.value.as_ref().map_or_else(String::new, |value| format!(" {} |", markdown_text(value))),
        );
        for (stage, time) in row.stages() {
            let ratio = ratio.filter(|_| stage == row.tier()).map_or_else(String::new, text::ratio_and_spread);
            let [median, spread] = [time.median, time.spread].map(figures::time);
            text += &format!("| {file} |{value} {} | {median} | {spread} | {} | {ratio} |\n", stage.name(), time.runs);
        }
    }
    for sentence in text::conclusions(results) {
        text += &format!("\n{}\n", markdown_text(&sentence));
    }
    text + &format!("\nMeasured by mvm {VERSION} with: {}\n", markdown_text(command))
}

fn markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text, usize::MAX).chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' | '!' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

//! `mvm check`.

use std::path::PathBuf;

use mvm::{Error, Findings, Position, Program, Warning};

use super::load::Input;
use super::options::Compiling;
use super::report::{self, Outcome, Status};
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mvm check *.uscript\n  mvm check --format short primes.mpp")]
pub struct Args {
    /// Source files to check, or .mbc files to verify
    #[arg(required_unless_present = "eval")]
    files: Vec<PathBuf>,
    /// Check this code instead of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "files")]
    eval: Option<String>,
    /// How to show what is found
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    compiling: Compiling,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// With the source line and advice
    #[default]
    Full,
    /// One line each, as FILE:LINE:COLUMN: error: MESSAGE
    Short,
    /// A JSON array, on standard output
    Json,
}

/// An error or a warning.
struct Finding<'a> {
    severity: &'static str,
    file: Option<&'a str>,
    position: Option<Position>,
    length: usize,
    message: &'a str,
    help: Option<&'a str>,
}

pub fn main(args: &Args) -> Outcome {
    let code = args.eval.iter().map(|code| Input::in_place(code, &args.compiling));
    let mut status = Status::Success;
    let mut objects = Vec::new();
    for input in code.chain(args.files.iter().map(|file| Input::read(file, &args.compiling))) {
        let Findings { errors, warnings, .. } = check(input);
        status = errors.iter().map(report::status).fold(status, Status::max);
        match args.format {
            Format::Full => {
                report::warnings(&warnings);
                errors.iter().for_each(report::show);
            }
            Format::Short => in_order(&errors, &warnings).iter().for_each(|finding| report::show(&finding.line())),
            Format::Json => objects.extend(in_order(&errors, &warnings).iter().map(Finding::json)),
        }
    }
    if args.format == Format::Json {
        terminal::print(format!("{:#}\n", serde_json::Value::Array(objects)).as_bytes())?;
    }
    Ok(status)
}

fn check(input: Result<Input, Error>) -> Findings {
    let mut findings = Findings::default();
    match input {
        Ok(Input { name, bytes, dialect: Some(dialect), options }) => {
            findings = Program::check(dialect, &name, bytes, &options);
            if findings.errors.len() == Findings::MAX_ERRORS {
                findings.warnings.push(
                    Warning::new(format!("stopped looking after {} errors", Findings::MAX_ERRORS)).in_file(&name),
                );
            }
        }
        other => findings.errors.extend(other.and_then(|input| input.program()).err()),
    }
    findings
}

fn in_order<'a>(errors: &'a [Error], warnings: &'a [Warning]) -> Vec<Finding<'a>> {
    let errors = errors.iter().map(|it| Finding {
        severity: "error",
        file: it.file(),
        position: it.position(),
        length: it.length(),
        message: it.message(),
        help: it.help(),
    });
    let warnings = warnings.iter().map(|it| Finding {
        severity: "warning",
        file: it.file(),
        position: it.position(),
        length: it.length(),
        message: it.message(),
        help: it.help(),
    });
    let mut findings: Vec<Finding<'_>> = errors.chain(warnings).collect();
    findings.sort_by_key(|finding| finding.position.map_or((u32::MAX, 0), |at| (at.line, at.column)));
    findings
}

impl Finding<'_> {
    fn line(&self) -> String {
        let place = self.position.map_or_else(String::new, |at| format!(":{}:{}", at.line, at.column));
        format!(
            "{}{place}: {}: {}",
            terminal::printable(self.file.unwrap_or("mvm"), usize::MAX),
            self.severity,
            self.message
        )
    }

    fn json(&self) -> serde_json::Value {
        serde_json::json!({
            "severity": self.severity,
            "file": self.file,
            "line": self.position.map(|at| at.line),
            "column": self.position.map(|at| at.column),
            "length": self.length,
            "message": self.message,
            "help": self.help,
        })
    }
}

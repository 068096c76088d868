//! `mvm check`.

use std::path::{Path, PathBuf};

use mvm::{Findings, Program, Warning};

use super::load::Input;
use super::options::Compiling;
use super::report::{self, Outcome, Status};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mvm check *.uscript")]
pub struct Args {
    /// Source files to check, or .mbc files to verify
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    compiling: Compiling,
}

pub fn main(args: &Args) -> Status {
    args.files
        .iter()
        .map(|file| check(args, file).unwrap_or_else(|error| report::error(&error)))
        .max()
        .unwrap_or(Status::Success)
}

fn check(args: &Args, file: &Path) -> Outcome {
    let input = Input::read(file, &args.compiling)?;
    let Some(dialect) = input.dialect else { return input.program().map(|_| Status::Success) };
    let findings = Program::check(dialect, &input.name, &input.bytes, &input.options);
    report::warnings(&findings.warnings);
    let status = findings.errors.iter().map(report::error).max().unwrap_or(Status::Success);
    if findings.errors.len() == Findings::MAX_ERRORS {
        report::warnings(&[
            Warning::new(format!("stopped looking after {} errors", Findings::MAX_ERRORS)).in_file(&input.name)
        ]);
    }
    Ok(status)
}

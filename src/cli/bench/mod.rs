//! `mvm bench`.

mod args;
mod cases;
mod export;
mod lettering;
mod measure;
mod plot;
mod record;
mod replay;
mod results;
mod statistics;
mod stopwatch;
mod text;

pub use args::Args;

use std::path::{Path, PathBuf};

use mvm::{Error, ErrorKind};

use super::overwrite::{Content, Inputs};
use super::report::Outcome;
use super::{ctrl_c, files};
use export::Format;
use record::Record;
use results::Results;

pub fn main(args: &Args) -> Outcome {
    // What is wrong with an export should not come to light only after a long wait.
    let exports = exports(args)?;
    let cases = cases::prepare(args)?;
    let results = Results {
        command: std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect(),
        sweep: args.sweep.as_ref().map(|sweep| sweep.name.clone()),
        is_comparison: !args.against.is_empty(),
        rows: cases.iter().map(|case| case.row.clone()).collect(),
    };
    let record = Record::new(results, args.json, exports);
    let interrupted = record.clone();
    ctrl_c::handle(move || {
        std::process::exit(interrupted.cut_short(Error::new(ErrorKind::Interrupted, "interrupted")) as i32)
    });
    measure::all(args, &cases, &record);
    Ok(record.finish())
}

fn exports(args: &Args) -> Result<Vec<(PathBuf, Format)>, Error> {
    let programs = args.invocation.path().into_iter().chain(args.against.iter().map(PathBuf::as_path));
    let inputs = Inputs::new(programs.chain([Path::new("-")]));
    let check = |path: &PathBuf| {
        let format = Format::of(path)?;
        inputs.allow(path, Content::Figures)?;
        files::rehearse(path).map(|()| (path.clone(), format))
    };
    args.export.iter().map(check).collect()
}

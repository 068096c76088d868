//! `mvm bench`.

mod args;
mod cases;
mod export;
mod measure;
mod plot;
mod replay;
mod results;
mod statistics;
mod text;

pub use args::Args;

use super::report::{self, Outcome, Status};
use super::{files, terminal};
use export::Format;

pub fn main(args: &Args) -> Outcome {
    // A wrong name should not come to light only after a long wait.
    let formats: Vec<Format> = args.export.iter().map(|path| Format::of(path)).collect::<Result<_, _>>()?;
    let results = measure::all(args, cases::prepare(args)?)?;
    report::warnings(&results.differing_outputs());
    let text = if args.json { Format::Json.render(&results) } else { text::render(&results) };
    let printed = terminal::print(text.as_bytes());
    let exports =
        args.export.iter().zip(formats).map(|(path, format)| files::write(path, format.render(&results).as_bytes()));
    let outcomes = [printed].into_iter().chain(exports);
    Ok(outcomes.filter_map(Result::err).map(|error| report::error(&error)).max().unwrap_or(Status::Success))
}

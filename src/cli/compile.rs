//! `mvm compile`.

use std::path::{Path, PathBuf};

use mvm::{Error, ErrorKind, Limit, Program};

use super::load::Input;
use super::options::Compiling;
use super::overwrite::{Content, Inputs};
use super::report::{self, Outcome, Status, usage};
use super::{files, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mvm compile primes.mpp gcd.floor\n  mvm compile -d grammer notes.txt -o notes.mbc"
)]
pub struct Args {
    /// Source files, or - for standard input
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write here, or to standard output for -, instead of to FILE with the extension .mbc
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    compiling: Compiling,
}

pub fn main(args: &Args) -> Outcome {
    if args.output.is_some() && args.files.len() > 1 {
        return Err(usage("-o names one file, but there are several to compile"));
    }
    let outputs: Vec<PathBuf> =
        args.files.iter().map(|file| args.output.clone().unwrap_or_else(|| file.with_extension("mbc"))).collect();
    let mut sources_by_output = std::collections::HashMap::new();
    for (file, output) in args.files.iter().zip(&outputs) {
        let [source, target] = [file, output].map(|path| files::replaced_by(path).unwrap_or_else(|| path.clone()));
        if let Some((other, _)) = sources_by_output.insert(target, (file, source.clone())).filter(|it| it.1 != source) {
            return Err(usage(format!(
                "{} and {} would both be written to {}",
                other.display(),
                file.display(),
                output.display()
            ))
            .with_help("compile one of them with -o"));
        }
    }
    let sources = Inputs::new(args.files.iter().map(PathBuf::as_path));
    let statuses = args
        .files
        .iter()
        .zip(&outputs)
        .map(|(file, output)| compile(args, file, output, &sources).unwrap_or_else(|error| report::error(&error)));
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn compile(args: &Args, file: &Path, output: &Path, sources: &Inputs) -> Outcome {
    if file == Path::new("-") && args.output.is_none() {
        return Err(usage("standard input has no name to give the .mbc").with_help("name the output with -o"));
    }
    let mut input = Input::read(file, &args.compiling)?;
    input.require_source("compiling")?;
    sources.allow(output, Content::Bytecode)?;
    // Without its folder, so that the bytes do not depend on where the file is or how it was named.
    let full_name = std::mem::take(&mut input.name);
    input.name = file
        .file_name()
        .filter(|_| file != Path::new("-"))
        .map_or(full_name.clone(), |name| name.to_string_lossy().into_owned());
    let program = input.program().map_err(|error| error.in_file(&full_name))?;
    report::warnings(
        &program.warnings().iter().cloned().map(|warning| warning.in_file(&full_name)).collect::<Vec<_>>(),
    );

    let bytes = program.to_bytes();
    if bytes.len() > Program::MAX_BYTECODE_BYTES {
        return Err(Error::new(ErrorKind::Limit(Limit::FileSize), "the .mbc would be larger than the limit of 1 GiB")
            .in_file(&full_name));
    }
    if output == Path::new("-") {
        terminal::print(&bytes)?;
    } else {
        files::write(output, &bytes)?;
    }
    Ok(Status::Success)
}

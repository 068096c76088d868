//! `mvm disasm`.

use std::path::PathBuf;

use mvm::Program;

use super::load::Input;
use super::options::Compiling;
use super::report::{Outcome, Status};
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mvm disasm primes.mbc\n  mvm disasm primes.mpp --ir")]
pub struct Args {
    /// A source file or an .mbc, or - for standard input
    #[arg(required_unless_present = "eval")]
    file: Option<PathBuf>,
    /// List this code instead of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "file")]
    eval: Option<String>,
    /// List the IR instead of the bytecode
    #[arg(long)]
    ir: bool,
    #[command(flatten)]
    compiling: Compiling,
}

pub fn main(args: &Args) -> Outcome {
    let input = match &args.eval {
        Some(code) => Input::in_place(code, &args.compiling)?,
        None => Input::read(&args.file.clone().unwrap_or_default(), &args.compiling)?,
    };
    let listing = if args.ir {
        Program::list_ir(input.require_source("--ir")?, &input.name, &input.bytes, &input.options)?
    } else {
        input.program()?.disassemble()
    };
    terminal::print(listing.as_bytes()).map(|()| Status::Success)
}

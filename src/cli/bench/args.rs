//! The options of `mvm bench`.

use std::path::PathBuf;

use crate::cli::load::Invocation;
use crate::cli::options::{self, ArgumentForm, Running};

const EXAMPLES: &str = "\
Examples:
  echo 100000 | mvm bench primes.mpp
  mvm bench gcd.floor 84 36 --runs 20 --json
  mvm bench slow.uscript --against fast.uscript
  mvm bench primes.mpp --sweep input=1000,10000,100000 --export primes.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub invocation: Invocation,
    /// Time this file too, and compare; may be repeated
    #[arg(long, value_name = "FILE")]
    pub against: Vec<PathBuf>,
    /// Time once for each value of a variable, of a Floor parameter, or of `input`, which is standard input
    #[arg(long, value_name = "NAME=A,B,…", value_parser = sweep)]
    pub sweep: Option<Sweep>,
    /// Write the figures to a .csv, .md or .json file, or plot them in an .svg; may be repeated
    #[arg(long, value_name = "FILE")]
    pub export: Vec<PathBuf>,
    /// Time each stage this many times [default: as many as fit half a second, from 3 to 200; 5 or more to compare]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub runs: Option<u32>,
    /// Print the figures as JSON, in seconds
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    pub argument_form: ArgumentForm,
}

#[derive(Clone)]
pub struct Sweep {
    pub name: String,
    pub values: Vec<String>,
}

fn sweep(text: &str) -> Result<Sweep, &'static str> {
    let (name, list) = options::assignment(text)?;
    let values: Vec<String> = list.split(',').map(|value| value.trim().to_owned()).collect();
    if values.iter().any(String::is_empty) {
        Err("expected values with commas between them")
    } else {
        Ok(Sweep { name, values })
    }
}

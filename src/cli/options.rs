//! The options that several subcommands share.

use std::io::{self, IsTerminal};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mvm::{Buffering, CompileOptions, Dialect, Jit, Limits, NumberForm, RunOptions, Warning};

use super::report;

pub fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name())).try_map(|name| name.parse::<Dialect>())
}

#[derive(clap::Args)]
pub struct Compiling {
    /// The language, where the file's extension does not give it
    #[arg(short, long, ignore_case = true, value_parser = dialect_parser())]
    pub dialect: Option<Dialect>,
    /// Compute this Floor function, in place of f
    #[arg(long, value_name = "NAME")]
    pub call: Option<String>,
    /// Skip the optimiser
    #[arg(long)]
    no_opt: bool,
    /// Limit the bits of one numerator or denominator [default: 67108864]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_bits: Option<u64>,
}

impl Compiling {
    pub fn options(&self) -> CompileOptions {
        let mut options = CompileOptions::default();
        options.optimise = !self.no_opt;
        options.entry.clone_from(&self.call);
        // A lower limit is left to the run, which may never need the literal.
        options.max_literal_bits = options.max_literal_bits.max(self.max_bits.unwrap_or(0));
        options
    }
}

#[derive(clap::Args)]
pub struct Running {
    /// Seed the random numbers, so that runs repeat
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop after about this many rounds of loops and calls
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Limit the program's data, in bytes or with K, M or G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
    /// Give a variable its first value, or replace a uScript constant; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// Stay in the interpreter
    #[arg(long)]
    no_jit: bool,
    #[command(flatten, next_help_heading = "Floor's arguments and result")]
    result: ResultForm,
}

impl Running {
    /// Warns of the options that only Floor has a use for.
    pub fn warn_unless_floor(&self, is_floor: bool, arguments: Option<&ArgumentForm>, compiling: &Compiling) {
        let ResultForm { text_out, hex_out, binary_out, digits } = self.result;
        let reads = |wanted| arguments.is_some_and(|arguments| arguments.form() == wanted);
        let options = [
            (reads(NumberForm::Text), "-s"),
            (reads(NumberForm::Hexadecimal), "-x"),
            (reads(NumberForm::Binary), "-b"),
            (text_out, "-S"),
            (hex_out, "-X"),
            (binary_out, "-B"),
            (digits.is_some(), "--digits"),
            (compiling.max_bits.is_some(), "--max-bits"),
        ];
        for (_, option) in options.into_iter().filter(|&(is_given, _)| is_given && !is_floor) {
            report::show(&Warning::new(format!("{option} is only for Floor programs, and does nothing here")));
        }
    }

    pub fn options(&self, compiling: &Compiling) -> RunOptions {
        let mut options = RunOptions::default();
        let default = Limits::default();
        options.seed = self.seed;
        options.limits.max_steps = self.max_steps;
        options.limits.timeout = self.timeout;
        options.limits.max_memory = self.max_memory.unwrap_or(default.max_memory);
        options.limits.max_bits = compiling.max_bits.unwrap_or(default.max_bits);
        options.jit = if self.no_jit { Jit::Never } else { Jit::WhenHot };
        options.result_form = form(self.result.text_out, self.result.hex_out, self.result.binary_out);
        options.decimals = self.result.digits;
        options.buffering = if io::stdout().is_terminal() { Buffering::Lines } else { Buffering::Blocks };
        options
    }
}

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct ArgumentForm {
    /// Read each argument as text: its UTF-8 bytes, lowest first
    #[arg(short = 's', long)]
    text_in: bool,
    /// Read the arguments as hexadecimal
    #[arg(short = 'x', long)]
    hex_in: bool,
    /// Read the arguments as binary
    #[arg(short = 'b', long)]
    binary_in: bool,
}

impl ArgumentForm {
    pub fn form(&self) -> NumberForm {
        form(self.text_in, self.hex_in, self.binary_in)
    }
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct ResultForm {
    /// Print the result as text
    #[arg(short = 'S', long)]
    text_out: bool,
    /// Print the result in hexadecimal
    #[arg(short = 'X', long)]
    hex_out: bool,
    /// Print the result in binary
    #[arg(short = 'B', long)]
    binary_out: bool,
    /// Print the result with N decimals, rounded to nearest
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
}

fn form(text: bool, hexadecimal: bool, binary: bool) -> NumberForm {
    let choices = [(text, NumberForm::Text), (hexadecimal, NumberForm::Hexadecimal), (binary, NumberForm::Binary)];
    choices.into_iter().find(|&(is_chosen, _)| is_chosen).map_or(NumberForm::Decimal, |(_, form)| form)
}

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some(("", _)) => Err("the name is missing; a shell needs quotes around one with a `$`"),
        Some((name, value)) => Ok((name.to_owned(), value.to_owned())),
        None => Err("expected a name, `=` and a value"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 2 or 0.5")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let units = [(['K', 'k'], 1 << 10), (['M', 'm'], 1 << 20), (['G', 'g'], 1 << 30)];
    let (digits, unit) =
        units.into_iter().find_map(|(letters, unit)| Some((text.strip_suffix(letters)?, unit))).unwrap_or((text, 1));
    digits
        .parse::<u64>()
        .ok()
        .and_then(|count| count.checked_mul(unit))
        .ok_or("expected a whole number of bytes, which may end in K, M or G")
}

//! `mvm run`.

use std::io;

use mvm::Machine;

use super::load::Invocation;
use super::options::{ArgumentForm, Running};
use super::profile;
use super::report::{Outcome, Status};
use super::terminal::{self, ProgramOutput};
use super::watchdog::Watchdog;

const EXAMPLES: &str = "\
Examples:
  echo 100 | mvm run primes.mpp
  mvm run gcd.floor 84 -36
  mvm run --dialect grammer notes.txt --timeout 2
  mvm run -d uscript -e '2pi * 10'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    invocation: Invocation,
    /// Afterwards, show how often each line ran, on standard error
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    argument_form: ArgumentForm,
}

pub fn main(args: &Args) -> Outcome {
    let watchdog = Watchdog::start(args.running.timeout);
    let mut input = args.invocation.input()?;
    if args.profile {
        input.require_source("--profile")?;
        input.options.count_lines = true;
    }
    let program = input.program_with_warnings()?;
    drop(input);
    args.running.warn_unless_floor(program.is_function(), Some(&args.argument_form), &args.invocation.compiling);

    let mut machine = Machine::new(&program);
    machine.set_arguments(&args.invocation.arguments(&program, &args.argument_form)?)?;
    *machine.options() = args.running.options(&args.invocation.compiling);
    // The run has the whole time, as compiling had.
    drop(watchdog);
    let watchdog = Watchdog::start(args.running.timeout);
    if args.profile {
        // A loop that never ends is worth a profile too.
        terminal::on_ctrl_c(machine.interrupt());
    }
    let mut output = ProgramOutput::new();
    let outcome = machine.run(&mut io::stdin().lock(), &mut output);
    drop(watchdog);
    if output.is_terminal() {
        output.finish_line();
    }
    if args.profile {
        profile::show(program.source().unwrap_or_default(), &machine.line_counts());
    }
    outcome.map(|()| Status::Success)
}

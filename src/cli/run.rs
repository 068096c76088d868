//! `mvm run`.

use std::io;

use mvm::{ErrorKind, Machine};

use super::load::{self, Invocation};
use super::options::{ArgumentForm, Running};
use super::report::{self, Outcome, Status};
use super::terminal::{self, ProgramOutput};
use super::trace::Tracer;
use super::watchdog::Watchdog;
use super::{ctrl_c, profile};

const EXAMPLES: &str = "\
Examples:
  echo 100 | mvm run primes.mpp
  mvm run gcd.floor 84 -36
  mvm run shapes.floor --call area 3/4
  mvm run --dialect grammer notes.txt --timeout 2
  mvm run growth.mpp --set r=0.05 --variables
  mvm run -d uscript -e '2pi * 10'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    invocation: Invocation,
    /// Afterwards, show where the time went and how often each line ran, on standard error
    #[arg(long)]
    profile: bool,
    /// Show each line as it runs, with what it stores and where it jumps, on standard error
    #[arg(long, conflicts_with = "profile")]
    trace: bool,
    /// Show each loop that is compiled to machine code, replaced or turned down, and why, on standard error
    #[arg(long, conflicts_with_all = ["profile", "trace", "no_jit"])]
    jit_log: bool,
    /// Afterwards, list the variables on standard error, even if the run fails
    #[arg(long)]
    variables: bool,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    argument_form: ArgumentForm,
}

pub fn main(args: &Args) -> Outcome {
    let watchdog = Watchdog::start(args.running.timeout);
    let mut input = args.invocation.input()?;
    if args.profile || args.trace {
        input.require_source(if args.trace { "--trace" } else { "--profile" })?;
        input.options.count_lines = true;
    }
    input.options.optimise &= !args.trace;
    input.options.exact_variables = args.variables;
    input.options.presets.extend(args.running.set.iter().cloned());
    let program = input.program_with_warnings()?;
    report::warnings(&input.unread_presets(&program, &args.running.set));
    drop(input);
    args.running.warn_unless_floor(program.is_function(), Some(&args.argument_form), &args.invocation.compiling);

    let (mut machine, words) = (Machine::new(&program), args.invocation.words());
    load::warn_of_extra_arguments(&program, &words);
    machine.set_arguments(&program.parse_arguments(&words, args.argument_form.form())?)?;
    for (name, value) in &args.running.set {
        machine.set_from_text(name, value)?;
    }
    *machine.options() = args.running.options(&args.invocation.compiling);
    // The run has the whole time, as compiling had.
    drop(watchdog);
    // Waiting for Ctrl-C takes a thread, which would add a third to the shortest runs.
    let on_ctrl_c = program.may_run_long().then(|| ctrl_c::Guard::new(machine.probe()));
    let guards = (Watchdog::start(args.running.timeout), on_ctrl_c);
    // While this is held, even machine code looks out for Ctrl-C, and so leaves something to show.
    let _interrupt = (args.profile || args.variables).then(|| machine.interrupt());
    let (mut stdin, mut output, mut profile) = (io::stdin().lock(), ProgramOutput::new(), None);
    let outcome = if args.profile {
        let (found, outcome) = machine.run_profiled(&mut stdin, &mut output);
        profile = Some(found);
        outcome
    } else if args.trace {
        let mut tracer = Tracer::new(&program, output.aside(), machine.interrupt());
        let outcome = machine.run_traced(&mut stdin, &mut output, &mut |event| tracer.show(event));
        match (outcome, tracer.finish()) {
            (Err(error), _) if error.kind() != ErrorKind::Interrupted => Err(error),
            (outcome, written) => written.and(outcome),
        }
    } else if args.jit_log {
        let log = output.aside();
        // The log is short, and the run is worth finishing without it.
        machine.run_logged(&mut stdin, &mut output, &mut |event| drop(log.write_line(&format!("jit: {event}"))))
    } else {
        machine.run(&mut stdin, &mut output)
    };
    drop(guards);
    if output.is_terminal() {
        output.finish_line();
    }
    report::warnings(&machine.warnings());
    if let Some(profile) = profile {
        profile::show(&program, &profile);
    }
    if args.variables {
        let list = terminal::list_variables(&machine.variables());
        report::show(&list.strip_suffix('\n').unwrap_or("no variable has a value"));
    }
    outcome.map(|()| Status::Success)
}

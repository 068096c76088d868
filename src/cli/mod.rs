//! The command line: one file per subcommand, over the library's public API only.

mod bench;
mod check;
mod compile;
mod ctrl_c;
mod disasm;
mod figures;
mod files;
mod help;
mod load;
mod man;
mod options;
mod overwrite;
mod profile;
mod repl;
mod report;
mod run;
mod terminal;
mod trace;
mod watchdog;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use report::{Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  mvm run primes.mpp                   Run a program; its extension gives the language
  mvm gcd.floor 84 -36                 The same without `run`, and with arguments
  mvm run -d grammer -e '3+4:*6'       Run code in place
  mvm compile primes.mpp               Write primes.mbc, which `mvm run` runs without the source
  mvm run --profile primes.mpp         See where the time goes
  mvm bench a.mpp --against b.mpp      Compare two programs
  mvm repl -d floor                    Open a prompt
  mvm help floor                       Show a language in brief: mathpp, floor, grammer, uscript or hatemath

Exit status:
  0 success   1 the program is wrong   2 the call or a file is wrong   3 a limit was reached   130 Ctrl-C";

/// A compiler and virtual machine for Math++, Floor, Grammer, uScript and hatemath
#[derive(Parser)]
#[command(name = "mvm", version, after_help = EXAMPLES, propagate_version = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Building the options of only the subcommand that is used shortens the start-up.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Run a source file or an .mbc
    Run(run::Args),
    /// Compile source files to .mbc files
    Compile(compile::Args),
    /// Report errors and warnings, and run nothing
    Check(check::Args),
    /// List the bytecode, or the optimised IR, beside its source lines
    Disasm(disasm::Args),
    /// Time compiling, loading and running, and compare programs or sizes
    Bench(bench::Args),
    /// Open a prompt that keeps variables and definitions
    Repl(repl::Args),
    /// Print a script that completes mvm's commands in a shell
    #[command(after_help = "Example:\n  mvm completions bash > ~/.local/share/bash-completion/completions/mvm")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  mvm man | man -l -")]
    Man,
}

pub fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let outcome = help::answer(&words, Cli::command)
        .unwrap_or_else(|| dispatch(Cli::parse_from(words::arrange(words, Cli::command)?).command));
    ExitCode::from(outcome.unwrap_or_else(|error| report::error(&error)) as u8)
}

fn dispatch(command: Command) -> Outcome {
    match command {
        Command::Run(args) => run::main(&args),
        Command::Compile(args) => compile::main(&args),
        Command::Check(args) => check::main(&args),
        Command::Disasm(args) => disasm::main(&args),
        Command::Bench(args) => bench::main(&args),
        Command::Repl(args) => repl::main(&args),
        Command::Man => terminal::print(&man::page(Cli::command())).map(|()| Status::Success),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "mvm", &mut script);
            terminal::print(&script).map(|()| Status::Success)
        }
    }
}

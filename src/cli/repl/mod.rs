//! `mvm repl`.

mod completion;
mod console;
mod editor;

use std::path::{Path, PathBuf};
use std::time::Duration;

use mvm::{Dialect, Entry, Error, ErrorKind, Session};

use super::load::{self, Input, no_dialect};
use super::options::{Compiling, Running};
use super::report::{self, Outcome, Status, io_error, usage};
use super::terminal::{self, ProgramOutput};
use super::watchdog::Watchdog;
use console::Console;
use editor::Typed;

const HELP: &str = "\
:help        Show this text
:vars        List the variables and definitions
:load FILE   Run a file, and keep what it defines
:reset       Forget every variable and definition
:quit        Leave, as Ctrl-D does
Tab completes a word. Ctrl-C stops a loop, or drops an unfinished block.
";

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mvm repl -d floor\n  mvm repl gcd.floor\n  echo '2 ** 10' | mvm repl -d uscript")]
#[command(mut_arg("call", |call| call.hide(true)))]
pub struct Args {
    /// A source file to run first
    file: Option<PathBuf>,
    #[command(flatten)]
    compiling: Compiling,
    #[command(flatten)]
    running: Running,
}

struct Prompt<'a> {
    args: &'a Args,
    dialect: Dialect,
    session: Session,
    console: Console,
    /// A watchdog can only end the process, which would cost someone at the keyboard their definitions.
    hard_timeout: Option<Duration>,
}

pub fn main(args: &Args) -> Outcome {
    if args.compiling.call.is_some() {
        return Err(usage("the prompt has no use for --call").with_help("type the function's name and its arguments"));
    }
    let file = args.file.as_deref().map(|path| Input::read(path, &args.compiling)).transpose()?;
    let dialect = match &file {
        Some(file) => file.require_source("the prompt")?,
        None => args.compiling.dialect.ok_or_else(|| no_dialect("the prompt needs a language"))?,
    };
    args.running.warn_unless_floor(dialect == Dialect::Floor, None, &args.compiling);
    let mut session = Session::new(dialect);
    *session.compile_options() = args.compiling.options();
    session.compile_options().presets.extend(args.running.set.iter().cloned());
    *session.options() = args.running.options(&args.compiling);
    let console = Console::open(dialect, &session);
    let hard_timeout = args.running.timeout.filter(|_| !console.is_interactive());
    let mut prompt = Prompt { args, dialect, session, console, hard_timeout };
    prompt.set_variables()?;
    if prompt.console.is_interactive() {
        report::show(&format!(
            "mvm {}, {dialect}. Type :help for the language and the commands; Ctrl-D leaves.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    if let Some(file) = file {
        let watchdog = Watchdog::start(hard_timeout);
        warn_of_unread_presets(file.clone(), &args.running.set);
        drop(watchdog);
        run(
            &mut prompt.session,
            |it| it.read_file(&file.name, &file.bytes).map(Some),
            &mut prompt.console,
            hard_timeout,
        )?;
    }
    prompt.converse().map(|()| Status::Success)
}

impl Prompt<'_> {
    fn set_variables(&mut self) -> Result<(), Error> {
        self.args.running.set.iter().try_for_each(|(name, value)| self.session.set_from_text(name, value))
    }

    fn converse(&mut self) -> Result<(), Error> {
        loop {
            match self.console.read_line(&self.session).map_err(|cause| io_error("read the input", &cause))? {
                Typed::Line(line) if matches!(line.trim_ascii(), b":quit" | b":q") => return Ok(()),
                Typed::Line(line) if self.obey(&String::from_utf8_lossy(&line))? => {}
                Typed::Line(line) => {
                    run(&mut self.session, |it| it.read_line(line), &mut self.console, self.hard_timeout)?
                }
                Typed::Cancel => self.session.cancel_entry(),
                Typed::End => return run(&mut self.session, |it| it.end_entry(), &mut self.console, self.hard_timeout),
            }
        }
    }

    /// Says whether the line was one of the prompt's own commands. In Grammer and hatemath, other lines may start with `:`.
    fn obey(&mut self, line: &str) -> Result<bool, Error> {
        let (word, rest) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
        match (word, rest.trim()) {
            (":help", "") => terminal::print(format!("{}\n\n{HELP}", self.dialect.crib()).as_bytes())?,
            (":vars", "") => terminal::print(self.listing().as_bytes())?,
            (":reset", "") => {
                self.session.reset();
                self.set_variables()?;
            }
            (":load", "") => report::show(&usage(":load needs the name of a file")),
            (":load", path) => match load::read_file(Path::new(path)) {
                Ok(bytes) => run(
                    &mut self.session,
                    |it| it.read_file(path, bytes).map(Some),
                    &mut self.console,
                    self.hard_timeout,
                )?,
                Err(error) => report::show(&error),
            },
            ("help" | "quit" | "exit", "") if !self.knows(word) => {
                report::show(&"Type :help for the commands, and :quit to leave.")
            }
            _ if word.starts_with(':')
                && !matches!(self.dialect, Dialect::Grammer | Dialect::Hatemath)
                && !self.session.is_pending() =>
            {
                report::show(&usage("this is not a command of the prompt").with_help("type :help for those"));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn knows(&self, name: &str) -> bool {
        self.session.is_pending()
            || self.session.definitions().any(|known| known == name)
            || self.session.variables().contains_key(name)
    }

    fn listing(&self) -> String {
        let mut definitions: Vec<&str> = self.session.definitions().collect();
        definitions.sort_unstable();
        let variables = terminal::list_variables(&self.session.variables());
        match (variables.is_empty(), definitions.is_empty()) {
            (true, true) => "nothing has been set or defined\n".to_owned(),
            (_, true) => variables,
            _ => format!("{variables}defined: {}\n", definitions.join(", ")),
        }
    }
}

/// What else is wrong with the file is shown when the session reads it.
fn warn_of_unread_presets(mut file: Input, presets: &[(String, String)]) {
    file.options.presets.extend(presets.iter().cloned());
    if !presets.is_empty()
        && let Ok(program) = file.program()
    {
        report::warnings(&file.unread_presets(&program, presets));
    }
}

/// Compiles an entry and runs it. Shows what is wrong with it, and fails only if there is no use in going on.
fn run(
    session: &mut Session,
    compile: impl FnOnce(&mut Session) -> Result<Option<Entry<'_>>, Error>,
    console: &mut Console,
    hard_timeout: Option<Duration>,
) -> Result<(), Error> {
    let watchdog = Watchdog::start(hard_timeout);
    let entry = compile(session);
    let will_run = matches!(entry, Ok(Some(_)));
    // The run has the whole time, as compiling had.
    drop(watchdog);
    let outcome = entry.and_then(|entry| {
        let Some(entry) = entry else { return Ok(()) };
        console.end_entry();
        report::warnings(entry.warnings());
        let (_watchdog, mut output) = (Watchdog::start(hard_timeout), ProgramOutput::new());
        let outcome = entry.run(console, &mut output);
        output.finish_line();
        outcome
    });
    if will_run {
        report::warnings(&session.warnings());
    }
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::OutputClosed) => return Err(error),
        Err(error) if error.kind() == ErrorKind::Interrupted => {
            console.discard();
            report::show(&format_args!("\n{error:#}"));
        }
        Err(error) => report::show(&error),
        Ok(()) => {}
    }
    Ok(())
}

//! `mvm repl`.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::time::Duration;

use mvm::{Dialect, Entry, Error, ErrorKind, Program, Session};
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::load::no_dialect;
use super::options::{Compiling, Running};
use super::report::{self, Outcome, Status, io_error};
use super::terminal::{self, ProgramOutput};
use super::watchdog::Watchdog;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mvm repl -d floor\n  echo '2 ** 10' | mvm repl -d uscript")]
pub struct Args {
    #[command(flatten)]
    compiling: Compiling,
    #[command(flatten)]
    running: Running,
}

enum Typed {
    Line(Vec<u8>),
    /// Ctrl-C.
    Cancel,
    End,
}

pub fn main(args: &Args) -> Outcome {
    let dialect = args.compiling.dialect.ok_or_else(|| no_dialect("the prompt needs a language"))?;
    args.running.warn_unless_floor(dialect == Dialect::Floor, None, &args.compiling);
    let mut session = Session::new(dialect);
    *session.compile_options() = args.compiling.options();
    *session.options() = args.running.options(&args.compiling);
    let interrupt = session.interrupt();
    let mut keyboard = io::stdin().is_terminal().then(|| Keyboard::open(dialect)).transpose()?;
    if keyboard.is_some() {
        terminal::on_ctrl_c(interrupt.clone());
        report::show(&format!("mvm {}, {dialect}. Ctrl-C stops a loop, and Ctrl-D leaves.", env!("CARGO_PKG_VERSION")));
    }
    // A watchdog can only end the process, which would cost someone at the keyboard their definitions.
    let hard_timeout = args.running.timeout.filter(|_| keyboard.is_none());
    loop {
        let typed = match &mut keyboard {
            Some(keyboard) => keyboard.read(session.is_pending()),
            None => read_piped(),
        };
        interrupt.take();
        match typed.map_err(|cause| io_error("read the input", &cause))? {
            Typed::Line(line) => run(session.read_line(line), hard_timeout)?,
            Typed::Cancel => session.cancel_entry(),
            Typed::End => return run(session.end_entry(), hard_timeout).map(|()| Status::Success),
        }
    }
}

/// Shows what is wrong with the entry, and fails only if there is no use in going on.
fn run(entry: Result<Option<Entry<'_>>, Error>, hard_timeout: Option<Duration>) -> Result<(), Error> {
    let outcome = entry.and_then(|entry| {
        let Some(entry) = entry else { return Ok(()) };
        report::warnings(entry.warnings());
        let (_watchdog, mut output) = (Watchdog::start(hard_timeout), ProgramOutput::new());
        let outcome = entry.run(&mut io::stdin().lock(), &mut output);
        output.finish_line();
        outcome
    });
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::OutputClosed) => return Err(error),
        Err(error) if error.kind() == ErrorKind::Interrupted => report::show(&format_args!("\n{error:#}")),
        Err(error) => report::show(&error),
        Ok(()) => {}
    }
    Ok(())
}

fn read_piped() -> io::Result<Typed> {
    let mut line = Vec::new();
    io::stdin().lock().take(Program::MAX_SOURCE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    Ok(if line.is_empty() { Typed::End } else { Typed::Line(line) })
}

/// Line editing and history.
struct Keyboard {
    editor: DefaultEditor,
    dialect: Dialect,
    history: Option<PathBuf>,
}

impl Keyboard {
    fn open(dialect: Dialect) -> Result<Self, Error> {
        let editor = DefaultEditor::with_config(Config::builder().auto_add_history(true).build());
        let mut editor = editor.map_err(|cause| io_error("use the terminal", &io::Error::other(cause)))?;
        let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
        let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state"))).map(|state| state.join("mvm"));
        // History is a convenience: without a place for it, or on a first visit, the prompt works all the same.
        let history = folder
            .filter(|folder| std::fs::create_dir_all(folder).is_ok())
            .map(|folder| folder.join(format!("{dialect}.history")));
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self { editor, dialect, history })
    }

    fn read(&mut self, is_continuation: bool) -> io::Result<Typed> {
        let name = self.dialect.name();
        let prompt = if is_continuation { format!("{}> ", ".".repeat(name.len())) } else { format!("{name}> ") };
        let line = self.editor.readline(&prompt);
        let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
        match line {
            Ok(line) => Ok(Typed::Line(line.into_bytes())),
            Err(ReadlineError::Interrupted) => Ok(Typed::Cancel),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(other) => Err(io::Error::other(other)),
        }
    }
}

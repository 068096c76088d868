//! Line editing and history.

use std::fs::{DirBuilder, File};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use mvm::{Dialect, Session};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config};

use super::completion::Words;
use crate::cli::report::{self, usage};

pub enum Typed {
    /// With its line end. A paste may be several.
    Line(Vec<u8>),
    /// Ctrl-C.
    Cancel,
    End,
}

pub struct Editor {
    editor: rustyline::Editor<Words, DefaultHistory>,
    history: Option<PathBuf>,
    /// The lines of the entry so far, which go into the history as one.
    entry: String,
}

impl Editor {
    /// `None` if the terminal cannot be edited on, or if editing would write to where standard output is redirected.
    pub fn open(dialect: Dialect) -> Option<Self> {
        let is_dumb =
            std::env::var("TERM").is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&&*name.to_lowercase()));
        let behavior = match io::stdout().is_terminal() {
            _ if is_dumb => return None,
            true => Behavior::Stdio,
            false => File::options().read(true).write(true).open("/dev/tty").ok().map(|_| Behavior::PreferTerm)?,
        };
        let config = Config::builder().behavior(behavior).completion_type(CompletionType::List).build();
        let mut editor = rustyline::Editor::with_config(config).ok()?;
        editor.set_helper(Some(Words::new(dialect)));
        // History is a convenience: without a place for it, or on a first visit, the prompt works all the same.
        let history = history_folder().map(|folder| folder.join(format!("{dialect}.history")));
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Some(Self { editor, history, entry: String::new() })
    }

    pub fn read(&mut self, prompt: &str) -> io::Result<Typed> {
        loop {
            return match self.editor.readline(prompt) {
                Ok(text) => Ok(Typed::Line((text + "\n").into_bytes())),
                Err(ReadlineError::Interrupted) => Ok(Typed::Cancel),
                Err(ReadlineError::Eof) => Ok(Typed::End),
                Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                    report::show(&usage("the terminal sent a byte that is not UTF-8, so the line is dropped"));
                    continue;
                }
                Err(other) => Err(io::Error::other(other)),
            };
        }
    }

    pub fn learn_names(&mut self, session: &Session) {
        if let Some(words) = self.editor.helper_mut() {
            words.learn(session);
        }
    }

    pub fn add_to_entry(&mut self, line: &str) {
        self.entry.push_str(line);
    }

    pub fn end_entry(&mut self) {
        let entry = std::mem::take(&mut self.entry);
        if !entry.trim().is_empty() && self.editor.add_history_entry(entry.trim_end_matches('\n')).is_ok() {
            let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
        }
    }
}

fn history_folder() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("mvm");
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder).ok().map(|()| folder)
}

//! What Tab completes: the language's words, the session's names, the prompt's commands, and files after `:load`.

use mvm::{Dialect, Session};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::{Context, Helper};

const COMMANDS: [&str; 5] = [":help", ":load ", ":quit", ":reset", ":vars"];

pub struct Words {
    dialect: Dialect,
    names: Vec<String>,
}

impl Words {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, names: Vec::new() }
    }

    pub fn learn(&mut self, session: &Session) {
        // A constant or an array is used with a `$`.
        let sigil = if self.dialect == Dialect::UScript { "$" } else { "" };
        self.names =
            session.definitions().map(|name| format!("{sigil}{name}")).chain(session.variables().into_keys()).collect();
    }
}

impl Completer for Words {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if typed.starts_with(":load ") {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        let before = typed.trim_end_matches(|last: char| last.is_ascii_alphanumeric() || last == '_');
        let is_command = before == ":" && COMMANDS.iter().any(|command| command.starts_with(typed));
        let start = if is_command { 0 } else { before.strip_suffix('$').unwrap_or(before).len() };
        // No name starts with a digit: `2pi` is a product.
        let word = typed[start..].trim_start_matches(|first: char| first.is_ascii_digit());
        let known = self.dialect.words().iter().copied().chain(self.names.iter().map(String::as_str));
        let mut fits: Vec<&str> =
            known.chain(COMMANDS.into_iter().filter(|_| is_command)).filter(|known| known.starts_with(word)).collect();
        fits.sort_unstable();
        fits.dedup();
        let pair = |word: &str| Pair { display: word.to_owned(), replacement: word.to_owned() };
        Ok((cursor - word.len(), fits.into_iter().map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Words {}

impl rustyline::validate::Validator for Words {}

impl Helper for Words {}

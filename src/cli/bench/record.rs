//! The figures so far. Whichever thread ends the timing publishes them, so that neither Ctrl-C nor a time limit loses any.
//!
//! The run itself cannot be asked to stop: one that looks out for an interrupt is slower than `mvm run` would be.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mvm::Error;

use super::export::Format;
use super::results::{Results, Row};
use super::text;
use crate::cli::report::{self, Status};
use crate::cli::{files, terminal};

/// Its clones share the figures, which are gone once they are published.
#[derive(Clone)]
pub struct Record(Arc<Mutex<Option<Unpublished>>>);

struct Unpublished {
    results: Results,
    /// The row that is being timed.
    current: usize,
    prints_json: bool,
    exports: Vec<(PathBuf, Format)>,
}

impl Record {
    pub fn new(results: Results, prints_json: bool, exports: Vec<(PathBuf, Format)>) -> Self {
        Self(Arc::new(Mutex::new(Some(Unpublished { results, current: 0, prints_json, exports }))))
    }

    /// Says which row is timed next.
    pub fn begin(&self, row: usize, progress: &str) {
        self.update(|it| {
            it.current = row;
            show_progress(progress);
        });
    }

    /// Notes what timing that row has given.
    pub fn end(&self, note: impl FnOnce(&mut Row)) {
        self.update(|it| note(&mut it.results.rows[it.current]));
    }

    pub fn finish(&self) -> Status {
        let unpublished = self.lock().take();
        unpublished.map_or_else(|| wait_for_exit(), Unpublished::publish)
    }

    /// For another thread, which then ends the process. `cause` is why the current row goes no further.
    pub fn cut_short(&self, cause: Error) -> Status {
        let Some(mut unpublished) = self.lock().take() else { return report::status(&cause) };
        unpublished.results.rows[unpublished.current].failure = Some(cause);
        unpublished.publish()
    }

    fn update(&self, change: impl FnOnce(&mut Unpublished)) {
        if self.lock().as_mut().map(change).is_none() {
            wait_for_exit();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Option<Unpublished>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Unpublished {
    fn publish(self) -> Status {
        let Self { results, prints_json, exports, .. } = self;
        show_progress("");
        let mut errors: Vec<Error> = results.failures().map(|(row, error)| results.blame(row, error)).collect();
        // With no figures, an export would only wipe out the last.
        if results.timed().next().is_some() {
            report::warnings(&results.differing_outputs());
            // These go first, since the reader of the table may have stalled.
            let written = exports.iter().map(|(path, format)| files::write(path, format.render(&results).as_bytes()));
            errors.extend(written.filter_map(Result::err));
            let text = if prints_json { Format::Json.render(&results) } else { text::render(&results) };
            errors.extend(terminal::print(text.as_bytes()).err());
        }
        errors.iter().map(report::error).max().unwrap_or(Status::Success)
    }
}

/// Another thread has taken the figures, and ends the process when it has published them.
fn wait_for_exit() -> ! {
    loop {
        std::thread::park();
    }
}

fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{:40}\r{text}\r", "");
    }
}

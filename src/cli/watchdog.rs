//! Backs `--timeout` where the library cannot: in a blocked read or write, or a long compilation.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use mvm::{Error, ErrorKind, Limit};

use super::report::{self, Status};

/// The run gets this long to stop by itself, which gives a better message.
const GRACE: Duration = Duration::from_millis(250);

/// Ends the process if it is still there when the time is up.
pub struct Watchdog {
    _cancels_when_dropped: Sender<()>,
}

impl Watchdog {
    pub fn start(timeout: Option<Duration>) -> Option<Self> {
        Self::start_with(timeout, |error| report::error(&error))
    }

    /// `last_words` shows the error, and gives the status to end with.
    pub fn start_with(
        timeout: Option<Duration>,
        last_words: impl FnOnce(Error) -> Status + Send + 'static,
    ) -> Option<Self> {
        let (timeout, (sender, receiver)) = (timeout?, mpsc::channel());
        let watch = move || {
            if receiver.recv_timeout(timeout.saturating_add(GRACE)) == Err(RecvTimeoutError::Timeout) {
                let message = format!("reached the time limit of {} seconds (--timeout)", timeout.as_secs_f64());
                std::process::exit(last_words(Error::new(ErrorKind::Limit(Limit::Time), message)) as i32);
            }
        };
        std::thread::Builder::new().spawn(watch).ok().map(|_| Self { _cancels_when_dropped: sender })
    }
}

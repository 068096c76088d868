//! Errors and warnings on standard error, and the exit status that goes with them.

use std::fmt::Display;
use std::io::{self, Write};

use mvm::{Error, ErrorKind, Warning};

/// In order of gravity, so that the status for several files is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    WrongProgram = 1,
    WrongCall = 2,
    LimitReached = 3,
    /// What a shell reports for any command that Ctrl-C has ended.
    Interrupted = 130,
}

pub type Outcome = Result<Status, Error>;

/// Shows the error, unless it is only that the reader has gone.
pub fn error(error: &Error) -> Status {
    if error.kind() != ErrorKind::OutputClosed {
        show(error);
    }
    status(error)
}

pub fn status(error: &Error) -> Status {
    match error.kind() {
        ErrorKind::OutputClosed => Status::Success,
        ErrorKind::Compile | ErrorKind::Runtime => Status::WrongProgram,
        ErrorKind::Limit(_) => Status::LimitReached,
        ErrorKind::Interrupted => Status::Interrupted,
        _ => Status::WrongCall,
    }
}

pub fn warnings(warnings: &[Warning]) {
    warnings.iter().for_each(show);
}

/// The stream drops the colours where the terminal or `NO_COLOR` says so. If it fails, there is nowhere to say that.
pub fn show(message: &impl Display) {
    let _ = anstream::stderr().write_all(format!("{message:#}\n").as_bytes());
}

pub fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}

/// `action` completes "cannot …".
pub fn io_error(action: &str, cause: &io::Error) -> Error {
    let kind = if cause.kind() == io::ErrorKind::BrokenPipe { ErrorKind::OutputClosed } else { ErrorKind::Io };
    Error::new(kind, format!("cannot {action}: {cause}"))
}

//! Errors and warnings as JSON.

use mvm::{Error, ErrorKind, Position, Warning};
use serde_json::{Value, json};

pub fn of_error(error: &Error) -> Value {
    let kind = match error.kind() {
        ErrorKind::Compile => "compile",
        ErrorKind::Runtime => "runtime",
        ErrorKind::Limit(_) => "limit",
        _ => "usage",
    };
    finding(kind, error.message(), error.help(), error.position(), error.length(), error.to_string())
}

pub fn of_warning(warning: &Warning) -> Value {
    finding("warning", warning.message(), warning.help(), warning.position(), warning.length(), warning.to_string())
}

fn finding(
    kind: &str,
    message: &str,
    help: Option<&str>,
    position: Option<Position>,
    length: usize,
    text: String,
) -> Value {
    let position = position.map(|at| json!({ "line": at.line, "column": at.column, "length": length }));
    json!({ "kind": kind, "message": message, "help": help, "position": position, "text": text })
}

//! Ctrl-C, when the output goes to a pipe.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::Sandbox;

/// An endless loop is compiled and left. Then 300 lines are printed, and it is entered again.
const LATE: &[u8] = b"0\ni+1>i\n2+2*!(i-3000000)>$\nk+1>k\nk\n4-2*!(k-300)>$\n";

#[test]
fn all_that_was_printed_arrives() {
    let sandbox = Sandbox::with(&[("late.mpp", LATE)]);
    // A test that runs as a background job would pass on an ignored signal.
    let mut command = Command::new("env");
    command.args(["--default-signal=INT", env!("CARGO_BIN_EXE_mvm"), "run", "late.mpp"]).current_dir(sandbox.path(""));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut text).unwrap();
    std::thread::sleep(Duration::from_secs(2));
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    output.read_to_string(&mut text).unwrap();
    assert_eq!((child.wait().unwrap().code(), text.lines().count()), (Some(130), 301));
}

//! Ctrl-C, when the output goes to a pipe.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::Sandbox;

/// An endless loop is compiled and left. Then 300 lines are printed, and it is entered again.
const LATE: &[u8] = b"0\ni+1>i\n2+2*!(i-3000000)>$\nk+1>k\nk\n4-2*!(k-300)>$\n";

fn start(sandbox: &Sandbox, words: &[&str], stdin: Stdio) -> Child {
    // A test that runs as a background job would pass on an ignored signal.
    let mut command = Command::new("env");
    command.args(["--default-signal=INT", env!("CARGO_BIN_EXE_mvm")]).args(words).current_dir(sandbox.path(""));
    command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}

#[test]
fn all_that_was_printed_arrives() {
    let sandbox = Sandbox::with(&[("late.mpp", LATE)]);
    let mut child = start(&sandbox, &["run", "late.mpp"], Stdio::null());
    let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut text).unwrap();
    std::thread::sleep(Duration::from_secs(2));
    press_ctrl_c(&child);
    output.read_to_string(&mut text).unwrap();
    assert_eq!((child.wait().unwrap().code(), text.lines().count()), (Some(130), 301));
}

#[test]
fn bench_prints_and_exports_the_rows_that_it_has() {
    // At 0 it reads a number, and then loops for ever.
    let sandbox = Sandbox::with(&[("spin.mpp", b"2*!n>$\n?\n3>$\n")]);
    let mut child = start(&sandbox, &["bench", "spin.mpp", "--sweep", "n=1,0,2", "--export", "a.csv"], Stdio::piped());
    // This is more than a pipe holds, so it is through only when that value has been reached.
    child.stdin.take().unwrap().write_all((" ".repeat(1 << 21) + "1\n").as_bytes()).unwrap();
    press_ctrl_c(&child);
    let ended = child.wait_with_output().unwrap();
    let table = String::from_utf8_lossy(&ended.stdout);
    let texts = ["\nn=1 ", "n=0 was not timed: interrupted", "Never reached: spin.mpp at n=2"];
    assert!(ended.status.code() == Some(130) && texts.iter().all(|text| table.contains(text)), "{ended:?}");
    assert!(std::fs::read_to_string(sandbox.path("a.csv")).unwrap().contains("spin.mpp,n,1,interpreter"));
}

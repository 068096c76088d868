//! The prompt and Ctrl-C, on a pseudo-terminal.

use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::sync::Once;

use rexpect::session::{PtySession, spawn_command};

use crate::support::Sandbox;

/// The terminal's type, the call, and then in turn what is awaited and what is typed.
#[rustfmt::skip]
const CONVERSATIONS: &[(&str, &str, &[&[u8]])] = &[
    // Lines that are typed while something runs, or pasted, are all taken, and a program reads from them too.
    ("xterm", "repl -d uscript", &[b"uscript> ", b"DELAY 300 ms\r6 * 7\r100 + 11\r", b"42\r\n", b"", b"111\r\n"]),
    ("xterm", "repl -d floor", &[b"floor> ", b"\x1b[200~g: x -> 3x\ng 14\ng 37\x1b[201~\r", b"42\r\n", b"", b"111\r\n"]),
    ("xterm", "repl -d grammer", &[b"grammer> ", b"\x1b[200~6*7\n3*37\x1b[201~\r", b"42\r\n111\r\n"]),
    ("xterm", "repl -d mathpp", &[b"mathpp> ", b"?*2\r21\r", b"42.0"]),
    // Ctrl-C stops a read, a loop and a huge operation, and never the prompt.
    ("xterm", "repl -d mathpp", &[b"mathpp> ", b"1+?\r", b"\x1b[K? ", b"\x03", b"interrupted", b"", b"mathpp> ", b"6*7\r", b"42.0"]),
    ("dumb", "repl -d mathpp", &[b"mathpp> ", b"1+?\n", b"? ", b"\x03", b"interrupted", b"6*7\n", b"42.0"]),
    ("xterm", "repl -d mathpp", &[b"mathpp> ", b"3+4>out 2>$\r", b"7.0", b"\x03\x03", b"interrupted", b"", b"mathpp> ", b"6*7\r", b"42.0"]),
    ("dumb", "repl -d floor", &[b"floor> ", b"3^40000000 + 7^20000000\n", b"", b"\x03", b"floor> ", b"6*7\n", b"42"]),
    ("dumb", "repl -d grammer", &[b"grammer> ", b"While 1\n", b".> ", b"\x03", b"grammer> ", b"6*7\n", b"42"]),
    ("xterm", "repl -d floor", &[b"floor> ", b"1\xff", b"UTF-8", b"", b"floor> ", b"6*7\r", b"42"]),
    // Tab, and a block from the history.
    ("xterm", "repl -d floor", &[b"floor> ", b"sextuple: x -> 6x\rsex\t 7\r", b"42\r\n"]),
    ("xterm", "repl -d grammer", &[b"grammer> ", b"For(3\rA+7->A\rEnd\r\x1b[A\rA\r", b"42\r\n"]),
    ("xterm", "repl -d floor", &[b"floor> ", b"exit\r", b":quit to leave"]),
    // A run says where Ctrl-C found it, even in machine code or in a read.
    ("xterm", "run spin.mpp", &[b"1.0", b"\x03", b"interrupted", b"", b"spin.mpp:"]),
    ("xterm", "run ask.mpp", &[b"1.0", b"\x03", b"ask.mpp:2"]),
    ("xterm", "bench ask.mpp --runs 1", &[b"Type it once", b"5\n", b"interpreter"]),
    // A row of a trace starts a line, even if the program has left one open.
    ("xterm", "run open.gram --trace", &[b"\r\nHI\r\n   2 | 5->A"]),
];

fn start(sandbox: &Sandbox, terminal: &str, call: &str) -> PtySession {
    // A shell's background job ignores Ctrl-C, and so would mvm. A handler, though, is not passed on to a child.
    static HANDLE_CTRL_C: Once = Once::new();
    HANDLE_CTRL_C.call_once(|| ctrlc::set_handler(|| std::process::exit(130)).unwrap());
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!("exec \"$0\" {call}"), env!("CARGO_BIN_EXE_mvm")]).current_dir(sandbox.path(""));
    shell.env("TERM", terminal).env("NO_COLOR", "1").env("XDG_STATE_HOME", sandbox.path("state"));
    spawn_command(shell, Some(20_000)).unwrap()
}

fn converse(session: &mut PtySession, turns: &[&[u8]]) -> Result<(), rexpect::error::Error> {
    for turn in turns.chunks(2) {
        session.exp_string(&String::from_utf8_lossy(turn[0]))?;
        // Ctrl-C drops whatever the program has not read yet.
        if turn.get(1).is_some_and(|keys| keys.starts_with(b"\x03")) {
            std::thread::sleep(std::time::Duration::from_millis(300));
        }
        session.process().get_file_handle()?.write_all(turn.get(1).copied().unwrap_or_default())?;
    }
    Ok(())
}

#[test]
fn each_conversation_goes_as_it_should() {
    for (index, &(terminal, call, turns)) in CONVERSATIONS.iter().enumerate() {
        let sandbox = Sandbox::with(&[
            ("spin.mpp", b"1\na+1>a\n2>$\n"),
            ("ask.mpp", b"1\n?\n"),
            ("open.gram", b"Text(0,0,\"HI\n5->A"),
        ]);
        let outcome = converse(&mut start(&sandbox, terminal, call), turns);
        assert!(outcome.is_ok(), "row {index}, {call}: {outcome:?}");
    }
}

#[test]
fn redirected_output_gets_only_results_and_history_is_private() {
    for terminal in ["dumb", "xterm"] {
        let sandbox = Sandbox::with(&[]);
        let mut session = start(&sandbox, terminal, "repl -d floor > results");
        converse(&mut session, &[b"floor> ", b"6*7\n:quit\n"]).unwrap();
        session.exp_eof().unwrap();
        assert_eq!(std::fs::read_to_string(sandbox.path("results")).unwrap(), "42\n");
        if terminal == "xterm" {
            assert_eq!(sandbox.path("state/mvm").metadata().unwrap().permissions().mode() & 0o777, 0o700);
        }
    }
}

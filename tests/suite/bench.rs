//! What `mvm bench` reports, apart from the times themselves.

use std::process::Stdio;

use serde_json::Value;

use crate::support::Sandbox;

const HOSTILE: &str = "=a,<b>&|*.mpp";
const FILES: &[(&str, &[u8])] = &[("double.mpp", b"?*2"), (HOSTILE, b"?*3"), ("power.floor", b"f: a n -> a^n")];

#[test]
fn a_comparison_has_a_ratio_for_each_value_and_warns_of_other_output() {
    let ran = Sandbox::with(FILES)
        .mvm(&["bench", "double.mpp", "--against", HOSTILE, "--sweep", "input=0,5", "--runs", "3", "--json"], "");
    let figures: Value = serde_json::from_str(&ran.stdout).unwrap();
    let has_ratio: Vec<bool> =
        figures["cases"].as_array().unwrap().iter().map(|case| case["ratio"]["spread"].is_f64()).collect();
    assert_eq!(has_ratio, [false, false, true, true]);
    assert_eq!((&figures["file"], &figures["version"]), (&"double.mpp".into(), &env!("CARGO_PKG_VERSION").into()));
    assert!(ran.stderr.contains("output differs") && ran.stderr.contains("input=5"), "{ran:?}");
}

#[test]
fn a_name_stays_text_in_every_export() {
    let sandbox = Sandbox::with(FILES);
    let ran = sandbox
        .mvm(&["bench", HOSTILE, "--runs", "1", "--export", "a.csv", "--export", "a.md", "--export", "a.svg"], "1");
    assert!(ran.exit == 0 && !ran.stdout.contains("native"), "{ran:?}");
    for (file, name) in [
        ("a.csv", "\n\"'=a,<b>&|*.mpp\","),
        ("a.md", r"| =a,&lt;b&gt;&amp;\|\*.mpp |"),
        ("a.svg", ">=a,&lt;b&gt;&amp;|*.mpp,"),
    ] {
        let text = std::fs::read_to_string(sandbox.path(file)).unwrap();
        assert!(text.contains(name) && text.contains("--runs 1") && text.contains(env!("CARGO_PKG_VERSION")), "{text}");
    }
}

#[test]
fn a_swept_parameter_may_be_left_out_of_the_arguments() {
    let ran = Sandbox::with(FILES).mvm(&["bench", "power.floor", "3", "--sweep", "n=10,100", "--runs", "1"], "");
    assert!(ran.stdout.contains("n=100") && ran.stdout.contains("grows about as n^"), "{ran:?}");
}

/// It jumps to the line that it reads: 0 ends it, 2 is an endless loop, and 9 is an error.
const JUMP: &[(&str, &[u8])] = &[("jump.mpp", b"?>$\n2>$\n"), ("stay.mpp", b"?>a"), ("old.csv", b"old")];

#[test]
fn a_value_that_fails_is_named_and_costs_no_other_row() {
    for (value, exit) in [("9", 1), ("2", 3)] {
        let sandbox = Sandbox::with(JUMP);
        let call = format!(
            "bench jump.mpp --against stay.mpp --sweep input=0,{value},0.5 --runs 2 --max-steps 99 --export a.json --export a.svg"
        );
        let ran = sandbox.mvm(&call.split(' ').collect::<Vec<_>>(), "");
        let subject = format!("jump.mpp at input={value}");
        assert!(ran.exit == exit && ran.stderr.contains(&subject) && !ran.stderr.contains("differs"), "{ran:?}");
        assert!(ran.stdout.contains("jump.mpp  input=0.5") && ran.stdout.contains(&subject), "{ran:?}");
        let figures: Value = serde_json::from_slice(&std::fs::read(sandbox.path("a.json")).unwrap()).unwrap();
        let cases = figures["cases"].as_array().unwrap();
        let has_ratio: Vec<bool> = cases.iter().map(|case| case["ratio"]["low"].is_f64()).collect();
        assert_eq!(has_ratio, [false, false, true, false, true]);
        assert!(cases.iter().all(|case| case["interpreter"]["times"].as_array().unwrap().len() == 2), "{figures}");
        assert_eq!(figures["unfinished"][0]["value"], value);
        assert!(std::fs::read_to_string(sandbox.path("a.svg")).unwrap().contains(&subject));
    }
}

#[test]
fn with_no_figures_the_last_export_is_kept() {
    let sandbox = Sandbox::with(JUMP);
    let ran = sandbox.mvm(&["bench", "jump.mpp", "--export", "old.csv"], "9");
    assert_eq!((ran.exit, ran.stdout.as_str()), (1, ""));
    assert_eq!(std::fs::read(sandbox.path("old.csv")).unwrap(), b"old");
}

#[test]
fn a_read_that_outlasts_the_timeout_costs_no_earlier_row() {
    let sandbox = Sandbox::with(FILES);
    let mut command = sandbox.command(&["bench", "-d", "mathpp", "-e", "n|?", "--sweep", "n=1,0", "--timeout", "1"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _silent_input = child.stdin.take();
    let ended = child.wait_with_output().unwrap();
    let table = String::from_utf8_lossy(&ended.stdout);
    assert!(
        ended.status.code() == Some(3) && table.contains("\nn=1 ") && table.contains("n=0 was not timed"),
        "{table}"
    );
}

#[test]
fn a_variable_that_is_overwritten_gets_a_warning_and_no_growth() {
    let sandbox = Sandbox::with(&[("fixed.mpp", b"1000>n\nn*n")]);
    for call in ["bench fixed.mpp --sweep n=1,1000 --runs 1", "run fixed.mpp --set n=1", "repl fixed.mpp --set n=1"] {
        let ran = sandbox.mvm(&call.split(' ').collect::<Vec<_>>(), "");
        let is_warned = ran.stderr.matches("overwrites").count() == 1 && ran.stderr.contains("fixed.mpp:1:");
        assert!(ran.exit == 0 && is_warned && !ran.stdout.contains("n^"), "{ran:?}");
    }
}

#[test]
fn a_long_command_is_wrapped_on_the_plot() {
    let (sandbox, code) = (Sandbox::with(&[]), "1+".repeat(200) + "1");
    sandbox.mvm(&["bench", "-d", "mathpp", "-e", &code, "--runs", "1", "--export", "a.svg"], "");
    let plot = std::fs::read_to_string(sandbox.path("a.svg")).unwrap();
    let lines: Vec<&str> = plot.lines().filter_map(|line| line.strip_suffix("</text>")?.split('>').nth(1)).collect();
    assert!(lines.iter().all(|line| line.len() < 120) && lines.concat().contains(&code), "{lines:?}");
}

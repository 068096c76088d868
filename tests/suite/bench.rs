//! What `mvm bench` reports, apart from the times themselves.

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

//! Which files the outputs of `compile` and `bench` may take the place of.

use std::process::Command;

use crate::support::Sandbox;

/// Commands that set the scene, a call, the file at stake, and the refusal if it must be kept.
#[rustfmt::skip]
const CALLS: &[(&str, &str, &str, Option<&str>)] = &[
    ("echo 2 > b.mpp", "compile a.mpp -o b.mpp", "b.mpp", Some("a source file")),
    (": > B.FLOOR", "compile a.mpp -o ./B.FLOOR", "B.FLOOR", Some("a source file")),
    ("echo '#!/usr/bin/env mvm' > script", "compile a.mpp -o script", "script", Some("a source file")),
    ("echo '**TI83F*' > game.bin", "compile a.mpp -o game.bin", "game.bin", Some("a source file")),
    ("echo 2 > b.gram; ln -s b.gram l; ln -s l a.mbc", "compile a.mpp", "b.gram", Some("leads to")),
    ("ln a.mpp a.bin", "compile a.mpp -o a.bin", "a.bin", Some("the source")),
    ("echo 2 > b.mbc", "compile -d mathpp b.mbc", "b.mbc", Some("the source")),
    ("echo 2 > b.bin; ln -s b.bin a.mbc", "compile -d mathpp a.mpp b.bin", "b.bin", Some("the source")),
    ("echo 2 > b.out", "compile -d mathpp - -o b.out < b.out", "b.out", Some("the source")),
    ("", "compile -d mathpp - -o /dev/stdin < a.mpp", "a.mpp", Some("the source")),
    ("", "compile a.mpp -o - >> a.mpp", "a.mpp", Some("the source")),
    ("echo 'f: -> 1' > a.floor; echo old > a.mbc", "compile a.mpp ./a.floor", "a.mbc", Some("both be written")),
    ("echo 2 > b.md", "bench -d mathpp b.md --export b.md", "b.md", Some("one of the inputs")),
    ("echo 2 > b.md", "bench -d mathpp a.mpp --against b.md --export ./b.md", "b.md", Some("one of the inputs")),
    ("echo 2 > in.csv", "bench a.mpp --export in.csv < in.csv", "in.csv", Some("one of the inputs")),
    ("echo 2 > b.hate; ln -s b.hate p.svg", "bench a.mpp --export p.svg", "b.hate", Some("a source file")),
    ("mvm compile a.mpp; ln -s a.mbc p.json", "bench a.mpp --export p.json", "a.mbc", Some("a compiled program")),
    ("echo old > p.csv", "bench a.mpp --export p.csv --export no/p.md", "p.csv", Some("cannot write")),
    ("echo old > p.csv; mkdir p.md", "bench a.mpp --export p.csv --export p.md", "p.csv", Some("cannot write")),
    ("echo old > p.csv; ln -s no/p.md p.md", "bench a.mpp --export p.csv --export p.md", "p.csv", Some("cannot write")),
    ("echo old > a.mbc", "compile a.mpp ./a.mpp", "a.mbc", None),
    ("echo old > a.dat", "compile a.mpp -o a.dat", "a.dat", None),
    ("echo old > a.bin", "compile a.mpp -o a.bin", "a.bin", None),
    (": > tmp.XXXX", "compile a.mpp -o tmp.XXXX", "tmp.XXXX", None),
    ("echo 2 | mvm compile -d mathpp - -o b.mpp", "compile a.mpp -o b.mpp", "b.mpp", None),
    ("echo old > p.csv", "bench a.mpp --runs 1 --export p.csv", "p.csv", None),
];

#[test]
fn an_output_replaces_only_an_earlier_output() {
    for &(scene, call, file, refusal) in CALLS {
        let sandbox = Sandbox::with(&[("a.mpp", b"1\n")]);
        let shell = |script: &str| {
            let script = format!("mvm() {{ \"$0\" \"$@\"; }}; {script}");
            let mut shell = Command::new("sh");
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_mvm")]).current_dir(sandbox.path("")).output().unwrap()
        };
        assert!(shell(scene).status.success(), "{scene}");
        let before = std::fs::read(sandbox.path(file)).unwrap();
        let ended = shell(&format!("mvm {call}"));
        let is_kept = std::fs::read(sandbox.path(file)).unwrap() == before;
        let (status, message) = (ended.status.code(), String::from_utf8_lossy(&ended.stderr));
        match refusal {
            Some(text) => assert!(is_kept && status == Some(2) && message.contains(text), "{call}: {ended:?}"),
            None => assert!(!is_kept && status == Some(0), "{call}: {ended:?}"),
        }
    }
}

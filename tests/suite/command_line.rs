//! What the binary does around a program: files, pipes, options and exit statuses.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::Sandbox;

const FILES: &[(&str, &[u8])] = &[
    ("good.mpp", b"?*2\n"),
    ("good.floor", b"f: a b -> a/b\n"),
    ("shapes.floor", b"square: x -> x\nsquare: x -> x*x\narea: r -> 3 square r\n"),
    ("bad.mpp", b"1+\n2\n(3\n"),
    ("bad.gram", b"Else\n"),
    ("ones.mpp", b"1\n1>$\n"),
    ("empty.mbc", b""),
    ("text.mbc", b"1+1\n"),
    ("newer.mbc", b"\x89MBC\x7F\x00\x00\x00\x00\x00\x00\x00\x00\x00"),
    ("damaged.mbc", b"\x89MBC\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00"),
    ("-1.mpp", b"7\n"),
    ("near.uscript", b"i ?= REPEAT l 0\nEND_REPEAT l\n"),
    ("cut.8xp", b"**TI8"),
];

/// The command line, the exit status, and what must be in the output, or else in the message.
#[rustfmt::skip]
const CALLS: &[(&str, i32, &str)] = &[
    ("run good.floor -6 -4", 0, "3/2\n"),
    ("run -X good.floor -x -0x1f 2", 0, "-0x1f/0x2\n"),
    ("run good.floor --hex-in -- -ff 1", 0, "-255\n"),
    ("good.floor -6 -4", 0, "3/2\n"),
    ("-d floor -e 1/2", 0, "1/2\n"),
    ("rnu good.floor", 2, "did you mean `mvm run`"),
    ("missing.mpp", 2, "neither a command nor a file"),
    ("run -- -1.mpp", 0, "7.0\n"),
    ("compile good.mpp -o -1.mbc", 0, ""),
    ("run -d floor -Xe -3+20", 0, "0x11\n"),
    ("run -d floor -e f:x->x -S -s -1e-5", 0, "-1e-5\n"),
    ("run bad.mpp --seed -1", 2, "--seed"),
    ("run ones.mpp -X --max-steps 3", 3, "-X is only for Floor"),
    ("run near.uscript", 1, "not quite a REPEAT"),
    ("run -d FLOOR -e -1/2+1", 0, "1/2\n"),
    ("run -d floor -e f:x->2x -21", 0, "-42\n"),
    ("run -d uscript -e 2pi", 0, "6.28318530717959\n"),
    ("run - -d mathpp", 0, "21.0\n"),
    ("run good.mpp --max-memory 1k --timeout 60 --no-jit --seed 1", 0, "42.0\n"),
    ("run good.floor -3/4 +6/-4", 0, "1/2\n"),
    ("run good.floor -x -0x1f/0x2 f/f", 0, "-31/2\n"),
    ("run -d floor -e f:x->x -sS 1/2", 0, "1/2\n"),
    ("run good.floor 1/0 1", 2, "denominator of 0"),
    ("run good.floor 1/2/3 1", 2, "`1/2/3` for `a` is not an integer or a fraction"),
    ("run good.floor 1 1.5", 2, "write it as `3/2`; `f` takes `a`, `b`"),
    ("run good.floor -.25 1", 2, "write it as `-1/4`"),
    ("run good.floor 1.5e3 1", 2, "write it as `1500`"),
    ("run good.floor −3/4 1", 2, "write it as `-3/4`"),
    ("run good.floor 1e999999999 1", 2, "help: `f` takes"),
    ("run good.floor -x 1.8 1", 2, "help: `f` takes"),
    ("run shapes.floor --call square -3/4", 0, "9/16\n"),
    ("shapes.floor 2 --call area --no-opt", 0, "12\n"),
    ("run shapes.floor --call floor -1/2 --profile", 0, "-1\n"),
    ("run shapes.floor --call area", 2, "`area` takes `r`"),
    ("run shapes.floor --call aera 1", 2, "did you mean `area`"),
    ("run shapes.floor --call volume 1", 2, "defines `square`, `area`"),
    ("run shapes.floor 1", 1, "--call"),
    ("run good.mpp --call f", 2, "Math++ has no functions"),
    ("run damaged.mbc --call f", 2, "--call needs the source"),
    ("check shapes.floor --call area", 0, ""),
    ("disasm shapes.floor --call area", 0, "function area(r)"),
    ("bench shapes.floor --call area --sweep r=1/2,3 --runs 1", 0, "r=1/2"),
    ("repl shapes.floor --call area", 2, "no use for --call"),
    ("run good.floor 1", 2, "`b`"),
    ("run good.floor 1 2 -x -b", 2, "cannot be used with"),
    ("run good.floor 1 2 -X -S", 2, "cannot be used with"),
    ("run good.floor 1000 1 --max-bits 5", 3, "--max-bits"),
    ("run -d floor -e 2^200 --max-bits 100", 3, "--max-bits"),
    ("run -d floor -e 3^9999999 --max-memory 1M", 3, "--max-memory"),
    ("run --help", 0, "Run a source file"),
    ("bench --help", 0, "Time compiling"),
    ("run -e 1", 2, "--dialect"),
    ("run -", 2, "--dialect"),
    ("run missing.mpp", 2, "missing.mpp"),
    ("run . -d mathpp", 2, "cannot read"),
    ("run good.mpp --max-memory 1X", 2, "K, M or G"),
    ("run good.mpp --timeout soon", 2, "seconds"),
    ("run empty.mbc", 2, "truncated"),
    ("run text.mbc", 2, "not an .mbc"),
    ("run newer.mbc", 2, "newer"),
    ("run damaged.mbc", 2, "damaged"),
    ("run cut.8xp", 2, "truncated"),
    ("compile good.mpp good.floor", 2, "both be written to good.mbc"),
    ("compile good.mpp bad.mpp -o out.mbc", 2, "several"),
    ("compile good.mpp -o good.mpp", 2, "overwrite the source"),
    ("compile good.mpp -o nowhere/out.mbc", 2, "cannot write"),
    ("compile - -d mathpp", 2, "-o"),
    ("check good.mpp good.floor", 0, ""),
    ("check bad.mpp bad.gram", 1, "bad.mpp:3:3"),
    ("check bad.mpp bad.gram", 1, "bad.gram:1:1"),
    ("check missing.mpp bad.mpp", 2, "bad.mpp:1:3"),
    ("disasm good.mpp", 0, "; 1: ?*2"),
    ("disasm good.floor --ir", 0, "ratio_divide a, b"),
    ("bench good.mpp --runs 3", 0, "interpreter"),
    ("bench ones.mpp --max-steps 10", 3, "--max-steps"),
    ("bench good.mpp --export out.png", 2, ".svg"),
    ("bench good.mpp --sweep n=1,2", 2, "no variable `n`"),
    ("bench good.floor 1 bad.mpp", 2, "--against"),
    ("run -d mathpp -e a*b --set a=1.5 --set b=-4", 0, "-6.0\n"),
    ("run -d grammer -e A' --set A'=-1", 0, "65535\n"),
    ("run -d grammer -e A --set A=1.5", 2, "whole number"),
    ("run -d mathpp -e a --set b=1", 2, "no variable `b`"),
    ("run -d mathpp -e a --set =1", 2, "quotes"),
    ("run good.floor 5 2 --digits 0", 0, "2\n"),
    ("run good.floor 7 2 --digits 0", 0, "4\n"),
    ("run good.floor -1 8 --digits 2", 0, "-0.12\n"),
    ("run good.floor 2 3 --digits 30", 0, "0.666666666666666666666666666667\n"),
    ("run good.floor 1 3 --digits 4000000000", 3, "--max-bits"),
    ("run good.floor 1 3 --digits 2 -X", 2, "cannot be used with"),
    ("check bad.mpp --format short", 1, "bad.mpp:1:3: error: expected a value"),
    ("check -d grammer -e A+ --format json", 0, "\"severity\": \"warning\""),
    ("disasm -d floor -e 1/2", 0, "return_ratio"),
    ("man", 0, ".SH \"MVM BENCH\""),
    ("repl missing.floor", 2, "cannot read"),
    ("repl", 2, "--dialect"),
    ("completions bash", 0, "--max-memory"),
    ("--version", 0, env!("CARGO_PKG_VERSION")),
    ("--help", 0, "Examples:"),
    ("help", 0, "mvm help floor"),
    ("help bench", 0, "--sweep"),
    ("help help", 0, "Usage"),
    ("help Math++", 0, "Math++, by"),
    ("help .gram", 0, "Grammer, by"),
    ("help grammar", 2, "did you mean `mvm help grammer`"),
    ("help lisp", 2, "man, mathpp"),
];

#[test]
fn each_call_ends_as_it_should() {
    for &(call, exit, text) in CALLS {
        let ran = Sandbox::with(FILES).mvm(&call.split(' ').collect::<Vec<_>>(), "21");
        assert!(
            ran.exit == exit && if exit == 0 { &ran.stdout } else { &ran.stderr }.contains(text),
            "{call}: {ran:?}"
        );
    }
}

#[test]
fn the_help_and_the_prompt_show_the_same_crib() {
    for dialect in mvm::Dialect::ALL {
        for call in [&["help", dialect.name()][..], &["repl", "-d", dialect.name()]] {
            let ran = Sandbox::with(&[]).mvm(call, ":help\n");
            assert!(ran.exit == 0 && ran.stdout.starts_with(&dialect.crib().to_string()), "{call:?}: {ran:?}");
        }
    }
}

#[test]
fn bytecode_computes_the_function_that_was_chosen() {
    let sandbox = Sandbox::with(FILES);
    assert_eq!(sandbox.mvm(&["compile", "shapes.floor", "--call", "area"], "").exit, 0);
    assert_eq!(sandbox.mvm(&["shapes.mbc", "-1/2"], "").stdout, "3/4\n");
}

#[test]
fn a_failed_compile_leaves_the_output_as_it_was_and_goes_on_to_the_next_file() {
    let sandbox = Sandbox::with(&[FILES, &[("bad.mbc", b"precious")]].concat());
    assert_eq!(sandbox.mvm(&["compile", "bad.mpp", "good.mpp"], "").exit, 1);
    assert_eq!(std::fs::read(sandbox.path("bad.mbc")).unwrap(), b"precious");
    assert_eq!(sandbox.mvm(&["run", "good.mbc"], "4").stdout, "8.0\n");
}

#[test]
#[cfg(target_os = "linux")]
fn compiling_writes_through_links_and_descriptors_and_keeps_the_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::with(&[FILES, &[("log", b"before\n")]].concat());
    let log = std::fs::OpenOptions::new().append(true).open(sandbox.path("log")).unwrap();
    assert!(sandbox.command(&["compile", "good.mpp", "-o", "/dev/stdout"]).stdout(log).status().unwrap().success());
    assert!(std::fs::read(sandbox.path("log")).unwrap().starts_with(b"before\n\x89MBC"));

    symlink("target.mbc", sandbox.path("link.mbc")).unwrap();
    sandbox.mvm(&["compile", "good.mpp", "-o", "link.mbc"], "");
    std::fs::set_permissions(sandbox.path("target.mbc"), PermissionsExt::from_mode(0o604)).unwrap();
    sandbox.mvm(&["compile", "-o", "link.mbc", "--", "-1.mpp"], "");
    assert!(sandbox.path("link.mbc").is_symlink());
    assert_eq!(sandbox.path("target.mbc").metadata().unwrap().permissions().mode() & 0o777, 0o604);
    assert_eq!(sandbox.mvm(&["target.mbc"], "").stdout, "7.0\n");
}

#[test]
fn the_bytes_do_not_depend_on_how_the_source_is_named() {
    let sandbox = Sandbox::with(FILES);
    sandbox.mvm(&["compile", "good.floor", "-o", "a.mbc"], "");
    sandbox.mvm(&["compile", sandbox.path("good.floor").to_str().unwrap(), "-o", "b.mbc"], "");
    assert_eq!(std::fs::read(sandbox.path("a.mbc")).unwrap(), std::fs::read(sandbox.path("b.mbc")).unwrap());
}

#[test]
fn a_reader_that_leaves_ends_the_run_quietly() {
    let sandbox = Sandbox::with(FILES);
    let mut child =
        sandbox.command(&["run", "ones.mpp"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "1.0");
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_reader_that_leaves_a_trace_ends_a_silent_loop() {
    let sandbox = Sandbox::with(&[]);
    for [dialect, code] in [["mathpp", "1>$"], ["floor", "g: x -> 1-x  f: -> g^(10^18) 0"]] {
        let mut command = sandbox.command(&["run", "-d", dialect, "-e", code, "--trace", "--timeout", "30"]);
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0), "{code}");
    }
}

#[test]
fn output_is_flushed_before_a_read_and_the_timeout_ends_a_blocked_one() {
    let sandbox = Sandbox::with(&[("ask.mpp", b"1\n?\n?\n")]);
    let mut command = sandbox.command(&["run", "ask.mpp", "--timeout", "2"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut stdin, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    assert_eq!(lines.next().unwrap().unwrap(), "1.0");
    stdin.write_all(b"2\n").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "2.0");
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::with(FILES);
    for call in [&["run", "ones.mpp"][..], &["disasm", "ones.mpp"], &["compile", "ones.mpp", "-o", "/dev/full"]] {
        let ended = sandbox.command(call).stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
        assert!(
            ended.status.code() == Some(2) && ended.stderr.starts_with(b"error: cannot write"),
            "{call:?}: {ended:?}"
        );
    }
}

#[test]
fn bench_replays_the_input_and_hides_the_output() {
    let ran = Sandbox::with(FILES).mvm(&["bench", "good.mpp", "--runs", "4", "--json"], "21");
    let figures: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    for stage in ["compile", "load", "interpreter"].into_iter().chain(cfg!(feature = "native").then_some("native")) {
        assert!(figures[stage]["runs"] == 4 && figures[stage]["median"].is_f64(), "{figures}");
    }
}

#[test]
fn a_profile_lists_each_line_with_its_count_and_gives_the_time_to_the_slow_one() {
    let files: &[(&str, &[u8])] = &[
        ("a.floor", b"half: x -> x/2\nunused: x -> x\nf: -> half^3 1"),
        ("a.uscript", b"REPEAT l 3\nDELAY 100 ms\nEND_REPEAT l"),
    ];
    for (file, texts) in [
        ("a.floor", ["  3     1 | half", "        2 | unused", "  1     3 | f"]),
        ("a.uscript", ["  3     2 | DELAY", "Line 2 takes", "it sleeps"]),
    ] {
        let ran = Sandbox::with(files).mvm(&["run", file, "--profile"], "");
        assert!(texts.iter().all(|text| ran.stderr.contains(text)), "{ran:?}");
    }
}

#[test]
fn the_prompt_loads_lists_and_forgets() {
    let lines = "f 1 2\n:vars\n:reset\n:vars\n:load good.floor\nf 3 4\n:quit\n5\n";
    let ran = Sandbox::with(FILES).mvm(&["repl", "good.floor"], lines);
    assert_eq!(
        (ran.stdout.as_str(), ran.stderr.as_str()),
        ("1/2\ndefined: f\nnothing has been set or defined\n3/4\n", "")
    );
    let ran = Sandbox::with(&[]).mvm(&["repl", "-d", "uscript", "--set", "$who=you"], "PRINT $who\nx = 2\n:vars\n");
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("you\n2\n$who = you\nx = 2\n", ""));
}

#[test]
fn a_piped_prompt_prints_only_results_and_outlives_errors() {
    let ran = Sandbox::with(&[]).mvm(&["repl", "-d", "mathpp"], "?>a\n5\na+\na*2\n");
    assert_eq!((ran.exit, ran.stdout.as_str()), (0, "10.0\n"));
    assert!(ran.stderr.starts_with("error: "));
}

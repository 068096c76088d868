//! The fixed limits, from just inside and just outside, on a small stack.

use mvm::{Dialect, ErrorKind, Jit, Limit, Program, RunOptions};

use crate::support::{compile, integer, run};

const LIMIT: usize = 10_000;

/// A program that is nested exactly as deep as it is asked to be.
type Nested = fn(usize) -> String;

fn wrap(before: &str, open: &str, middle: &str, close: &str, depth: usize) -> String {
    [before, &open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[rustfmt::skip]
const NESTED: &[(Dialect, Nested)] = &[
    (Dialect::MathPP, |depth| wrap("", "(", "1", ")", depth)),
    (Dialect::MathPP, |depth| wrap("", "!", "?", "", depth)),
    (Dialect::MathPP, |depth| wrap("", "$rand&{", &wrap("", "-", "1", "", depth % 2), "}", depth / 2)),
    (Dialect::Floor, |depth| wrap("f: x -> ", "x(", "x", ")", depth)),
    (Dialect::Floor, |depth| wrap("f: x -> ", "x^", "x", "", depth)),
    (Dialect::Floor, |depth| wrap("g: x -> x+1\nf: x -> ", "g ", "x", "", depth)),
    (Dialect::Grammer, |depth| wrap("", "A xor ", "1", "", depth)),
    (Dialect::Grammer, |depth| wrap("", "Repeat 1\n", "A\n", "End\n", depth)),
    (Dialect::Grammer, |depth| format!("{depth}→D:prgmLbl \"R\nStop\n.R\nFor(1\nEnd\nD-1→D\nIf D\nprgmLbl \"R\nEnd")),
    (Dialect::UScript, |depth| wrap("r ?= MATH ", "0 ? 1 : ", "2", "", depth)),
    (Dialect::UScript, |depth| wrap("e ?= +\nr ?= MATH ", "$e ", "2", "", depth)),
    (Dialect::UScript, |depth| wrap("IF ", "(", "TRUE", ")", depth) + " GOTO end\nLABEL end"),
    (Dialect::UScript, |depth| (0..depth).map(|level| format!("i ?= REPEAT l{level} 1\n")).chain((0..depth).rev().map(|level| format!("END_REPEAT l{level}\n"))).collect()),
];

fn outcome(dialect: Dialect, source: &str, optimise: bool, jit: Jit) -> Option<ErrorKind> {
    let mut options = RunOptions::default();
    options.jit = jit;
    match compile(dialect, source, optimise) {
        Ok(program) => run(&program, &options, &[integer(1)]).error.map(|(kind, ..)| kind),
        Err(error) => Some(error.kind()),
    }
}

#[test]
fn nesting_works_up_to_the_limit_on_a_small_stack() {
    let check = || {
        for (&(dialect, nested), (optimise, jit)) in
            NESTED.iter().flat_map(|row| [(row, (true, Jit::Always)), (row, (false, Jit::Never))])
        {
            assert_eq!(outcome(dialect, &nested(LIMIT), optimise, jit), None, "{}", nested(3));
            assert_eq!(
                outcome(dialect, &nested(LIMIT + 1), optimise, jit),
                Some(ErrorKind::Limit(Limit::Nesting)),
                "{}",
                nested(3)
            );
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

/// What stands before a long run, the run's piece, and what follows it.
#[rustfmt::skip]
const LONG_RUNS: &[(Dialect, &str, &[&str], &str)] = &[
    (Dialect::Hatemath, "", &["é", "x", " ", "+", "*", "𝑒"], "]"),
    (Dialect::MathPP, "1", &["0", " ", "é", "\t"], "+1"),
    (Dialect::MathPP, "$", &["a", "é"], ""),
    (Dialect::Floor, "f: x", &["x", "0", " ", "é"], " -> 1"),
    (Dialect::Floor, "f: -> 1 #", &["x", "é"], ""),
    (Dialect::Floor, "f: -> 1.", &["0"], ""),
    (Dialect::Grammer, "1", &["0", " ", "é", "A"], ""),
    (Dialect::Grammer, "1//", &["x", "é", "→"], ""),
    (Dialect::Grammer, "\"", &["x", "é"], ""),
    (Dialect::UScript, "r ?= MATH 1.", &["0", " ", "é", "x"], "+1"),
    (Dialect::UScript, "r ?= MATH $", &["x"], ""),
    (Dialect::UScript, "PRINT a #", &["x", "é"], ""),
];

#[test]
fn a_token_of_any_length_fits_a_small_stack() {
    let check = || {
        for &(dialect, before, pieces, after) in LONG_RUNS {
            for piece in pieces {
                let error = compile(dialect, &wrap(before, piece, after, "", 300_000), true).err();
                assert!(error.is_none_or(|error| error.kind() == ErrorKind::Compile), "{before}{piece}");
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_source_may_be_as_large_as_the_limit() {
    let mut source = vec![b' '; Program::MAX_SOURCE_BYTES];
    assert!(Program::compile(Dialect::Hatemath, "large", &source).is_ok());
    source.push(b' ');
    assert_eq!(
        Program::compile(Dialect::Hatemath, "large", &source).unwrap_err().kind(),
        ErrorKind::Limit(Limit::FileSize)
    );
}

/// A script in which `$K` is `piece`, doubled that many times with `joint` between the halves.
fn doubled(piece: &str, joint: &str, times: usize, statements: &str) -> String {
    let steps: String = (0..times).map(|step| format!("K{} := $K{step}{joint}$K{step}\n", step + 1)).collect();
    format!("K0 := {piece}\n{steps}K := $K{times}\nx ?= 1\n{statements}\n")
}

#[test]
fn constants_may_not_multiply_what_is_parsed() {
    let many_uses = "r ?= MATH $K\n".repeat(2000);
    for (piece, joint, times, statements) in [
        ("1", "+", 21, "r ?= MATH $K"),
        ("1", ",", 21, "A [= $K"),
        ("TRUE", "&&", 20, "IF $K GOTO end\nLABEL end"),
        ("1 < 2", " && ", 18, "r ?= EVAL $K"),
        ("%0", "-", 20, "r ?= FORMAT a | $K"),
        ("$x", "", 21, "PRINT $K"),
        ("$x", "", 21, "r ?= $K"),
        ("1", "+", 10, &many_uses),
    ] {
        let error = compile(Dialect::UScript, &doubled(piece, joint, times, statements), true).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::FileSize), "{piece}{joint}");
        assert!(error.message().contains("a million"), "{error}");
    }
}

#[test]
fn constants_may_make_long_texts() {
    let long_element = format!("A [= $K\nGOTO end\n{}LABEL end", "PRINT $A.0\n".repeat(5000));
    for (piece, joint, times, statements) in
        [("1", "+", 19, "r ?= MATH $K"), ("00", " ", 21, "r ?= $K\nPRINT $K"), ("x", "", 22, &long_element)]
    {
        compile(Dialect::UScript, &doubled(piece, joint, times, statements), true).unwrap();
    }
}

#[test]
fn messages_stay_short_however_long_the_program() {
    let error =
        compile(Dialect::MathPP, &format!("{}é{}", "1+".repeat(100_000), "+1".repeat(100_000)), true).unwrap_err();
    assert!(error.to_string().len() < 400 && error.position().unwrap().column == 200_001, "{error}");
    let program = compile(Dialect::Grammer, &"A+\n".repeat(500), true).unwrap();
    assert_eq!((program.warnings().len(), program.warnings()[20].message()), (21, "480 more warnings are not shown"));
}

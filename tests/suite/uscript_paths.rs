//! uScript's two paths agree: macros kept as floats, and real text that is expanded and compiled while running.

use mvm::{Dialect, Jit};

use crate::differential::rounds;
use crate::generate::{Dice, uscript};
use crate::support::{bounded, compile, run};

#[test]
fn numbers_in_registers_behave_as_their_text() {
    for seed in 0..rounds(2000) {
        let [quick, general] = ["", "$none"].map(|nothing| uscript::script(&mut Dice::new(seed), nothing));
        let [found, wanted] = [&quick, &general].map(|script| {
            let behaviour = run(&compile(Dialect::UScript, script, true).unwrap(), &bounded(Jit::Never), &[]);
            // The two word an unreadable number differently.
            (behaviour.output, behaviour.error.map(|(kind, _, position)| (kind, position.map(|at| at.line))))
        });
        assert_eq!(found, wanted, "{quick}");
    }
}

#[test]
fn a_numeric_loop_has_no_text_in_it() {
    let script =
        "a ?= 1071\nb ?= MATH 400 + 62\nREPEAT l UNTIL EVAL $b == 0\nt ?= MATH $a % $b\na ?= $b\nb ?= $t\nEND_REPEAT l";
    let listing = compile(Dialect::UScript, script, true).unwrap().disassemble();
    assert!(!listing.contains("text") && !listing.contains("store_macro"), "{listing}");
}

#[test]
fn no_spelling_puts_text_in_a_loop() {
    const BODIES: &[&str] = &[
        "x ?= MATH $k * $i + $A.$i",
        "copy ?= $k\nx ?= MATH $copy + $A.0\nk ?= MATH $x / 2",
        "IF EVAL $k < $A.$i :NUM GOTO on\nx ?= 1\nLABEL on",
        "low ?= EVAL $i < 1\nhigh ?= EVAL $k > 1 :NUM\nIF !$low || $high GOTO on\nx ?= 1\nLABEL on",
        "x ?= MATH $k | HEX_16_BE",
    ];
    for spelling in ["1.0", "2.50", "0x7E", "1e-7", "+5", "010", "3.141592653589793"] {
        for body in BODIES {
            let script = format!("A [= 1, {spelling}\nk ?= {spelling}\ni ?= REPEAT l 2\n{body}\nEND_REPEAT l");
            let listing = compile(Dialect::UScript, &script, true).unwrap().disassemble();
            assert!(!listing.contains("text_expand"), "{listing}");
            assert!(!listing.contains("text_append") && !listing.contains("store_macro"), "{listing}");
        }
    }
}

#[test]
fn a_range_is_the_same_written_out_or_in_macros() {
    const ENDS: &[&str] =
        &["0", "-0", "3", "-2", "0x4", "2.5", "1e15", "999999999999999", "1000000000000001", "-9223372036854775808"];
    const STEPS: &[&str] = &["1", "-1", "2", "0.75", "-1.0", "500000000000000", "0x7fffffffffffffff"];
    let indexes = |setup: &str, bounds: &str| {
        let body = "PRINT $i\nn ?= MATH $n + 1\nIF EVAL $n < 4 GOTO on\nBREAK l\nLABEL on\nEND_REPEAT l";
        let script = format!("n ?= 0\n{setup}\ni ?= REPEAT l {bounds}\n{body}");
        run(&compile(Dialect::UScript, &script, true).unwrap(), &bounded(Jit::Never), &[])
    };
    for (begin, end, step) in
        ENDS.iter().flat_map(|a| ENDS.iter().flat_map(move |b| STEPS.iter().map(move |c| (a, b, c))))
    {
        let (setup, written) = (format!("a ?= {begin}\nb ?= {end}\nc ?= {step}"), format!("{begin}, {end}, {step}"));
        let wanted = indexes("", &written);
        if let [Ok(begin), Ok(end), Ok(step)] = [begin, end, step].map(|bound| bound.parse::<i128>()) {
            let exact = (0..4).map(|round| begin + round * step).take_while(|index| (end - index) * step > 0);
            assert_eq!(wanted.output, exact.map(|index| format!("{index}\n")).collect::<String>(), "{written}");
        }
        for bounds in ["$a, $b, $c".to_owned(), format!("{begin}, $b, {step}"), format!("$a, {end}, $c")] {
            assert_eq!(indexes(&setup, &bounds), wanted, "{bounds} as {written}");
        }
    }
}

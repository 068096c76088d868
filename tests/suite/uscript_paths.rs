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
    let script = "a ?= 1071\nb ?= MATH 400 + 62\nREPEAT l UNTIL EVAL $b == 0\nt ?= MATH $a % $b\na ?= $b\nb ?= $t\nEND_REPEAT l\nREPEAT m $a\nEND_REPEAT m";
    let listing = compile(Dialect::UScript, script, true).unwrap().disassemble();
    assert!(!listing.contains("text") && !listing.contains("store_macro"), "{listing}");
}

//! A loop that turns hot midway, and meets -0, NaN, a fraction or a far key late, ends as it does in the interpreter.

use mvm::{Dialect, Jit, Program};

use crate::differential::rounds;
use crate::generate::{Dice, hot};
use crate::transcript::transcript;

/// Enough for each phase to be compiled.
const ROUNDS: usize = 20_000;

fn agrees_with_the_interpreter(dialect: Dialect) {
    let (programs, mut finished, mut compiled) = (rounds(2000) / 100, 0, 0);
    for seed in 0..programs {
        let source = hot::program(dialect, &mut Dice::new(seed), ROUNDS);
        let program = Program::compile(dialect, "hot", &source).unwrap_or_else(|error| panic!("{error}\nin\n{source}"));
        // Native code that counts its steps is different code. A Floor program takes fewer there.
        let limit = Some(if seed % 5 == 0 && dialect != Dialect::Floor { 95_000 } else { 30_000_000 });
        let wanted = transcript(&program, Jit::Never, limit, false);
        let limit = limit.filter(|_| seed % 2 == 0 || wanted.contains("--max-steps"));
        // The second run starts with the code and the profile of the first.
        for run in 0..2 {
            assert_eq!(transcript(&program, Jit::WhenHot, limit, false), wanted, "seed {seed}, run {run}:\n{source}");
        }
        finished += u64::from(wanted.contains("Ok(())"));
        compiled += u64::from(!program.native_loops().is_empty());
    }
    assert!(finished > programs / 3, "only {finished} programs ran to their end");
    assert!(compiled > programs / 2 || !cfg!(feature = "native"), "only {compiled} programs were compiled");
}

#[test]
fn mathpp() {
    agrees_with_the_interpreter(Dialect::MathPP);
}

#[test]
fn grammer() {
    agrees_with_the_interpreter(Dialect::Grammer);
}

#[test]
fn uscript() {
    agrees_with_the_interpreter(Dialect::UScript);
}

#[test]
fn floor() {
    agrees_with_the_interpreter(Dialect::Floor);
}

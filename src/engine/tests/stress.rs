//! Generated programs end as they do in the interpreter, whichever guard fails and in whichever round.

use super::generate::{Dice, hot};
use super::transcript::transcript;
use crate::native::Stress;
use crate::{CompileOptions, Dialect, Jit, Program};

/// Under stress, a loop is hot after a few hundred.
const ROUNDS: usize = 700;

fn survives_failing_guards(dialect: Dialect, programs: u64) {
    let programs = std::env::var("MVM_ROUNDS").map_or(programs, |rounds| rounds.parse::<u64>().unwrap() / 10);
    let mut compiled = 0;
    for seed in 0..programs {
        let mut dice = Dice::new(1_000_000 + seed);
        let source = hot::program(dialect, &mut dice, ROUNDS);
        let exact = dice.one_in(3);
        let options = CompileOptions { exact_variables: exact, optimise: !dice.one_in(8), ..CompileOptions::default() };
        let program = Program::compile_with(dialect, "hot", &source, &options)
            .unwrap_or_else(|error| panic!("{error}\nin\n{source}"));
        let limit = Some(dice.pick(&[if dialect == Dialect::Floor { 3_000_000 } else { 4000 }, 3_000_000, 3_000_000]));
        let wanted = transcript(&program, Jit::Never, limit, exact);
        let limit = limit.filter(|_| dice.one_in(2) || wanted.contains("--max-steps"));
        let stress = Stress::new(dice.pick(&[7, 31, 101, 997]));
        program.0.native.stress(stress.clone());
        // Later runs start with the code of the first. In the last, only wrong guesses make guards fail.
        for first in [dice.below(50) as u32, dice.below(5000) as u32, u32::MAX] {
            stress.fail_next_at(first);
            let found = transcript(&program, Jit::WhenHot, limit, exact);
            assert_eq!(found, wanted, "seed {seed}, from guard {first}:\n{source}");
        }
        compiled += u64::from(program.0.native.compilations() > 0);
    }
    assert!(compiled > programs / 2, "only {compiled} programs were compiled");
}

#[test]
fn mathpp() {
    survives_failing_guards(Dialect::MathPP, 300);
}

#[test]
fn grammer() {
    survives_failing_guards(Dialect::Grammer, 150);
}

#[test]
fn uscript() {
    survives_failing_guards(Dialect::UScript, 80);
}

#[test]
fn floor() {
    survives_failing_guards(Dialect::Floor, 200);
}

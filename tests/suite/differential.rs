//! Random programs give the same output and the same error however they are compiled, stored and run.

use mvm::{Dialect, Jit, Program};

use crate::generate::{Dice, program};
use crate::support::{bounded, compile, integer, run};

/// Set `MVM_ROUNDS` for a longer search.
pub fn rounds(usual: u64) -> u64 {
    std::env::var("MVM_ROUNDS").map_or(usual, |rounds| rounds.parse().unwrap())
}

fn agrees_with_itself(dialect: Dialect) {
    let mut finished = 0;
    for seed in 0..rounds(500) {
        let mut dice = Dice::new(seed);
        let source = program(dialect, &mut dice);
        let [plain, optimised] = [false, true].map(|optimise| {
            compile(dialect, &source, optimise).unwrap_or_else(|error| panic!("{error}\nin\n{source}"))
        });
        assert_eq!(optimised.to_bytes(), compile(dialect, &source, true).unwrap().to_bytes(), "{source}");
        let loaded = Program::from_bytes(&optimised.to_bytes()).unwrap();
        let arguments = [(); 2].map(|()| integer(dice.below(9) as i64 - 3));

        let wanted = run(&plain, &bounded(Jit::Never), &arguments);
        let interpreted = run(&optimised, &bounded(Jit::Never), &arguments);
        // Optimising may avoid a limit, but never cause one.
        assert!(wanted.reached_limit() || interpreted == wanted, "{source}\n{interpreted:?}\n{wanted:?}");
        assert_eq!(run(&loaded, &bounded(Jit::Never), &arguments), interpreted, "{source}");

        let (native, wanted) = if seed % 4 == 0 { (&plain, wanted) } else { (&loaded, interpreted) };
        let mut options = bounded(Jit::Always);
        if !wanted.reached_limit() && seed % 3 == 0 {
            options.limits.max_steps = None;
        }
        let found = run(native, &options, &arguments);
        assert!(
            found == wanted || (found.reached_limit() && wanted.reached_limit() && found.output == wanted.output),
            "{source}\n{found:?}\n{wanted:?}"
        );
        finished += u64::from(wanted.error.is_none());
    }
    assert!(finished > rounds(500) / 5, "only {finished} programs ran to their end");
}

#[test]
fn mathpp() {
    agrees_with_itself(Dialect::MathPP);
}

#[test]
fn hatemath() {
    agrees_with_itself(Dialect::Hatemath);
}

#[test]
fn floor() {
    agrees_with_itself(Dialect::Floor);
}

#[test]
fn grammer() {
    agrees_with_itself(Dialect::Grammer);
}

#[test]
fn uscript() {
    agrees_with_itself(Dialect::UScript);
}

//! A loop that turns hot midway, and meets -0, NaN, a fraction or a far key late, ends as it does in the interpreter.

use mvm::{Dialect, Jit, Machine, Program};

use crate::differential::rounds;
use crate::generate::{Dice, hot};

/// The output, the error, and after a success the variables.
fn behaviour(program: &Program, jit: Jit, max_steps: Option<u64>) -> String {
    let (mut machine, mut output) = (Machine::new(program), Vec::new());
    (machine.options().jit, machine.options().seed) = (jit, Some(1));
    machine.options().limits.max_steps = max_steps;
    let outcome = machine.run(&mut std::io::empty(), &mut output);
    let variables: Vec<_> =
        program.variables().filter(|_| outcome.is_ok()).map(|name| (name, machine.get(name))).collect();
    format!("{}{:?}\n{variables:?}", String::from_utf8_lossy(&output), outcome.map_err(|error| error.to_string()))
}

fn agrees_with_the_interpreter(dialect: Dialect) {
    let mut finished = 0;
    for seed in 0..rounds(2000) / 20 {
        let source = hot::program(dialect, &mut Dice::new(seed));
        let program = Program::compile(dialect, "hot", &source).unwrap_or_else(|error| panic!("{error}\nin\n{source}"));
        // A wild jump may loop for ever.
        let limit = Some(if seed % 5 == 0 { 95_000 } else { 3_000_000 });
        let wanted = behaviour(&program, Jit::Never, limit);
        let limit = limit.filter(|_| seed % 2 == 0 || wanted.contains("--max-steps"));
        // The second run starts with the code and the profile of the first.
        for jit in [Jit::WhenHot, Jit::WhenHot, Jit::Always] {
            assert_eq!(behaviour(&program, jit, limit), wanted, "seed {seed}, {jit:?}:\n{source}");
        }
        finished += u64::from(wanted.contains("Ok(())"));
    }
    assert!(finished > rounds(2000) / 60, "only {finished} programs ran to their end");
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

//! All that a host can see of a run, as one text to compare. The library's own tests use it too.

use mvm::{Jit, Machine, Program};

/// The output, the error, and the variables. Those count after a failure only if the program keeps them `exact`.
pub fn transcript(program: &Program, jit: Jit, max_steps: Option<u64>, exact: bool) -> String {
    let (mut machine, mut output) = (Machine::new(program), Vec::new());
    machine.options().jit = jit;
    machine.options().seed = Some(1);
    machine.options().limits.max_steps = max_steps;
    let outcome = machine.run(&mut std::io::empty(), &mut output);
    let variables = (exact || outcome.is_ok()).then(|| machine.variables());
    format!("{}{:?}\n{variables:?}", String::from_utf8_lossy(&output), outcome.map_err(|error| error.to_string()))
}

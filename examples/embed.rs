//! A host program: compiles a formula once, and runs it for several values.

use mvm::{Dialect, Machine, Program};

fn main() -> Result<(), mvm::Error> {
    let program = Program::compile(Dialect::UScript, "fall", "r ?= MATH height = 9.81 * t ** 2 / 2")?;
    let mut machine = Machine::new(&program);
    machine.options().limits.max_steps = Some(1000);
    for seconds in [1.0, 2.0, 3.0] {
        machine.set("t", seconds)?;
        machine.run(&mut std::io::empty(), &mut std::io::stdout())?;
        println!("after {seconds} s: {:?}", machine.get("height"));
    }
    Ok(())
}

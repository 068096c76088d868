//! The optimiser: one file per pass, each from IR to IR and each close to linear.
//!
//! No pass changes a result by one bit, or changes which error a program raises. A pass may let a program stay within
//! a limit that it would have reached, but never the reverse.

mod addends;
mod affine;
mod branches;
mod dead;
mod facts;
mod fold;
mod hoist;
mod inline;
mod line_jumps;
mod numbering;
mod prune;
mod reload;
mod rotate;
mod rules;
mod schedule;
mod simplify;
mod sink;
mod tidy;
mod unreduced;
mod value_sets;

use crate::ir::{self, Function, Lifetime, Program, Variable};

/// Makes `program` faster. It must still go through [`finish`].
pub fn optimise(program: &mut Program) {
    prune::run(program);
    let mut inliner = inline::Inliner::new(program);
    let mut linearity = affine::Linearity::default();
    for index in 0..program.functions.len() {
        let (callees, rest) = program.functions.split_at_mut(index);
        let function = &mut rest[0];
        if function.as_formula().is_some() {
            let check = |function: &Function| debug_assert_eq!(ir::check_laziness(function), Ok(()));
            inliner.run(function, callees);
            check(function);
            simplify::run(function);
            check(function);
            dead::run(function, &program.variables, program.lifetime);
            check(function);
            linearity.run(function, callees, &mut inliner);
            check(function);
            dead::run(function, &program.variables, program.lifetime);
            check(function);
        } else {
            optimise_flow(function, &mut program.variables, program.lifetime);
        }
    }
    // Last, since the rules that run after inlining know only the ordinary ops.
    for function in &mut program.functions {
        unreduced::run(function);
    }
}

fn optimise_flow(function: &mut Function, variables: &mut Vec<Variable>, lifetime: Lifetime) {
    line_jumps::run(function, lifetime);
    tidy::run(function);
    if rotate::run(function) {
        tidy::run(function);
    }
    branches::run(function);
    simplify::run(function);
    tidy::run(function);
    dead::run(function, variables, lifetime);
    sink::run(function);
    hoist::run(function, variables);
    reload::run(function);
    addends::run(function);
    tidy::run(function);
}

/// Does what bytecode needs, optimised or not: drops the functions that nothing calls, and turns laziness into branches.
pub fn finish(program: &mut Program) {
    debug_assert_eq!(ir::check(program), Ok(()));
    prune::run(program);
    schedule::run(program);
    debug_assert_eq!(ir::check(program), Ok(()));
}

//! The passes over the IR. Each file opens with the reasons for its own.
//!
//! They do all the optimising. Cranelift is asked only to select instructions and allocate registers, since it can
//! neither reason about guards nor be told which values matter only to an exit.

mod addresses;
mod dead;
mod divide;
mod fold;
mod forward;
mod group;
mod hoist;
mod homes;
mod narrow;
mod needs;
mod orderings;
mod predicate;
mod ranges;
mod selects;
mod sink;
mod symbols;

use super::ir::Function;
use super::profile::Profile;

pub type Pass = fn(&mut Function, &Profile);

/// In order, with their names.
pub const PASSES: &[(&str, Pass)] = &[
    ("orderings", orderings::run),
    ("symbols", |function, _| symbols::run(function)),
    ("narrow", narrow::run),
    ("fold", |function, _| fold::run(function)),
    ("forward", |function, _| forward::run(function)),
    ("ranges", |function, _| ranges::run(function)),
    ("hoist", hoist::run),
    ("predicate", predicate::run),
    ("group", |function, _| group::run(function)),
    ("addresses", |function, _| addresses::run(function)),
    // What was put in front of loops gets the same care as the rest.
    ("fold again", |function, _| fold::run(function)),
    ("ranges again", |function, _| ranges::run(function)),
    ("dead", |function, _| dead::run(function)),
    ("selects", |function, _| selects::run(function)),
    ("sink", |function, _| sink::run(function)),
];

/// For an iteration over rationals, which has neither floats nor arrays.
pub const PASSES_ON_INTEGERS: &[(&str, Pass)] = &[
    ("fold", |function, _| fold::run(function)),
    ("ranges", |function, _| ranges::run(function)),
    ("fold again", |function, _| fold::run(function)),
    ("ranges again", |function, _| ranges::run(function)),
    ("dead", |function, _| dead::run(function)),
    ("selects", |function, _| selects::run(function)),
];

#[cfg(test)]
pub fn without_dead_code(function: &Function) -> Function {
    let mut function = function.clone();
    dead::run(&mut function);
    function
}

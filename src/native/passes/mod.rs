//! The passes over the IR. Each file opens with the reasons for its own.
//!
//! They do all the optimising. Cranelift is asked only to select instructions and allocate registers, since it can
//! neither reason about guards nor be told which values matter only to an exit.

mod addresses;
mod compared;
mod counted;
mod dead;
mod divide;
mod fold;
mod forward;
mod group;
mod hoist;
mod homes;
mod latches;
mod narrow;
mod needs;
mod orderings;
mod predicate;
mod ranges;
mod recurrences;
mod roundings;
mod selects;
mod sink;
mod symbols;

use super::feedback::Feedback;
use super::ir::Function;
pub use narrow::expand_for_any_operands;

pub type Pass = fn(&mut Function, &Feedback);

/// In order, with their names.
pub const PASSES: &[(&str, Pass)] = &[
    ("orderings", orderings::run),
    ("symbols", |function, _| symbols::run(function)),
    ("narrow", narrow::run),
    ("fold", |function, _| fold::run(function)),
    ("roundings", roundings::run),
    ("forward", |function, _| forward::run(function)),
    ("ranges", |function, _| ranges::run(function)),
    ("hoist", hoist::run),
    ("predicate", predicate::run),
    ("group", |function, _| group::run(function)),
    // What was put in front of loops gets the same care as the rest.
    ("fold again", |function, _| fold::run(function)),
    ("ranges again", |function, _| ranges::run(function)),
    ("recurrences", recurrences::run),
    ("dead", |function, _| dead::run(function)),
    ("selects", |function, _| selects::run(function)),
    ("counted", |function, _| {
        if counted::run(function) {
            [fold::run, forward::run, ranges::run, dead::run].iter().for_each(|pass| pass(function));
        }
    }),
    ("addresses", |function, _| {
        if addresses::run(function) {
            [fold::run, dead::run].iter().for_each(|pass| pass(function));
        }
    }),
    ("latches", |function, _| latches::run(function)),
    ("compared", |function, _| compared::run(function)),
    ("sink", |function, _| sink::run(function)),
];

pub type FormulaPass = fn(&mut Function);

/// Those that guess nothing. Nor is `forward` among them, since it would take all of a formula's columns for one array.
pub const FORMULA_PASSES: &[(&str, FormulaPass)] = &[
    ("fold", fold::run),
    ("dead", dead::run),
    ("counted", |function| {
        if counted::run(function) {
            [fold::run, ranges::run, dead::run].iter().for_each(|pass| pass(function));
        }
    }),
];

#[cfg(test)]
pub fn without_dead_code(function: &Function) -> Function {
    let mut function = function.clone();
    dead::run(&mut function);
    function
}

//! Loops that run long enough to be compiled, and whose values change character between phases and within one.

mod floor;
mod grammer;
mod mathpp;
mod shape;
mod uscript;

use mvm::Dialect;

use super::Dice;

/// Each phase has about this many rounds.
pub fn program(dialect: Dialect, dice: &mut Dice, rounds: usize) -> String {
    match dialect {
        Dialect::MathPP if dice.one_in(6) => shape::at_edges(&mathpp::MathPP, dice, rounds),
        Dialect::Grammer if dice.one_in(8) => shape::at_edges(&grammer::Grammer { has_singles: false }, dice, rounds),
        Dialect::MathPP if dice.one_in(3) => shape::on_arrays(&mathpp::MathPP, dice, rounds),
        Dialect::Grammer if dice.one_in(3) => shape::on_arrays(&grammer::Grammer { has_singles: false }, dice, rounds),
        Dialect::MathPP => shape::program(&mathpp::MathPP, dice, rounds),
        Dialect::Grammer => shape::program(&grammer::Grammer { has_singles: dice.one_in(2) }, dice, rounds),
        Dialect::UScript => shape::program(&uscript::UScript { is_risky: dice.one_in(4) }, dice, rounds),
        Dialect::Floor => floor::program(dice, rounds),
        other => panic!("{other} has no hot loops"),
    }
}

//! Random programs that compile, rich in the idioms that the optimiser looks for and in near misses of them.

mod floor;
mod grammer;
pub mod hot;
mod mathpp;
pub mod uscript;

use mvm::Dialect;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Picks one of the forms, and replaces each `@` and the character after it by what `fill` gives for that.
    pub fn expand(&mut self, forms: &[&str], fill: &mut dyn FnMut(&mut Self, char) -> String) -> String {
        let mut pieces = self.pick(forms).split('@');
        let start = pieces.next().unwrap().to_owned();
        pieces.fold(start, |text, piece| text + &fill(self, piece.chars().next().unwrap()) + &piece[1..])
    }
}

pub fn program(dialect: Dialect, dice: &mut Dice) -> String {
    match dialect {
        Dialect::MathPP => mathpp::program(dice),
        Dialect::Floor => floor::program(dice),
        Dialect::Grammer => grammer::program(dice),
        Dialect::UScript => uscript::program(dice),
        Dialect::Hatemath => {
            (0..60).map(|_| dice.pick(&["[", "<", ">", "+", "+", "-", "*", "**", "/", "]", "]", "\n"])).collect()
        }
        other => panic!("there is no generator for {other}"),
    }
}

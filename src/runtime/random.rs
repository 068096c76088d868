//! Random numbers.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::{Fault, Outcome};

/// Seeded on first use, so that a run which needs no random number makes no system call for one.
#[derive(Debug, Default)]
pub struct Random(Option<Xoshiro256PlusPlus>);

impl Random {
    pub fn new(seed: Option<u64>) -> Self {
        Self(seed.map(Xoshiro256PlusPlus::seed_from_u64))
    }

    pub fn next_bits(&mut self) -> Outcome<u64> {
        let generator = match &mut self.0 {
            Some(generator) => generator,
            unseeded => unseeded.insert(Xoshiro256PlusPlus::seed_from_u64(getrandom::u64().map_err(Fault::Seed)?)),
        };
        Ok(generator.next_u64())
    }
}

//! Random numbers.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::{Fault, Outcome};
use crate::num::{float, word};

/// Seeded on first use, so that a run which needs no random number makes no system call for one.
#[derive(Debug, Default)]
pub struct Random(Option<Generator>);

impl Random {
    pub fn new(seed: Option<u64>) -> Self {
        Self(seed.map(Generator::new))
    }

    /// `None` until it has been seeded.
    #[inline(always)]
    pub fn seeded(&mut self) -> Option<&mut Generator> {
        self.0.as_mut()
    }

    pub fn generator(&mut self) -> Outcome<&mut Generator> {
        Ok(match &mut self.0 {
            Some(generator) => generator,
            unseeded => unseeded.insert(Generator::new(getrandom::u64().map_err(Fault::Seed)?)),
        })
    }
}

#[derive(Debug)]
pub struct Generator(Xoshiro256PlusPlus);

impl Generator {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    // Out of line, since its state would crowd the interpreter's machine registers.
    #[inline(never)]
    pub fn float(&mut self) -> f64 {
        float::from_random_bits(self.0.next_u64())
    }

    #[inline(never)]
    pub fn word(&mut self) -> u16 {
        word::from_random_bits(self.0.next_u64())
    }
}

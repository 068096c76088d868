//! Each arithmetic and its text forms. This is the only place where an operation's meaning is written:
//! constant folding, the interpreter and native code's slow paths all call these functions.

pub mod bytes;
pub mod checked;
pub mod comparison;
pub mod elementary;
mod far_rounding;
pub mod float;
pub mod float_text;
pub mod integer;
pub mod limbs;
pub mod natural;
pub mod printed;
pub mod range;
pub mod ratio;
pub mod refusal;
#[cfg(feature = "native")]
pub mod scales;
pub mod word;

#[cfg(test)]
pub(crate) fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

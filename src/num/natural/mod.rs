//! Natural numbers of any size. `dashu-int` stores and multiplies them. The algorithms here make division and
//! the gcd follow the speed of that multiplication, and let every long operation be stopped.

mod alarm;
mod digits;
mod gcd;
mod half_gcd;
mod lehmer;
mod product;
mod quotient;
#[cfg(test)]
mod tests;
pub mod threshold;

pub use alarm::{Alarm, Stoppable, Stopped};
pub use dashu_int::UBig as Natural;
pub use digits::{from_public, parse_digits, to_digits, to_public};
pub use gcd::{gcd, word_gcd};
pub use product::{power, product};
pub use quotient::{divide, quotient, remainder, remainder_by_word};

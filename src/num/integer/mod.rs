//! Integers beyond a machine word, each of which is written into storage that an earlier one has left.
//!
//! All that takes one pass over the limbs is done here, and so are short products and quotients, where an allocation
//! would cost more than the arithmetic. Long ones are copied over to `natural`, beside whose work that is nothing.

mod divider;
mod signed;
#[cfg(feature = "native")]
mod unreduced;

pub use divider::Divider;
pub use signed::{Integer, Operand, WordLimbs};
#[cfg(feature = "native")]
pub use unreduced::{Parts, Scratch, Unreduced};

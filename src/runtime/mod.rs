//! What running code calls: the map, memory, input and output, and budgets.

mod budget;
mod doubts;
mod fault;
mod hook;
mod input;
mod map;
mod marker;
mod memory;
mod output;
mod random;
mod subroutines;

pub use budget::{Budget, IdleInterrupt, Interrupt, Limits, SLICE};
pub use doubts::{Doubt, Doubts};
pub use fault::{Fault, Outcome};
pub use hook::{Calculator, Variables};
pub use input::Input;
pub use map::Map;
pub use marker::Marker;
pub use memory::Memory;
#[cfg(feature = "native")]
pub use memory::ring;
pub use output::{Buffering, Output, Unwritten};
#[cfg(feature = "native")]
pub use random::Generator;
pub use random::Random;
pub use subroutines::Subroutines;

//! Exact rationals: in machine words while they fit, and as large integers or fractions beyond that.

mod arithmetic;
mod bounds;
mod form;
mod fraction;
mod large;
mod orbit;
mod small;
#[cfg(test)]
mod tests;
mod text;
mod workspace;

pub use bounds::{Bounds, Overrun};
pub use form::{Bounded, Ratio};
pub use orbit::{IterationKind, Orbit};
pub use text::NumberForm;
pub use workspace::Workspace;

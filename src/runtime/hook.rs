//! The runtime's one way back to a front end, for expressions that exist only as run-time text.

use super::{Doubt, Outcome};

/// Numbers by name.
pub trait Variables {
    fn get(&self, name: &str) -> Option<f64>;
    fn set(&mut self, name: &str, value: f64);
}

/// Filled in by the engine, so that there is one parser for each kind of text and no cycle of imports.
pub trait Calculator {
    fn math(&mut self, expression: &str, variables: &mut dyn Variables) -> Outcome<f64>;
    /// With the first doubt about a term that decides it.
    fn condition<'a>(&mut self, condition: &'a str) -> Outcome<(bool, Option<Doubt<'a>>)>;
}

//! A language's variables.

use super::Constant;

#[derive(Clone, Debug)]
pub struct Variable {
    pub role: Role,
    /// Its value at the start, unless the host sets another. This also gives its type.
    pub initial: Constant,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// The host can set it before a run and read it afterwards, and so can text that is compiled while running.
    Named(String),
    Hidden,
    /// A hidden word of which each call by pointer has its own, starting at 0.
    PerCall,
}

//! What the tier tells a host that asks.

use std::time::Duration;

use crate::bytecode::Pc;
use crate::native::feedback::Lesson;

pub struct Notice {
    /// The instructions of the loop.
    pub members: Vec<Pc>,
    pub decision: Decision,
    pub elapsed: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Compiled,
    /// Since this instruction has met something new.
    Replaced(Pc, Lesson),
    TurnedDown(Refusal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refusal {
    TooLarge,
    Unsupported,
    /// Entering its code costs more than that then saves.
    TooBrief,
    /// The host would run too much of it.
    MostlyInterpreted,
    LongNumbers,
    NotPaidFor,
    /// This host cannot run generated code, or the program has all that it may have.
    NoMoreCode,
}

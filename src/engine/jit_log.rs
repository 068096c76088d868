//! What is decided about machine code during a run, in a user's words.

use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

/// One decision about a loop, in [`Machine::run_logged`](crate::Machine::run_logged). It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JitEvent {
    /// The first and the last line of the loop, with what it calls.
    pub lines: RangeInclusive<u32>,
    /// What has become of it.
    pub outcome: JitOutcome,
    /// Why, as a clause for people to read. The wording may change between releases.
    pub reason: String,
    /// The time that compiling or deciding took.
    pub elapsed: Duration,
}

/// What a [`JitEvent`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JitOutcome {
    /// The loop has got machine code.
    Compiled,
    /// It has got new machine code in place of its old.
    Replaced,
    /// It stays as it is for now. Each reason is given once for a loop.
    TurnedDown,
}

impl fmt::Display for JitEvent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.lines.start(), self.lines.end()) {
            (first, last) if first == last => write!(out, "line {first}")?,
            (first, last) => write!(out, "lines {first}-{last}")?,
        }
        let outcome = match self.outcome {
            JitOutcome::Compiled => "compiled",
            JitOutcome::Replaced => "replaced",
            JitOutcome::TurnedDown => "turned down",
        };
        write!(out, ": {outcome} in {:.2} ms, since {}", self.elapsed.as_secs_f64() * 1e3, self.reason)
    }
}

#[cfg(feature = "native")]
pub fn describe(module: &crate::bytecode::Module, notice: crate::native::Notice) -> JitEvent {
    use crate::native::{Decision, Lesson, Refusal};

    let all: Vec<u32> = module.positions.each().take(module.code.len()).map(|position| position.line).collect();
    let lines = || notice.members.iter().filter_map(|&pc| all.get(pc).copied());
    let (outcome, reason) = match notice.decision {
        Decision::Compiled => (JitOutcome::Compiled, "it is hot".to_owned()),
        Decision::Replaced(pc, lesson) => {
            let news = match lesson {
                Lesson::Path => "has begun to run",
                Lesson::Fraction => "has met a number that is not a small whole one",
                Lesson::Size => "has met a larger or a negative number",
                Lesson::Sign => "has divided by, or raised to, a number that is not positive",
                Lesson::Key => "has used a key far from the others",
                Lesson::Target => "has jumped somewhere new",
                Lesson::Pointer => "has found a float at another address",
                Lesson::Argument => "has been given another kind of argument",
                Lesson::Unusual => "keeps meeting an unusual case",
            };
            (JitOutcome::Replaced, format!("line {} {news}", all.get(pc).unwrap_or(&0)))
        }
        Decision::TurnedDown(refusal) => {
            let reason = match refusal {
                Refusal::TooLarge => "it is too long",
                Refusal::Unsupported => "machine code cannot run a whole round of it",
                Refusal::TooBrief => "it is left too soon to be worth entering",
                Refusal::MostlyInterpreted => "it is mostly text, input, output or unusual cases",
                Refusal::LongNumbers => "its numbers have more than 4096 bits",
                Refusal::NotPaidFor => "it has not yet run long enough to pay for compiling",
                Refusal::NoMoreCode => "no more machine code can be made",
            };
            (JitOutcome::TurnedDown, reason.to_owned())
        }
    };
    JitEvent {
        lines: lines().min().unwrap_or(0)..=lines().max().unwrap_or(0),
        outcome,
        reason,
        elapsed: notice.elapsed,
    }
}

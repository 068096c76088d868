//! Moving a run between the interpreter and machine code. Loops and iterations go through the same states:
//!
//! ```text
//!        watched, and paid for         header reached            a guard teaches something
//!  Cold ───────────────────────► Chosen ────────────► Compiled ───────────────────────────► Outdated
//!                                  ▲                    │   ▲                                │    │
//!                                  │    stays too short ▼   │ watched again                  │    │
//!                                  │                   Resting ◄─────────────────────────────┘    │
//!                                  └──────────────────────────────────────────────────────────────┘
//!                                                     watched, and paid for
//! ```
//!
//! The run is *watched* whenever it has done enough work outside machine code, and the loop that it is then in is judged.
//! Outdated code goes on being entered until its replacement exists. Compiled loops run at full speed even while the run
//! is watched, so a short trace spans a round of the loop around them, which is then compiled in its turn.

mod account;
mod cache;
mod choice;
mod misses;
mod notice;
mod price;
mod run;
mod totals;
mod unit;
mod watch;

pub use super::feedback::Lesson;
pub use cache::Cache;
pub use notice::{Decision, Notice, Refusal};
pub use run::{Tier, TierUp};

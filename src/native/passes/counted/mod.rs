//! Runs most rounds of a long innermost loop several at a time, in a *main loop* in front of it.
//!
//! The main loop needs no guess. It works out how many rounds will certainly pass the tests that follow a counter: the
//! loop's own test, its fuel, and its bounds checks. It runs those, without the tests, and leaves the rest to the loop
//! itself. So results, exits and step limits are the loop's own. Only vectors that fill a fixed number of rounds may run
//! the last one too, as `ending` has it.
//!
//! | File | The main loop is |
//! | --- | --- |
//! | `bulk` | One `memset` or `memmove` |
//! | `vectors` | In 128-bit vectors, if no round waits for the one before. Floats keep every bit, so no sum of them qualifies |
//! | `unroll` | Several copies of the body |

mod bulk;
mod ending;
mod main_loop;
mod overlap;
mod pass;
mod progress;
mod roles;
mod unroll;
mod vectors;

pub use pass::run;

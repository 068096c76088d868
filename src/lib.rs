//! A bytecode compiler and virtual machine for five small math languages: Math++, Floor, Grammer, uScript and hatemath.
//!
//! Compile a [`Program`] once, and run it on a [`Machine`] as often as needed. The library never prints or exits by
//! itself: a run gets its reader and writer from the caller, and every failure is an [`Error`].
//!
//! ```
//! use mvm::{Dialect, Machine, Program};
//!
//! let program = Program::compile(Dialect::MathPP, "area.mpp", "?>r\n$pi*r*r>a\n_a")?;
//! let mut machine = Machine::new(&program);
//! let mut output = Vec::new();
//! machine.run(&mut "10".as_bytes(), &mut output)?;
//! assert_eq!(output, b"314.0\n");
//! assert_eq!(machine.get("r"), Some(10.0.into()));
//! # Ok::<(), mvm::Error>(())
//! ```
//!
//! A program is immutable and cheap to clone. Threads share one, and each has a machine of its own:
//!
//! ```
//! use mvm::{BigRational, Dialect, Machine, Program};
//!
//! let program = Program::compile(Dialect::Floor, "halve.floor", "half: x -> x/2\nf: n -> half^n 3")?;
//! let results: Vec<String> = std::thread::scope(|scope| {
//!     let program = &program;
//!     let halve = |times: i32| scope.spawn(move || Machine::new(program).call(&[BigRational::from_integer(times.into())]));
//!     [1, 2, 3].map(halve).into_iter().map(|thread| Ok(thread.join().unwrap()?.to_string())).collect::<Result<_, mvm::Error>>()
//! })?;
//! assert_eq!(results, ["3/2", "3/4", "3/8"]);
//! # Ok::<(), mvm::Error>(())
//! ```
//!
//! # Features
//!
//! - `native` (default) compiles hot loops to machine code with Cranelift.
//! - `cli` (default) builds the `mvm` binary. A library user can leave it out.

// The generators of random programs name the library as its users do.
#[cfg(test)]
extern crate self as mvm;

mod bytecode;
mod collections;
mod dialect;
mod engine;
mod ir;
#[cfg(feature = "native")]
mod native;
mod num;
mod op;
mod opt;
mod runtime;
mod source;
mod text_macros;
mod vm;

pub use dialect::{Crib, Dialect};
pub use engine::{
    CompileOptions, Entry, Event, Findings, Formula, Jit, JitEvent, JitOutcome, LineProfile, Machine, Probe, Profile,
    Program, RunOptions, Session, Value,
};
pub use num::ratio::NumberForm;
pub use num_rational::BigRational;
pub use runtime::{Buffering, Interrupt, Limits};
pub use source::{Error, ErrorKind, Limit, Position, Warning};

/// Runs the manual's Rust example as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

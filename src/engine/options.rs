//! The settings of a compilation and of a run.

use std::collections::BTreeMap;

use crate::num::ratio::{Bounds, NumberForm};
use crate::runtime::{Buffering, Limits};

/// How to compile. Start from the default and set the fields that matter:
///
/// ```
/// use mvm::{CompileOptions, Dialect, Machine, Program};
///
/// let mut options = CompileOptions::default();
/// options.bare_expressions = true;
/// let program = Program::compile_with(Dialect::Floor, "sum", "1/2 + 1/3", &options)?;
/// assert_eq!(Machine::new(&program).call(&[])?.to_string(), "5/6");
/// # Ok::<(), mvm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompileOptions {
    /// Runs the optimiser, which changes no result. On by default.
    pub optimise: bool,
    /// Lets a Floor or MATH expression stand alone, to be evaluated and printed.
    pub bare_expressions: bool,
    /// Counts how often each line runs, for [`Machine::line_counts`](crate::Machine::line_counts).
    pub count_lines: bool,
    /// Refuses a literal of more bits than this, before spending time on its digits. The default is 2²⁶.
    pub max_literal_bits: u64,
    /// The variables that the host will [set](crate::Machine::set_from_text), each with the text of its value. Nothing warns
    /// that those have no value, and a uScript constant of such a name has that text in place of its own.
    pub presets: BTreeMap<String, String>,
    /// Keeps every store to a variable, so that their values are exact even after a run that fails. That costs some speed.
    pub exact_variables: bool,
    /// The Floor function that the program computes, in place of `f`. A name that the source does not define is an
    /// [`ErrorKind::Usage`](crate::ErrorKind::Usage), and so is any name in another language. A [`Session`](crate::Session) ignores it.
    pub entry: Option<String>,
}

impl Default for CompileOptions {
    fn default() -> Self {
        Self {
            optimise: true,
            bare_expressions: false,
            count_lines: false,
            max_literal_bits: Bounds::DEFAULT_BITS,
            presets: BTreeMap::new(),
            exact_variables: false,
            entry: None,
        }
    }
}

/// When to compile bytecode to machine code. The results are the same to the bit.
///
/// Without the `native` feature, or on a host that Cranelift lacks or that refuses executable memory,
/// every run stays in the interpreter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Jit {
    /// Once a loop has run long enough to be worth it.
    #[default]
    WhenHot,
    /// Stay in the interpreter.
    Never,
    /// From the first instruction, whatever that costs.
    Always,
}

/// How to run. These are the [`options`](crate::Machine::options) of a machine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunOptions {
    /// What each run may use.
    pub limits: Limits,
    /// Seeds xoshiro256++ at the start of each run. Without it, the seed comes from the operating system.
    pub seed: Option<u64>,
    /// When to use native code.
    pub jit: Jit,
    /// How a Floor program's result is printed.
    pub result_form: NumberForm,
    /// Prints that result with this many decimals instead, rounded to nearest, and a tie to even.
    pub decimals: Option<u32>,
    /// When output reaches the writer.
    pub buffering: Buffering,
}

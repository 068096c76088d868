//! A compiled program.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use num_rational::BigRational;

use super::arguments;
use super::backtrace::CallGraph;
use super::compile::{Compiled, Findings, Purpose, Unit, assemble};
use super::options::CompileOptions;
use crate::bytecode::{self, Module, Pc};
use crate::dialect::Dialect;
use crate::ir;
use crate::num::ratio::NumberForm;
use crate::op::Op;
use crate::runtime::{Doubts, Fault};
use crate::source::{self, Error, MAX_WARNINGS, Source, Warning};
use crate::vm::Executable;

/// Verified bytecode, ready to run on any number of [`Machine`](crate::Machine)s at once.
///
/// It is immutable, `Send` and `Sync`. Clones share everything, including any native code that runs have made,
/// which is freed with the last of them.
#[derive(Clone)]
pub struct Program(pub(super) Arc<Parts>);

pub(super) struct Parts {
    pub executable: Executable,
    /// Whether it is a function that returns a rational.
    pub is_function: bool,
    source: Option<Source>,
    warnings: Vec<Warning>,
    pub calls: CallGraph,
    #[cfg(feature = "native")]
    pub native: crate::native::Cache,
}

impl Program {
    /// The size of the largest source, in bytes.
    pub const MAX_SOURCE_BYTES: usize = source::MAX_SOURCE_BYTES;
    /// The size of the largest `.mbc`, in bytes.
    pub const MAX_BYTECODE_BYTES: usize = bytecode::MAX_FILE_BYTES;

    /// Compiles text, or the bytes of a file in any of the encodings that mvm reads. `name` is for messages.
    ///
    /// ```
    /// use mvm::{Dialect, ErrorKind, Program};
    ///
    /// let error = Program::compile(Dialect::MathPP, "sum.mpp", "1>a\na+").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Compile);
    /// assert_eq!(error.position().map(|at| (at.line, at.column)), Some((2, 3)));
    /// ```
    pub fn compile(dialect: Dialect, name: &str, source: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::compile_with(dialect, name, source, &CompileOptions::default())
    }

    /// Like [`Self::compile`], with options.
    pub fn compile_with(
        dialect: Dialect,
        name: &str,
        source: impl AsRef<[u8]>,
        options: &CompileOptions,
    ) -> Result<Self, Error> {
        let unit = Unit::read(dialect, name, source.as_ref(), options)?;
        let (lowered, report) = unit.lower(Purpose::Compile);
        Ok(Self::from_ir(unit.finish(lowered.program, report)?, unit.source))
    }

    /// Finds the errors of every line, where compiling stops at the first, and the warnings.
    ///
    /// ```
    /// use mvm::{CompileOptions, Dialect, Program};
    ///
    /// let findings = Program::check(Dialect::MathPP, "two.mpp", "1+\n2\n(3", &CompileOptions::default());
    /// assert_eq!(findings.errors.len(), 2);
    /// ```
    pub fn check(dialect: Dialect, name: &str, source: impl AsRef<[u8]>, options: &CompileOptions) -> Findings {
        match Unit::read(dialect, name, source.as_ref(), options) {
            Ok(unit) => unit.findings(unit.lower(Purpose::Check).1),
            Err(error) => Findings { errors: vec![error], ..Findings::default() },
        }
    }

    /// Lists the IR that a source compiles to, for people to read. Its form may change between releases.
    pub fn list_ir(
        dialect: Dialect,
        name: &str,
        source: impl AsRef<[u8]>,
        options: &CompileOptions,
    ) -> Result<String, Error> {
        let unit = Unit::read(dialect, name, source.as_ref(), options)?;
        let (lowered, report) = unit.lower(Purpose::Compile);
        Ok(ir::listing(&unit.finish(lowered.program, report)?.program, &unit.source))
    }

    /// Whether `bytes` start as an `.mbc` does.
    pub fn is_bytecode(bytes: &[u8]) -> bool {
        bytes.starts_with(&bytecode::MAGIC)
    }

    /// Loads and verifies an `.mbc`. It may come from anywhere: a bad one is refused.
    ///
    /// ```
    /// use mvm::{Dialect, ErrorKind, Program};
    ///
    /// let bytes = Program::compile(Dialect::Grammer, "six.gram", "2*3")?.to_bytes();
    /// assert_eq!(Program::from_bytes(&bytes)?.name(), "six.gram");
    /// assert_eq!(Program::from_bytes(&bytes[..20]).unwrap_err().kind(), ErrorKind::InvalidFile);
    /// # Ok::<(), mvm::Error>(())
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        bytecode::read(bytes).map(|module| Self::from_module(module, ir::Lifetime::OneRun))
    }

    /// The `.mbc` form. The same source, name and options give the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        bytecode::write(self.module())
    }

    /// The name that it was compiled under.
    pub fn name(&self) -> &str {
        &self.module().source_name
    }

    /// Its decoded source text, unless it was loaded from bytecode.
    pub fn source(&self) -> Option<&str> {
        self.0.source.as_ref().map(Source::text)
    }

    /// What compiling it warned of. Bytecode keeps no warnings.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// Whether it is a function with a result, as a Floor program is, and so can be [called](crate::Machine::call).
    pub fn is_function(&self) -> bool {
        self.0.is_function
    }

    /// The names of the arguments that it takes, which only a Floor program can.
    pub fn parameters(&self) -> &[String] {
        &self.module().entry().parameters
    }

    /// Reads a word for each of its [`parameters`](Self::parameters), as a user would type it: an integer, or a fraction
    /// such as `-3/4`. Words beyond those are ignored, and it is left to the run to refuse too few.
    ///
    /// ```
    /// use mvm::{Dialect, Machine, NumberForm, Program};
    ///
    /// let program = Program::compile(Dialect::Floor, "sum.floor", "f: a b -> a + b")?;
    /// let arguments = program.parse_arguments(&["-3/4", "2"], NumberForm::Decimal)?;
    /// assert_eq!(Machine::new(&program).call(&arguments)?.to_string(), "5/4");
    /// # Ok::<(), mvm::Error>(())
    /// ```
    pub fn parse_arguments(&self, words: &[impl AsRef<str>], form: NumberForm) -> Result<Vec<BigRational>, Error> {
        let function = self.module().entry();
        let named = function.parameters.iter().zip(words);
        named.map(|(parameter, word)| arguments::parse(function, parameter, word.as_ref(), form)).collect()
    }

    /// The names that [`Machine::set`](crate::Machine::set) accepts, in order.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.module().variables.iter().map(|(name, _)| name.as_str())
    }

    /// Whether a run may read from its input.
    pub fn reads_input(&self) -> bool {
        self.module().code.iter().any(|instruction| instruction.op == Op::ReadFloat)
    }

    /// Whether a run may loop, wait, or work on long numbers or texts. If not, it ends almost at once.
    pub fn may_run_long(&self) -> bool {
        self.module().code.iter().enumerate().any(|(pc, instruction)| {
            instruction.op.properties().is_unbounded || instruction.target().is_some_and(|target| target <= pc)
        })
    }

    /// The first and last line of each loop or iterated function that runs have so far compiled to machine code, in order.
    pub fn native_loops(&self) -> Vec<RangeInclusive<u32>> {
        #[cfg(feature = "native")]
        let compiled = self.0.native.compiled();
        #[cfg(not(feature = "native"))]
        let compiled: Vec<Vec<Pc>> = Vec::new();
        let positions = self.module().all_positions();
        let ends = |members: &Vec<Pc>| {
            let lines = members.iter().map(|&pc| positions[pc].line);
            lines.clone().min().zip(lines.max())
        };
        let distinct: std::collections::BTreeSet<(u32, u32)> = compiled.iter().filter_map(ends).collect();
        distinct.into_iter().map(|(first, last)| first..=last).collect()
    }

    /// Lists its bytecode, for people to read. The form may change between releases.
    pub fn disassemble(&self) -> String {
        bytecode::disassemble(self.module(), self.0.source.as_ref())
    }

    pub(super) fn from_ir(Compiled { program, warnings, calls }: Compiled, source: Source) -> Self {
        let module = assemble(&program, &source);
        let lifetime = program.lifetime;
        drop(program);
        Self(Arc::new(Parts { source: Some(source), warnings, calls, ..Self::parts(module, lifetime) }))
    }

    pub(super) fn from_module(module: Module, lifetime: ir::Lifetime) -> Self {
        Self(Arc::new(Self::parts(module, lifetime)))
    }

    #[cfg_attr(not(feature = "native"), expect(unused_variables))]
    fn parts(module: Module, lifetime: ir::Lifetime) -> Parts {
        Parts {
            is_function: module.returns_value(),
            #[cfg(feature = "native")]
            native: crate::native::Cache::new(
                &module,
                match lifetime {
                    ir::Lifetime::OneRun => crate::native::Visibility::AtEnd,
                    ir::Lifetime::Prompt => crate::native::Visibility::AtAnyStop,
                },
            ),
            executable: Executable::new(module),
            source: None,
            warnings: Vec::new(),
            calls: CallGraph::default(),
        }
    }

    pub(super) fn module(&self) -> &Module {
        &self.0.executable.module
    }

    /// The error for a fault at the instruction `pc`.
    pub(super) fn error(&self, pc: Pc, fault: &Fault) -> Error {
        self.locate(pc, Error::from(fault))
    }

    /// The first warning of each statement that a run has had doubts about.
    pub(super) fn run_warnings(&self, doubts: &Doubts) -> Vec<Warning> {
        let mut lines = BTreeSet::new();
        let located =
            doubts.in_order().map(|(pc, warning)| Warning::demote(self.locate(pc, warning.clone().promote())));
        located.filter(|warning| lines.insert(warning.position().map(|at| at.line))).take(MAX_WARNINGS).collect()
    }

    pub(super) fn locate(&self, pc: Pc, error: Error) -> Error {
        let error = error.in_file(self.name());
        match self.module().positions.find(pc) {
            Some(position) => error.at(position, 1, self.0.source.as_ref()),
            None => error,
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Program").field("name", &self.name()).finish_non_exhaustive()
    }
}

//! What the tests share.

use std::path::Path;
#[cfg(feature = "cli")]
use std::path::PathBuf;

use mvm::{BigRational, CompileOptions, Dialect, Error, ErrorKind, Jit, Machine, Program, RunOptions};
use proptest::test_runner::{Config, RngSeed};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of a folder of the project, in order.
#[cfg(feature = "cli")]
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn compile(dialect: Dialect, source: &str, optimise: bool) -> Result<Program, Error> {
    let mut options = CompileOptions::default();
    options.optimise = optimise;
    Program::compile_with(dialect, "test", source, &options)
}

pub fn integer(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

/// All that a user can see of a run.
#[derive(Debug, PartialEq)]
pub struct Behaviour {
    pub output: String,
    pub error: Option<(ErrorKind, String, Option<mvm::Position>)>,
    pub warnings: Vec<(String, Option<mvm::Position>)>,
}

impl Behaviour {
    pub fn reached_limit(&self) -> bool {
        matches!(self.error, Some((ErrorKind::Limit(_), ..)))
    }
}

/// Seeded, and with limits that end any program soon.
pub fn bounded(jit: Jit) -> RunOptions {
    let mut options = RunOptions::default();
    (options.jit, options.seed) = (jit, Some(1));
    options.limits.max_steps = Some(2000);
    options.limits.max_bits = 20_000;
    options.limits.max_memory = 1 << 20;
    options
}

/// Gives the program as many of `arguments` as it takes, round and round, and a few numbers to read.
pub fn run(program: &Program, options: &RunOptions, arguments: &[BigRational]) -> Behaviour {
    let mut machine = Machine::new(program);
    *machine.options() = options.clone();
    machine
        .set_arguments(&arguments.iter().cycle().take(program.parameters().len()).cloned().collect::<Vec<_>>())
        .unwrap();
    let mut output = Vec::new();
    let error = machine.run(&mut "3 0 1 -2.5 -0 1e300 NaN 7 2 1 0".as_bytes(), &mut output).err();
    Behaviour {
        output: String::from_utf8(output).unwrap(),
        error: error.map(|error| (error.kind(), error.message().to_owned(), error.position())),
        warnings: machine.warnings().iter().map(|it| (it.message().to_owned(), it.position())).collect(),
    }
}

/// A folder of its own in which the real binary runs.
#[cfg(feature = "cli")]
pub struct Sandbox(pub tempfile::TempDir);

#[cfg(feature = "cli")]
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
}

#[cfg(feature = "cli")]
impl Sandbox {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| std::fs::write(sandbox.path(name), bytes).unwrap());
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, words: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_mvm"));
        command.args(words).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn mvm(&self, words: &[&str], stdin: &str) -> Ran {
        let output = assert_cmd::Command::from_std(self.command(words)).write_stdin(stdin).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { exit: output.status.code().unwrap_or(-1), stdout, stderr }
    }
}

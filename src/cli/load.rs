//! Reading a program's file, telling what it is, and reading its arguments.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use mvm::{CompileOptions, Dialect, Error, ErrorKind, Machine, Program, Warning};

use super::options::Compiling;
use super::report::{self, io_error, usage};

/// A program's bytes.
#[derive(Clone)]
pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
    /// `None` for bytecode.
    pub dialect: Option<Dialect>,
    pub options: CompileOptions,
}

impl Input {
    /// `-` is standard input.
    pub fn read(path: &Path, compiling: &Compiling) -> Result<Self, Error> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let bytes = if is_stdin {
            read_within_limit(io::stdin().lock()).map_err(|cause| io_error("read the file", &cause).in_file(&name))?
        } else {
            read_file(path)?
        };
        let is_named_mbc = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mbc"));
        let dialect = match Dialect::from_magic(&bytes).or(compiling.dialect).or(Dialect::from_path(path)) {
            _ if Program::is_bytecode(&bytes) => None,
            None if !is_named_mbc => return Err(no_dialect("cannot tell which language this is in").in_file(&name)),
            dialect => dialect,
        };
        if dialect.is_none() && compiling.call.is_some() {
            let error = usage("--call needs the source, and this is an .mbc").in_file(&name);
            return Err(error.with_help("an .mbc computes one function, which `mvm compile --call NAME` chooses"));
        }
        Ok(Self { name, bytes, dialect, options: compiling.options() })
    }

    /// Code from the command line.
    pub fn in_place(code: &str, compiling: &Compiling) -> Result<Self, Error> {
        let dialect = compiling.dialect.ok_or_else(|| no_dialect("code given with -e needs its language"))?;
        let mut options = compiling.options();
        options.bare_expressions = true;
        Ok(Self { name: "<code>".to_owned(), bytes: code.into(), dialect: Some(dialect), options })
    }

    /// Compiles or loads it, and shows its warnings. If it is wrong, those are the ones that may explain why.
    pub fn program_with_warnings(&self) -> Result<Program, Error> {
        let program = self.program();
        match (&program, self.dialect) {
            (Ok(program), _) => report::warnings(program.warnings()),
            (Err(error), Some(dialect)) if error.kind() == ErrorKind::Compile => {
                let line = |position: Option<mvm::Position>| position.map_or(u32::MAX, |position| position.line);
                let mut warnings = Program::check(dialect, &self.name, &self.bytes, &self.options).warnings;
                warnings.retain(|warning| line(warning.position()) <= line(error.position()));
                report::warnings(&warnings);
            }
            _ => {}
        }
        program
    }

    /// Compiles or loads it, without showing its warnings.
    pub fn program(&self) -> Result<Program, Error> {
        match self.dialect {
            Some(dialect) => Program::compile_with(dialect, &self.name, &self.bytes, &self.options),
            None => Program::from_bytes(&self.bytes).map_err(|error| error.in_file(&self.name)),
        }
    }

    /// A warning for each of the `presets` that `program`, which is this input's, overwrites before reading it.
    pub fn unread_presets(&self, program: &Program, presets: &[(String, String)]) -> Vec<Warning> {
        let in_program = |program: &Program| {
            let mut machine = Machine::new(program);
            // A wrong name or value is reported where it is set for the run.
            presets.iter().for_each(|(name, value)| drop(machine.set_from_text(name, value)));
            machine.unread_presets()
        };
        let warnings = in_program(program);
        if warnings.is_empty() {
            return warnings;
        }
        // The optimiser may have dropped the very store that is to blame.
        let mut exact = self.clone();
        exact.options.exact_variables = true;
        exact.program().map_or(warnings, |program| in_program(&program))
    }

    /// For what only a source can serve. `what` starts the sentence that says so.
    pub fn require_source(&self, what: &str) -> Result<Dialect, Error> {
        self.dialect.ok_or_else(|| usage(format!("{what} needs the source, and this is an .mbc")).in_file(&self.name))
    }
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    File::open(path)
        .and_then(read_within_limit)
        .map_err(|cause| io_error("read the file", &cause).in_file(&path.display().to_string()))
}

/// Reads one byte more than the library accepts, and no more, so that an endless file is refused too.
fn read_within_limit(mut file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.by_ref().take(Program::MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > Program::MAX_SOURCE_BYTES && Program::is_bytecode(&bytes) {
        file.take((Program::MAX_BYTECODE_BYTES - Program::MAX_SOURCE_BYTES) as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

pub fn no_dialect(message: &str) -> Error {
    let choices: Vec<String> =
        Dialect::ALL.iter().map(|dialect| format!("{dialect} (.{})", dialect.extensions().join(", ."))).collect();
    usage(message).with_help(format!("give --dialect with one of {}", choices.join(", ")))
}

// Not a doc comment, which clap would show as the description of each subcommand that holds this.
#[derive(clap::Args)]
pub struct Invocation {
    /// A source file or an .mbc, or - for standard input
    #[arg(required_unless_present = "eval")]
    file: Option<PathBuf>,
    /// The arguments of a Floor program: integers, or fractions such as -3/4
    args: Vec<String>,
    /// Run this code instead of a file; a bare expression is printed
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    eval: Option<String>,
    #[command(flatten)]
    pub compiling: Compiling,
}

impl Invocation {
    pub fn input(&self) -> Result<Input, Error> {
        match &self.eval {
            Some(code) => Input::in_place(code, &self.compiling),
            None => Input::read(self.path().unwrap_or(Path::new("-")), &self.compiling),
        }
    }

    /// `None` for code in place.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|_| self.eval.is_none())
    }

    /// The words that are the program's arguments.
    pub fn words(&self) -> Vec<String> {
        // With code in place, the first word is no file.
        let first = self.file.as_ref().filter(|_| self.eval.is_some()).map(|word| word.to_string_lossy().into_owned());
        first.into_iter().chain(self.args.iter().cloned()).collect()
    }
}

pub fn warn_of_extra_arguments(program: &Program, words: &[String]) {
    let (taken, given) = (program.parameters().len(), words.len());
    if given > taken {
        report::show(&Warning::new(format!(
            "the program takes {taken} of the {given} arguments given, and the rest are ignored"
        )));
    }
}

//! A program's name and settings, as the page sends them.

use std::time::Duration;

use mvm::{BigRational, CompileOptions, Dialect, Error, ErrorKind, NumberForm, Program, RunOptions, Warning};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Job {
    pub name: String,
    /// `None` for bytecode.
    dialect: Option<String>,
    optimise: bool,
    bare_expressions: bool,
    pub count_lines: bool,
    pub input: String,
    arguments: Vec<String>,
    argument_form: Form,
    result_form: Form,
    // These are text, since they come from fields, and a JavaScript number has only 53 bits.
    decimals: String,
    seed: String,
    timeout: String,
    max_steps: String,
    max_memory: String,
    max_bits: String,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Form {
    #[default]
    Decimal,
    Hexadecimal,
    Binary,
    Text,
}

impl From<Form> for NumberForm {
    fn from(form: Form) -> Self {
        match form {
            Form::Decimal => Self::Decimal,
            Form::Hexadecimal => Self::Hexadecimal,
            Form::Binary => Self::Binary,
            Form::Text => Self::Text,
        }
    }
}

impl Job {
    pub fn dialect(&self) -> Result<Option<Dialect>, Error> {
        self.dialect.as_deref().map(str::parse).transpose()
    }

    pub fn compile_options(&self) -> CompileOptions {
        let mut options = CompileOptions::default();
        (options.optimise, options.bare_expressions) = (self.optimise, self.bare_expressions);
        options
    }

    pub fn program(&self, bytes: &[u8], options: &CompileOptions) -> Result<Program, Error> {
        match self.dialect()? {
            Some(dialect) => Program::compile_with(dialect, &self.name, bytes, options),
            None => Program::from_bytes(bytes),
        }
    }

    pub fn run_options(&self) -> Result<RunOptions, Error> {
        let mut options = RunOptions::default();
        options.seed = field("the seed", &self.seed)?;
        options.result_form = self.result_form.into();
        options.decimals = field("the number of decimals", &self.decimals)?
            .map(|places| places.try_into().map_err(|_| usage("the number of decimals must be below 2³²".to_owned())))
            .transpose()?;
        let limits = &mut options.limits;
        limits.max_steps = field("the limit on steps", &self.max_steps)?;
        limits.max_memory = field("the limit on memory", &self.max_memory)?.unwrap_or(limits.max_memory);
        limits.max_bits = field("the limit on bits", &self.max_bits)?.unwrap_or(limits.max_bits);
        if !self.timeout.trim().is_empty() {
            let timeout =
                self.timeout.trim().parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            limits.timeout =
                Some(timeout.ok_or_else(|| usage("the time limit must be a number of seconds".to_owned()))?);
        }
        Ok(options)
    }

    /// Any that the program has no parameter for are ignored.
    pub fn arguments(&self, program: &Program) -> Result<Vec<BigRational>, Error> {
        program.parse_arguments(&self.arguments, self.argument_form.into())
    }

    pub fn extra_arguments(&self, program: &Program) -> Option<Warning> {
        let (taken, given) = (program.parameters().len(), self.arguments.len());
        let message = format!("the program takes {taken} of the {given} arguments given, and the rest are ignored");
        (given > taken).then(|| Warning::new(message))
    }
}

/// `None` if it is blank.
fn field(name: &str, text: &str) -> Result<Option<u64>, Error> {
    let text = Some(text.trim()).filter(|text| !text.is_empty());
    text.map(|text| text.parse().map_err(|_| usage(format!("{name} must be a whole number, from 0 to 2⁶⁴ - 1"))))
        .transpose()
}

fn usage(message: String) -> Error {
    Error::new(ErrorKind::Usage, message)
}

//! One expression over named inputs, as a whole program.

use rustc_hash::FxHashMap;

use crate::ir::{Builder, Constant, Exit, Program, Role, Value, Var};
use crate::source::{Error, ErrorKind, Place, Problem, Report, Source, Span, nearest, quote};

/// An evaluation has its inputs on the stack.
const MAX_INPUTS: usize = 4096;
/// A message lists no more inputs than this.
const MAX_LISTED: usize = 8;

/// What a language that has formulas says of them.
#[derive(Clone, Copy)]
pub struct Formulas {
    /// Why an input cannot have this name, if it cannot.
    pub objection: fn(&str) -> Option<&'static str>,
    /// Gives the value of a text that is one line, and not blank. It refuses all that has an effect or needs a run's state.
    pub lower: fn(&Source, &Inputs<'_>, &mut Builder, &mut Program) -> Result<Value, Problem>,
}

impl Formulas {
    /// The program's first variables are the inputs, in order, and it leaves its result in the next.
    pub fn program(self, source: &Source, names: &[&str]) -> Result<Program, Error> {
        let (mut builder, mut program) = (Builder::new("formula"), Program::default());
        let inputs = Inputs::declare(names, self.objection, &mut program)?;
        let result = declare(&mut program, "=");
        let value = require_one_line(source.text())
            .and_then(|()| (self.lower)(source, &inputs, &mut builder, &mut program))
            .map_err(|problem| locate(problem, source))?;
        builder.set(result, value);
        builder.exit(Exit::Halt);
        program.add_function(builder.finish());
        Ok(program)
    }
}

pub struct Inputs<'a> {
    names: &'a [&'a str],
    variables: FxHashMap<&'a str, Var>,
}

impl<'a> Inputs<'a> {
    fn declare(
        names: &'a [&'a str],
        objection: fn(&str) -> Option<&'static str>,
        program: &mut Program,
    ) -> Result<Self, Error> {
        let misuse = |message| Error::new(ErrorKind::Usage, message);
        if names.len() > MAX_INPUTS {
            return Err(misuse(format!("a formula may have {MAX_INPUTS} inputs, but this has {}", names.len())));
        }
        let mut variables = FxHashMap::default();
        for &name in names {
            if let Some(reason) = objection(name) {
                return Err(misuse(format!("an input cannot be named {}", quote(name))).with_help(reason));
            }
            if variables.insert(name, declare(program, name)).is_some() {
                return Err(misuse(format!("two inputs are named {}", quote(name))));
            }
        }
        Ok(Self { names, variables })
    }

    /// `others` are the language's own names, which the writer may also have meant.
    pub fn find(&self, name: &str, span: Span, others: &[&str]) -> Result<Var, Problem> {
        let unknown = || Problem::new(span, format!("{} is not an input", quote(name))).help(self.advice(name, others));
        self.variables.get(name).copied().ok_or_else(unknown)
    }

    fn advice(&self, name: &str, others: &[&str]) -> String {
        // Any one letter is a single slip away from any other.
        let is_likely = |known: &&str| name.len() > 1 || known.eq_ignore_ascii_case(name);
        let likeliest = |known: &[&str]| nearest(name, known.iter().copied().filter(is_likely)).map(quote);
        if let Some(known) = likeliest(self.names).or_else(|| likeliest(others)) {
            return format!("did you mean {known}?");
        }
        let listed: Vec<String> = self.names.iter().take(MAX_LISTED).map(|name| quote(name)).collect();
        match self.names.len() {
            0 => "this formula has no inputs".to_owned(),
            1 => format!("the only input is {}", listed[0]),
            2..=MAX_LISTED => format!("the inputs are {}", listed.join(", ")),
            all => format!("the inputs are {} and {} more", listed.join(", "), all - MAX_LISTED),
        }
    }
}

/// Named, so that the optimiser neither knows its first value nor drops its last.
fn declare(program: &mut Program, name: &str) -> Var {
    program.add_variable(Role::Named(name.to_owned()), Constant::Float(0.0))
}

fn require_one_line(text: &str) -> Result<(), Problem> {
    match text.find('\n') {
        Some(end) => Err(Problem::new(Span::new(end, end), "a formula is one line, but this goes on")),
        None if text.is_empty() => Err(Problem::new(Span::default(), "the formula is empty")),
        None => Ok(()),
    }
}

fn locate(problem: Problem, source: &Source) -> Error {
    let mut report = Report::new(1, Place::default());
    report.error(problem);
    report.finish(source).0.remove(0)
}

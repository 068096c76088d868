//! What is to be timed: each file, with each value of the sweep.

use std::path::Path;

use mvm::{BigRational, Dialect, Error, Machine, Program, Warning};

use super::args::Args;
use crate::cli::load::{self, Input};
use crate::cli::report;

pub struct Case {
    pub input: Input,
    pub program: Program,
    /// The program as an `.mbc`.
    pub bytes: Vec<u8>,
    /// The sweep's value.
    pub value: Option<String>,
    /// What stands in for standard input.
    pub given_input: Option<String>,
    arguments: Vec<BigRational>,
    variables: Vec<(String, String)>,
}

impl Case {
    /// `program` is this case's, or a copy.
    pub fn machine(&self, program: &Program) -> Result<Machine, Error> {
        let mut machine = Machine::new(program);
        machine.set_arguments(&self.arguments)?;
        self.variables.iter().try_for_each(|(name, value)| machine.set_from_text(name, value))?;
        Ok(machine)
    }
}

/// The cases of one file are together, in the order of the sweep.
pub fn prepare(args: &Args) -> Result<Vec<Case>, Error> {
    let words = args.invocation.words();
    let is_program = |word: &&String| Dialect::from_path(word).is_some() || word.ends_with(".mbc");
    if let Some(word) = words.iter().find(|word| is_program(word) && Path::new(word).is_file()) {
        let warning = Warning::new("this is taken as an argument, and not as a second program").in_file(word);
        report::show(&warning.with_help("to compare the two, put --against in front of it"));
    }
    let others = args.against.iter().map(|path| Input::read(path, &args.invocation.compiling));
    let values = args.sweep.as_ref().map_or(vec![None], |sweep| sweep.values.iter().map(Some).collect());
    let mut cases = Vec::new();
    for input in std::iter::once(args.invocation.input()).chain(others) {
        let input = input?;
        for (index, &value) in values.iter().enumerate() {
            cases.push(case(args, input.clone(), value, index == 0)?);
        }
    }
    let has_floor = cases.iter().any(|case| case.program.is_function());
    args.running.warn_unless_floor(has_floor, Some(&args.argument_form), &args.invocation.compiling);
    if let Some(case) = cases.iter().max_by_key(|case| case.program.parameters().len()) {
        load::warn_of_extra_arguments(&case.program, &words);
    }
    Ok(cases)
}

fn case(args: &Args, mut input: Input, value: Option<&String>, shows_warnings: bool) -> Result<Case, Error> {
    let swept = args.sweep.as_ref().zip(value).map(|(sweep, value)| (sweep.name.clone(), value.clone()));
    let mut variables = args.running.set.clone();
    let mut words = args.invocation.words();
    let mut given_input = None;
    input.options.presets.extend(variables.iter().cloned().chain(swept.clone()));
    let program = if shows_warnings { input.program_with_warnings() } else { input.program() }?;
    if let Some((name, value)) = swept {
        let parameters = program.parameters();
        match parameters.iter().position(|parameter| *parameter == name) {
            Some(index) if words.len() >= parameters.len() => words[index] = value,
            // The swept one may be left out.
            Some(index) => words.insert(index.min(words.len()), value),
            None if name == "input" && !program.variables().any(|known| known.trim_start_matches('$') == name) => {
                if shows_warnings && !program.reads_input() {
                    report::show(
                        &Warning::new("the sweep changes nothing, since this program reads no input")
                            .in_file(&input.name),
                    );
                }
                given_input = Some(value + "\n");
            }
            None => variables.push((name, value)),
        }
    }
    let arguments = load::arguments(&program, &words, args.argument_form.form())?;
    let case =
        Case { input, bytes: program.to_bytes(), program, value: value.cloned(), given_input, arguments, variables };
    case.machine(&case.program).map_err(|error| error.in_file(&case.input.name))?;
    Ok(case)
}

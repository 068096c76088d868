//! What is to be timed: each file, with each value of the sweep.

use std::path::Path;

use mvm::{BigRational, Dialect, Error, Machine, Program, Warning};
use num_traits::ToPrimitive;

use super::args::Args;
use super::results::{self, Row};
use crate::cli::load::{self, Input};
use crate::cli::report;

pub struct Case {
    pub input: Input,
    pub program: Program,
    /// The program as an `.mbc`.
    pub bytes: Vec<u8>,
    /// Its row of the results, with no times.
    pub row: Row,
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
    let values = args.sweep.as_ref().map_or(vec![None], |sweep| sweep.values.iter().cloned().map(Some).collect());
    let mut cases = Vec::new();
    for (file_index, input) in std::iter::once(args.invocation.input()).chain(others).enumerate() {
        let input = input?;
        for (value_index, value) in values.iter().enumerate() {
            let row = Row { file: input.name.clone(), value: value.clone(), file_index, value_index, ..Row::default() };
            // What fails at the first value is likely to fail at any.
            let setting = args.sweep.as_ref().zip(value.as_ref()).filter(|_| value_index > 0);
            let context =
                setting.map(|(sweep, value)| format!("this came at {}", results::setting(&sweep.name, value)));
            let blame = |error| context.iter().fold(error, |error, context| results::with_context(error, context));
            cases.push(case(args, input.clone(), row).map_err(blame)?);
        }
    }
    let has_floor = cases.iter().any(|case| case.program.is_function());
    args.running.warn_unless_floor(has_floor, Some(&args.argument_form), &args.invocation.compiling);
    if let Some(case) = cases.iter().max_by_key(|case| case.program.parameters().len()) {
        load::warn_of_extra_arguments(&case.program, &words);
    }
    Ok(cases)
}

fn case(args: &Args, mut input: Input, mut row: Row) -> Result<Case, Error> {
    let swept = args.sweep.as_ref().map(|sweep| sweep.name.clone()).zip(row.value.clone());
    let shows_warnings = row.value_index == 0;
    let mut variables = args.running.set.clone();
    let mut words = args.invocation.words();
    let mut given_input = None;
    input.options.presets.extend(variables.iter().cloned().chain(swept.clone()));
    let program = if shows_warnings { input.program_with_warnings() } else { input.program() }?;
    let mut swept_parameter = None;
    if let Some((name, value)) = swept {
        let parameters = program.parameters();
        row.size = value.parse().ok();
        swept_parameter = parameters.iter().position(|parameter| *parameter == name);
        match swept_parameter {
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
                row.size = row.size.filter(|_| program.reads_input());
                given_input = Some(value + "\n");
            }
            None => {
                let preset = [(name, value)];
                row.size = row.size.filter(|_| input.unread_presets(&program, &preset).is_empty());
                variables.extend(preset);
            }
        }
    }
    let arguments = program.parse_arguments(&words, args.argument_form.form())?;
    // The word may be a fraction, or in another base.
    row.size = swept_parameter.map_or(row.size, |index| arguments.get(index)?.to_f64()).filter(|size| size.is_finite());
    let case = Case { input, bytes: program.to_bytes(), program, row, given_input, arguments, variables };
    case.machine(&case.program).map_err(|error| error.in_file(&case.input.name))?;
    if shows_warnings {
        report::warnings(&case.input.unread_presets(&case.program, &case.variables));
    }
    Ok(case)
}

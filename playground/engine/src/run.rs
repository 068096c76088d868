//! Running a program, and gathering what the page shows afterwards.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use mvm::{Error, Machine, Program, RunOptions, Warning};
use serde_json::{Value, json};
use wasm_bindgen::JsValue;
use web_time::Instant;

use crate::finding;
use crate::job::Job;

/// Bounds what is sent to the page.
const MAX_VARIABLES: usize = 500;
const MAX_VALUE_CHARACTERS: usize = 200;
/// How long Floor's second run may take.
const TIME_TO_COUNT: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Observations {
    seconds: Option<f64>,
    warnings: Vec<Warning>,
    variables: Vec<(String, String)>,
    counts: BTreeMap<u32, u64>,
}

pub fn outcome(job: &Job, bytes: &[u8], print: &js_sys::Function) -> Value {
    let mut seen = Observations::default();
    let error = run(job, bytes, &mut Printer(print), &mut seen).err();
    let counts: Vec<(u32, u64)> = seen.counts.into_iter().collect();
    json!({
        "error": error.as_ref().map(finding::of_error),
        "warnings": seen.warnings.iter().map(finding::of_warning).collect::<Value>(),
        "seconds": seen.seconds,
        "variables": seen.variables,
        "counts": counts,
    })
}

fn run(job: &Job, bytes: &[u8], output: &mut Printer<'_>, seen: &mut Observations) -> Result<(), Error> {
    let mut options = job.compile_options();
    options.exact_variables = job.count_lines;
    let plain = job.program(bytes, &options)?;
    options.count_lines = true;
    let counting = if job.count_lines && plain.source().is_some() { Some(job.program(bytes, &options)?) } else { None };
    // A function whose calls are counted is not inlined, and may then compute a side that it would have skipped. So that is a run apart.
    let counts_apart = plain.is_function();
    let mut machine = start(job, counting.as_ref().filter(|_| !counts_apart).unwrap_or(&plain), job.run_options()?)?;
    let begin = Instant::now();
    let ended = machine.run(&mut job.input.as_bytes(), output);
    let elapsed = begin.elapsed();
    let shown = |(name, value): (String, mvm::Value)| {
        (name, format!("{value:.MAX_VALUE_CHARACTERS$}", value = value.to_string()))
    };
    *seen = Observations {
        seconds: Some(elapsed.as_secs_f64()),
        warnings: job.extra_arguments(&plain).into_iter().chain(machine.warnings()).collect(),
        variables: machine.variables().into_iter().take(MAX_VARIABLES).map(shown).collect(),
        counts: machine.line_counts(),
    };
    if let Some(counting) = counting.filter(|_| counts_apart && elapsed < TIME_TO_COUNT) {
        let mut machine = start(job, &counting, machine.options().clone())?;
        machine.options().limits.timeout = Some(TIME_TO_COUNT);
        if machine.run(&mut io::empty(), &mut io::sink()).is_ok() {
            seen.counts = machine.line_counts();
        }
    }
    ended
}

fn start(job: &Job, program: &Program, options: RunOptions) -> Result<Machine, Error> {
    let mut machine = Machine::new(program);
    *machine.options() = options;
    machine.set_arguments(&job.arguments(program)?)?;
    Ok(machine)
}

struct Printer<'a>(&'a js_sys::Function);

impl Write for Printer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = JsValue::from_str(&String::from_utf8_lossy(bytes));
        self.0
            .call1(&JsValue::NULL, &text)
            .map(|_| bytes.len())
            .map_err(|_| io::Error::other("the page has refused it"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

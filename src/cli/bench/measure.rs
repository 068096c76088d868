//! Timing. The cases take turns, so that a slow spell of the machine falls on all alike.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use mvm::{Error, Jit, Program, RunOptions};

use super::args::Args;
use super::cases::Case;
use super::replay::{Digest, Replay};
use super::results::{Results, Row, Stage};
use crate::cli::report;
use crate::cli::watchdog::Watchdog;

/// Without `--runs`, a stage is repeated for about this long for each case, within these counts.
const TIME_PER_CASE: Duration = Duration::from_millis(500);
const FEWEST_RUNS: usize = 3;
const FEWEST_RUNS_TO_COMPARE: usize = 5;
const MOST_RUNS: usize = 200;

struct Bench {
    options: RunOptions,
    stdin: Replay,
}

pub fn all(args: &Args, cases: Vec<Case>) -> Result<Results, Error> {
    let mut bench = Bench { options: args.running.options(&args.invocation.compiling), stdin: Replay::default() };
    // One seed for all runs, or they would not do the same work.
    bench.options.seed.get_or_insert_with(|| RandomState::new().hash_one(0));
    let new_row = |case: &Case| Row { file: case.input.name.clone(), value: case.value.clone(), ..Row::default() };
    let mut rows: Vec<Row> = cases.iter().map(new_row).collect();
    if io::stdin().is_terminal() {
        for case in cases.iter().filter(|case| case.program.reads_input() && case.given_input.is_none()) {
            if bench.stdin.is_untouched() {
                report::show(&"The program reads input. Type it once, and every run will get the same:");
            }
            bench.sample(Stage::Native, case, &mut Row::default())?;
        }
    }
    let has_native = cfg!(feature = "native") && bench.options.jit != Jit::Never;
    for stage in
        [Stage::Compile, Stage::Load, Stage::Interpreter].into_iter().chain(has_native.then_some(Stage::Native))
    {
        let start = Instant::now();
        let mut times = vec![Vec::new(); cases.len()];
        let fewest = if cases.len() > 1 { FEWEST_RUNS_TO_COMPARE } else { FEWEST_RUNS };
        let wants_more = |done: &usize| match args.runs {
            Some(runs) => *done < runs as usize,
            None => *done < fewest || (*done < MOST_RUNS && start.elapsed() < TIME_PER_CASE * cases.len() as u32),
        };
        for round in (0..).take_while(wants_more) {
            for (index, case) in
                cases.iter().enumerate().filter(|(_, case)| stage != Stage::Compile || case.input.dialect.is_some())
            {
                show_progress(&format!("timing {}: run {}", stage.name(), round + 1));
                let time = bench.sample(stage, case, &mut rows[index]);
                show_progress("");
                times[index].push(time?.as_secs_f64());
            }
        }
        for (row, times) in rows.iter_mut().zip(times).filter(|(_, times)| !times.is_empty()) {
            row.times.push((stage, times));
        }
    }
    let mut rows = rows.into_iter();
    let per_file = args.sweep.as_ref().map_or(1, |sweep| sweep.values.len());
    Ok(Results {
        command: std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect(),
        sweep: args.sweep.as_ref().map(|sweep| sweep.name.clone()),
        files: (0..cases.len() / per_file).map(|_| rows.by_ref().take(per_file).collect()).collect(),
    })
}

impl Bench {
    fn sample(&mut self, stage: Stage, case: &Case, row: &mut Row) -> Result<Duration, Error> {
        if stage == Stage::Compile {
            return timed(|| case.input.program());
        }
        if stage == Stage::Load {
            return timed(|| Program::from_bytes(&case.bytes));
        }
        // Loaded afresh, so that each run pays for its own native code, as `mvm run` does.
        let program = Program::from_bytes(&case.bytes)?;
        let mut machine = case.machine(&program)?;
        *machine.options() = self.options.clone();
        if stage == Stage::Interpreter {
            machine.options().jit = Jit::Never;
        }
        let mut given = case.given_input.as_deref().map(Replay::of_text);
        let mut output = Digest::default();
        let input = given.as_mut().unwrap_or(&mut self.stdin);
        input.rewind();
        let _watchdog = Watchdog::start(self.options.limits.timeout);
        let time = timed(|| machine.run(input, &mut output))?;
        row.has_native_code |= !program.native_loops().is_empty();
        row.output_checksum = output.0.finalize();
        Ok(time.saturating_sub(input.waited))
    }
}

fn timed<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<Duration, Error> {
    let start = Instant::now();
    work().map(|_dropped_after_timing| start.elapsed())
}

fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{text:40}\r");
    }
}

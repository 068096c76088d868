//! Timing. The cases take turns, so that a slow spell of the machine falls on all alike.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use mvm::{Error, Jit, Program, RunOptions};

use super::args::Args;
use super::cases::Case;
use super::record::Record;
use super::replay::{Digest, Replay};
use super::results::{Sample, Stage};
use super::stopwatch::Stopwatch;
use crate::cli::report;
use crate::cli::watchdog::Watchdog;

/// Without `--runs`, a stage is repeated for about this long for each case, within these counts.
const TIME_PER_CASE: Duration = Duration::from_millis(500);
const FEWEST_RUNS: usize = 3;
const FEWEST_RUNS_TO_COMPARE: usize = 5;
const MOST_RUNS: usize = 200;
/// A first run that is shorter than this may be mostly page faults and cold caches, and is made again.
const WARM_UP: Duration = Duration::from_millis(50);

struct Bench<'a> {
    cases: &'a [Case],
    record: &'a Record,
    runs: Option<u32>,
    options: RunOptions,
    stdin: Replay,
    stopwatch: Stopwatch,
    /// For each case, the stage at which it has failed. It sits out that one and the later ones.
    failed_at: Vec<Option<Stage>>,
}

pub fn all(args: &Args, cases: &[Case], record: &Record) {
    let mut options = args.running.options(&args.invocation.compiling);
    // One seed for all runs, or they would not do the same work.
    options.seed.get_or_insert_with(|| RandomState::new().hash_one(0));
    let has_native = cfg!(feature = "native") && options.jit != Jit::Never;
    let (stdin, failed_at) = (Replay::default(), vec![None; cases.len()]);
    let mut bench = Bench { cases, record, runs: args.runs, options, stdin, stopwatch: Stopwatch::new(), failed_at };
    if io::stdin().is_terminal() {
        bench.ask_for_input();
    }
    bench.repeat(&[Stage::Compile]);
    bench.repeat(&[Stage::Load]);
    // These two share their rounds, so that a case has a time for both before a later one can hang.
    bench.repeat(if has_native { &[Stage::Native, Stage::Interpreter] } else { &[Stage::Interpreter] });
}

impl Bench<'_> {
    fn ask_for_input(&mut self) {
        for (index, case) in self.cases.iter().enumerate() {
            if case.program.reads_input() && case.given_input.is_none() {
                self.record.begin(index, "");
                if self.stdin.is_untouched() {
                    report::show(&"The program reads input. Type it once, and every run will get the same:");
                }
                // A failure comes again when the case is timed.
                let _ = self.sample(Stage::Native, case);
            }
        }
    }

    /// Times each of the stages for every case, in rounds, until it has had enough of them.
    fn repeat(&mut self, stages: &[Stage]) {
        let mut unfinished: Vec<(Stage, Duration)> = stages.iter().map(|&stage| (stage, Duration::ZERO)).collect();
        let mut order: Vec<usize> = (0..self.cases.len()).collect();
        let mut round = 0;
        while !unfinished.is_empty() {
            for &index in &order {
                for (stage, spent) in &mut unfinished {
                    let start = Instant::now();
                    if self.take_turn(*stage, index, round) {
                        *spent += start.elapsed();
                    }
                }
            }
            round += 1;
            unfinished.retain(|&(stage, spent)| self.wants_more(stage, round, spent));
            // In a fixed order, whatever favours a place in it would favour one case in every round.
            let shuffle = RandomState::new();
            order.sort_by_key(|index| shuffle.hash_one(index));
        }
    }

    fn takes_part(&self, stage: Stage, index: usize) -> bool {
        let has_source = self.cases[index].input.dialect.is_some();
        self.failed_at[index].is_none_or(|failed| stage < failed) && (stage != Stage::Compile || has_source)
    }

    fn wants_more(&self, stage: Stage, done: usize, spent: Duration) -> bool {
        let cases = (0..self.cases.len()).filter(|&index| self.takes_part(stage, index)).count();
        let fewest = if cases > 1 { FEWEST_RUNS_TO_COMPARE } else { FEWEST_RUNS };
        match self.runs {
            _ if cases == 0 => false,
            Some(runs) => done < runs as usize,
            None => done < fewest || (done < MOST_RUNS && spent < TIME_PER_CASE * cases as u32),
        }
    }

    /// Says whether the case has got a time.
    fn take_turn(&mut self, stage: Stage, index: usize, round: usize) -> bool {
        if !self.takes_part(stage, index) {
            return false;
        }
        self.record.begin(index, &format!("timing {}: run {}", stage.name(), round + 1));
        let case = &self.cases[index];
        let sample = match self.sample(stage, case) {
            Ok(first) if round == 0 && first.time < WARM_UP => self.sample(stage, case),
            sample => sample,
        };
        let has_time = sample.is_ok();
        if !has_time {
            self.failed_at[index] = Some(stage);
        }
        self.record.end(|row| match sample {
            Ok(sample) => row.add(stage, sample),
            Err(error) => row.failure = Some(error),
        });
        has_time
    }

    fn sample(&mut self, stage: Stage, case: &Case) -> Result<Sample, Error> {
        let time = match stage {
            Stage::Compile => self.stopwatch.time(|| case.input.program())?,
            Stage::Load => self.stopwatch.time(|| Program::from_bytes(&case.bytes))?,
            Stage::Native => return self.run(case, self.options.jit),
            Stage::Interpreter => return self.run(case, Jit::Never),
        };
        Ok(Sample { time, made_native_code: false, output_checksum: None })
    }

    fn run(&mut self, case: &Case, jit: Jit) -> Result<Sample, Error> {
        // Loaded afresh, so that each run pays for its own native code, as `mvm run` does.
        let program = Program::from_bytes(&case.bytes)?;
        let mut machine = case.machine(&program)?;
        *machine.options() = self.options.clone();
        machine.options().jit = jit;
        let mut given = case.given_input.as_deref().map(Replay::of_text);
        let mut output = Digest::default();
        let input = given.as_mut().unwrap_or(&mut self.stdin);
        input.rewind();
        let record = self.record.clone();
        let _watchdog = Watchdog::start_with(self.options.limits.timeout, move |error| record.cut_short(error));
        let time = self.stopwatch.time(|| machine.run(input, &mut output))?;
        Ok(Sample {
            time: time.saturating_sub(input.waited),
            made_native_code: !program.native_loops().is_empty(),
            output_checksum: Some(output.0.finalize()),
        })
    }
}

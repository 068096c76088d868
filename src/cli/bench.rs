//! `mvm bench`.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::time::{Duration, Instant};

use mvm::{Error, Jit, Machine, Program};

use super::load::Invocation;
use super::options::{ArgumentForm, Running};
use super::report::{Outcome, Status};
use super::terminal;
use super::watchdog::Watchdog;

/// Without `--runs`, a stage is repeated for about this long, within these counts.
const TIME_PER_STAGE: Duration = Duration::from_millis(500);
const FEWEST_RUNS: usize = 3;
const MOST_RUNS: usize = 200;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  echo 100000 | mvm bench primes.mpp\n  mvm bench gcd.floor 84 36 --runs 20 --json")]
pub struct Args {
    #[command(flatten)]
    invocation: Invocation,
    /// Time each stage this many times [default: as many as fit half a second, from 3 to 200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// Print the figures as JSON, in seconds
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    argument_form: ArgumentForm,
}

pub fn main(args: &Args) -> Outcome {
    let input = args.invocation.input()?;
    let program = input.program_with_warnings()?;
    args.running.warn_unless_floor(program.is_function(), Some(&args.argument_form), &args.invocation.compiling);
    let (bytes, arguments) = (program.to_bytes(), args.invocation.arguments(&program, &args.argument_form)?);
    let options = args.running.options(&args.invocation.compiling);
    let mut stdin = Replay::default();

    let mut stages = Vec::new();
    if input.dialect.is_some() {
        stages.push(measure("compile", args, || timed(|| input.program()))?);
    }
    stages.push(measure("load", args, || timed(|| Program::from_bytes(&bytes)))?);
    let has_native = cfg!(feature = "native") && options.jit != Jit::Never;
    for (name, jit) in [("interpreter", Jit::Never)].into_iter().chain(has_native.then_some(("native", Jit::WhenHot))) {
        stages.push(measure(name, args, || {
            // Loaded afresh, so that each run pays for its own native code, as `mvm run` does.
            let mut machine = Machine::new(&Program::from_bytes(&bytes)?);
            *machine.options() = options.clone();
            machine.options().jit = jit;
            machine.set_arguments(&arguments)?;
            stdin.rewind();
            let _watchdog = Watchdog::start(args.running.timeout);
            Ok(timed(|| machine.run(&mut stdin, &mut io::sink()))?.saturating_sub(stdin.waited))
        })?);
    }
    let text = if args.json { json(&input.name, &stages) } else { table(&stages) };
    terminal::print(text.as_bytes()).map(|()| Status::Success)
}

/// Standard input, read only as far as a run asks for it, and then again from memory.
#[derive(Default)]
struct Replay {
    recorded: Vec<u8>,
    position: usize,
    has_ended: bool,
    /// The time that the current run has spent on real reads.
    waited: Duration,
}

impl Replay {
    fn rewind(&mut self) {
        (self.position, self.waited) = (0, Duration::ZERO);
    }
}

impl BufRead for Replay {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.recorded.len() && !self.has_ended {
            let (start, mut stdin) = (Instant::now(), io::stdin().lock());
            self.recorded.extend_from_slice(stdin.fill_buf()?);
            stdin.consume(self.recorded.len() - self.position);
            self.has_ended = self.position == self.recorded.len();
            self.waited += start.elapsed();
        }
        Ok(&self.recorded[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count;
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

struct Stage {
    name: &'static str,
    /// In seconds, sorted.
    times: Vec<f64>,
}

impl Stage {
    fn median(&self) -> f64 {
        median(&self.times)
    }

    /// The median distance from the median, which one slow run does not move.
    fn spread(&self) -> f64 {
        let middle = self.median();
        let mut distances: Vec<f64> = self.times.iter().map(|time| (time - middle).abs()).collect();
        distances.sort_by(f64::total_cmp);
        median(&distances)
    }
}

fn median(sorted: &[f64]) -> f64 {
    f64::midpoint(sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2])
}

fn timed<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<Duration, Error> {
    let start = Instant::now();
    work().map(|_dropped_after_timing| start.elapsed())
}

fn measure(
    name: &'static str,
    args: &Args,
    mut sample: impl FnMut() -> Result<Duration, Error>,
) -> Result<Stage, Error> {
    let (start, mut times) = (Instant::now(), Vec::new());
    let wants_more = |done: usize| {
        args.runs.map_or(done < FEWEST_RUNS || (done < MOST_RUNS && start.elapsed() < TIME_PER_STAGE), |runs| {
            done < runs as usize
        })
    };
    while wants_more(times.len()) {
        show_progress(&format!("timing {name}: run {}", times.len() + 1));
        let time = sample();
        show_progress("");
        times.push(time?.as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    Ok(Stage { name, times })
}

fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{text:40}\r");
    }
}

fn table(stages: &[Stage]) -> String {
    let row = |stage: &Stage| {
        let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
        let (scale, unit) = units.into_iter().find(|&(scale, _)| stage.median() >= scale).unwrap_or(units[2]);
        let [median, spread] =
            [stage.median(), stage.spread()].map(|seconds| format!("{:.2} {unit:<2}", seconds / scale));
        format!("{:<12}{median:>11}  ± {spread:>9}{:>6}\n", stage.name, stage.times.len())
    };
    format!("{:<12}{:>11}{:>13}{:>6}\n", "stage", "median", "spread", "runs")
        + &stages.iter().map(row).collect::<String>()
}

fn json(file: &str, stages: &[Stage]) -> String {
    let mut object = serde_json::json!({ "file": file });
    for stage @ Stage { name, times } in stages {
        object[name] = serde_json::json!({ "median": stage.median(), "spread": stage.spread(), "min": times.first(), "max": times.last(), "runs": times.len() });
    }
    format!("{object:#}\n")
}

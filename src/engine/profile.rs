//! Where a run's time goes. The run marks where it is, and another thread looks at the mark now and then.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rustc_hash::FxHashMap;
use web_time::Instant;

use super::advice;
use crate::bytecode::Module;
use crate::runtime::Marker;
use crate::vm::State;

const PERIOD: Duration = Duration::from_micros(200);

/// What [`Machine::run_profiled`](crate::Machine::run_profiled) has found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// By line number, for the lines that ran.
    pub lines: BTreeMap<u32, LineProfile>,
    /// The length of the run.
    pub elapsed: Duration,
    /// All the samples, of which there are a few in a millisecond.
    pub samples: u64,
    /// The samples that fell while machine code was being made.
    pub compiling_samples: u64,
}

/// One line's part in a [`Profile`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineProfile {
    /// How often it ran.
    pub count: u64,
    /// The samples that fell in it.
    pub samples: u64,
    /// Those of them that fell in machine code.
    pub native_samples: u64,
    /// What in it is costly, if anything is, as a clause in its language's words.
    pub advice: Option<&'static str>,
}

pub struct Sampler {
    start: Instant,
    stops_when_dropped: Sender<()>,
    /// It gives the number of samples for each mark. `None` if the host has no threads.
    thread: Option<JoinHandle<FxHashMap<usize, u64>>>,
}

impl Sampler {
    pub fn start(marker: Marker) -> Self {
        let (sender, receiver) = mpsc::channel();
        marker.set(0);
        let sample = move || {
            let mut samples = FxHashMap::default();
            while receiver.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
                *samples.entry(marker.get()).or_insert(0) += 1;
            }
            samples
        };
        Self { thread: thread::Builder::new().spawn(sample).ok(), start: Instant::now(), stops_when_dropped: sender }
    }

    pub fn finish(self, module: &Module, state: &State, counts: &BTreeMap<u32, u64>) -> Profile {
        let elapsed = self.start.elapsed();
        drop(self.stops_when_dropped);
        let samples = self.thread.and_then(|thread| thread.join().ok()).unwrap_or_default();
        let samples_at = |mark: usize| samples.get(&mark).copied().unwrap_or(0);
        let mut lines: BTreeMap<u32, LineProfile> =
            counts.iter().map(|(&line, &count)| (line, LineProfile { count, ..LineProfile::default() })).collect();
        // For each line, the weight of the advice that it has so far.
        let mut weights = FxHashMap::default();
        for (pc, (instruction, position)) in module.code.iter().zip(module.positions.each()).enumerate() {
            let (interpreted, native) = (samples_at(pc), samples_at(Marker::NATIVE + pc));
            if interpreted + native == 0 && !lines.contains_key(&position.line) {
                continue;
            }
            let line = lines.entry(position.line).or_default();
            line.samples += interpreted + native;
            line.native_samples += native;
            if let Some((cost, text)) = advice::on(instruction.op, interpreted > 0, state)
                && weights.get(&position.line).is_none_or(|&weight| weight < (interpreted, cost))
            {
                weights.insert(position.line, (interpreted, cost));
                line.advice = Some(text);
            }
        }
        Profile { lines, elapsed, samples: samples.values().sum(), compiling_samples: samples_at(Marker::COMPILING) }
    }
}

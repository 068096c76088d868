//! Elapsed time, less what was spent in the queue for a processor.
//!
//! On a busy machine one turn of another process takes milliseconds, which is several times a short run, and no test on a few
//! rounds could tell that from a real difference. The thread's processor time would leave out a program's delays too.

use std::fs::File;
use std::io::{Read, Seek};
use std::time::{Duration, Instant};

/// It times the thread that has made it.
pub struct Stopwatch {
    /// Linux has the time in the queue here. Elsewhere it counts as none.
    schedule: Option<File>,
}

impl Stopwatch {
    pub fn new() -> Self {
        Self { schedule: File::open("/proc/thread-self/schedstat").ok() }
    }

    pub fn time<T, E>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<Duration, E> {
        let (outer_start, before, start) = (Instant::now(), self.time_queued(), Instant::now());
        let _dropped_after_timing = work()?;
        let (elapsed, after, outer) = (start.elapsed(), self.time_queued(), outer_start.elapsed());
        let queued = before.zip(after).map_or(Duration::ZERO, |(before, after)| after.saturating_sub(before));
        Ok(net(elapsed, outer, queued))
    }

    fn time_queued(&self) -> Option<Duration> {
        let (mut file, mut bytes) = (self.schedule.as_ref()?, [0; 64]);
        let length = file.rewind().and_then(|()| file.read(&mut bytes)).ok()?;
        let nanoseconds = str::from_utf8(&bytes[..length]).ok()?.split(' ').nth(1)?.parse().ok()?;
        Some(Duration::from_nanos(nanoseconds))
    }
}

/// `queued` lies somewhere in the `outer` time, perhaps outside the `elapsed` part. So the work took no more than either bound.
fn net(elapsed: Duration, outer: Duration, queued: Duration) -> Duration {
    outer.checked_sub(queued).map_or(elapsed, |running| running.min(elapsed))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_wait_within_the_work_is_taken_off() {
        for (times, wanted) in
            [([100, 102, 0], 100), ([4100, 4102, 4000], 102), ([100, 4102, 4000], 100), ([9, 9, 10], 9)]
        {
            let [elapsed, outer, queued] = times.map(Duration::from_micros);
            assert_eq!(net(elapsed, outer, queued), Duration::from_micros(wanted));
        }
    }
}

//! Finding the hot loop in a trace.
//!
//! Whatever runs between two runs of an instruction lies on a cycle with it. Such stretches that overlap belong to one
//! strongly connected part of the program, which is a loop with all that it contains and calls.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::Pc;
use crate::native::profile::Observation;

#[derive(Debug)]
pub struct Cycle {
    /// In structured code, that of the outermost loop.
    pub header: Pc,
    pub members: FxHashSet<Pc>,
    /// The part of the trace that stayed in it.
    pub stay: Range<usize>,
}

impl Cycle {
    /// The one with the longest stay, within a part of the trace.
    pub fn longest(trace: &[Observation], part: Range<usize>) -> Option<Self> {
        let last_runs: FxHashMap<Pc, usize> = part.clone().map(|index| (trace[index].pc, index)).collect();
        let (mut longest, mut current) = (0..0, 0..0);
        for index in part {
            if index > current.end || current.is_empty() {
                current = index..index;
            }
            current.end = current.end.max(last_runs[&trace[index].pc]);
            if current.len() > longest.len() {
                longest = current.clone();
            }
        }
        let stay = &trace[longest.clone()];
        let header = stay.iter().map(|observation| (observation.depth, observation.pc)).min()?.1;
        Some(Self { header, members: stay.iter().map(|observation| observation.pc).collect(), stay: longest })
    }

    /// The longest that lies within one of its rounds.
    pub fn inner(&self, trace: &[Observation]) -> Option<Self> {
        let (mut longest, mut start) = (0..0, self.stay.start);
        for end in self.stay.clone().filter(|&index| trace[index].pc == self.header).chain([self.stay.end]) {
            if end.saturating_sub(start) > longest.len() {
                longest = start..end;
            }
            start = end + 1;
        }
        Self::longest(trace, longest)
    }
}

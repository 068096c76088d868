//! Finding the hot loop in a trace.
//!
//! Whatever runs between two runs of an instruction lies on a cycle with it. Such stretches that overlap belong to one
//! strongly connected part of the program, which is a loop with all that it contains and calls. A subroutine counts
//! apart for each caller, or it would join the loops that call it one after the other.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::is_fallen_into;
use crate::bytecode::{Module, Pc};
use crate::native::feedback::Observation;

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
    pub fn longest(module: &Module, trace: &[Observation], part: Range<usize>) -> Option<Self> {
        let (start, last_runs) = (part.start, last_runs(&trace[part.clone()])?);
        let last_run = |index: usize| start + last_runs[index - start] as usize;
        let (mut longest, mut current) = (0..0, 0..0);
        for index in part {
            if index > current.end || current.is_empty() {
                current = index..index;
            }
            current.end = current.end.max(last_run(index));
            if current.len() > longest.len() {
                longest = current.clone();
            }
        }
        let stay = Some(longest.start..=longest.end).filter(|_| !longest.is_empty())?;
        let members: FxHashSet<Pc> =
            stay.clone().filter(|&index| last_run(index) == index).map(|index| trace[index].pc).collect();
        // A subroutine may stand before the loop that calls it, but only the loop is entered from the line above.
        let rank = |pair: &[Observation]| {
            let Observation { pc, depth, native_work, .. } = pair[1];
            let is_jumped_back_to = pc <= pair[0].pc || native_work.is_some();
            let is_header = is_jumped_back_to && is_fallen_into(module, pc) && !members.contains(&pc.wrapping_sub(1));
            (depth, !is_header, pc)
        };
        let (.., header) = trace[stay].windows(2).map(rank).min()?;
        Some(Self { header, members, stay: longest })
    }

    /// The longest that lies within one of its rounds.
    pub fn inner(&self, module: &Module, trace: &[Observation]) -> Option<Self> {
        let (mut longest, mut start) = (0..0, self.stay.start);
        for end in self.stay.clone().filter(|&index| trace[index].pc == self.header).chain([self.stay.end]) {
            if end.saturating_sub(start) > longest.len() {
                longest = start..end;
            }
            start = end + 1;
        }
        Self::longest(module, trace, longest)
    }
}

/// For each instruction of the trace, the index of its last run for the same caller. `None` if the trace is empty.
fn last_runs(trace: &[Observation]) -> Option<Vec<u32>> {
    let pcs = || trace.iter().map(|observation| observation.pc);
    let first = pcs().min()?;
    // Most traces have no calls, and need no hashing.
    let (mut outside_calls, mut in_calls) = (vec![None; pcs().max()? + 1 - first], FxHashMap::default());
    let (mut callers, mut previous) = (Vec::new(), &trace[0]);
    let mut first_runs = Vec::with_capacity(trace.len());
    let mut lasts = vec![0; trace.len()];
    for (index, seen) in (0u32..).zip(trace) {
        callers.resize((callers.len() + seen.depth).saturating_sub(previous.depth), previous.pc);
        previous = seen;
        let first_run = *match callers.last() {
            None => outside_calls[seen.pc - first].get_or_insert(index),
            Some(&caller) => in_calls.entry((seen.pc, caller)).or_insert(index),
        };
        first_runs.push(first_run);
        lasts[first_run as usize] = index;
    }
    Some(first_runs.into_iter().map(|first_run| lasts[first_run as usize]).collect())
}

//! Finding the hot loop in a trace.
//!
//! Whatever runs between two runs of an instruction lies on a cycle with it. Such stretches that overlap belong to one
//! strongly connected part of the program, which is a loop with all that it contains and calls.

use std::ops::Range;

use rustc_hash::FxHashSet;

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
        let pcs = || trace[part.clone()].iter().map(|observation| observation.pc);
        // For each instruction from the first, 1 more than the index of its last run, or 0.
        let first = pcs().min()?;
        let mut last_runs = vec![0u32; pcs().max()? + 1 - first];
        part.clone().for_each(|index| last_runs[trace[index].pc - first] = index as u32 + 1);
        let last_run = |index: usize| last_runs[trace[index].pc - first] as usize - 1;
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

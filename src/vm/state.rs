//! Everything that a run changes.

use std::sync::Arc;

use crate::bytecode::{Pc, Reg, Registers};
use crate::num::ratio::{Bounded, Orbit, Ratio, Workspace};
use crate::runtime::{Budget, Doubts, Map, Marker, Memory, Outcome, Random, Subroutines};
use crate::text_macros::Named;

/// Work on numbers of up to this size is too quick to be a reason for looking at the clock.
const QUICK_BYTES: usize = 256;

/// A call of a function that is under way.
#[derive(Debug)]
pub(super) struct Frame {
    pub resume: Pc,
    pub result: Reg<Ratio>,
    pub routine: u32,
    pub orbit: Option<Orbit>,
}

/// It can serve any number of runs, of any programs, and keeps its allocations between them.
#[derive(Debug, Default)]
pub struct State {
    pub registers: Registers,
    pub map: Map,
    pub memory: Memory,
    pub named: Named,
    pub doubts: Doubts,
    pub random: Random,
    pub budget: Budget,
    /// What the entry function returned, if it returns anything.
    pub result: Option<Ratio>,
    /// How often each `count_line` instruction has run. Empty for a program that has none.
    pub counts: Vec<u64>,
    pub marker: Marker,
    pub subroutines: Subroutines,
    pub(super) frames: Vec<Frame>,
    /// At least the size of all texts and big numbers. Freeing is not tracked: they are measured when this gets too large.
    pub(super) heap_estimate: usize,
    /// What the limit on memory left for them, when that was last worked out in this run.
    pub(super) heap_room: usize,
}

impl State {
    #[inline(always)]
    pub(super) fn count_line(&mut self, pc: Pc) {
        self.marker.set(pc);
        if let Some(count) = self.counts.get_mut(pc) {
            *count += 1;
        }
    }

    /// Whether any text or number has been too large for a register.
    pub fn has_used_heap(&self) -> bool {
        self.heap_estimate > 0
    }

    /// If the innermost call counts its rounds: its function, and how many calls are left.
    #[cfg(feature = "native")]
    pub fn innermost_iteration(&mut self) -> Option<(u32, &mut u64)> {
        match self.frames.last_mut()? {
            Frame { routine, orbit: Some(Orbit::Counting { calls_left }), .. } => Some((*routine, calls_left)),
            _ => None,
        }
    }

    /// For each call under way, the outermost first: the instruction that made it, and its function.
    pub fn call_stack(&self) -> impl ExactSizeIterator<Item = (Pc, u32)> {
        self.frames.iter().map(|frame| (frame.resume - 1, frame.routine))
    }

    /// The most bytes that the map may take.
    pub fn map_room(&self) -> usize {
        self.budget.max_memory().saturating_sub(self.heap_estimate)
    }

    #[inline(always)]
    pub(super) fn ratio_unary(
        &mut self,
        operation: fn(&Ratio, &mut Workspace) -> Bounded,
        [to, from, _]: [u32; 3],
    ) -> Outcome {
        let result = operation(&self.registers.ratios[Reg::new(from)], &mut self.budget.workspace);
        self.store_ratio(Reg::new(to), result.map_err(|overrun| self.budget.fault(overrun))?)
    }

    #[inline(always)]
    pub(super) fn ratio_binary(
        &mut self,
        operation: fn(&Ratio, &Ratio, &mut Workspace) -> Bounded,
        operands: [u32; 3],
    ) -> Outcome {
        let [to, left, right] = operands.map(Reg::new);
        let ratios = &self.registers.ratios;
        let result = operation(&ratios[left], &ratios[right], &mut self.budget.workspace);
        self.store_ratio(to, result.map_err(|overrun| self.budget.fault(overrun))?)
    }

    #[inline(always)]
    pub fn store_ratio(&mut self, to: Reg<Ratio>, value: Ratio) -> Outcome {
        let bytes = value.heap_share();
        self.budget.workspace.store(&mut self.registers.ratios.0, to.index(), value);
        match bytes {
            0 => Ok(()),
            ..=QUICK_BYTES if self.heap_estimate + bytes <= self.heap_room => {
                self.heap_estimate += bytes;
                Ok(())
            }
            _ => self.allocated(bytes),
        }
    }

    /// Accounts for a new value, which must already be where [`Self::measure_heap`] finds it.
    #[inline(never)]
    pub(super) fn allocated(&mut self, bytes: usize) -> Outcome {
        self.heap_estimate = self.heap_estimate.saturating_add(bytes);
        let tables = self.map.bytes() + self.named.name_bytes() + self.subroutines.bytes();
        let room = self.budget.max_memory().checked_sub(tables).ok_or_else(|| self.budget.out_of_memory())?;
        self.heap_room = room;
        if self.heap_estimate > room {
            self.heap_estimate = self.measure_heap();
        }
        if self.heap_estimate > room {
            // The optimiser may have skipped gcds, which must never be why a program fails.
            for ratio in &mut self.registers.ratios.0 {
                *ratio = ratio
                    .in_lowest_terms(&self.budget.workspace.bounds)
                    .map_err(|overrun| self.budget.fault(overrun))?;
            }
            self.heap_estimate = self.measure_heap();
            if self.heap_estimate > room {
                return Err(self.budget.out_of_memory());
            }
        }
        self.budget.expect_bytes(bytes)
    }

    /// Leaves out what is shared with the program's constants, in proportion.
    fn measure_heap(&self) -> usize {
        let texts = self.registers.texts.0.iter().map(|text| text.len() / Arc::strong_count(text));
        self.registers.ratios.0.iter().map(Ratio::heap_share).chain(texts).sum::<usize>() + self.named.text_bytes()
    }
}

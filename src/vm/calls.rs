//! Calls, iteration and returns.

use super::state::{Frame, State};
use crate::bytecode::{Module, Pc, Reg, Routine};
use crate::num::ratio::{IterationKind, Orbit, Ratio};
use crate::runtime::{Fault, Outcome};
use crate::source::MAX_NESTING;

/// Runs the ops that call and return.
pub struct Calls<'a> {
    pub state: &'a mut State,
    pub module: &'a Module,
}

impl Calls<'_> {
    fn push(&mut self, frame: Frame) -> Outcome {
        if self.state.frames.len() == MAX_NESTING {
            return Err(Fault::CallDepth.into());
        }
        self.state.frames.push(frame);
        self.state.budget.fuel -= 1;
        Ok(())
    }

    pub(super) fn call_subroutine(&mut self, resume: Pc) -> Outcome {
        let state = &mut *self.state;
        while state.subroutines.push(resume, &mut state.registers.words.0[self.module.per_call_range()]).is_none() {
            state.subroutines.grow(self.module.per_call_words)?;
            state.allocated(0)?;
        }
        Ok(())
    }

    /// Where to go on, if there is a call to return from.
    pub(super) fn return_from_subroutine(&mut self) -> Option<Pc> {
        self.state.subroutines.pop(&mut self.state.registers.words.0[self.module.per_call_range()])
    }

    pub(super) fn call(
        &mut self,
        [result, routine, count]: [u32; 3],
        iteration: Option<IterationKind>,
        resume: Pc,
    ) -> Outcome<Pc> {
        let result = Reg::new(result);
        let callee = &self.module.routines[routine as usize];
        let (ratios, budget) = (&mut self.state.registers.ratios, &mut self.state.budget);
        let mut orbit = None;
        if let Some(kind) = iteration {
            let count =
                ratios[Reg::new(count)].floor(&mut budget.workspace).map_err(|overrun| budget.fault(overrun))?;
            orbit = Orbit::new(count, kind);
            if orbit.is_none() {
                ratios[result] = std::mem::take(&mut ratios[first_parameter(callee)]);
                return Ok(resume);
            }
        }
        self.push(Frame { resume, result, routine, orbit })?;
        Ok(callee.start)
    }

    /// Where to go on, or `None` to end the run. An iteration goes straight back into its function.
    pub(super) fn return_ratio(&mut self, value: Reg<Ratio>) -> Outcome<Option<Pc>> {
        let state = &mut *self.state;
        let mut value = state.registers.ratios[value].clone();
        let (resume, result, routine, orbit) = match state.frames.last_mut() {
            Some(Frame { resume, result, routine, orbit }) => (*resume, *result, *routine, orbit),
            None => {
                // A constant has passed no check yet.
                state.result =
                    Some(value.within(&state.budget.workspace.bounds).map_err(|overrun| state.budget.fault(overrun))?);
                return Ok(None);
            }
        };
        let callee = &self.module.routines[routine as usize];
        if let Some(orbit) = orbit {
            let parameter = &mut state.registers.ratios[first_parameter(callee)];
            if orbit
                .advance(parameter, value, &mut state.budget.workspace)
                .map_err(|overrun| state.budget.fault(overrun))?
            {
                state.budget.fuel -= 1;
                return Ok(Some(callee.start));
            }
            value = std::mem::take(parameter);
        }
        state.frames.pop();
        state.marker.set(resume);
        if state.heap_estimate > 0 {
            // Big numbers that are left behind would count against the memory limit.
            for ratio in &mut state.registers.ratios.0[callee.ratios.clone()] {
                state.budget.workspace.recycle(std::mem::take(ratio));
            }
        }
        state.store_ratio(result, value).map(|()| Some(resume))
    }
}

fn first_parameter(routine: &Routine) -> Reg<Ratio> {
    Reg::new(routine.ratios.start as u32)
}

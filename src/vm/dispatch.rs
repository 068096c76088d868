//! The loop that starts each chain of handlers, and hands what they leave to `execute`.

use super::cpu::{Frame, Fused, Leave};
use super::execute::{Run, Stop};
use crate::bytecode::Pc;

/// How many handlers may follow the first of a chain. If their calls were not made jumps after all, this many small
/// frames still fit any stack. Where they are known not to be, each returns to the loop.
const ALLOWANCE: u32 = if cfg!(chained_dispatch) { 2000 } else { 0 };

impl Run<'_> {
    /// Runs from `pc` until the program ends or fails, the fuel runs out, or a breakpoint is reached.
    pub fn interpret(&mut self, pc: Pc) -> Stop {
        self.interpret_with(pc, ALLOWANCE, |_| ())
    }

    /// Tells `observe` where each chain starts.
    #[inline(always)]
    pub fn interpret_with(&mut self, mut pc: Pc, allowance: u32, mut observe: impl FnMut(Pc)) -> Stop {
        loop {
            let (floats, words) = (&mut self.state.registers.floats.0, &mut self.state.registers.words.0);
            assert!(floats.len() == self.module.floats.size() && words.len() == self.module.words.size());
            assert!(pc < self.code.len());
            let (floats, words) = (floats.as_mut_ptr(), words.as_mut_ptr());
            let jump_table = &self.module.jump_table[..];
            let per_call = self.module.per_call_range();
            let mut frame = Frame { code: &self.code, jump_table, per_call, fault: None };
            let (mut current, mut leave): (*const Fused, _) = (self.code.as_ptr().wrapping_add(pc), Leave::Yielded);
            while leave == Leave::Yielded {
                observe(frame.pc(current));
                // SAFETY: `current` is in the code, its handler was chosen for this processor and for the verified
                // instructions there, and the banks have their sizes.
                (current, leave) =
                    unsafe { ((*current).handler)(current, floats, words, self.state, &mut frame, allowance) };
            }
            let at = frame.pc(current);
            pc = match (leave, frame.fault) {
                (_, Some(fault)) => return Stop::Failed(at, fault),
                (Leave::OutOfFuel, _) => {
                    self.state.marker.set(at);
                    return Stop::Paused(at);
                }
                (Leave::Breakpoint, _) => return Stop::Breakpoint(at),
                _ => match self.execute(at) {
                    Ok(Some(next)) if self.state.budget.fuel < 0 => return Stop::Paused(next),
                    Ok(Some(next)) => next,
                    Ok(None) => return Stop::Halted,
                    Err(fault) => return Stop::Failed(at, fault),
                },
            };
        }
    }

    /// A dispatch passes over any breakpoint after its first instruction, so put one where jumps lead.
    #[cfg(feature = "native")]
    pub fn set_breakpoint(&mut self, pc: Pc, is_set: bool) {
        self.code.to_mut()[pc].handler =
            if is_set { super::handlers::breakpoint } else { self.executable.code[pc].handler };
    }
}

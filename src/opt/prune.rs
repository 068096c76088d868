//! Drops the functions that nothing calls.

use crate::ir::{FunctionId, Inst, Program};

pub fn run(program: &mut Program) {
    let count = program.functions.len();
    let mut is_called: Vec<bool> = (1..=count).map(|number| number == count).collect();
    // Callees come before their callers, so one pass backward finds them all.
    for (index, function) in program.functions.iter().enumerate().rev() {
        if is_called[index] && !function.calls.is_empty() {
            for value in function.values() {
                if let Inst::Call(call) = function.insts[value] {
                    is_called[function.calls[call].function] = true;
                }
            }
        }
    }
    let mut kept = 0;
    let renumber = |&is_kept: &bool| {
        kept += usize::from(is_kept);
        FunctionId::new(kept.saturating_sub(1))
    };
    let new_ids: Vec<FunctionId> = is_called.iter().map(renumber).collect();
    let mut is_called = is_called.into_iter();
    program.functions.retain(|_| is_called.next() == Some(true));
    for call in program.functions.iter_mut().flat_map(|function| &mut function.calls) {
        call.function = new_ids[call.function];
    }
}

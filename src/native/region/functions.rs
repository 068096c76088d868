//! The nodes of the calls and returns of functions over rationals. Every call is inlined, and an iteration is a loop.

use super::context::{Call, Context, Mode, Progress, Successor};
use super::graph::{Action, Check, Linkage};
use crate::bytecode::{Instruction, Module, Pc, Routine};
use crate::native::feedback::{Feedback, Speculation};
use crate::native::ir::MAX_FUNCTION_DEPTH;
use crate::op::Op;

/// `None` if it is nested too deep.
pub fn call(module: &Module, feedback: &Feedback, pc: Pc, context: Context) -> Option<(Action, Vec<Successor>)> {
    let Instruction { op, operands: [result, routine, _] } = module.code[pc];
    let callee = &module.routines[routine as usize];
    let mode = match op {
        _ if context.calls.len() == MAX_FUNCTION_DEPTH => return None,
        Op::Call => Mode::Once,
        Op::IterateAffine if feedback.site(pc).speculation() == Speculation::Full => Mode::FirstProbe,
        _ => Mode::Iterated,
    };
    let mut inside = context.clone();
    inside.calls.push(Call { start: callee.start, resume: pc + 1, mode });
    let enter = inside.at(callee.start);
    // The result's register is free until the end, so a probe keeps the first term there.
    let keep_start = Linkage::Pass { to: result, from: state(callee) };
    let enter = match mode {
        Mode::Once => return Some((Action::Jump, vec![enter])),
        Mode::FirstProbe => Successor { linkage: keep_start, ..enter },
        _ => Successor { is_step: op == Op::Iterate, ..enter },
    };
    Some((Action::Check(Check::Begins), vec![enter, Successor { linkage: keep_start, ..context.at(pc + 1) }]))
}

/// `own` is the function that the region iterates. `None` at a fixed point of that.
pub fn return_from(module: &Module, own: &Routine, pc: Pc, context: Context) -> Option<(Action, Vec<Successor>)> {
    let [value, ..] = module.code[pc].operands;
    let mut outside = Context { progress: Progress::Unknown, ..context.clone() };
    let Some(call) = outside.calls.pop() else {
        let again = Successor {
            is_step: true,
            linkage: Linkage::Pass { to: state(own), from: value },
            ..outside.at(own.start)
        };
        let settled = Context { progress: Progress::Settled, ..context.clone() }.at(pc);
        let check = Action::Check(Check::HasMoved { state: state(own) });
        return (context.progress == Progress::Unknown).then(|| (check, vec![again, settled]));
    };
    let Instruction { op, operands: [result, routine, _] } = module.code[call.resume - 1];
    let state = state(&module.routines[routine as usize]);
    let done = Successor { linkage: Linkage::Pass { to: result, from: value }, ..outside.clone().at(call.resume) };
    let again = |mode: Mode| {
        outside.calls.push(Call { mode, ..call });
        // A closed form takes the interpreter next to no steps, and machine code must never take more.
        Successor {
            is_step: op == Op::Iterate,
            linkage: Linkage::Pass { to: state, from: value },
            ..outside.at(call.start)
        }
    };
    Some(match (call.mode, context.progress) {
        (Mode::Once, _) => (Action::Jump, vec![done]),
        (Mode::Iterated, Progress::Unknown) => {
            let moved = Context { progress: Progress::Moved, ..context }.at(pc);
            (Action::Check(Check::HasMoved { state }), vec![moved, done])
        }
        (Mode::Iterated, _) => (Action::Check(Check::HasRoundsLeft), vec![again(Mode::Iterated), done]),
        (Mode::FirstProbe, _) => (Action::Check(Check::HasRoundsLeft), vec![again(Mode::SecondProbe), done]),
        (Mode::SecondProbe, _) => {
            let linkage = Linkage::Extrapolate { call: call.resume - 1, terms: [result, state, value] };
            (Action::Jump, vec![Successor { linkage, ..done }])
        }
    })
}

/// The register of the parameter that an iteration feeds.
fn state(routine: &Routine) -> u32 {
    routine.ratios.start as u32
}

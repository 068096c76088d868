//! Judging a cycle that a trace has shown.

use std::sync::Arc;

use super::account::{CROSSING, Share};
use super::cache::Shared;
use super::notice::Refusal;
use super::price::Price;
use super::unit::{self, Unit};
use crate::bytecode::{Module, Pc};
use crate::native::feedback::{Feedback, Lesson, Observation, Width};
use crate::native::lower::Metering;
use crate::native::region::{self, Action, Cycle, Obstacle, Region};

/// A loop is worth entering only if it then does this much work.
const MIN_STAY: u64 = 2 * CROSSING;
/// What it costs machine code, beyond what it costs the interpreter, to have the host run an op: one that the
/// interpreter's fast loop lacks too, and one that it has.
const HOST_CALL: u64 = 2;
const HANDING_BACK: u64 = 30;
/// Rounding a fraction takes the interpreter a call and a division. Machine code earns nothing for that, since its
/// numbers may have turned whole unseen.
const ROUNDING: u64 = 24;

pub enum Choice {
    /// It has been paid for.
    Compile(Region),
    /// It has code that is as good as any would be.
    Keep(Arc<Unit>),
    TurnDown(Refusal),
}

/// The work of interpreting all of it.
pub fn work<'a>(module: &Module, trace: impl IntoIterator<Item = &'a Observation>) -> u64 {
    let work = |seen: &Observation| match seen.native_work {
        Some(work) => CROSSING + u64::from(work),
        None if seen.has_rounded => ROUNDING,
        None => unit::work(module.code[seen.pc].op),
    };
    trace.into_iter().map(work).sum()
}

pub fn judge(
    module: &Module,
    shared: &mut Shared,
    metering: Metering,
    trace: &[Observation],
    cycle: &mut Cycle,
) -> Choice {
    let stay = &trace[cycle.stay.clone()];
    // Each instruction is some work, so the rest of a long stay need not be looked at.
    if work(module, stay.iter().take(MIN_STAY as usize)) < MIN_STAY {
        return Choice::TurnDown(Refusal::TooBrief);
    }
    let long_results = stay.iter().filter(|seen| seen.width == Width::Long).count();
    if long_results > 0 && 2 * long_results > stay.iter().filter(|seen| seen.pc == cycle.header).count() {
        return Choice::TurnDown(Refusal::LongNumbers);
    }
    let interpreted = cycle.members.clone();
    let entered = interpreted.iter().filter_map(|&pc| shared.units.get(&(pc, metering)));
    let has_run = |pc: &&Pc| shared.feedback.site(**pc).count > 0;
    cycle.members.extend(entered.flat_map(|unit| unit.members.iter().filter(has_run)));
    let region = match region::around(module, &shared.feedback, cycle) {
        Ok(region) => region,
        Err(Obstacle::TooLarge) => return Choice::TurnDown(Refusal::TooLarge),
        Err(Obstacle::Unsupported) => return Choice::TurnDown(Refusal::Unsupported),
    };
    let old = shared.units.get(&(cycle.header, metering));
    if let Some(old) = old {
        match region.instructions().find(|&pc| interpreted.contains(&pc) && !old.covers(pc)) {
            Some(pc) => old.outdate(pc, Lesson::Path),
            None if old.outdated().is_none() => return Choice::Keep(old.clone()),
            None => {}
        }
    }
    if !gains(module, &shared.feedback, &region) {
        return Choice::TurnDown(Refusal::MostlyInterpreted);
    }
    let others: Vec<&Arc<Unit>> =
        shared.units.values().filter(|unit| unit.entry != cycle.header && unit.outdated().is_none()).collect();
    let compiled = region.instructions().filter(|&pc| others.iter().any(|unit| unit.covers(pc))).count();
    let price = Price::of(module, &shared.feedback, &region, compiled, old.map_or(0, |old| old.earlier + 1));
    let share = Share { part: stay.len(), whole: trace.len() };
    if shared.account.pay(region.instructions().collect(), price, share) {
        Choice::Compile(region)
    } else {
        Choice::TurnDown(Refusal::NotPaidFor)
    }
}

/// Whether the ops that it runs itself make up for those that it has the host run.
fn gains(module: &Module, feedback: &Feedback, region: &Region) -> bool {
    let (mut saved, mut lost) = (0, 0);
    for node in &region.nodes {
        let count = u64::from(feedback.site(node.pc).count);
        let op = module.code[node.pc].op;
        match node.action {
            Action::Leave => {}
            // It prints, and works on text, at least as quickly as the interpreter does.
            Action::Interpret if op.properties().transfers || op.properties().is_direct => {}
            Action::Interpret if op.needs_interpreter() => lost += count * HOST_CALL,
            Action::Interpret => lost += count * HANDING_BACK,
            _ => saved += count,
        }
    }
    saved > lost
}

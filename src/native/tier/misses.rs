//! Finding out why a guard has failed.

use std::sync::atomic::Ordering;

use super::cache::Cache;
use super::unit::Unit;
use super::watch::observe;
use crate::bytecode::{Module, Pc};
use crate::native::boundary::{Host, SideExit, View};
use crate::native::feedback::Lesson;
use crate::native::ir::{Cause, Guess, Placement};
use crate::native::region::Repetition;

/// The instructions that are watched afterwards. An iteration starts its round again, so there it takes more.
const WATCHED_IN_LOOP: usize = 200;
const WATCHED_IN_ITERATION: usize = 2000;
/// This many misses at one exit are all looked into, and after those only ever fewer.
const ALWAYS_WATCHED: u32 = 8;
/// Marks an exit whose guess has been given up.
const SETTLED: u32 = u32::MAX;

/// Learns what it can from a side exit, and gives the instruction at which the run goes on, unless it has ended.
pub fn investigate(module: &Module, cache: &Cache, host: &mut dyn Host, unit: &Unit, side_exit: usize) -> Option<Pc> {
    let SideExit { mut pc, cause, .. } = unit.code.side_exits()[side_exit];
    let Cause::Guard(guess, placement) = cause else { return Some(pc) };
    let counter = unit.misses(side_exit);
    let misses = counter.load(Ordering::Relaxed).saturating_add(1);
    if misses > ALWAYS_WATCHED && !misses.is_power_of_two() {
        counter.store(misses, Ordering::Relaxed);
        return Some(pc);
    }
    if let Some(lesson) = cache.lock().feedback.correct(guess, placement, host.view().registers) {
        unit.outdate(pc, lesson);
    }

    // A guard that is in its place is a few instructions on, in a straight line.
    let distance = match (guess, placement) {
        (Guess::Usual(culprit), Placement::InPlace) => culprit.saturating_sub(pc).min(WATCHED_IN_LOOP),
        _ => 0,
    };
    let length = if unit.repetition == Repetition::Loop { WATCHED_IN_LOOP } else { WATCHED_IN_ITERATION };
    let (room_before, mut trace) = (room(host.view()), Vec::new());
    while trace.len() <= distance || (trace.len() < length && room(host.view()) == room_before) {
        pc = observe(module, host, pc, &mut trace)?;
    }
    let shared = &mut *cache.lock();
    shared.account.charge_watching(trace.len());
    let lessons = shared.feedback.observe(&trace);
    shared.units.values().for_each(|unit| unit.learn(&lessons));

    // Making room is the interpreter's job, and no wrong guess. But a loop that grows the map cannot be checked ahead.
    if room(host.view()) != room_before && !matches!(placement, Placement::Predicated(_)) {
        return Some(pc);
    }
    counter.store(misses, Ordering::Relaxed);
    if let Guess::Usual(culprit) = guess {
        // The guess was then made with nothing to go on.
        if let Some(&(pc, lesson)) = lessons.iter().find(|&&(pc, _)| unit.covers(pc)) {
            unit.outdate(pc, lesson);
            unit.note_news();
        }
        if !unit.has_news() && shared.feedback.strike(culprit, placement) {
            unit.outdate(culprit, Lesson::Unusual);
            counter.store(SETTLED, Ordering::Relaxed);
        }
    }
    Some(pc)
}

fn room(View { map, subroutines, generator, .. }: View<'_>) -> (usize, usize, bool) {
    (map.dense().len(), subroutines.slots.len(), generator.is_some())
}

//! Finds the variables that are only ever given numbers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assigned::{Assigned, Name};
use super::bounds::Bounds;
use super::hex::Notation;
use super::macros::sole;
use super::script::{Action, Script};
use super::statement::{Rounds, Source};
use crate::num::printed;

/// The variables that some assignment may give text. Any other is a number wherever it is certain to have been assigned.
pub fn textual<'a>(script: &Script<'a>) -> FxHashSet<&'a str> {
    let mut pending = Vec::new();
    let mut copies: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    let mut assigned = Assigned::default();
    // Whether each may hold text.
    let mut indexes: Indexes<'a, bool> = Indexes::default();
    for (action, _) in &script.actions {
        match *action {
            Action::Assign { target, source, .. } => {
                match (source, if let Source::Plain(text) = source { sole(text) } else { None }) {
                    (Source::Math { notation: Notation::Decimal, .. }, _) => {}
                    (Source::Plain(text), None) if printed::from_text(text).is_some() => {}
                    (_, Some(original)) if let Some(may_be_text) = indexes.get(original) => {
                        pending.extend(may_be_text.then_some(target))
                    }
                    (_, Some(original)) if assigned.contains(Name::Macro(original)) => {
                        copies.entry(original).or_default().push(target)
                    }
                    _ => pending.push(target),
                }
                assigned.insert(Name::Macro(target));
            }
            Action::Jump { to, .. } => assigned.jump_to(to),
            Action::Label(junction) => assigned.arrive_at(junction),
            Action::Repeat { index, rounds: Rounds::Range(bounds), after } => {
                assigned.jump_to(after);
                indexes.enter(index.map(|name| (name, Bounds::new(bounds, script).may_be_wide(|_| false))));
            }
            Action::Repeat { index, .. } => indexes.enter(index.map(|name| (name, false))),
            Action::EndRepeat { next, after } => {
                assigned.arrive_at(next);
                assigned.arrive_at(after);
                indexes.leave();
            }
            Action::Show { .. } | Action::Print(_) | Action::Delay { .. } => {}
        }
    }
    let mut textual = FxHashSet::default();
    while let Some(name) = pending.pop() {
        textual.insert(name);
        pending.extend(copies.remove(name).unwrap_or_default());
    }
    textual
}

/// The indexes of the loops that are open, each with a `T`.
pub struct Indexes<'a, T> {
    visible: FxHashMap<&'a str, T>,
    /// For each open loop that has an index, its name and what that hides.
    open: Vec<Option<(&'a str, Option<T>)>>,
}

impl<T> Default for Indexes<'_, T> {
    fn default() -> Self {
        Self { visible: FxHashMap::default(), open: Vec::new() }
    }
}

impl<'a, T: Copy> Indexes<'a, T> {
    pub fn get(&self, name: &str) -> Option<T> {
        self.visible.get(name).copied()
    }

    pub fn enter(&mut self, index: Option<(&'a str, T)>) {
        self.open.push(index.map(|(name, value)| (name, self.visible.insert(name, value))));
    }

    pub fn leave(&mut self) {
        match self.open.pop().flatten() {
            Some((name, Some(hidden))) => self.visible.insert(name, hidden),
            Some((name, None)) => self.visible.remove(name),
            None => None,
        };
    }
}

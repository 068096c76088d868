//! Which variables are certain to have a value, going down a script.
//!
//! Every jump but a loop's leads forward, as does that past an empty range. So where paths join, it is enough to
//! forget what was assigned since the earliest jump to there. That takes linear time, and errs only toward a check.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::Junction;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(usize);

#[derive(Default)]
pub struct Assigned<'a> {
    names: FxHashSet<&'a str>,
    history: Vec<(&'a str, Moment)>,
    now: Moment,
    first_jumps: FxHashMap<Junction, Moment>,
}

impl<'a> Assigned<'a> {
    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Says whether this is news.
    pub fn insert(&mut self, name: &'a str) -> bool {
        let is_new = self.names.insert(name);
        if is_new {
            self.now.0 += 1;
            self.history.push((name, self.now));
        }
        is_new
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    pub fn forget_since(&mut self, moment: Moment) {
        while let Some((name, _)) = self.history.pop_if(|(_, assigned)| *assigned > moment) {
            self.names.remove(&name);
        }
    }

    pub fn jump_to(&mut self, junction: Junction) {
        self.first_jumps.entry(junction).or_insert(self.now);
    }

    pub fn arrive_at(&mut self, junction: Junction) {
        if let Some(moment) = self.first_jumps.remove(&junction) {
            self.forget_since(moment);
        }
    }
}

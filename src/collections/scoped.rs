//! What a pass has learnt along one path through a tree of blocks.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Beyond this many changes everything is forgotten, which keeps the table in cache however long a block is.
const CAPACITY: usize = 1 << 14;

/// A map whose changes are undone on leaving a scope. It may forget any entry, so it must only hold hints.
pub struct ScopedMap<K, V> {
    /// Each value is stamped with its era, and counts only during that.
    entries: FxHashMap<K, (V, u32)>,
    undo: Vec<(K, Option<(V, u32)>)>,
    /// Changes that have been dropped from the front of `undo`.
    dropped: usize,
    /// For each open scope, the number of changes and the era at its start.
    scopes: Vec<(usize, u32)>,
    era: u32,
    last_era: u32,
}

impl<K, V> Default for ScopedMap<K, V> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), undo: Vec::new(), dropped: 0, scopes: Vec::new(), era: 0, last_era: 0 }
    }
}

impl<K: Clone + Eq + Hash, V: Copy> ScopedMap<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        self.entries.get(key).filter(|(_, era)| *era == self.era).map(|&(value, _)| value)
    }

    pub fn insert(&mut self, key: K, value: V) {
        if self.undo.len() == CAPACITY {
            self.entries.clear();
            self.undo.clear();
            self.dropped += CAPACITY;
        }
        let previous = self.entries.insert(key.clone(), (value, self.era));
        self.undo.push((key, previous));
    }

    /// Hides every entry until the current scope is left.
    pub fn forget_all(&mut self) {
        self.last_era += 1;
        self.era = self.last_era;
    }

    pub fn enter(&mut self) {
        self.scopes.push((self.dropped + self.undo.len(), self.era));
    }

    pub fn leave(&mut self) {
        let Some((changes, era)) = self.scopes.pop() else { return };
        self.era = era;
        for (key, previous) in self.undo.drain(changes.saturating_sub(self.dropped)..).rev() {
            match previous {
                Some(entry) => self.entries.insert(key, entry),
                None => self.entries.remove(&key),
            };
        }
    }
}

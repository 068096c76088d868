//! A map from 32-bit keys to floats, which is an array wherever the keys are dense.

use rustc_hash::FxHashMap;

/// An array may grow to this length whatever its keys, if that is a small part of the room there is.
const FREE_LENGTH: usize = 1 << 20;
/// A longer array must have a key in use for every so many of its slots.
const MAX_SPREAD: usize = 16;
/// An array grows by at least this many slots, and so is zeroed only a little ahead of its use.
const GROWTH: usize = 4096;
/// A hash table's slot, with its control byte and its share of the empty ones.
const SPARSE_SLOT_BYTES: usize = 20;

/// There is no room for the key.
#[derive(Debug, PartialEq, Eq)]
pub struct Full;

#[derive(Debug, Default)]
pub struct Map {
    from_zero: Side,
    /// Holds `key` at `!key`.
    negative: Side,
}

impl Map {
    #[inline(always)]
    pub fn load(&self, key: i32) -> f64 {
        // A negative key becomes a huge index, so one comparison serves.
        self.from_zero.dense.get(key as usize).copied().unwrap_or_else(|| self.load_elsewhere(key))
    }

    #[inline(never)]
    fn load_elsewhere(&self, key: i32) -> f64 {
        let (side, index) = if key < 0 { (&self.negative, !key) } else { (&self.from_zero, key) };
        side.dense.get(index as usize).or_else(|| side.sparse.get(&index)).copied().unwrap_or(0.0)
    }

    /// The values of the keys from 0, as far as they are an array.
    #[inline(always)]
    pub fn dense(&mut self) -> &mut [f64] {
        &mut self.from_zero.dense
    }

    /// Whether every key outside [`Self::dense`] reads 0.
    pub fn is_all_dense(&self) -> bool {
        self.from_zero.sparse.is_empty() && self.negative.sparse.is_empty() && self.negative.dense.is_empty()
    }

    /// Stores `value`, unless that would make the map larger than `max_bytes`.
    pub fn store(&mut self, key: i32, value: f64, max_bytes: usize) -> Result<(), Full> {
        let room = max_bytes.saturating_sub(self.bytes());
        if key < 0 { self.negative.store(!key, value, room) } else { self.from_zero.store(key, value, room) }
    }

    pub fn bytes(&self) -> usize {
        self.from_zero.bytes() + self.negative.bytes()
    }
}

#[derive(Debug, Default)]
struct Side {
    dense: Vec<f64>,
    /// Only keys that are at least `reach`.
    sparse: FxHashMap<i32, f64>,
    /// How far `dense` may grow before its keys are counted again.
    reach: usize,
}

impl Side {
    fn bytes(&self) -> usize {
        self.dense.len() * size_of::<f64>() + self.sparse.capacity() * SPARSE_SLOT_BYTES
    }

    fn store(&mut self, key: i32, value: f64, room: usize) -> Result<(), Full> {
        let index = key as usize;
        if let Some(slot) = self.dense.get_mut(index).or_else(|| self.sparse.get_mut(&key)) {
            *slot = value;
            return Ok(());
        }
        // Counting keys takes a pass over them, so it waits until the hash table would have to grow anyway.
        if index >= self.reach && self.sparse.len() == self.sparse.capacity() {
            self.extend_reach(index, room)?;
        }
        if index < self.reach {
            self.lengthen(index + 1)?;
            self.dense[index] = value;
            return Ok(());
        }
        if self.sparse.len() == self.sparse.capacity() {
            // Enough for the next pass over a long array to be paid for.
            let more = self.sparse.len().max(self.dense.len() / 1024).max(4);
            let promised = (self.reach - self.dense.len()) * size_of::<f64>();
            if promised + more * SPARSE_SLOT_BYTES > room {
                return Err(Full);
            }
            self.sparse.try_reserve(more).map_err(|_| Full)?;
        }
        self.sparse.insert(key, value);
        Ok(())
    }

    /// Lets the array reach the largest power of two that enough keys lie below, as Lua's tables do.
    fn extend_reach(&mut self, new_index: usize, room: usize) -> Result<(), Full> {
        let mut keys_by_bits = [0; 32];
        for index in self.sparse.keys().map(|&key| key as usize).chain([new_index]) {
            keys_by_bits[(usize::BITS - index.leading_zeros()) as usize] += 1;
        }
        let affordable = self.dense.len() + room / size_of::<f64>();
        let mut keys = self.dense.iter().filter(|value| value.to_bits() != 0).count();
        let old_reach = self.reach;
        for (bits, more) in keys_by_bits.into_iter().enumerate().filter(|&(_, more)| more > 0) {
            keys += more;
            let reach = 1usize << bits;
            if reach <= FREE_LENGTH.min(affordable / 8) || reach / MAX_SPREAD <= keys {
                self.reach = self.reach.max(reach.min(affordable));
            }
        }
        if self.reach > old_reach {
            let reach = self.reach;
            let moved: Vec<(i32, f64)> = self.sparse.extract_if(|&key, _| (key as usize) < reach).collect();
            self.sparse.shrink_to_fit();
            for (key, value) in moved {
                self.lengthen(key as usize + 1)?;
                self.dense[key as usize] = value;
            }
        }
        Ok(())
    }

    fn lengthen(&mut self, length: usize) -> Result<(), Full> {
        if length > self.dense.len() {
            let length = length.next_multiple_of(GROWTH).min(self.reach);
            self.dense.try_reserve(length - self.dense.len()).map_err(|_| Full)?;
            self.dense.resize(length, 0.0);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use proptest::prelude::*;

    use super::*;

    #[test]
    fn runs_of_keys_become_an_array_in_either_direction() {
        const KEYS: i32 = 3 << 20;
        for keys in [(0..KEYS).collect::<Vec<_>>(), (0..KEYS).rev().collect()] {
            let mut map = Map::default();
            keys.into_iter().for_each(|key| map.store(key, 1.0, usize::MAX).unwrap());
            assert_eq!(map.dense().len(), KEYS as usize);
        }
    }

    #[test]
    fn doubling_keys_stay_small() {
        let mut map = Map::default();
        (0..31).for_each(|bit| map.store(1 << bit, 1.0, usize::MAX).unwrap());
        assert!(map.bytes() < 10 << 20);
    }

    proptest! {
        #![proptest_config(crate::num::seeded_cases(100))]

        #[test]
        fn it_is_a_map_within_its_limit(keys in prop::collection::vec((any::<i32>(), 0..32), 0..3000), limit in 1000usize..200_000) {
            let (mut map, mut model) = (Map::default(), HashMap::new());
            for (value, key) in keys.iter().map(|(key, shift)| key >> shift).enumerate() {
                if map.store(key, value as f64, limit).is_ok() {
                    model.insert(key, value as f64);
                }
                prop_assert_eq!(map.load(key ^ 1), model.get(&(key ^ 1)).copied().unwrap_or(0.0));
            }
            prop_assert!(map.bytes() <= 2 * limit && model.iter().all(|(&key, &value)| map.load(key) == value));
        }
    }
}

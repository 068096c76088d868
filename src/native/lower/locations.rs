//! The locations that a region reads or writes, numbered so that a set of them is a row of bits.

use fixedbitset::FixedBitSet;

use super::accesses::{Accesses, Names, is_variable};
use super::input::Input;
use crate::native::ir::Location;

pub struct Locations {
    /// In order.
    pub all: Vec<Location>,
    pub variables: FixedBitSet,
}

impl Locations {
    pub fn new(input: Input<'_>, mut all: Vec<Location>) -> Self {
        all.sort_unstable();
        all.dedup();
        let mut locations = Self { all, variables: FixedBitSet::new() };
        locations.variables = locations.set_where(|location| is_variable(input.module, location));
        locations
    }

    pub fn find(&self, location: Location) -> Option<usize> {
        self.all.binary_search(&location).ok()
    }

    pub fn index(&self, location: Location) -> usize {
        self.find(location).expect("the region touches it")
    }

    /// The per-call words of an inlined call.
    pub fn locals(&self, depth: usize) -> FixedBitSet {
        self.set_where(|location| matches!(location, Location::Local { depth: own, .. } if usize::from(own) == depth))
    }

    pub fn empty_set(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.all.len())
    }

    /// Those of `locations` that the region touches.
    pub fn set_of(&self, locations: &[Location]) -> FixedBitSet {
        let mut set = self.empty_set();
        set.extend(locations.iter().filter_map(|&location| self.find(location)));
        set
    }

    /// All that the interpreter may read in running an instruction.
    pub fn read_by(&self, accesses: &Accesses) -> FixedBitSet {
        let mut set = self.set_of(&accesses.reads);
        match &accesses.names {
            Names::None => {}
            Names::These(named) => set.union_with(&self.set_of(named)),
            Names::Any => set.union_with(&self.variables),
        }
        set
    }

    /// All that it may change.
    pub fn changed_by(&self, accesses: &Accesses) -> FixedBitSet {
        let mut set = self.set_of(&accesses.writes);
        if accesses.assigns_by_name {
            set.union_with(&self.variables);
        }
        set
    }

    pub fn set_where(&self, belongs: impl Fn(Location) -> bool) -> FixedBitSet {
        let mut set = self.empty_set();
        set.extend((0..self.all.len()).filter(|&index| belongs(self.all[index])));
        set
    }
}

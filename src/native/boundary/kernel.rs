//! Owning a formula's machine code, and calling it.
//!
//! In place of a run's context, which would take longer to set up than a row takes, the code is given a few words.

use std::sync::Mutex;

use cranelift_module::FuncId;
use smallvec::SmallVec;

use super::code::Owner;
use crate::native::ir::{Location, MAX_MAP_LENGTH};

/// The words: the address of the results, their number, how many have been filled, and the address of each column.
const RESULTS: usize = 0;
const ROWS: usize = 1;
const FILLED: usize = 2;
const COLUMNS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Its one column has all the inputs of one row.
    Row,
    /// It has a column for each input, of at least one row.
    Columns,
}

type Entry = unsafe extern "C" fn(*mut usize) -> u32;

pub struct Kernel {
    entry: Entry,
    shape: Shape,
    input_count: usize,
    /// The lock is only to make this `Sync`.
    _owner: Mutex<Owner>,
}

impl Kernel {
    /// Where the code finds a location, among the words that it is given.
    pub fn offset(location: Location) -> usize {
        let word = match location {
            Location::MapStart => RESULTS,
            Location::MapLength => ROWS,
            Location::Rounds(0) => FILLED,
            Location::Column(column) => COLUMNS + column as usize,
            _ => unreachable!("a formula has no {location:?}"),
        };
        word * size_of::<usize>()
    }

    /// `function` must have been lowered in this shape from a formula of that many inputs, emitted with
    /// [`Self::offset`], and finalised.
    pub fn new(owner: Owner, function: FuncId, shape: Shape, input_count: usize) -> Self {
        let address = owner.module.get_finalized_function(function);
        // SAFETY: `emit` declares the function with this signature, in the platform's C convention.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(address) };
        Self { entry, shape, input_count, _owner: Mutex::new(owner) }
    }

    /// `None` if the row is unusual, or has a wrong number of inputs.
    #[inline]
    pub fn row(&self, inputs: &[f64]) -> Option<f64> {
        if self.shape != Shape::Row || inputs.len() != self.input_count {
            return None;
        }
        let mut result = 0.0;
        let mut words = [(&raw mut result).expose_provenance(), 1, 0, inputs.as_ptr().expose_provenance()];
        // SAFETY: code of this shape reads one float for each input, as many as have just been counted, and writes one.
        unsafe { (self.entry)(words.as_mut_ptr()) };
        (words[FILLED] == 1).then_some(result)
    }

    /// Fills `out` from the row `first`, up to any that is unusual. Gives the first row that it has left.
    pub fn columns(&self, columns: &[&[f64]], out: &mut [f64], first: usize) -> usize {
        assert!(self.shape == Shape::Columns && columns.len() == self.input_count, "the code is of another formula");
        // The passes take no array to be longer.
        let rows = first..out.len().min(first + MAX_MAP_LENGTH);
        if rows.is_empty() {
            return first;
        }
        let mut words = SmallVec::<[usize; 32]>::new();
        words.extend([out[rows.clone()].as_mut_ptr().expose_provenance(), rows.len(), 0]);
        words.extend(columns.iter().map(|column| column[rows.clone()].as_ptr().expose_provenance()));
        // SAFETY: code of this shape has a column for each input, as asserted. It touches them and the results only at
        // indexes below the number of rows, which is not 0, and which each has been sliced to.
        unsafe { (self.entry)(words.as_mut_ptr()) };
        first + words[FILLED]
    }
}

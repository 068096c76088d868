//! What generated code sees of a run.

use std::any::Any;
use std::ptr::null_mut;

use super::host::{Host, View};
use super::wide::WideValues;
use crate::bytecode::{Module, Pc, Registers};
use crate::native::ir::{MAX_INLINE_DEPTH, MAX_LOCALS, MAX_MAP_LENGTH, MAX_PARAMETERS};
use crate::num::scales::{NO_SCALE, Scale};
use crate::runtime::{Generator, Map, ring};

/// The keys from 0 that are an array.
#[repr(C)]
pub struct MapArray {
    pub start: *mut f64,
    pub length: usize,
    /// 1 if all other keys read 0.
    pub is_all: u64,
}

impl MapArray {
    pub(super) fn of(map: &mut Map) -> Self {
        let is_all = map.is_all_dense() && map.dense().len() <= MAX_MAP_LENGTH;
        Self { start: map.dense().as_mut_ptr(), length: map.dense().len().min(MAX_MAP_LENGTH), is_all: is_all.into() }
    }
}

/// Roundings beyond half this many share their guesses. It is even, since the two kinds of rounding take turns.
pub const SCALES: usize = 64;

/// Generated code reaches these fields by their offsets.
#[repr(C)]
pub struct Context<'a> {
    pub floats: *mut f64,
    pub words: *mut u16,
    pub memory: *mut u8,
    pub array: MapArray,
    pub map: *mut Map,
    pub(super) map_room: usize,
    pub stack_start: *mut u32,
    pub stack_length: usize,
    pub stack_used: usize,
    /// Null until it has been seeded.
    pub generator: *mut Generator,
    pub fuel: i64,
    pub next_slot: u64,
    pub counts: *mut u64,
    pub(super) counts_length: usize,
    pub marker: *mut u32,
    /// The powers of ten that roundings to 15 digits have last scaled by.
    pub scales: [&'static Scale; SCALES],
    /// The per-call words of inlined calls.
    pub locals: [[u16; MAX_LOCALS]; MAX_INLINE_DEPTH],
    /// The numerator and the denominator of each parameter, at its register's number modulo the length.
    pub arguments: [[i64; 2]; MAX_PARAMETERS],
    pub rounds: i64,
    /// Of the latest result of an op on wide rationals.
    pub result_denominator: i64,
    /// Those of an iteration.
    pub(super) wide: Option<&'a mut WideValues>,
    pub(super) host: &'a mut dyn Host,
    /// A panic is held until generated code has returned.
    pub(super) panic: Option<Box<dyn Any + Send>>,
    bank_sizes: [usize; 2],
}

impl<'a> Context<'a> {
    pub(super) fn new(module: &Module, host: &'a mut dyn Host) -> Self {
        let View { subroutines, fuel, .. } = host.view();
        let mut context = Self {
            floats: null_mut(),
            words: null_mut(),
            memory: null_mut(),
            array: MapArray { start: null_mut(), length: 0, is_all: 0 },
            map: null_mut(),
            map_room: 0,
            stack_start: null_mut(),
            stack_length: 0,
            stack_used: subroutines.used.min(subroutines.slots.len()),
            generator: null_mut(),
            fuel: *fuel,
            next_slot: 0,
            counts: null_mut(),
            counts_length: 0,
            marker: null_mut(),
            scales: [&NO_SCALE; SCALES],
            locals: Default::default(),
            arguments: Default::default(),
            rounds: 0,
            result_denominator: 0,
            wide: None,
            host,
            panic: None,
            bank_sizes: [module.floats.size(), module.words.size()],
        };
        context.find_state();
        context
    }

    /// Takes the addresses afresh. Only the map's can have changed, since no call is run by the host.
    pub(super) fn find_state(&mut self) {
        let View {
            registers: Registers { floats, words, .. },
            memory,
            map,
            map_room,
            subroutines,
            generator,
            counts,
            marker,
            ..
        } = self.host.view();
        assert!([floats.0.len(), words.0.len()] == self.bank_sizes, "the run is of another module");
        (self.floats, self.words, self.memory) =
            (floats.0.as_mut_ptr(), words.0.as_mut_ptr(), memory.bytes.as_mut_ptr());
        (self.stack_start, self.stack_length) = (subroutines.slots.as_mut_ptr(), subroutines.slots.len());
        self.next_slot = (memory.next_slot & ring::MASK).into();
        (self.counts, self.counts_length, self.marker) = (counts.as_mut_ptr(), counts.len(), marker.as_ptr());
        self.generator = generator.map_or(null_mut(), std::ptr::from_mut);
        (self.array, self.map_room, self.map) = (MapArray::of(map), map_room, map);
    }

    /// Gives the host its counters back, and real frames for the inlined calls that are under way.
    pub(super) fn finish(&mut self, module: &Module, frames: &[Pc]) {
        let View { registers, memory, subroutines, fuel, .. } = self.host.view();
        (*fuel, subroutines.used, memory.next_slot) = (self.fuel, self.stack_used, self.next_slot as u16);
        let per_call = &mut registers.words.0[module.per_call_range()];
        for (&resume, locals) in frames.iter().zip(&self.locals) {
            subroutines.push(resume, per_call).expect("an inlined call has checked for room");
            per_call.copy_from_slice(&locals[..per_call.len()]);
        }
    }
}

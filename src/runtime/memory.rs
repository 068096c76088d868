//! 65,536 bytes whose addresses wrap. Words and floats are little-endian.

use std::borrow::Cow;

use crate::num::float;

const SIZE: usize = 1 << 16;

/// The slots that results in single precision take in turn.
pub mod ring {
    pub const START: u16 = 32834;
    pub const SLOTS: u16 = 8;
    pub const SLOT_BYTES: u16 = 4;
    /// Keeps a distance from the start at a slot.
    pub const MASK: u16 = (SLOTS - 1) * SLOT_BYTES;
}

/// Any word is a valid address, so no access needs a check.
#[derive(Debug)]
pub struct Memory {
    pub bytes: Box<[u8; SIZE]>,
    /// How far into the ring the next single goes.
    pub next_slot: u16,
}

impl Default for Memory {
    fn default() -> Self {
        Self { bytes: vec![0; SIZE].try_into().expect("the length is right"), next_slot: 0 }
    }
}

impl Memory {
    #[inline(always)]
    pub fn byte(&self, address: u16) -> u16 {
        u8::from_le_bytes(self.load(address)).into()
    }

    #[inline(always)]
    pub fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes(self.load(address))
    }

    #[inline(always)]
    pub fn single(&self, address: u16) -> f64 {
        float::from_single(u32::from_le_bytes(self.load(address)))
    }

    /// The bytes up to the first zero, or all of them once if there is none.
    pub fn string(&self, address: u16) -> Cow<'_, [u8]> {
        let rest = &self.bytes[address.into()..];
        match rest.iter().position(|&byte| byte == 0) {
            Some(length) => Cow::Borrowed(&rest[..length]),
            None => self.bytes_from(address).take_while(|&byte| byte != 0).collect(),
        }
    }

    pub fn string_length(&self, address: u16) -> u16 {
        self.bytes_from(address).position(|byte| byte == 0).map_or(u16::MAX, |length| length as u16)
    }

    /// The first address of the string at `wanted` within the `length` bytes at `start`, or else 0.
    pub fn find_string(&self, start: u16, length: u16, wanted: u16) -> u16 {
        let (stretch, wanted): (Vec<u8>, _) =
            (self.bytes_from(start).take(length.into()).collect(), self.string(wanted));
        let offset = memchr::memmem::find(&stretch, &wanted).filter(|_| !wanted.is_empty());
        offset.map_or(0, |offset| start.wrapping_add(offset as u16))
    }

    /// Every byte, once.
    fn bytes_from(&self, address: u16) -> impl Iterator<Item = u8> {
        let (before, from) = self.bytes.split_at(address.into());
        from.iter().chain(before).copied()
    }

    /// Zeroes as many bytes as a screen takes.
    pub fn clear_buffer(&mut self, address: u16) {
        self.store(address, &[0; 768]);
    }

    #[inline(always)]
    pub fn set_byte(&mut self, address: u16, value: u16) {
        self.store(address, &[value as u8]);
    }

    #[inline(always)]
    pub fn set_word(&mut self, address: u16, value: u16) {
        self.store(address, &value.to_le_bytes());
    }

    #[inline(always)]
    pub fn set_single(&mut self, address: u16, value: f64) {
        self.store(address, &float::single_bits(value as f32).to_le_bytes());
    }

    /// Gives the slot's address.
    #[inline(always)]
    pub fn push_single(&mut self, single: f32) -> u16 {
        let address = ring::START + (self.next_slot & ring::MASK);
        self.next_slot = self.next_slot.wrapping_add(ring::SLOT_BYTES) & ring::MASK;
        self.store(address, &float::single_bits(single).to_le_bytes());
        address
    }

    #[inline(always)]
    pub fn combine_singles(&mut self, operation: fn(f32, f32) -> f32, a: u16, b: u16) -> u16 {
        self.push_single(operation(f32::from_le_bytes(self.load(a)), f32::from_le_bytes(self.load(b))))
    }

    /// As bytes, which need not be a number.
    #[inline(always)]
    pub fn copy_single(&mut self, to: u16, from: u16) {
        self.store(to, &self.load::<4>(from));
    }

    pub fn clear(&mut self) {
        self.bytes.fill(0);
        self.next_slot = 0;
    }

    pub fn set_string(&mut self, address: u16, text: &str) {
        self.store(address, text.as_bytes());
        self.set_byte(address.wrapping_add(text.len() as u16), 0);
    }

    #[inline(always)]
    fn load<const BYTES: usize>(&self, address: u16) -> [u8; BYTES] {
        match self.bytes[usize::from(address)..].first_chunk() {
            Some(&bytes) => bytes,
            None => {
                std::hint::cold_path();
                std::array::from_fn(|offset| self.bytes[(usize::from(address) + offset) % SIZE])
            }
        }
    }

    #[inline(always)]
    fn store(&mut self, address: u16, bytes: &[u8]) {
        let start = usize::from(address);
        match self.bytes.get_mut(start..start + bytes.len()) {
            Some(place) => place.copy_from_slice(bytes),
            None => (start..).zip(bytes).for_each(|(address, &byte)| self.bytes[address % SIZE] = byte),
        }
    }
}

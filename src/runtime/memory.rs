//! 65,536 bytes whose addresses wrap. Words and floats are little-endian.

use crate::num::float;

const SIZE: usize = 1 << 16;

/// Any word is a valid address, so no access needs a check.
#[derive(Debug)]
pub struct Memory(pub Box<[u8; SIZE]>);

impl Default for Memory {
    fn default() -> Self {
        Self(vec![0; SIZE].try_into().expect("the length is right"))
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
    pub fn string(&self, address: u16) -> Vec<u8> {
        let (before, from) = self.0.split_at(address.into());
        from.iter().chain(before).copied().take_while(|&byte| byte != 0).collect()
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
        self.store(address, &float::to_single(value).to_le_bytes());
    }

    pub fn set_string(&mut self, address: u16, text: &str) {
        self.store(address, text.as_bytes());
        self.set_byte(address.wrapping_add(text.len() as u16), 0);
    }

    #[inline(always)]
    fn load<const BYTES: usize>(&self, address: u16) -> [u8; BYTES] {
        match self.0[usize::from(address)..].first_chunk() {
            Some(&bytes) => bytes,
            None => std::array::from_fn(|offset| self.0[(usize::from(address) + offset) % SIZE]),
        }
    }

    #[inline(always)]
    fn store(&mut self, address: u16, bytes: &[u8]) {
        let start = usize::from(address);
        match self.0.get_mut(start..start + bytes.len()) {
            Some(place) => place.copy_from_slice(bytes),
            None => (start..).zip(bytes).for_each(|(address, &byte)| self.0[address % SIZE] = byte),
        }
    }
}

//! The NaNs that stand for something other than a number. No arithmetic makes one, since none is done on them.

use crate::num::bytes::{ByteForm, Bytes};

/// Marks a variable that has no value.
pub const UNSET: f64 = f64::from_bits(0x7FF8_0000_0000_0001);
const BUFFERS: u64 = 0x7FF8_0001_0000_0000;
/// The bits of symbol 0, which does not exist.
pub const SYMBOLS: u64 = 0x7FF8_0002_0000_0000;
/// The highest 16 bits of every other mark. Bytes add their count to these, and fill the rest.
const QUIET: u64 = 0x7FF8;
/// The most bytes that a mark can hold.
pub const MAX_BYTES: u32 = 6;

/// The name of the array that holds the text of each symbol, from 1. No script can spell it.
pub const SYMBOL_ARRAY: &str = "";
pub const FALSE: u16 = 1;
pub const TRUE: u16 = 2;
/// Set in the symbol of a word that is not [ordinary](super::words::is_ordinary), but for the two above.
pub const UNUSUAL: u16 = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Held {
    Number(f64),
    Nothing,
    /// A text that was made while running, by its place in [`Named`](super::Named).
    Buffer(u32),
    /// The hexadecimal of a few bytes.
    Bytes {
        bits: u64,
        count: u32,
    },
    /// A text of the source. Two symbols are the same text only if they are the same symbol.
    Symbol(u16),
}

impl Held {
    #[inline]
    pub fn of(register: f64) -> Self {
        match (register.to_bits(), symbol(register)) {
            _ if !register.is_nan() => Self::Number(register),
            _ if is_unset(register) => Self::Nothing,
            (bits, _) if let count @ 1..=MAX_BYTES = (bits >> 48).wrapping_sub(QUIET) as u32 => {
                Self::Bytes { bits: bits % (1 << 48), count }
            }
            (bits, _) if bits >> 32 == BUFFERS >> 32 => Self::Buffer(bits as u32),
            (_, 0) => Self::Number(register),
            (_, symbol) => Self::Symbol(symbol),
        }
    }

    pub fn to_float(self) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Nothing => UNSET,
            Self::Buffer(place) => f64::from_bits(BUFFERS | u64::from(place)),
            Self::Bytes { bits, count } => f64::from_bits((QUIET + u64::from(count)) << 48 | bits),
            Self::Symbol(symbol) => f64::from_bits(SYMBOLS | u64::from(symbol)),
        }
    }
}

#[inline]
pub fn truth(holds: f64) -> f64 {
    Held::Symbol(if holds == 0.0 { FALSE } else { TRUE }).to_float()
}

/// Whether every result in this form fits a mark.
pub fn holds_all(form: ByteForm) -> bool {
    (1..=MAX_BYTES).contains(&form.count())
}

/// The mark for the bytes of `value` in a [`ByteForm`], or a plain NaN if there is none.
#[inline]
pub fn bytes(value: f64, form: f64) -> f64 {
    match ByteForm(form as u16).bytes(value) {
        Ok(Bytes { bits, count: count @ ..=MAX_BYTES }) => Held::Bytes { bits: bits as u64, count }.to_float(),
        _ => f64::NAN,
    }
}

#[inline(always)]
pub fn is_unset(register: f64) -> bool {
    register.to_bits() == UNSET.to_bits()
}

/// 0 if it holds none.
#[inline(always)]
pub fn symbol(register: f64) -> u16 {
    u16::try_from(register.to_bits().wrapping_sub(SYMBOLS)).unwrap_or(0)
}

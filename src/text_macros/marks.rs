//! The NaNs that stand for something other than a number. No arithmetic makes one, since none is done on them.

use super::words::{Class, Shape};
use crate::num::bytes::{ByteForm, Bytes};

/// Marks a variable that has no value.
pub const UNSET: f64 = f64::from_bits(0x7FF8_0000_0000_0001);
/// The higher half of a mark is this plus its *tag*: 0 for no value, 2 for a symbol, and a [`Class`] for a buffer.
/// So a tag below 2 is a [`Shape`], and anything else in a register is a word.
pub const FIRST_TAG: u32 = 0x7FF8_0000;
/// The lower half of the first buffer's mark. Below it are a plain NaN and [`UNSET`].
const FIRST_PLACE: u32 = 2;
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
    Buffer(u32, Class),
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
        let (bits, place) = (register.to_bits(), (register.to_bits() as u32).checked_sub(FIRST_PLACE));
        match (tag(register), symbol(register)) {
            (_, symbol @ 1..) => Self::Symbol(symbol),
            (tag, _) if let Some((place, class)) = place.zip(Class::from_tag(tag)) => Self::Buffer(place, class),
            _ if let count @ 1..=MAX_BYTES = (bits >> 48).wrapping_sub(QUIET) as u32 => {
                Self::Bytes { bits: bits % (1 << 48), count }
            }
            _ if is_unset(register) => Self::Nothing,
            _ => Self::Number(register),
        }
    }

    #[inline]
    pub fn to_float(self) -> f64 {
        match self {
            Self::Number(number) => number,
            Self::Nothing => UNSET,
            Self::Buffer(place, class) => {
                f64::from_bits(u64::from(FIRST_TAG + class as u32) << 32 | u64::from(FIRST_PLACE + place))
            }
            Self::Bytes { bits, count } => f64::from_bits((QUIET + u64::from(count)) << 48 | bits),
            Self::Symbol(symbol) => f64::from_bits(SYMBOLS | u64::from(symbol)),
        }
    }
}

#[inline(always)]
fn tag(register: f64) -> u32 {
    ((register.to_bits() >> 32) as u32).wrapping_sub(FIRST_TAG)
}

/// The [`Shape`] of its text, if that is no symbol of several words. A plain NaN is taken for the least.
#[inline(always)]
pub fn shape(register: f64) -> u16 {
    tag(register).min(Shape::Word as u32) as u16
}

/// Whether it shows that its text is [ordinary](super::words::is_ordinary).
#[inline(always)]
pub fn is_ordinary(register: f64) -> bool {
    tag(register) == Class::Ordinary as u32 || (TRUE + 1..UNUSUAL).contains(&symbol(register))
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

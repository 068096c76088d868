//! A number as bytes in hexadecimal.

use super::checked;
use super::refusal::Refusal;

/// As an instruction holds it: the count of bytes, and these flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteForm(pub u16);

/// The low `count` bytes of `bits`, the highest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bytes {
    pub bits: u128,
    pub count: u32,
}

impl ByteForm {
    pub const LITTLE_ENDIAN: u16 = 1 << 8;
    pub const FLOAT: u16 = 1 << 9;
    /// As few bytes of the 64-bit integer as it takes.
    pub const FEWEST: Self = Self(0);

    pub fn count(self) -> u32 {
        u32::from(self.0 % 256).min(u128::BITS / 8)
    }

    pub fn is_float(self) -> bool {
        self.0 & Self::FLOAT != 0
    }

    #[inline]
    pub fn bytes(self, value: f64) -> Result<Bytes, Refusal> {
        let bits = match (self.is_float(), self.count()) {
            (false, _) => checked::integer(value)?.cast_unsigned(),
            // A NaN's own sign and payload depend on the host.
            (true, 4) if value.is_nan() => 0x7FC0_0000,
            (true, 4) => (value as f32).to_bits().into(),
            (true, _) if value.is_nan() => 0x7FF8 << 48,
            (true, _) => value.to_bits(),
        };
        let count = if self.count() == 0 { (bits | 1).ilog2() / 8 + 1 } else { self.count() };
        let (bits, unused) = (u128::from(bits), u128::BITS - 8 * count);
        let highest_first = if self.0 & Self::LITTLE_ENDIAN == 0 { bits << unused } else { bits.swap_bytes() };
        Ok(Bytes { bits: highest_first >> unused, count })
    }
}

impl Bytes {
    /// In upper case.
    #[inline]
    pub fn write(self, out: &mut String) {
        /// The two digits of each byte.
        const PAIRS: &str = match str::from_utf8(
            &const {
                let (digits, mut pairs, mut byte) = (b"0123456789ABCDEF", [0; 512], 0);
                while byte < 256 {
                    (pairs[2 * byte], pairs[2 * byte + 1]) = (digits[byte / 16], digits[byte % 16]);
                    byte += 1;
                }
                pairs
            },
        ) {
            Ok(pairs) => pairs,
            Err(_) => unreachable!(),
        };
        for &byte in self.bits.to_le_bytes()[..self.count as usize].iter().rev() {
            out.push_str(&PAIRS[2 * usize::from(byte)..][..2]);
        }
    }

    pub fn text(self) -> String {
        let mut text = String::with_capacity(2 * self.count as usize);
        self.write(&mut text);
        text
    }
}

//! A number as bytes in hexadecimal.

use super::checked;
use super::refusal::Refusal;

/// Upper-case hexadecimal of the 64-bit integer, in an even number of digits.
pub fn hexadecimal(value: f64) -> Result<String, Refusal> {
    let bits = checked::integer(value)?.cast_unsigned();
    let width = 2 * (8 - bits.leading_zeros() as usize / 8).max(1);
    Ok(format!("{bits:0width$X}"))
}

/// As an instruction holds it: the count of bytes, and these flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteForm(pub u16);

impl ByteForm {
    pub const LITTLE_ENDIAN: u16 = 1 << 8;
    pub const FLOAT: u16 = 1 << 9;

    pub fn hexadecimal(self, value: f64) -> Result<String, Refusal> {
        let count = usize::from(self.0 % 256);
        let bits = match (self.0 & Self::FLOAT != 0, count) {
            (false, _) => checked::integer(value)?.cast_unsigned(),
            // A NaN's own sign and payload depend on the host.
            (true, 4) if value.is_nan() => 0x7FC0_0000,
            (true, 4) => (value as f32).to_bits().into(),
            (true, _) if value.is_nan() => 0x7FF8 << 48,
            (true, _) => value.to_bits(),
        };
        let mut bytes: Vec<u8> = u128::from(bits).to_le_bytes().into_iter().take(count).collect();
        if self.0 & Self::LITTLE_ENDIAN == 0 {
            bytes.reverse();
        }
        Ok(bytes.iter().map(|byte| format!("{byte:02X}")).collect())
    }
}

//! Reading a module's body. Nothing here trusts the bytes; what they mean is the verifier's business.

use num_bigint::BigInt;

use crate::bytecode::positions::Positions;
use crate::bytecode::{BankLayout, Draft, Instruction, Reg, Routine, Variable, varint};
use crate::ir::{Array, Scope};
use crate::num::ratio::Ratio;
use crate::op::{Op, Slot};

/// Reducing a fraction takes quadratic time. Only folding makes fractions, and it stops well below this size.
const MAX_FRACTION_BITS: u64 = 1 << 13;

pub fn body(bytes: &[u8]) -> Option<Draft> {
    let mut from = Decoder(bytes);
    let draft = Draft {
        source_name: from.text()?,
        floats: from.bank(|from| Some(f64::from_bits(varint::read(&mut from.0)?.swap_bytes())))?,
        words: from.bank(Decoder::number)?,
        ratios: from.bank(Decoder::ratio)?,
        texts: from.bank(Decoder::text)?,
        per_call_words: from.index()?,
        variables: from.list(|from| Some((from.text()?, from.variable()?)))?,
        arrays: from.list(|from| Some(Array { name: from.text()?, elements: from.list(Decoder::text)? }))?,
        scopes: from
            .list(|from| Some(Scope { name: from.text()?, index: Reg::new(from.number()?), outer: from.number()? }))?,
        routines: from.list(Decoder::routine)?,
        code: from.code()?,
        jump_table: from.list(Decoder::number)?,
        positions: Positions(from.bytes()?.to_vec()),
    };
    from.0.is_empty().then_some(draft)
}

struct Decoder<'a>(&'a [u8]);

impl<'a> Decoder<'a> {
    #[inline(always)]
    fn number<T: TryFrom<u64>>(&mut self) -> Option<T> {
        varint::read(&mut self.0)?.try_into().ok()
    }

    fn index(&mut self) -> Option<usize> {
        self.number::<u32>().map(|index| index as usize)
    }

    /// The number of items that follow. Each takes at least a byte, which bounds what is allocated for them.
    fn count(&mut self) -> Option<usize> {
        self.index().filter(|&count| count <= self.0.len())
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.count()?;
        self.0.split_off(..length)
    }

    fn text<T: From<&'a str>>(&mut self) -> Option<T> {
        str::from_utf8(self.bytes()?).ok().map(T::from)
    }

    fn ratio(&mut self) -> Option<Ratio> {
        let numerator = BigInt::from_signed_bytes_le(self.bytes()?);
        match BigInt::from_signed_bytes_le(self.bytes()?) {
            denominator if denominator == BigInt::from(1) => Some(numerator.into()),
            denominator if numerator.bits().max(denominator.bits()) > MAX_FRACTION_BITS => None,
            denominator => Ratio::from_fraction(numerator, denominator),
        }
    }

    fn variable(&mut self) -> Option<Variable> {
        let number: u32 = self.number()?;
        Some(if number.is_multiple_of(2) {
            Variable::Float(Reg::new(number / 2))
        } else {
            Variable::Word(Reg::new(number / 2))
        })
    }

    fn routine(&mut self) -> Option<Routine> {
        Some(Routine {
            name: self.text()?,
            parameters: self.list(Self::text)?,
            start: self.index()?,
            ratios: self.index()?..self.index()?,
        })
    }

    fn code(&mut self) -> Option<Vec<Instruction>> {
        let count = self.count()?;
        let mut code = Vec::with_capacity(count);
        for pc in 0..count {
            let op = Op::from_number(*self.0.split_off_first()?)?;
            let mut operands = [0; 3];
            for (operand, &slot) in operands.iter_mut().zip(op.slots()) {
                *operand = match slot {
                    Slot::Target => (pc as i64).checked_add(varint::unzigzag(self.number()?))?.try_into().ok()?,
                    _ => self.number()?,
                };
            }
            code.push(Instruction { op, operands });
        }
        Some(code)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.count()?).map(|_| item(self)).collect()
    }

    fn bank<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<BankLayout<T>> {
        Some(BankLayout { constants: self.list(&item)?, variables: self.list(&item)?, temporaries: self.number()? })
    }
}

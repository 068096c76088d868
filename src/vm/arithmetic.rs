//! Carrying out an instruction that needs only floats and words, wherever those are kept.

use std::ops::IndexMut;

use crate::bytecode::Reg;
use crate::num::refusal::Refusal;
use crate::op::Meaning;

/// Says whether it is a jump that is taken.
#[inline(always)]
pub fn compute(
    meaning: Meaning,
    [a, b, c]: [u32; 3],
    floats: &mut impl IndexMut<Reg<f64>, Output = f64>,
    words: &mut impl IndexMut<Reg<u16>, Output = u16>,
) -> Result<bool, Refusal> {
    match meaning {
        Meaning::FloatUnary(f) => floats[Reg::new(a)] = f(floats[Reg::new(b)]),
        Meaning::FloatBinary(f) => floats[Reg::new(a)] = f(floats[Reg::new(b)], floats[Reg::new(c)]),
        Meaning::FloatTest(f) => words[Reg::new(a)] = f(floats[Reg::new(b)], floats[Reg::new(c)]).into(),
        Meaning::FloatJump(f) => return Ok(f(floats[Reg::new(a)], floats[Reg::new(b)])),
        Meaning::FloatFromWord(f) => floats[Reg::new(a)] = f(words[Reg::new(b)]),
        Meaning::CheckedUnary(f) => floats[Reg::new(a)] = f(floats[Reg::new(b)])?,
        Meaning::CheckedBinary(f) => floats[Reg::new(a)] = f(floats[Reg::new(b)], floats[Reg::new(c)])?,
        Meaning::WordUnary(f) => words[Reg::new(a)] = f(words[Reg::new(b)]),
        Meaning::WordBinary(f) => words[Reg::new(a)] = f(words[Reg::new(b)], words[Reg::new(c)]),
        Meaning::WordTest(f) => words[Reg::new(a)] = f(words[Reg::new(b)], words[Reg::new(c)]).into(),
        Meaning::WordJump(f) => return Ok(f(words[Reg::new(a)], words[Reg::new(b)])),
        Meaning::WordFromFloat(f) => words[Reg::new(a)] = f(floats[Reg::new(b)]),
        Meaning::WordScale(f) => words[Reg::new(a)] = f(words[Reg::new(b)], c),
        _ => unreachable!("the op needs more than floats and words"),
    }
    Ok(false)
}

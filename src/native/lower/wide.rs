//! Rationals that may not fit two words. An op on one is a call of its function in `num`.
//!
//! Their two integers are passed about like any others, so a move or a join costs nothing. That is sound while the slot
//! that they name is not written again. Only a loop could do that, so its header moves what it carries to a slot of its own.

use super::fractions::{Fraction, expects_integers};
use super::path::Writer;
use crate::native::feedback::{Site, Speculation};
use crate::native::flow::BlockId;
use crate::native::ir::{Cause, Kind, Location, REFUSED, Test, Value, WIDE};
use crate::num::ratio::Ratio;
use crate::op::Op;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rational {
    Words(Fraction),
    /// Its denominator may be [`WIDE`].
    Any(Fraction),
}

impl Rational {
    pub fn parts(self) -> Fraction {
        let (Self::Words(parts) | Self::Any(parts)) = self;
        parts
    }

    /// Leaves if it is wide even in lowest terms.
    pub fn in_words(self, writer: &mut Writer<'_, '_>) -> Fraction {
        let Self::Any(_) = self else { return self.parts() };
        let (reduced, wide) = (call(writer, Op::RatioMove, [self; 2]), writer.editor.int(WIDE));
        writer.checkpoint(BlockId::default());
        writer.editor.guard(Test::LESS, [wide, reduced.denominator]);
        reduced
    }
}

/// Whether its results, or the parts on the way to them, have outgrown words.
pub fn overflows(site: &Site) -> bool {
    site.is_wide || site.speculation() == Speculation::None
}

/// The denominator may be [`REFUSED`], except after a move.
pub fn call(writer: &mut Writer<'_, '_>, op: Op, operands: [Rational; 2]) -> Fraction {
    let ([a, b], slot) = (operands.map(Rational::parts), writer.editor.wide_slots);
    writer.editor.wide_slots += 1;
    let by_power = |value: Fraction, power: Fraction| Some((value, exact_log(writer, power)?, power.numerator));
    let shift = match op {
        Op::RatioMultiply => by_power(a, b).or_else(|| by_power(b, a)),
        Op::RatioFloorDivide | Op::RatioModulo => by_power(a, b),
        _ => None,
    };
    let numerator = match shift {
        Some((value, exponent, power)) => {
            let exponent = writer.editor.int(exponent.cast_signed());
            writer.editor.push(Kind::WideShift(op, slot), &[value.numerator, value.denominator, exponent, power])
        }
        None => writer.editor.push(Kind::Wide(op, slot), &[a.numerator, a.denominator, b.numerator, b.denominator]),
    };
    Fraction { numerator, denominator: writer.editor.push(Kind::Read(Location::ResultDenominator), &[]) }
}

/// The exponent, if it is a constant power of two. A wide constant's slot has the number of its register.
fn exact_log(writer: &Writer<'_, '_>, value: Fraction) -> Option<u64> {
    let constant = match [writer.editor.as_int(value.numerator)?, writer.editor.as_int(value.denominator)?] {
        [register, WIDE] => &writer.input.module.ratios.constants[register as usize],
        words => &Ratio::from_words(words),
    };
    constant.as_integer(&mut Default::default())?.exact_log().map(|_| constant.bits() - 1)
}

/// An op that gives a rational. If it is refused, the interpreter runs the round again, and raises any error.
pub fn apply(writer: &mut Writer<'_, '_>, op: Op, operands: [Rational; 2]) -> Rational {
    let (result, site) = (call(writer, op, operands), writer.input.feedback.site(writer.editor.origin));
    // What the call has written matters to no other round.
    writer.checkpoint(BlockId::default());
    if overflows(site) || !expects_integers(site) || op.properties().is_unreduced {
        let refused = writer.editor.int(REFUSED);
        writer.editor.guard_for(Cause::Left, Test::LESS, [refused, result.denominator]);
        return Rational::Any(result);
    }
    let one = writer.editor.int(1);
    writer.editor.guard(Test::EQUAL, [result.denominator, one]);
    Rational::Words(Fraction { denominator: one, ..result })
}

/// What a comparison or a conditional jump asks.
pub fn question(writer: &mut Writer<'_, '_>, op: Op, operands: [Rational; 2]) -> (Test, [Value; 2]) {
    let (op, test) = match op {
        Op::JumpIfRatioEqual => (Op::RatioEqual, !Test::EQUAL),
        Op::JumpUnlessRatioEqual => (Op::RatioEqual, Test::EQUAL),
        Op::JumpIfRatioLess => (Op::RatioLess, !Test::EQUAL),
        Op::JumpUnlessRatioLess => (Op::RatioLess, Test::EQUAL),
        _ => (op, !Test::EQUAL),
    };
    let holds = call(writer, op, operands).numerator;
    writer.checkpoint(BlockId::default());
    (test, [holds, writer.editor.int(0)])
}

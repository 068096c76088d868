//! Rationals as pairs of the IR's integers, with a guard against each overflow.

use crate::native::feedback::{Seen, Site, Speculation};
use crate::native::ir::{Editor, IntOp, Kind, Operands, Range, Relation, Test, Value};
use crate::op::Op;

/// The denominator is positive. Where it is the constant 1, nothing is computed for it.
///
/// It may be in any terms. Reducing only keeps the parts from overflowing, and no result may depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: Value,
    pub denominator: Value,
}

/// What is wanted of a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Terms {
    Lowest,
    Any,
}

pub fn expects_integers(site: &Site) -> bool {
    site.result != Seen::Anything && site.speculation() == Speculation::Full
}

pub struct Arithmetic<'e, 'f> {
    pub editor: &'e mut Editor<'f>,
    /// Of the current instruction.
    pub site: &'e Site,
}

impl Arithmetic<'_, '_> {
    /// An op from rationals to a rational.
    pub fn apply(&mut self, op: Op, [a, b]: [Fraction; 2]) -> Fraction {
        let needs_lowest = matches!(op, Op::RatioAdd | Op::RatioSubtract | Op::RatioMultiply | Op::RatioDivide);
        // One division checks that a result is an integer, which is much cheaper than any gcd.
        let expects_integer = needs_lowest && expects_integers(self.site);
        let terms = if needs_lowest && !expects_integer { Terms::Lowest } else { Terms::Any };
        let result = match op {
            Op::RatioAdd | Op::UnreducedAdd => self.sum(IntOp::Add, a, b, terms),
            Op::RatioSubtract | Op::UnreducedSubtract => self.sum(IntOp::Subtract, a, b, terms),
            Op::RatioMultiply | Op::UnreducedMultiply => self.product(a, b, terms),
            Op::RatioDivide | Op::UnreducedDivide => {
                let [a, inverse] = self.invert_divisor(a, b);
                self.product(a, inverse, terms)
            }
            Op::RatioFloorDivide => self.floor_divide(a, b),
            Op::RatioModulo => self.modulo(a, b),
            Op::RatioPower => self.power(a, b),
            Op::RatioNegate => self.negate(a),
            Op::RatioFloor => self.floor(a),
            _ => unreachable!("{op} is no op on rationals"),
        };
        if expects_integer { self.exact(result) } else { result }
    }

    /// What a comparison or a conditional jump asks.
    pub fn question(&mut self, op: Op, [a, b]: [Fraction; 2]) -> (Test, [Value; 2]) {
        match op {
            Op::RatioIsInteger => (Test::EQUAL, self.wholeness(a)),
            Op::RatioEqual | Op::JumpIfRatioEqual => (Test::EQUAL, self.equality(a, b)),
            Op::JumpUnlessRatioEqual => (!Test::EQUAL, self.equality(a, b)),
            Op::RatioLess | Op::JumpIfRatioLess => (Test::LESS, self.order(a, b)),
            Op::JumpUnlessRatioLess => (!Test::LESS, self.order(a, b)),
            _ => unreachable!("{op} is no question about rationals"),
        }
    }

    fn expects_no_negative_input(&self) -> bool {
        !self.site.has_negative_input && self.site.speculation() != Speculation::None
    }

    pub fn whole(&mut self, numerator: Value) -> Fraction {
        Fraction { numerator, denominator: self.editor.int(1) }
    }

    fn is_whole(&self, a: Fraction) -> bool {
        self.is_one(a.denominator)
    }

    /// Adds or subtracts, by Knuth's method.
    pub fn sum(&mut self, op: IntOp, a: Fraction, b: Fraction, terms: Terms) -> Fraction {
        let shared = match terms {
            _ if a.denominator == b.denominator => a.denominator,
            Terms::Lowest => self.gcd(a.denominator, b.denominator),
            Terms::Any => self.editor.int(1),
        };
        let [a_rest, b_rest] = [a, b].map(|part| self.quotient(part.denominator, shared));
        let (left, right) = (self.times(a.numerator, b_rest), self.times(b.numerator, a_rest));
        let sum = self.checked(op, left, right);
        let factor = if terms == Terms::Lowest { self.gcd(sum, shared) } else { self.editor.int(1) };
        let rest = self.quotient(b.denominator, factor);
        Fraction { numerator: self.quotient(sum, factor), denominator: self.times(a_rest, rest) }
    }

    pub fn product(&mut self, mut a: Fraction, mut b: Fraction, terms: Terms) -> Fraction {
        if terms == Terms::Lowest && a.denominator != b.denominator {
            let (first, second) = (self.gcd(a.numerator, b.denominator), self.gcd(b.numerator, a.denominator));
            a = Fraction {
                numerator: self.quotient(a.numerator, first),
                denominator: self.quotient(a.denominator, second),
            };
            b = Fraction {
                numerator: self.quotient(b.numerator, second),
                denominator: self.quotient(b.denominator, first),
            };
        }
        Fraction {
            numerator: self.times(a.numerator, b.numerator),
            denominator: self.times(a.denominator, b.denominator),
        }
    }

    /// A dividend and a multiplier whose product is `a / b`.
    fn invert_divisor(&mut self, a: Fraction, b: Fraction) -> [Fraction; 2] {
        if !self.expects_no_negative_input() {
            return self.invert_any_divisor(a, b);
        }
        let zero = self.editor.int(0);
        self.editor.guard(Test::LESS, [zero, b.numerator]);
        [a, Fraction { numerator: b.denominator, denominator: b.numerator }]
    }

    fn invert_any_divisor(&mut self, a: Fraction, b: Fraction) -> [Fraction; 2] {
        let [zero, one] = [0, 1].map(|constant| self.editor.int(constant));
        // `0/0` is 1, and any other division by zero is 0.
        let is_zero = self.select(Test::EQUAL, [a.numerator, zero], [one, zero]);
        let by_divisor = |this: &mut Self, choices| this.select(Test::EQUAL, [b.numerator, zero], choices);
        let dividend = Fraction {
            numerator: by_divisor(self, [is_zero, a.numerator]),
            denominator: by_divisor(self, [one, a.denominator]),
        };
        let [divisor, denominator] = [b.numerator, b.denominator].map(|part| by_divisor(self, [one, part]));
        let [negated, minus_denominator] = [divisor, denominator].map(|part| self.checked(IntOp::Subtract, zero, part));
        let numerator = self.select(Test::LESS, [divisor, zero], [minus_denominator, denominator]);
        [dividend, Fraction { numerator, denominator: self.editor.integer(IntOp::Max, divisor, negated) }]
    }

    fn floor_divide(&mut self, a: Fraction, b: Fraction) -> Fraction {
        let [a, inverse] = self.invert_divisor(a, b);
        let quotient = self.product(a, inverse, Terms::Any);
        self.floor(quotient)
    }

    fn modulo(&mut self, a: Fraction, b: Fraction) -> Fraction {
        if self.is_whole(a) && self.is_whole(b) && self.expects_no_negative_input() {
            let zero = self.editor.int(0);
            self.editor.guard(Test::LESS, [zero, b.numerator]);
            let rest = self.editor.integer(IntOp::Modulo(Operands::Signed), a.numerator, b.numerator);
            return self.whole(rest);
        }
        let times = self.floor_divide(a, b);
        let multiple = self.product(times, b, Terms::Lowest);
        self.sum(IntOp::Subtract, a, multiple, Terms::Lowest)
    }

    fn power(&mut self, base: Fraction, exponent: Fraction) -> Fraction {
        let (times, [zero, one]) = (self.floor(exponent).numerator, [0, 1].map(|constant| self.editor.int(constant)));
        if self.is_whole(base) && self.editor.as_int(base.numerator) == Some(-1) {
            let is_odd = self.editor.with_int(IntOp::And, times, 1);
            let change = self.editor.with_int(IntOp::ShiftLeft, is_odd, 1);
            let sign = self.editor.integer(IntOp::Subtract, one, change);
            return self.whole(sign);
        }
        if self.expects_no_negative_input() {
            self.editor.guard(!Test::LESS, [times, zero]);
            return self.raise(base, times);
        }
        let opposite = self.checked(IntOp::Subtract, zero, times);
        let size = self.editor.integer(IntOp::Max, times, opposite);
        let (power, one) = (self.raise(base, size), self.whole(one));
        let [dividend, inverse] = self.invert_any_divisor(one, power);
        let reciprocal = self.product(dividend, inverse, Terms::Any);
        Fraction {
            numerator: self.select(Test::LESS, [times, zero], [reciprocal.numerator, power.numerator]),
            denominator: self.select(Test::LESS, [times, zero], [reciprocal.denominator, power.denominator]),
        }
    }

    /// `times` is not negative.
    fn raise(&mut self, base: Fraction, times: Value) -> Fraction {
        let parts = [base.numerator, base.denominator];
        let [numerator, denominator] = parts.map(|part| match (self.editor.as_int(part), self.editor.as_int(times)) {
            (Some(1), _) => part,
            (_, Some(few @ 1..=4)) => (1..few).fold(part, |power, _| self.times(power, part)),
            (Some(constant @ 2..), _) if constant.count_ones() == 1 => {
                let (bits, one) = (i64::from(constant.ilog2()), self.editor.int(1));
                self.editor.require(times, Range::up_to(62 / bits));
                let shift = self.editor.with_int(IntOp::Multiply, times, bits);
                self.editor.integer(IntOp::ShiftLeft, one, shift)
            }
            _ => {
                let (power, refused) = (self.editor.integer(IntOp::Power, part, times), self.editor.int(i64::MIN));
                self.editor.guard(!Test::EQUAL, [power, refused]);
                power
            }
        });
        Fraction { numerator, denominator }
    }

    fn negate(&mut self, a: Fraction) -> Fraction {
        let zero = self.editor.int(0);
        Fraction { numerator: self.checked(IntOp::Subtract, zero, a.numerator), ..a }
    }

    pub fn floor(&mut self, a: Fraction) -> Fraction {
        let whole = self.quotient(a.numerator, a.denominator);
        self.whole(whole)
    }

    /// Guesses that a fraction in any terms is an integer.
    pub fn exact(&mut self, a: Fraction) -> Fraction {
        if !self.is_whole(a) {
            let operands = self.wholeness(a);
            self.editor.guard(Test::EQUAL, operands);
        }
        self.floor(a)
    }

    /// Two integers that are equal just if the fraction is an integer.
    fn wholeness(&mut self, a: Fraction) -> [Value; 2] {
        [self.editor.integer(IntOp::Modulo(Operands::Signed), a.numerator, a.denominator), self.editor.int(0)]
    }

    /// Two integers that are in the order of the fractions.
    fn order(&mut self, a: Fraction, b: Fraction) -> [Value; 2] {
        if self.numerators_decide(a, b) {
            return [a.numerator, b.numerator];
        }
        [self.times(a.numerator, b.denominator), self.times(b.numerator, a.denominator)]
    }

    /// Two integers that are equal just if the fractions are. The cross products are taken in full, so none overflows.
    pub fn equality(&mut self, a: Fraction, b: Fraction) -> [Value; 2] {
        if self.numerators_decide(a, b) {
            return [a.numerator, b.numerator];
        }
        let [low, high] = [IntOp::Multiply, IntOp::SignedMultiplyHigh].map(|half| {
            let left = self.editor.integer(half, a.numerator, b.denominator);
            let right = self.editor.integer(half, b.numerator, a.denominator);
            self.editor.integer(IntOp::Xor, left, right)
        });
        [self.editor.integer(IntOp::Or, low, high), self.editor.int(0)]
    }

    fn numerators_decide(&self, a: Fraction, b: Fraction) -> bool {
        a.denominator == b.denominator || [a, b].iter().any(|side| self.editor.as_int(side.numerator) == Some(0))
    }

    fn is_one(&self, value: Value) -> bool {
        self.editor.as_int(value) == Some(1)
    }

    fn select(&mut self, test: Test, [a, b]: [Value; 2], [yes, no]: [Value; 2]) -> Value {
        if yes == no { yes } else { self.editor.push(Kind::Select(test), &[a, b, yes, no]) }
    }

    fn checked(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        if op == IntOp::Subtract
            && let Some(addend) = self.editor.as_int(b).and_then(i64::checked_neg)
        {
            let addend = self.editor.int(addend);
            return self.checked(IntOp::Add, a, addend);
        }
        // Beside a constant, a range is cheaper to test than a flag, and later passes can often drop an end of it.
        let beside_constant =
            |(varying, constant): (Value, Value)| Some((varying, op.operands_that_fit(self.editor.as_int(constant)?)?));
        match [(a, b), (b, a)].into_iter().find_map(beside_constant) {
            Some((varying, range)) => self.editor.require(varying, range),
            None => self.editor.guard(Test::that(Relation::Fits(op)), [a, b]),
        }
        self.editor.integer(op, a, b)
    }

    fn times(&mut self, a: Value, b: Value) -> Value {
        match (self.is_one(a), self.is_one(b)) {
            (true, _) => b,
            (_, true) => a,
            _ => self.checked(IntOp::Multiply, a, b),
        }
    }

    fn quotient(&mut self, a: Value, divisor: Value) -> Value {
        match self.is_one(divisor) {
            true => a,
            false if a == divisor => self.editor.int(1),
            false => self.editor.integer(IntOp::Divide(Operands::Signed), a, divisor),
        }
    }

    fn gcd(&mut self, a: Value, denominator: Value) -> Value {
        match self.is_one(a) || self.is_one(denominator) {
            true => self.editor.int(1),
            false if a == denominator => a,
            false => self.editor.integer(IntOp::Gcd, a, denominator),
        }
    }
}

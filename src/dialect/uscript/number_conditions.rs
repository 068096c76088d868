//! Conditions that need no text while their macros hold numbers.

use super::condition::{self, Comparison, Term};
use super::macros::sole_operand;
use crate::ir::{Builder, Value};
use crate::num::comparison::{Kind, Operator, Relation};
use crate::num::float_text::parse_c;
use crate::num::printed;
use crate::op::Op;
use crate::text_macros::words::EVAL;

#[derive(Clone, Copy)]
enum Operand<'a> {
    Number(f64),
    Macro(&'a str),
}

enum Test<'a> {
    Known(bool),
    /// With `:NUM`.
    Numbers(Relation, [Operand<'a>; 2]),
    /// With no hint.
    Printed(Relation, [Operand<'a>; 2]),
}

/// It holds if all the tests of any one alternative do.
pub struct NumberCondition<'a>(Vec<Vec<Test<'a>>>);

impl<'a> NumberCondition<'a> {
    /// A number is one word, and never a joint or a hint, so putting it in cannot change how the condition parses.
    pub fn new(text: &'a str) -> Option<Self> {
        if !text.contains('$') {
            return Some(Self(vec![vec![Test::Known(condition::holds(text).ok()?)]]));
        }
        let terms = text.strip_prefix(EVAL).filter(|terms| {
            terms.split_ascii_whitespace().all(|word| !word.contains('$') || sole_operand(word).is_some())
        })?;
        let alternatives = condition::parse(terms).ok()?.alternatives;
        alternatives
            .into_iter()
            .map(|terms| terms.into_iter().map(Test::new).collect())
            .collect::<Option<_>>()
            .map(Self)
    }

    /// `read` gives a macro's number, unrounded.
    pub fn lower(&self, builder: &mut Builder, read: &dyn Fn(&str) -> Value) -> Value {
        let all = |builder: &mut Builder, tests: &[Test<'_>]| {
            let truths: Vec<Value> = tests.iter().map(|test| test.lower(builder, read)).collect();
            combine(builder, Op::WordAnd, &truths)
        };
        let truths: Vec<Value> = self.0.iter().map(|tests| all(builder, tests)).collect();
        combine(builder, Op::WordOr, &truths)
    }
}

/// The usual end of a loop. Its first comparison is a plain one, and nearly always settles it.
fn equals_digits(builder: &mut Builder, number: Value, digits: f64) -> Value {
    let truths = if digits == 0.0 {
        // `-0` is another text.
        [builder.with_float(Op::FloatEqual, number, 0.0), builder.with_float(Op::PrintedEqual, number, 0.0)]
    } else {
        let [least, greatest] = printed::equal_range(digits).map(|bound| builder.float(bound));
        [builder.apply(Op::FloatAtMost, &[number, greatest]), builder.apply(Op::FloatAtMost, &[least, number])]
    };
    builder.apply(Op::WordAnd, &truths)
}

fn combine(builder: &mut Builder, op: Op, truths: &[Value]) -> Value {
    truths[1..].iter().fold(truths[0], |so_far, &next| builder.apply(op, &[so_far, next]))
}

impl<'a> Test<'a> {
    fn new(term: Term<'a>) -> Option<Self> {
        let comparison @ Comparison { left, operator, right, hint } = match term {
            Term::Literal(truth) => return Some(Self::Known(truth)),
            Term::Comparison(comparison) => comparison,
        };
        if ![left, operator, right].iter().any(|word| word.contains('$')) {
            return Some(Self::Known(comparison.holds()));
        }
        let Operator::Symbol(relation) = Operator::parse(operator) else { return None };
        let operands = |read: fn(&str) -> Option<f64>| {
            let [left, right] = [left, right]
                .map(|word| sole_operand(word).map(Operand::Macro).or_else(|| read(word).map(Operand::Number)));
            Some([left?, right?])
        };
        match hint {
            None => Some(Self::Printed(relation, operands(printed::from_text)?)),
            Some(Kind::Number) => Some(Self::Numbers(relation, operands(parse_c)?)),
            Some(_) => None,
        }
    }

    fn lower(&self, builder: &mut Builder, read: &dyn Fn(&str) -> Value) -> Value {
        let (relation, operands, [equal, less, at_most]) = match *self {
            Self::Known(truth) => return builder.word(truth.into()),
            Self::Numbers(relation, operands) => (relation, operands, [Op::FloatEqual, Op::FloatLess, Op::FloatAtMost]),
            Self::Printed(relation, operands) => {
                (relation, operands, [Op::PrintedEqual, Op::PrintedLess, Op::PrintedAtMost])
            }
        };
        if let (Self::Printed(..), Relation::Equal | Relation::NotEqual) = (self, relation)
            && let [Operand::Macro(name), Operand::Number(digits)] | [Operand::Number(digits), Operand::Macro(name)] =
                operands
            && printed::is_all_digits(digits)
        {
            let is_equal = equals_digits(builder, read(name), digits);
            return if relation == Relation::Equal { is_equal } else { builder.not(is_equal) };
        }
        let mut unreadable = Vec::new();
        let [a, b] = operands.map(|operand| match (operand, self) {
            (Operand::Number(number), _) => builder.float(number),
            (Operand::Macro(name), Self::Printed(..)) => read(name),
            (Operand::Macro(name), _) => {
                let number = builder.apply(Op::PrintedNumber, &[read(name)]);
                unreadable.push([read(name), number]);
                number
            }
        });
        match relation {
            Relation::Equal => builder.apply(equal, &[a, b]),
            Relation::Less => builder.apply(less, &[a, b]),
            Relation::LessEqual => builder.apply(at_most, &[a, b]),
            Relation::Greater => builder.apply(less, &[b, a]),
            Relation::GreaterEqual => builder.apply(at_most, &[b, a]),
            Relation::NotEqual => {
                // An unreadable number fails even this test. It reads as NaN, as does a real NaN, which passes.
                let mut failures = vec![builder.apply(equal, &[a, b])];
                for pair in unreadable {
                    let [was_number, is_number] = pair.map(|value| builder.apply(Op::FloatEqual, &[value, value]));
                    failures.push(builder.apply(Op::WordLess, &[is_number, was_number]));
                }
                let fails = combine(builder, Op::WordOr, &failures);
                builder.not(fails)
            }
        }
    }
}

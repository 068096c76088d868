//! An integer as a sum, which is how passes see that two keys are near each other or that one follows a counter.

use super::Value;
use super::editor::Editor;
use super::function::Function;
use super::inst::Kind;
use super::integer::IntOp;

/// How many additions are looked into.
const MAX_PARTS: usize = 12;

/// It equals the integer in wrapping arithmetic.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linear {
    /// Values with their factors, in order. No factor is 0.
    pub terms: Vec<(Value, i64)>,
    pub offset: i64,
}

impl Linear {
    pub fn of(function: &Function, value: Value) -> Self {
        Self::of_sum(function, vec![(value, 1)], |_| true)
    }

    /// Takes apart only the values that `may_split` allows.
    pub fn of_sum(function: &Function, mut pending: Vec<(Value, i64)>, may_split: impl Fn(Value) -> bool) -> Self {
        let (mut linear, mut parts) = (Self::default(), 0);
        while let Some((value, factor)) = pending.pop() {
            if let Some(constant) = function.as_int(value) {
                linear.offset = linear.offset.wrapping_add(constant.wrapping_mul(factor));
                continue;
            }
            let [a, b] = function.insts[value].pair();
            parts += 1;
            match function.kind(value) {
                _ if parts > MAX_PARTS || !may_split(value) => linear.add_term(value, factor),
                Kind::Integer(IntOp::Add) => pending.extend([(a, factor), (b, factor)]),
                Kind::Integer(IntOp::Subtract) => pending.extend([(a, factor), (b, factor.wrapping_neg())]),
                _ => linear.add_term(value, factor),
            }
        }
        linear
    }

    fn add_term(&mut self, value: Value, factor: i64) {
        match self.terms.binary_search_by_key(&value, |&(term, _)| term) {
            Ok(index) if self.terms[index].1 == -factor => drop(self.terms.remove(index)),
            Ok(index) => self.terms[index].1 += factor,
            Err(index) => self.terms.insert(index, (value, factor)),
        }
    }

    /// How far it lies above `other`, if that is a constant.
    pub fn distance_from(&self, other: &Self) -> Option<i64> {
        (self.terms == other.terms).then(|| self.offset.wrapping_sub(other.offset))
    }

    /// Appends code that computes it.
    pub fn build(&self, editor: &mut Editor<'_>) -> Value {
        let mut sum = None;
        let (added, taken): (Vec<_>, Vec<_>) = self.terms.iter().partition(|&&(_, factor)| factor > 0);
        for &(term, factor) in added.into_iter().chain(taken) {
            let multiple = if factor.abs() == 1 { term } else { editor.with_int(IntOp::Multiply, term, factor.abs()) };
            sum = Some(match sum {
                None if factor > 0 => multiple,
                _ => {
                    let so_far = sum.unwrap_or_else(|| editor.int(0));
                    editor.integer(if factor > 0 { IntOp::Add } else { IntOp::Subtract }, so_far, multiple)
                }
            });
        }
        match sum {
            Some(sum) if self.offset == 0 => sum,
            Some(sum) => editor.with_int(IntOp::Add, sum, self.offset),
            None => editor.int(self.offset),
        }
    }
}

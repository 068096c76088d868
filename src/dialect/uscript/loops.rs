//! Lowering loops.

use super::bounds;
use super::contents::Contents;
use super::emitter::{Emitter, Form};
use super::tree::{Limit, Piece, Rounds, Use};
use crate::ir::{BlockId, Exit, Scope, Value, Var};
use crate::op::Op;
use crate::text_macros::readings::Reading;

/// A loop whose END_REPEAT is still to come.
pub struct Loop {
    body: BlockId,
    counter: Option<Var>,
    step: Quantity,
    /// The first value that the counter does not take.
    end: Option<Quantity>,
    outer_scope: u32,
}

#[derive(Clone, Copy)]
enum Quantity {
    Known(f64),
    Held(Var),
}

impl Loop {
    pub fn open(out: &mut Emitter<'_>, index: Option<Var>, rounds: &Rounds<'_>, after: BlockId) -> Self {
        let (mut begin, mut step, mut wide_range) = (Quantity::Known(0.0), Quantity::Known(1.0), None);
        let end = match *rounds {
            Rounds::Until => None,
            Rounds::Count(Limit::Number(count)) => Some(Quantity::Known(count.to_float())),
            Rounds::Count(Limit::Macro(count, word)) => Some(read_count(out, count, word)),
            Rounds::Range(range) => {
                let is_text = |index: Var| !out.analysis.macros[index].contents.is_only(Contents::NUMBERS);
                wide_range = index.is_some_and(is_text).then(|| out.hidden());
                let end;
                [begin, end, step] = read_range(out, range, wide_range);
                let first = begin.get(out);
                jump_if_before(out, first, end, step, false, after);
                Some(end)
            }
        };
        let counter = index.filter(|_| wide_range.is_none()).or_else(|| end.map(|_| out.hidden()));
        if let Some(counter) = counter {
            let first = begin.get(out);
            out.builder.set(counter, first);
        }
        let (body, outer_scope) = (out.builder.enter_new_block(), out.scope);
        if let Some(index) = index {
            if let Some((range, counter)) = wide_range.zip(counter) {
                set_wide_index(out, index, range, counter);
            }
            let name = format!("${}", out.analysis.script.macros[index].name);
            out.program.scopes.push(Scope { name, index, outer: outer_scope });
            out.scope = out.program.scopes.len() as u32;
        }
        Self { body, counter, step, end, outer_scope }
    }

    /// Leaves the builder at the end of the last round.
    pub fn close(self, out: &mut Emitter<'_>) {
        let next = self.counter.map(|counter| {
            let operands = [out.builder.get(counter), self.step.get(out)];
            let next = out.builder.apply(Op::FloatAdd, &operands);
            out.builder.set(counter, next);
            next
        });
        match next.zip(self.end) {
            Some((next, end)) => jump_if_before(out, next, end, self.step, true, self.body),
            None => out.builder.exit(Exit::Jump(self.body)),
        }
        out.scope = self.outer_scope;
    }
}

impl Quantity {
    fn get(self, out: &mut Emitter<'_>) -> Value {
        match self {
            Self::Known(number) => out.builder.float(number),
            Self::Held(var) => out.builder.get(var),
        }
    }
}

/// Goes to `target` if whether `value` has yet to reach `end` is as `wanted`.
fn jump_if_before(out: &mut Emitter<'_>, value: Value, end: Quantity, step: Quantity, wanted: bool, target: BlockId) {
    let end = end.get(out);
    let operands = match step {
        Quantity::Known(0.0..) => [value, end],
        Quantity::Known(_) => [end, value],
        Quantity::Held(step) => {
            let step = out.builder.get(step);
            let direction = out.builder.apply(Op::FloatSign, &[step]);
            [value, end].map(|operand| out.builder.apply(Op::FloatMultiply, &[operand, direction]))
        }
    };
    out.builder.jump_when(Op::FloatLess, operands, wanted, target);
}

/// A count that is a macro is read once.
fn read_count(out: &mut Emitter<'_>, count: Use, word: &str) -> Quantity {
    let var = out.hidden();
    out.in_forms(|out, form| {
        let rounds = match form {
            Form::Registers => {
                let number = out.read(&[Piece::Macro(count)], Reading::Count)?;
                // Any other number is read in part, which is warned of.
                if out.analysis.contents(&[Piece::Macro(count)]).may_be(Contents::EXACT | Contents::COMPUTED) {
                    out.require_digits([number; 2]);
                }
                out.builder.apply(Op::PrintedCount, &[number])
            }
            Form::Texts => return None,
            Form::Expanded => out.expand_and(Op::TextCount, word),
        };
        out.builder.set(var, rounds);
        Some(())
    });
    Quantity::Held(var)
}

/// Reads the bounds, once. `wide_range` gets the range's text if it turns out to be wide, and otherwise a number.
fn read_range(out: &mut Emitter<'_>, range: [Limit<'_>; 3], wide_range: Option<Var>) -> [Quantity; 3] {
    let may_be_wide = bounds::deciding(&range).iter().any(|bound| match *bound {
        Limit::Number(number) => number.is_long(),
        Limit::Macro(bound, _) => out.analysis.contents(&[Piece::Macro(bound)]).may_lack(Reading::Bound),
    });
    let quantities = range.map(|bound| match bound {
        Limit::Number(number) if !may_be_wide => Quantity::Known(number.to_float()),
        _ => Quantity::Held(out.hidden()),
    });
    if let Some(wide_range) = wide_range {
        let zero = out.builder.float(0.0);
        out.builder.set(wide_range, zero);
    }
    out.in_forms(|out, form| {
        let text = match form {
            Form::Registers => None,
            Form::Texts => return None,
            Form::Expanded => Some(out.expand(&bounds::template(range))),
        };
        for (part, (bound, quantity)) in (0..).zip(range.into_iter().zip(quantities)) {
            let Quantity::Held(var) = quantity else { continue };
            let value = match (text, bound) {
                (Some(text), _) => out.builder.with_word(Op::RangePart, text, part),
                (None, Limit::Number(number)) if number.is_long() => return None,
                (None, Limit::Number(number)) => out.builder.float(number.to_float()),
                (None, Limit::Macro(bound, _)) => read_bound(out, bound, part == 2)?,
            };
            out.builder.set(var, value);
        }
        if let Some((text, wide_range)) = text.zip(wide_range) {
            let (is_wide, narrow) = (out.builder.with_word(Op::RangePart, text, 3), out.builder.block());
            let zero = out.builder.float(0.0);
            out.builder.jump_when(Op::FloatEqual, [is_wide, zero], true, narrow);
            let held = out.keep_text(wide_range, text);
            out.builder.set(wide_range, held);
            out.builder.enter(narrow);
        }
        Some(())
    });
    quantities
}

/// Falls back on whatever is an error.
fn read_bound(out: &mut Emitter<'_>, bound: Use, is_step: bool) -> Option<Value> {
    let number = out.read(&[Piece::Macro(bound)], Reading::Bound)?;
    let size = out.builder.apply(Op::FloatAbs, &[number]);
    let [zero, infinity] = [0.0, f64::INFINITY].map(|bound| out.builder.float(bound));
    out.require(Op::FloatLess, [size, infinity]);
    if is_step {
        out.require(Op::FloatLess, [zero, size]);
    }
    // `-0` is the integer 0.
    Some(out.builder.apply(Op::FloatAdd, &[number, zero]))
}

/// At the start of a round, sets the index to the counter, or to what that stands for if the range is wide.
fn set_wide_index(out: &mut Emitter<'_>, index: Var, range: Var, counter: Var) {
    let (range, round, narrow) = (out.builder.get(range), out.builder.get(counter), out.builder.block());
    out.builder.set(index, round);
    out.builder.jump_when(Op::FloatEqual, [range, range], true, narrow);
    let text = out.builder.apply(Op::RangeIndex, &[range, round]);
    let held = out.keep_text(index, text);
    out.builder.set(index, held);
    out.builder.enter(narrow);
}

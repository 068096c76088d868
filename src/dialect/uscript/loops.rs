//! Lowering loops.

use super::bounds::{Bounds, Written};
use super::branch::jump_if;
use super::emitter::{Emitter, IndexKind, Numbers};
use super::lines::Line;
use super::script::Script;
use super::statement::Rounds;
use super::words::sized_array;
use crate::ir::{BlockId, Constant, Exit, Role, Scope, Value, Var};
use crate::op::Op;

/// A loop whose END_REPEAT is still to come.
pub struct Loop<'a> {
    line: &'a Line<'a>,
    body: BlockId,
    after: BlockId,
    counter: Option<Var>,
    step: Quantity,
    end: End<'a>,
    outer_scope: u32,
}

#[derive(Clone, Copy)]
enum Quantity {
    Known(f64),
    Held(Var),
}

#[derive(Clone, Copy)]
enum End<'a> {
    /// The first value that the counter does not take.
    At(Quantity),
    Until(&'a str),
}

impl<'a> Loop<'a> {
    pub fn open(
        out: &mut Emitter<'a>,
        script: &Script<'a>,
        line: &'a Line<'a>,
        index: Option<&'a str>,
        rounds: Rounds<'a>,
        after: BlockId,
    ) -> Self {
        let (mut begin, mut step, mut kind, mut wide_range) =
            (Quantity::Known(0.0), Quantity::Known(1.0), IndexKind::Natural, None);
        let end = match rounds {
            Rounds::Until(condition) => End::Until(condition),
            Rounds::Count(count) => End::At(read_count(out, script, count)),
            Rounds::Range(words) => {
                let bounds = Bounds::new(words, script);
                wide_range = bounds.may_be_wide(|name| out.is_certain(name)).then(|| hidden(out));
                if wide_range.is_some() {
                    kind = IndexKind::Any;
                } else if !bounds.is_natural() {
                    kind = IndexKind::Number;
                }
                let end;
                [begin, end, step] = read_range(out, &bounds, wide_range);
                let first = begin.get(out);
                jump_if_before(out, first, end, step, false, after);
                End::At(end)
            }
        };
        let counter = (index.is_some() || matches!(end, End::At(_))).then(|| hidden(out));
        if let Some(counter) = counter {
            let first = begin.get(out);
            out.builder.set(counter, first);
        }
        let (body, outer_scope) = (out.builder.enter_new_block(), out.scope);
        let index = index
            .zip(counter)
            .map(|(name, counter)| (name, wide_range.map_or(counter, |range| wide_index(out, range, counter))));
        out.indexes.enter(index.map(|(name, var)| (name, (var, kind))));
        if let Some((name, index)) = index {
            out.program.scopes.push(Scope { name: format!("${name}"), index, outer: outer_scope });
            out.scope = out.program.scopes.len() as u32;
        }
        Self { line, body, after, counter, step, end, outer_scope }
    }

    /// Leaves the builder at the end of the last round.
    pub fn close(self, out: &mut Emitter<'a>) {
        if let End::Until(condition) = self.end {
            out.builder.at(self.line.span_of(condition));
            jump_if(out, condition, true, self.after);
        }
        let next = self.counter.map(|counter| {
            let operands = [out.builder.get(counter), self.step.get(out)];
            let next = out.builder.apply(Op::FloatAdd, &operands);
            out.builder.set(counter, next);
            next
        });
        match (next, self.end) {
            (Some(next), End::At(end)) => jump_if_before(out, next, end, self.step, true, self.body),
            _ => out.builder.exit(Exit::Jump(self.body)),
        }
        out.indexes.leave();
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

fn hidden(out: &mut Emitter<'_>) -> Var {
    out.program.add_variable(Role::Hidden, Constant::Float(0.0))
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
fn read_count<'a>(out: &mut Emitter<'a>, script: &Script<'a>, count: &'a str) -> Quantity {
    if let Some(known) =
        sized_array(count).map(|array| script.arrays[array].elements.len() as f64).or(count.parse().ok())
    {
        return Quantity::Known(known);
    }
    let var = hidden(out);
    let quick = |out: &mut Emitter<'a>, numbers: &Numbers<'a>| {
        let rounds = out.builder.apply(Op::PrintedCount, &[numbers[&count[1..]]]);
        out.builder.set(var, rounds);
    };
    out.either(count, Some(&quick), &|out| {
        let rounds = out.expand_and(Op::TextCount, count);
        out.builder.set(var, rounds);
    });
    Quantity::Held(var)
}

/// Reads the bounds, once. `wide_range` gets the range's text if it turns out to be wide, and otherwise a number.
fn read_range<'a>(out: &mut Emitter<'a>, bounds: &Bounds<'a>, wide_range: Option<Var>) -> [Quantity; 3] {
    let quantities = bounds.0.map(|bound| match bound {
        Written::Number(number) if wide_range.is_none() => Quantity::Known(number.to_float()),
        _ => Quantity::Held(hidden(out)),
    });
    let held = || {
        (0..)
            .zip(quantities)
            .filter_map(|(part, it)| if let Quantity::Held(var) = it { Some((part, var)) } else { None })
    };
    let quick = |out: &mut Emitter<'a>, fallback: &mut Option<BlockId>| {
        for (part, var) in held() {
            let value = match bounds.0[usize::from(part)] {
                Written::Number(number) => out.builder.float(number.to_float()),
                Written::Macro(name) => read_bound(out, name, part == 2, fallback),
            };
            out.builder.set(var, value);
        }
    };
    let general = |out: &mut Emitter<'a>| {
        let text = out.expand(&bounds.template());
        for (part, var) in held() {
            let value = out.builder.with_word(Op::RangePart, text, part);
            out.builder.set(var, value);
        }
        if let Some(range) = wide_range {
            let (is_wide, zero, narrow) =
                (out.builder.with_word(Op::RangePart, text, 3), out.builder.float(0.0), out.builder.block());
            out.builder.jump_when(Op::FloatEqual, [is_wide, zero], true, narrow);
            keep_text(out, range, text);
            out.builder.enter(narrow);
        }
    };
    if let Some(range) = wide_range {
        let zero = out.builder.float(0.0);
        out.builder.set(range, zero);
    }
    if wide_range.is_some()
        && bounds.0[..2].iter().any(|bound| matches!(bound, Written::Number(number) if number.is_long()))
    {
        general(out);
    } else {
        out.falling_back(quick, &general);
    }
    quantities
}

/// Falls back on text, and on whatever is an error.
fn read_bound<'a>(out: &mut Emitter<'a>, name: &'a str, is_step: bool, fallback: &mut Option<BlockId>) -> Value {
    let held = out.read_macro(name);
    // The marks are NaNs, on which no arithmetic may be done.
    out.require(Op::FloatEqual, [held, held], fallback);
    let rounded = out.builder.apply(Op::PrintedNumber, &[held]);
    let size = out.builder.apply(Op::FloatAbs, &[rounded]);
    let [zero, infinity] = [0.0, f64::INFINITY].map(|bound| out.builder.float(bound));
    out.require(Op::FloatLess, [size, infinity], fallback);
    if is_step {
        out.require(Op::FloatLess, [zero, size], fallback);
    }
    // `-0` is the integer 0.
    out.builder.apply(Op::FloatAdd, &[rounded, zero])
}

/// At the start of a round, sets a variable to the counter, or to the index that it stands for if the range is wide.
fn wide_index(out: &mut Emitter<'_>, range: Var, counter: Var) -> Var {
    let (index, narrow) = (hidden(out), out.builder.block());
    let (range, round) = (out.builder.get(range), out.builder.get(counter));
    out.builder.set(index, round);
    out.builder.jump_when(Op::FloatEqual, [range, range], true, narrow);
    let text = out.builder.apply(Op::RangeIndex, &[range, round]);
    keep_text(out, index, text);
    out.builder.enter(narrow);
    index
}

/// Makes a hidden variable a macro, under a name that no script can spell.
fn keep_text(out: &mut Emitter<'_>, var: Var, text: Value) {
    let name = out.builder.text(&format!("#{}", var.index()));
    let held = out.builder.apply(Op::StoreMacro, &[name, text]);
    out.builder.set(var, held);
}

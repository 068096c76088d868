//! Shortens what each round of an innermost loop waits for from the one before.
//!
//! - An entry of the map that one round stores and the next loads stays in a register, as in a running sum or a table of
//!   dynamic programming.
//! - A least or greatest value that is spelt `(a + b ± abs(a - b)) / 2` is selected. The spelling may round differently,
//!   so it is still computed, for a guard that nothing waits for.

use super::homes::Homes;
use crate::native::feedback::{Feedback, Seen, Speculation};
use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{Conversion, Editor, Element, Function, Kind, Linear, Location, Space, Test, Type, Value};
use crate::op::Op;

pub fn run(function: &mut Function, feedback: &Feedback) {
    let flow = function.flow();
    let homes = Homes::new(function, &flow);
    for looped in flow.loops.iter().filter(|looped| flow.is_innermost(looped)) {
        let Some(ends @ [_, latch]) = flow.ends(looped) else { continue };
        carry_entry(&mut Editor::new(function), &flow, &homes, looped, ends);
        select_extremes(&mut Editor::new(function), feedback, looped, latch);
    }
}

/// Looks at the last store of a round, and at the loads in front of the first.
fn carry_entry(
    editor: &mut Editor<'_>,
    flow: &Flow,
    homes: &Homes,
    looped: &Loop,
    ends @ [preheader, latch]: [BlockId; 2],
) -> Option<()> {
    let body = || looped.blocks.iter().flat_map(|&id| editor.blocks[id].body.iter().map(move |&value| (id, value)));
    let writes = |&(_, value): &(BlockId, Value)| editor.kind(value).writes(Space::Map);
    let (_, store) = body().rfind(writes).filter(|&(block, _)| flow.dominates(block, latch))?;
    let (Kind::Store(Element::Entry), &[start, key, stored]) = (editor.kind(store), editor.insts[store].operands())
    else {
        return None;
    };
    if !homes.is_invariant(flow, looped, start) {
        return None;
    }

    let [firsts, nexts] = ends.map(|end| editor.blocks[end].terminator.operands());
    let (key, mut first_key, mut stride) = (Linear::of(editor, key), Linear::default(), 0i64);
    for &(term, factor) in &key.terms {
        if homes.is_invariant(flow, looped, term) {
            first_key.terms.push((term, factor));
            continue;
        }
        let index = editor.blocks[looped.header].parameters.iter().position(|&parameter| parameter == term)?;
        let (_, step) = Some(editor.split_offset(nexts[index])).filter(|&(base, _)| base == term)?;
        first_key.terms.push((firsts[index], factor));
        stride = stride.checked_add(step.checked_mul(factor)?)?;
    }
    first_key.offset = key.offset.checked_sub(stride)?;
    let is_reload = |&(_, value): &(BlockId, Value)| {
        let place = editor.operands_if(Kind::Load(Element::Entry), value);
        place.is_some_and(|[_, own]| key.distance_from(&Linear::of(editor, own)) == Some(stride))
    };
    let (block, load) = body().take_while(|place| !writes(place)).find(is_reload)?;

    // The loop's own check of the first key comes later, and if that fails, the value is not used.
    editor.append_to(preheader);
    let place = [start, editor.push(Kind::Read(Location::MapLength), &[]), first_key.build(editor)];
    let first = editor.push(Kind::LoadOrZero, &place);
    editor.add_argument(preheader, first);
    editor.add_argument(latch, stored);
    let parameter = editor.add_parameter(looped.header, Location::MapStart, Type::Float);
    editor.blocks[block].body.retain(|&value| value != load);
    editor.replace(load, parameter);
    Some(())
}

fn select_extremes(editor: &mut Editor<'_>, feedback: &Feedback, looped: &Loop, latch: BlockId) {
    let (parameters, nexts) = (&editor.blocks[looped.header].parameters, editor.blocks[latch].terminator.operands());
    // With whole numbers of a usual size, the guard passes.
    let is_hopeful = |next: Value| {
        let site = feedback.site(editor.origins[next]);
        site.speculation() == Speculation::Full && matches!(site.result, Seen::Whole(_))
    };
    let is_near = |parameter: Value, value: Value| {
        value == parameter
            || editor.operands_if(Kind::Apply(Op::FloatAdd), value).is_some_and(|it| it.contains(&parameter))
    };
    let waited_for = |(&parameter, &next): (&Value, &Value)| {
        let operands @ [.., a, b] = extreme(editor, next)?;
        (is_hopeful(next) && (is_near(parameter, a) || is_near(parameter, b))).then_some((next, operands))
    };
    let extremes: Vec<(Value, [Value; 4])> = parameters.iter().zip(nexts).filter_map(waited_for).collect();
    for &block in looped.blocks.iter().filter(|_| !extremes.is_empty()) {
        for value in editor.rewrite(block) {
            let inst = editor.visit(value);
            let Some((_, operands)) = extremes.iter().find(|it| it.0 == value && editor.checkpoint().is_some()) else {
                editor.keep(value);
                continue;
            };
            let (spelt, selected) =
                (editor.push(inst.kind, inst.operands()), editor.push(Kind::Select(Test::LESS), operands));
            let bits = [spelt, selected].map(|float| editor.convert(Conversion::Bits, float));
            editor.guard(Test::EQUAL, bits);
            editor.replace(value, selected);
        }
    }
}

/// The operands of a selection by `<` that `value` looks like.
fn extreme(function: &Function, value: Value) -> Option<[Value; 4]> {
    let operands = |op: Op, value: Value| function.operands_if(Kind::Apply(op), value);
    let [sum, _] = operands(Op::FloatMultiply, value).filter(|&[_, half]| function.as_float(half) == Some(0.5))?;
    // The sum has three terms, grouped either way.
    let [left, right] = operands(Op::FloatAdd, sum).or_else(|| operands(Op::FloatSubtract, sum))?;
    [sum, right, left].into_iter().find_map(|part| {
        let least = operands(Op::FloatSubtract, part).map(|[_, size]| (true, size));
        let greatest = operands(Op::FloatAdd, part).into_iter().flatten().map(|size| (false, size));
        least.into_iter().chain(greatest).find_map(|(is_least, size)| {
            let [a, b] = operands(Op::FloatSubtract, operands(Op::FloatAbs, size)?[0])?;
            let is_term = |term: Value| {
                [left, right].iter().any(|&it| it == term || function.insts[it].operands().contains(&term))
            };
            (is_term(a) && is_term(b)).then_some(if is_least { [a, b, a, b] } else { [b, a, a, b] })
        })
    })
}

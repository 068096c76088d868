//! Recovers the comparisons that a language with no `<` has to spell in arithmetic.
//!
//! The optimiser cannot, since each spelling differs from its comparison on some odd value. Here a guard turns those
//! away, off the path that the branch waits for. It runs before narrowing, which then sees plain comparisons.

use crate::native::feedback::{Feedback, Speculation};
use crate::native::ir::{Editor, Function, Kind, Relation, Terminator, Test, Value};
use crate::num::float;
use crate::op::Op;

pub fn run(function: &mut Function, feedback: &Feedback) {
    let flow = function.flow();
    let mut editor = Editor::new(function);
    for &block in &flow.order {
        for value in editor.rewrite(block) {
            let inst = editor.visit(value);
            if inst.kind == Kind::Apply(Op::FloatEqual)
                && let Some((relation, operands)) = ordering(&mut editor, feedback, inst.pair())
            {
                let op = if relation == Relation::Less { Op::FloatLess } else { Op::FloatAtMost };
                editor.insts[value].kind = Kind::Apply(op);
                editor.insts[value].operands_mut().copy_from_slice(&operands);
            }
            editor.keep(value);
        }
        if let Terminator::Branch(test @ Test { relation: Relation::Equal, .. }, operands, targets) =
            editor.blocks[block].terminator
            && let Some((relation, operands)) = ordering(&mut editor, feedback, operands)
        {
            editor.blocks[block].terminator = Terminator::Branch(Test { relation, ..test }, operands, targets);
        }
    }
}

/// What holds just when the two are equal.
fn ordering(editor: &mut Editor<'_>, feedback: &Feedback, [value, zero]: [Value; 2]) -> Option<(Relation, [Value; 2])> {
    let site = feedback.site(editor.origins[value]);
    if editor.as_float(zero) != Some(0.0) || site.speculation() != Speculation::Full {
        return None;
    }
    editor.origin = editor.origins[value];
    let [a, b] = editor.insts[value].pair();
    match editor.kind(value) {
        // `abs(d) + d == 0` is `d <= 0` unless `d` is -∞. For `d = x - y` that is `x <= y`, unless `d` is NaN.
        Kind::Apply(Op::FloatAdd) => {
            let is_size_of = |size, of| editor.operands_if(Kind::Apply(Op::FloatAbs), size) == Some([of; 2]);
            let (_, difference) = [(a, b), (b, a)].into_iter().find(|&(size, of)| is_size_of(size, of))?;
            let least = editor.float(f64::NEG_INFINITY);
            editor.guard(Test::LESS, [least, difference]);
            let sides = editor.operands_if(Kind::Apply(Op::FloatSubtract), difference);
            Some((Relation::AtMost, sides.unwrap_or([difference, zero])))
        }
        // `floor(x / y) == 0` is `x < y` if `x` is not negative and `y` is positive: no smaller `x` rounds to 1.
        Kind::Apply(Op::FloatFloor) if !site.has_negative_input => {
            let [x, y] = editor.insts[a].pair();
            let y = match editor.kind(a) {
                Kind::Apply(Op::FloatDivide) => y,
                Kind::Apply(Op::FloatMultiply) => {
                    let divisor = float::exact_reciprocal(editor.as_float(y)?)?;
                    editor.float(divisor)
                }
                _ => return None,
            };
            editor.guard(Test::AT_MOST, [zero, x]);
            editor.guard(Test::LESS, [zero, y]);
            Some((Relation::Less, [x, y]))
        }
        _ => None,
    }
}

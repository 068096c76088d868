//! Lowering a condition: on numbers, else on words, else on expanded text.

use super::emitter::{Emitter, Numbers};
use super::number_conditions::NumberCondition;
use super::word_conditions;
use crate::ir::BlockId;
use crate::op::Op;

/// Goes to `target` if the condition is as `wanted`.
pub fn jump_if<'a>(out: &mut Emitter<'a>, condition: &'a str, wanted: bool, target: BlockId) {
    let expanded = |out: &mut Emitter<'a>| {
        let truth = out.expand_and(Op::TextCondition, condition);
        out.builder.jump_on(truth, wanted, target);
    };
    let on_numbers = NumberCondition::new(condition);
    let general = |out: &mut Emitter<'a>| {
        let may_be_words = on_numbers.is_none() || out.may_hold_text(condition);
        match if may_be_words { word_conditions::recognise(out, condition) } else { None } {
            Some(tests) => out.falling_back(
                |out, fallback| word_conditions::jump_on(out, &tests, wanted, target, fallback),
                &expanded,
            ),
            None => expanded(out),
        }
    };
    let Some(tests) = &on_numbers else { return general(out) };
    let quick = |out: &mut Emitter<'a>, numbers: &Numbers<'a>| {
        let truth = tests.lower(&mut out.builder, &|name| numbers[name]);
        out.builder.jump_on(truth, wanted, target);
    };
    out.either(condition, Some(&quick), &general);
}

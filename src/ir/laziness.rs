//! The rules of lazy regions, which keep a pass from computing what the program skips.

use super::Value;
use super::function::{Function, Inst};
use crate::op::Op;

/// Names the first broken rule, which is always a fault in mvm.
pub fn check_laziness(function: &Function) -> Result<(), String> {
    let Some((body, result)) = function.as_formula() else { return Ok(()) };
    // A `Defer` whose region has been found needless stays until dead code is dropped, and means nothing.
    let mut is_closed = vec![false; function.insts.len()];
    for &value in body {
        if let Inst::Resume([defer, _]) = function.insts[value] {
            is_closed[defer] = true;
        }
    }
    let (mut open, mut regions): (Vec<Value>, Vec<Option<Value>>) = (Vec::new(), vec![None; function.insts.len()]);
    let mut is_over = vec![false; function.insts.len()];
    for &value in body {
        let inst = function.insts[value];
        for (index, &operand) in function.operands(value).iter().enumerate() {
            if regions[operand].is_some_and(|defer| is_over[defer]) {
                return Err(format!("{operand:?} is used outside its lazy region"));
            }
            let decides = index > 0
                && matches!(inst, Inst::Select(_) | Inst::Apply(Op::RatioMultiply | Op::UnreducedMultiply, _));
            if function.is_lazy(operand) && (!decides || std::mem::replace(&mut is_over[operand], true)) {
                return Err(format!("the lazy {operand:?} is forced by {value:?}"));
            }
        }
        if let Inst::Resume([defer, _]) = inst {
            is_over[defer] = true;
            if open.pop() != Some(defer) {
                return Err(format!("the region of {defer:?} overlaps another"));
            }
        }
        regions[value] = open.last().copied();
        open.extend(is_closed[value].then_some(value));
    }
    if regions[result].is_some() || function.is_lazy(result) { Err("the result is lazy".to_owned()) } else { Ok(()) }
}

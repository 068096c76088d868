//! Replaces calls of small functions by their bodies, which lets the rules see idioms that span several functions.

use crate::ir::{Call, Function, Inst, Program, Value};
use crate::op::Effect;

/// The largest body that is copied, once it has been simplified itself.
pub const MAX_CALLEE: usize = 96;

/// Holds the budget, which lets the program grow to a few times its size however its calls multiply.
pub struct Inliner {
    room: usize,
}

impl Inliner {
    pub fn new(program: &Program) -> Self {
        Self { room: 20_000 + program.functions.iter().map(|function| function.insts.len()).sum::<usize>() }
    }

    pub fn run(&mut self, function: &mut Function, callees: &[Function]) {
        let block = function.layout[0];
        let mut replacements: Vec<Value> = (0..function.insts.len()).map(Value::new).collect();
        for value in std::mem::take(&mut function.blocks[block].body) {
            function.operands_mut(value).iter_mut().for_each(|operand| *operand = replacements[*operand]);
            let call = if let Inst::Call(call) = function.insts[value] { Some(&function.calls[call]) } else { None };
            match call.filter(|call| call.iteration.is_none() && self.admits(&callees[call.function.index()])).cloned()
            {
                Some(call) => {
                    let callee = &callees[call.function.index()];
                    replacements[value] =
                        copy_body(function, callee, &call, callee.as_formula().expect("it was admitted"));
                }
                None => function.blocks[block].body.push(value),
            }
        }
        function.blocks[block].exit.operands_mut().iter_mut().for_each(|operand| *operand = replacements[*operand]);
    }

    /// Whether the budget allows one more copy of `callee`, which it then pays for.
    pub fn admits(&mut self, callee: &Function) -> bool {
        let Some((body, _)) = callee.as_formula().filter(|(body, _)| body.len() <= MAX_CALLEE.min(self.room)) else {
            return false;
        };
        // A function that counts its calls for a profile must go on being called.
        let is_pure =
            body.iter().all(|&value| !matches!(callee.insts[value], Inst::Apply(op, _) if op.effect() != Effect::Pure));
        self.room -= if is_pure { body.len() } else { 0 };
        is_pure
    }
}

/// Appends `body`, which is the callee's or part of it, to the caller's, and gives the copy of `result`.
pub fn copy_body(caller: &mut Function, callee: &Function, call: &Call, (body, result): (&[Value], Value)) -> Value {
    let mut copies: Vec<Value> = Vec::with_capacity(body.len());
    let translate =
        |caller: &mut Function, copies: &[Value], value: Value| match (callee.insts[value], callee.constant(value)) {
            (Inst::Parameter(index), _) => call.operands[index as usize],
            (_, Some(constant)) => caller.intern(constant.clone()),
            _ => copies[body.iter().position(|&earlier| earlier == value).expect("it is defined before its use")],
        };
    for &value in body {
        let inst = match callee.insts[value] {
            Inst::Call(inner) => caller.add_call(callee.calls[inner].clone()),
            inst => inst,
        };
        let copy = caller.append(caller.layout[0], inst, callee.places[value]);
        for (index, &operand) in callee.operands(value).iter().enumerate() {
            caller.operands_mut(copy)[index] = translate(caller, &copies, operand);
        }
        copies.push(copy);
    }
    translate(caller, &copies, result)
}

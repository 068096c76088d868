//! Reads a value out of the variable that it was copied to, once the one that it came from has been overwritten.
//!
//! Value numbering sees through such copies. Left so, the old value would need a temporary and a move of its own.

use crate::ir::{BlockId, Flow, Function, Inst, ScopedMap, Value, Var, Visit};
use crate::op::Effect;

pub fn run(function: &mut Function) {
    let mut reloader = Reloader::default();
    for visit in Flow::new(function).extended_blocks(function) {
        match visit {
            Visit::Enter(block) => reloader.block(function, block),
            Visit::Leave => {
                reloader.contents.leave();
                reloader.holders.leave();
            }
        }
    }
}

#[derive(Default)]
struct Reloader {
    contents: ScopedMap<Var, Value>,
    /// For a value, the variable it was first seen in and the latest that it was stored in.
    holders: ScopedMap<Value, [Var; 2]>,
}

impl Reloader {
    fn block(&mut self, function: &mut Function, block: BlockId) {
        self.contents.enter();
        self.holders.enter();
        for value in std::mem::take(&mut function.blocks[block].body) {
            let inst = function.insts[value];
            for index in 0..function.operands(value).len() {
                function.operands_mut(value)[index] = self.reload(function, block, function.operands(value)[index]);
            }
            function.blocks[block].body.push(value);
            match inst {
                Inst::Get(var) => self.hold(var, value),
                Inst::Set(var, stored) => self.hold(var, stored),
                _ if inst.effect() == Effect::WritesVariables => self.contents.forget_all(),
                _ => {}
            }
        }
        let mut exit = function.blocks[block].exit;
        exit.operands_mut().iter_mut().for_each(|operand| *operand = self.reload(function, block, *operand));
        function.blocks[block].exit = exit;
    }

    fn hold(&mut self, var: Var, value: Value) {
        self.contents.insert(var, value);
        self.holders.insert(value, [self.holders.get(&value).map_or(var, |[first, _]| first), var]);
    }

    fn reload(&self, function: &mut Function, block: BlockId, value: Value) -> Value {
        let holds = |var: Var| self.contents.get(&var) == Some(value);
        match self.holders.get(&value) {
            Some([first, latest]) if function.is_computed(value) && !holds(first) && holds(latest) => {
                function.append(block, Inst::Get(latest), function.places[value])
            }
            _ => value,
        }
    }
}

//! Moves a pure value down into the one block that uses it, if that block runs only on one side of a branch.

use crate::ir::{BlockId, Exit, Flow, Function, Inst};
use crate::op::Effect;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Users {
    None,
    In(BlockId),
    Several,
}

impl Users {
    fn add(&mut self, block: BlockId) {
        *self = if *self == Self::None || *self == Self::In(block) { Self::In(block) } else { Self::Several };
    }
}

pub fn run(function: &mut Function) {
    let flow = Flow::new(function);
    let mut users = vec![Users::None; function.insts.len()];
    // Backward, so that all of a value's users have found their places before it does.
    for rank in (0..function.layout.len()).rev() {
        let id = function.layout[rank];
        let exit = function.blocks[id].exit;
        let sides = if let Exit::Branch(_, sides) = exit {
            sides.map(|side| Some(side).filter(|&side| flow.extends(id, side)))
        } else {
            [None; 2]
        };
        exit.operands().iter().for_each(|&operand| users[operand].add(id));
        let (mut kept, mut sunk) = (Vec::new(), [Vec::new(), Vec::new()]);
        // Past a store, an operand may no longer be in its variable, and keeping it would cost a move.
        let mut is_last_stretch = true;
        for value in std::mem::take(&mut function.blocks[id].body).into_iter().rev() {
            let inst = function.insts[value];
            is_last_stretch &= !matches!(inst, Inst::Set(..));
            let can_move = is_last_stretch && matches!(inst, Inst::Apply(..)) && inst.effect() == Effect::Pure;
            let side =
                sides.iter().position(|&side| can_move && side.is_some_and(|side| users[value] == Users::In(side)));
            side.map_or(&mut kept, |side| &mut sunk[side]).push(value);
            let home = side.and_then(|side| sides[side]).unwrap_or(id);
            function.operands(value).iter().for_each(|&operand| users[operand].add(home));
        }
        kept.reverse();
        function.blocks[id].body = kept;
        for (side, values) in sides.into_iter().zip(sunk).filter_map(|(side, values)| Some((side?, values))) {
            function.blocks[side].body.splice(..0, values.into_iter().rev());
        }
    }
}

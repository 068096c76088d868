//! Several copies of a small loop's body, which share one test and one step of the counters.

use rustc_hash::FxHashMap;

use super::main_loop::MainLoop;
use crate::native::ir::{Inst, IntOp, Kind, Terminator, Type, Value};
use crate::op::Op;

/// The most instructions in all the copies. A longer body hides the loop's own work anyway.
const MAX_LENGTH: usize = 48;
const COPIES: i64 = 4;

pub fn build(main: &mut MainLoop<'_, '_>) -> Option<()> {
    let is_follower = |value: Value| match main.editor.kind(value) {
        Kind::Guard(test, _) => main.progress.follows(main.editor, test, main.editor.insts[value].pair()),
        _ => main.progress.stride(value).is_some(),
    };
    let body: Vec<Value> = main.body().into_iter().filter(|&value| !is_follower(value)).collect();
    let work: Vec<Kind> =
        body.iter().map(|&value| main.editor.kind(value)).filter(|kind| !matches!(kind, Kind::Checkpoint(_))).collect();
    let has_joins = main.looped.blocks[1..].iter().any(|&block| !main.editor.blocks[block].parameters.is_empty());
    // Without an array, a round mostly waits for the one before, and the loop's own work costs nothing.
    let has_array = work.iter().any(|kind| kind.element().is_some());
    let is_small = work.len() * COPIES as usize <= MAX_LENGTH && work.into_iter().all(is_quick);
    if !is_small || !has_array || main.usual_rounds < 8 * COPIES || !main.is_straight() || has_joins {
        return None;
    }
    let [_, other_exits] = main.bound_rounds();
    if !other_exits.is_empty() {
        return None;
    }
    let carried = main.carried.clone();
    let types: Vec<Type> = carried.iter().map(|own| main.editor.value_type(own.parameter)).collect::<Option<_>>()?;
    let (header, round, mut values) = main.add_join(main.looped.header, &types);
    main.editor.append_to(header);
    for later in 0..COPIES {
        let copies = carried.iter().map(|own| own.parameter).zip(values).collect();
        let mut copier = Copier { main, round, later, copies };
        body.iter().for_each(|&value| copier.copy(value));
        values = carried.iter().map(|own| copier.get(own.next)).collect();
    }
    let (done, rounds, results) = main.add_join(main.setup, &types);
    main.repeat([header, done], round, COPIES, &values);
    let firsts = [main.editor.int(0)].into_iter().chain(carried.iter().map(|own| own.first));
    main.editor.blocks[main.setup].terminator = Terminator::Jump(header, firsts.collect());
    main.editor.append_to(done);
    main.link(COPIES, rounds, &results);
    Some(())
}

/// Beside a slow instruction, the loop's own work is lost in the wait.
fn is_quick(kind: Kind) -> bool {
    match kind {
        Kind::Apply(Op::FloatDivide | Op::FloatSqrt) | Kind::Integer(IntOp::Gcd | IntOp::Power) => false,
        Kind::Apply(op) => op.properties().weight == 1,
        Kind::Integer(op) => !op.can_trap(),
        Kind::Convert(_) | Kind::Flag(_) | Kind::Select(_) | Kind::Guard(..) | Kind::Load(_) | Kind::Store(_) => true,
        _ => false,
    }
}

/// Copies the body for one round.
struct Copier<'m, 'a, 'f> {
    main: &'m mut MainLoop<'a, 'f>,
    round: Value,
    later: i64,
    copies: FxHashMap<Value, Value>,
}

impl Copier<'_, '_, '_> {
    fn get(&mut self, value: Value) -> Value {
        match self.copies.get(&value) {
            Some(&copy) => copy,
            None if self.main.progress.stride(value).is_some() => self.main.in_round(value, self.round, self.later),
            // An invariant that only snapshots hold.
            None => value,
        }
    }

    fn copy(&mut self, value: Value) {
        let mut inst: Inst = self.main.editor.insts[value];
        inst.operands_mut().iter_mut().for_each(|operand| *operand = self.get(*operand));
        let editor = &*self.main.editor;
        match inst.kind {
            // Only a checkpoint that a guard leaves by still has all its values.
            Kind::Checkpoint(_) => return,
            Kind::Guard(test, exit) => {
                let (cause, mut snapshot) =
                    (editor.exits[exit].cause, editor.snapshots[editor.exits[exit].snapshot].clone());
                snapshot.writes.iter_mut().for_each(|(_, held)| *held = self.get(*held));
                let snapshot = self.main.editor.add_snapshot(snapshot);
                self.main.editor.push(Kind::Checkpoint(snapshot), &[]);
                inst.kind = Kind::Guard(test, self.main.editor.exit(cause));
            }
            _ => {}
        }
        let copy = self.main.editor.push(inst.kind, inst.operands());
        self.copies.insert(value, copy);
    }
}

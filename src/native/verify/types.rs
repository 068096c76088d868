//! The types of operands.

use super::defect::Defect;
use crate::native::flow::Flow;
use crate::native::ir::{Function, Kind, Location, Relation, SnapshotId, Terminator, Test, Type, Value};
use crate::op::{self, Slot};

pub fn check(function: &Function, flow: &Flow, snapshots: &[SnapshotId]) -> Result<(), Defect> {
    for &id in &flow.order {
        let block = &function.blocks[id];
        if let Some(&value) = block.body.iter().find(|&&value| !is_well_typed(function, value)) {
            return Err(Defect::Operand(value));
        }
        let found = types(function, block.terminator.operands());
        let fits = match block.terminator {
            Terminator::Jump(target, _) => found == types(function, &function.blocks[target].parameters),
            Terminator::Branch(test, ..) => can_compare(test, &found),
            Terminator::Switch(..) => found == [Some(Type::Int)],
            Terminator::Exit(_) | Terminator::Unfinished => true,
        };
        if !fits {
            return Err(Defect::Terminator(id));
        }
    }
    for &id in snapshots {
        let misfits = |&&(location, value): &&(Location, Value)| !can_hold(location, function.value_type(value));
        if let Some(&(location, _)) = function.snapshots[id].writes.iter().find(misfits) {
            return Err(Defect::SnapshotType(id, location));
        }
    }
    Ok(())
}

fn types(function: &Function, values: &[Value]) -> Vec<Option<Type>> {
    values.iter().map(|&value| function.value_type(value)).collect()
}

fn is_well_typed(function: &Function, value: Value) -> bool {
    use Type::{Float, Int, Single, Word};
    let inst = function.insts[value];
    let found = types(function, inst.operands());
    let are = |wanted: &[Type]| found.iter().zip(wanted).all(|(&found, &wanted)| found == Some(wanted));
    match inst.kind {
        Kind::Constant(_) | Kind::Parameter(..) => false,
        Kind::Write(location) => can_hold(location, found[0]),
        Kind::Apply(op) => {
            let wanted = |&slot: &Slot| if slot == Slot::In(op::Type::Float) { Float } else { Word };
            are(&op.inputs().iter().map(wanted).collect::<Vec<_>>())
        }
        Kind::Single(_) => are(&[Single, Single]),
        Kind::Round(_) => are(&[Float]),
        Kind::RoundAgainst => are(&[Float; 3]),
        Kind::Convert(conversion) => are(&conversion.types()[..1]),
        Kind::Flag(test) | Kind::Guard(test, _) => can_compare(test, &found),
        Kind::Select(test) => can_compare(test, &found) && found[2].is_some() && found[2] == found[3],
        Kind::Store(element) => are(&[Int, Int, element.value_type()]),
        Kind::Integer(_) | Kind::Load(_) | Kind::Random(_) => are(&[Int, Int]),
        Kind::LoadOrZero | Kind::LoadAnyKey | Kind::StoreAnyKey => are(&[Int, Int, Int, Float]),
        Kind::Fill(_) => are(&[Int, Int, Int, Word]),
        Kind::Copy(_) | Kind::Wide(..) | Kind::WideShift(..) => are(&[Int; 4]),
        Kind::Vector(op, lanes) => {
            let scalar = if inst.kind.element().is_some() { Int } else { lanes.scalar() };
            let wanted = |&is_vector: &bool| if is_vector { Type::Vector(lanes) } else { scalar };
            are(&op.operands().iter().map(wanted).collect::<Vec<_>>())
        }
        Kind::Read(_)
        | Kind::Checkpoint(_)
        | Kind::Outdate(_)
        | Kind::Count(_)
        | Kind::KeepCount(..)
        | Kind::Interpret(..) => true,
    }
}

fn can_compare(test: Test, found: &[Option<Type>]) -> bool {
    let is_order = matches!(test.relation, Relation::Equal | Relation::Less | Relation::AtMost);
    found[0] == found[1] && found[0].is_some_and(|own| is_order || own == Type::Int)
}

/// An integer may stand for a float.
fn can_hold(location: Location, found: Option<Type>) -> bool {
    found.is_some_and(|own| own == location.value_type() || (own, location.value_type()) == (Type::Int, Type::Float))
}

//! The verifier finds each kind of defect, in a function that is sound until it is damaged.

use super::Verifier;
use super::defect::Defect;
use crate::bytecode::{BankLayout, Draft, Instruction, Module, Routine, verify};
use crate::native::flow::BlockId;
use crate::native::ir::{Cause, Editor, Function, Kind, Location, Snapshot, Terminator, Test, Value};
use crate::native::lower::Visibility;
use crate::op::Op;

const X: Location = Location::Float(0);

/// It prints its one register.
fn module() -> Module {
    let draft = Draft {
        floats: BankLayout { constants: Vec::new(), variables: vec![0.0], temporaries: 0 },
        routines: vec![Routine { name: String::new(), parameters: Vec::new(), start: 0, ratios: 0..0 }],
        code: vec![Instruction::new(Op::PrintFloat, [0]), Instruction::new(Op::Halt, [])],
        ..Draft::default()
    };
    verify(draft).unwrap()
}

/// It doubles that register, checks the result, and leaves.
fn sound() -> Function {
    let mut function = Function::default();
    function.add_block(0, 0);
    let mut editor = Editor::new(&mut function);
    let old = editor.push(Kind::Read(X), &[]);
    let new = editor.apply(Op::FloatAdd, &[old, old]);
    editor.push(Kind::Outdate(X), &[]);
    let snapshot = editor.add_snapshot(Snapshot { writes: vec![(X, new)], ..Snapshot::default() });
    editor.push(Kind::Checkpoint(snapshot), &[]);
    editor.guard(Test::EQUAL, [new, new]);
    let exit = editor.exit(Cause::Left);
    editor.end(Terminator::Exit(exit));
    drop(editor);
    function
}

type Damage<'a> = &'a dyn Fn(&mut Function);

fn append(function: &mut Function, kind: Kind, operands: &[Value]) {
    Editor::new(function).push(kind, operands);
}

#[test]
fn each_defect_is_found() {
    let (entry, [read, sum]) = (BlockId::default(), [0, 1].map(Value::new));
    let damages: [(Damage<'_>, Defect); 8] = [
        (&|function| function.insts[sum].kind = Kind::Single(Op::FloatAdd), Defect::Operand(sum)),
        (&|function| function.blocks[0].body.swap(0, 1), Defect::Undominated(read, entry)),
        (&|function| function.blocks[0].body.push(sum), Defect::Redefined(sum)),
        (&|function| function.blocks[0].terminator = Terminator::Unfinished, Defect::Edge(entry)),
        (&|function| append(function, Kind::Write(X), &[sum]), Defect::Checkpoint(entry)),
        (&|function| append(function, Kind::Read(X), &[]), Defect::StaleRead(X)),
        (&|function| function.snapshots[0].writes.clear(), Defect::Lost(Default::default(), X)),
        (
            &|function| function.snapshots[0].writes.push((Location::Fuel, sum)),
            Defect::SnapshotType(Default::default(), Location::Fuel),
        ),
    ];
    let verdict = |function: &Function| Verifier::new(&module(), Visibility::AtEnd, function).err();
    assert_eq!(verdict(&sound()), None);
    for (damage, wanted) in damages {
        let mut function = sound();
        damage(&mut function);
        assert_eq!(verdict(&function), Some(wanted));
    }
}

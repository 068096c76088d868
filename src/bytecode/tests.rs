//! Tests of the format and of the verifier's checks, one by one.

use std::fmt::Write;

use super::verify::Flaw;
use super::*;
use crate::ir::{Array, Scope};
use crate::num::ratio::Ratio;
use crate::op::{Op, Slot};

/// Holds every op. In each bank, register 0 is a constant, 1 a variable and 2 a temporary.
fn everything() -> Draft {
    fn bank<T: Clone>(value: T) -> BankLayout<T> {
        BankLayout { constants: vec![value.clone()], variables: vec![value], temporaries: 1 }
    }
    let instruction = |&op: &Op| Instruction::new(op, op.slots().iter().map(|&slot| u32::from(slot != Slot::Function)));
    Draft {
        source_name: "é.txt".to_owned(),
        floats: bank(-0.1),
        words: bank(u16::MAX),
        ratios: bank(Ratio::from_fraction((-3).into(), u64::MAX.into()).unwrap()),
        texts: bank("→".into()),
        per_call_words: 1,
        variables: vec![("a".to_owned(), Variable::Float(Reg::new(1))), ("b".to_owned(), Variable::Word(Reg::new(1)))],
        arrays: vec![Array { name: "list".to_owned(), elements: vec!["one".into()] }],
        scopes: vec![Scope { name: "$i".to_owned(), index: Reg::new(1), outer: 0 }],
        routines: vec![Routine { name: "f".to_owned(), parameters: vec!["x".to_owned()], start: 1, ratios: 2..3 }],
        code: Op::ALL.iter().rev().map(instruction).collect(),
        jump_table: vec![0, 5],
        positions: positions::Positions(vec![0, 2, 1]),
    }
}

#[test]
fn reading_undoes_writing() {
    assert_eq!(*read(&write(&everything())).unwrap(), everything());
}

#[test]
fn every_operand_is_checked() {
    for (pc, instruction) in everything().code.into_iter().enumerate() {
        for (index, (slot, _)) in instruction.slots().enumerate() {
            let just_outside: &[u32] = match slot {
                Slot::Out(_) => &[0, 3],
                Slot::In(_) => &[3],
                Slot::Target => &[Op::ALL.len() as u32],
                Slot::Function => &[1],
                Slot::Scope => &[2],
                Slot::Immediate => &[],
            };
            for &operand in just_outside {
                let mut draft = everything();
                draft.code[pc].operands[index] = operand;
                assert_eq!(verify(draft).unwrap_err(), Flaw::Operand(pc));
            }
        }
    }
}

#[test]
fn every_table_is_checked() {
    let damages: &[fn(&mut Draft)] = &[
        |draft| draft.code.clear(),
        |draft| draft.code.push(Instruction::new(Op::Return, [])),
        |draft| draft.floats.temporaries = 1000,
        |draft| draft.per_call_words = 2,
        |draft| draft.jump_table.push(draft.code.len() as u32),
        |draft| draft.routines.clear(),
        |draft| draft.routines[0].start = draft.code.len(),
        |draft| draft.routines[0].ratios = 0..3,
        |draft| draft.routines[0].ratios = 2..4,
        |draft| draft.routines[0].ratios = 3..3,
        |draft| draft.routines[0].parameters.clear(),
        |draft| draft.variables[0].1 = Variable::Float(Reg::new(0)),
        |draft| draft.variables[1].1 = Variable::Word(Reg::new(2)),
        |draft| draft.variables.reverse(),
        |draft| draft.scopes[0].outer = 1,
        |draft| draft.scopes[0].index = Reg::new(9),
    ];
    for (index, damage) in damages.iter().enumerate() {
        let mut draft = everything();
        damage(&mut draft);
        assert!(verify(draft).is_err(), "damage {index}");
    }
}

/// Rewrite the page with `MVM_BLESS=1`.
#[test]
fn the_manual_lists_the_op_table() {
    const HEADING: &str = "| No. | Op | Operands | Meaning |\n| --- | --- | --- | --- |\n";
    let mut table = String::new();
    for &op in Op::ALL {
        let operand = |slot: &Slot| match slot {
            Slot::In(bank) => format!("{bank:?}"),
            Slot::Out(bank) => format!("→{bank:?}"),
            other => format!("{other:?}"),
        };
        let operands = op.slots().iter().map(operand).collect::<Vec<_>>().join(", ").to_lowercase();
        writeln!(table, "| {} | `{op}` | {operands} | {} |", op as u8, op.description()).unwrap();
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/ops.md");
    let page = std::fs::read_to_string(path).unwrap();
    let (introduction, listed) = page.split_once(HEADING).unwrap();
    if std::env::var_os("MVM_BLESS").is_some() {
        std::fs::write(path, [introduction, HEADING, &table].concat()).unwrap();
    } else {
        assert_eq!(listed, table);
    }
}

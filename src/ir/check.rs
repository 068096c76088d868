//! The IR's own rules. Debug builds check them after lowering and after every pass.

use super::{Exit, Flow, Function, Inst, Program, Test, Value, check_laziness};
use crate::op::{Effect, Slot, Type};

/// Names the first broken rule, which is always a fault in mvm.
pub fn check(program: &Program) -> Result<(), String> {
    program.functions.iter().try_for_each(|function| {
        check_function(program, function).map_err(|fault| format!("in {}: {fault}", function.name))
    })
}

fn check_function(program: &Program, function: &Function) -> Result<(), String> {
    check_laziness(function)?;
    let flow = Flow::new(function);
    let mut defined_at: Vec<Option<usize>> = vec![None; function.insts.len()];
    // The latest block, up to the one being checked, that a backward jump leads to.
    let mut last_header = 0;
    let mut is_header = vec![false; function.blocks.len()];
    for &block in &function.layout {
        for &target in function.blocks[block].exit.targets() {
            is_header[target] |= flow.is_backward(block, target);
            if function.layout[flow.rank(target)] != target {
                return Err(format!("{target:?} is not in the layout"));
            }
        }
    }
    for (rank, &id) in function.layout.iter().enumerate() {
        let block = &function.blocks[id];
        if is_header[id] && flow.entries(id) > 1 {
            last_header = rank;
        }
        let check_operands = |defined_at: &Vec<Option<usize>>, operands: &[Value], types: Vec<Option<Type>>| {
            operands.iter().zip(types).try_for_each(|(&operand, wanted)| match defined_at[operand] {
                None if function.is_computed(operand) => Err(format!("{operand:?} is used before it is defined")),
                Some(defined) if defined < last_header && rank == last_header => {
                    Err(format!("{operand:?} is live around a loop"))
                }
                _ if function.value_type(operand, &program.variables) != wanted => {
                    Err(format!("{operand:?} is no {wanted:?}"))
                }
                _ => Ok(()),
            })
        };
        for &value in &block.body {
            check_operands(&defined_at, function.operands(value), operand_types(program, function, value))?;
            let is_control = matches!(function.insts[value].effect(), Effect::Branches | Effect::Leaves);
            if defined_at[value].replace(rank).is_some() || is_control || !function.is_computed(value) {
                return Err(format!("{value:?} cannot stand in {id:?}"));
            }
        }
        let types = match block.exit {
            Exit::Branch(test, _) if Test::jumps(test.op).is_none() => {
                return Err(format!("no branch tests {}", test.op));
            }
            Exit::Branch(test, _) => slot_types(test.op.inputs()),
            Exit::ToLine(_) => vec![Some(Type::Float)],
            Exit::Yield(_) => vec![Some(Type::Ratio)],
            _ => vec![Some(Type::Word)],
        };
        check_operands(&defined_at, block.exit.operands(), types)?;
    }
    Ok(())
}

fn operand_types(program: &Program, function: &Function, value: Value) -> Vec<Option<Type>> {
    match function.insts[value] {
        Inst::Apply(op, _) => slot_types(op.inputs()),
        Inst::Set(var, _) => vec![program.variables[var].initial.value_type()],
        Inst::Defer(guard) => vec![function.value_type(guard, &program.variables)],
        Inst::Resume(_) => vec![None, Some(Type::Ratio)],
        Inst::Select(_) => vec![Some(Type::Word), Some(Type::Ratio), Some(Type::Ratio)],
        _ => vec![Some(Type::Ratio); function.operands(value).len()],
    }
}

fn slot_types(slots: &[Slot]) -> Vec<Option<Type>> {
    slots.iter().map(|slot| if let Slot::In(value_type) = slot { Some(*value_type) } else { None }).collect()
}

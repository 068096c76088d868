//! Bytecode as text, beside its source lines.

use rustc_hash::FxHashMap;

use super::{Module, Variable};
use crate::ir::Constant;
use crate::op::{Slot, Type};
use crate::source::{Listing, Source, escape};

pub fn disassemble(module: &Module, source: Option<&Source>) -> String {
    let names = register_names(module);
    let routines: FxHashMap<_, _> = module.routines.iter().map(|routine| (routine.start, routine)).collect();
    let operand = |(slot, operand): (Slot, u32)| match slot {
        Slot::In(bank) | Slot::Out(bank) => match names.get(&(bank, operand as usize)) {
            Some(name) => escape(name),
            None => unnamed_register(module, bank, operand as usize),
        },
        Slot::Target => format!("@{operand}"),
        Slot::Function => escape(&module.routines[operand as usize].name),
        Slot::Scope | Slot::Immediate => Constant::Immediate(operand).to_string(),
    };
    let mut listing = Listing::new(source);
    for ((pc, instruction), position) in module.code.iter().enumerate().zip(module.positions.each()) {
        if let Some(routine) = routines.get(&pc) {
            listing.function(&routine.name, &routine.parameters);
        }
        let operands: Vec<String> = instruction.slots().map(operand).collect();
        listing.item(position.line, format_args!("{pc:>6}  {:<26}{}", instruction.op, operands.join(", ")));
    }
    if !module.jump_table.is_empty() {
        let targets: Vec<String> = module.jump_table.iter().map(|target| format!("@{target}")).collect();
        listing.label(format_args!("jump table: {}", targets.join(" ")));
    }
    listing.finish()
}

fn register_names(module: &Module) -> FxHashMap<(Type, usize), &str> {
    let variables = module.variables.iter().map(|(name, variable)| match variable {
        Variable::Float(register) => ((Type::Float, register.index()), name.as_str()),
        Variable::Word(register) => ((Type::Word, register.index()), name.as_str()),
    });
    let parameters = module.routines.iter().flat_map(|routine| routine.ratios.clone().zip(&routine.parameters));
    variables.chain(parameters.map(|(register, name)| ((Type::Ratio, register), name.as_str()))).collect()
}

/// A constant shows as its value, and any other register as its bank's letter and its number.
fn unnamed_register(module: &Module, bank: Type, register: usize) -> String {
    let (letter, constant) = match bank {
        Type::Float => ('f', module.floats.constants.get(register).copied().map(Constant::Float)),
        Type::Word => ('w', module.words.constants.get(register).copied().map(Constant::Word)),
        Type::Ratio => ('r', module.ratios.constants.get(register).cloned().map(Constant::Ratio)),
        Type::Text => ('t', module.texts.constants.get(register).cloned().map(Constant::Text)),
    };
    constant.map_or_else(|| format!("%{letter}{register}"), |constant| constant.to_string())
}

//! Register allocation. Constants and variables have fixed registers; other values get temporaries, in stack order.

use rustc_hash::FxHashMap;

use super::{BankLayout, Draft};
use crate::ir::{Constant, Flow, Function, Inst, Program, Role, ScopedMap, Value, Var, Visit};
use crate::op::{Effect, Type};

/// The registers of the whole program.
pub struct Allocator<'a> {
    program: &'a Program,
    constants: FxHashMap<&'a Constant, u32>,
    pub variables: Vec<u32>,
    /// For each bank, the first register that no function has taken yet.
    pub next: [u32; 4],
}

impl<'a> Allocator<'a> {
    /// Lays out the constants and the variables in `draft`'s banks.
    pub fn new(program: &'a Program, draft: &mut Draft) -> Self {
        let mut constants = FxHashMap::default();
        for function in &program.functions {
            let mut seen = vec![false; function.insts.len()];
            let first_uses = function.uses().filter(|&value| !std::mem::replace(&mut seen[value], true));
            for constant in first_uses.filter_map(|value| function.constant(value)) {
                constants.entry(constant).or_insert_with(|| place(draft, constant, Zone::Constants));
            }
        }
        let mut variables = vec![0; program.variables.len()];
        let (per_call, others): (Vec<_>, Vec<_>) =
            program.variables.iter().enumerate().partition(|(_, variable)| variable.role == Role::PerCall);
        draft.per_call_words = per_call.len();
        for (index, variable) in per_call.into_iter().chain(others) {
            variables[index] = place(draft, &variable.initial, Zone::Variables);
        }
        Self { program, constants, variables, next: Type::ALL.map(|bank| draft.bank(bank).1 as u32) }
    }

    /// Records in `draft` how many temporaries were given out.
    pub fn finish(self, draft: &mut Draft) {
        let [floats, words, ratios, texts] = Type::ALL.map(|bank| self.next[bank as usize] - draft.bank(bank).1 as u32);
        (draft.floats.temporaries, draft.words.temporaries) = (floats, words);
        (draft.ratios.temporaries, draft.texts.temporaries) = (ratios, texts);
    }

    /// The register of each value of `function`, whose parameters take the next rational registers.
    pub fn function(&mut self, function: &Function) -> Vec<u32> {
        let first_parameter = self.next[Type::Ratio as usize];
        self.next[Type::Ratio as usize] += function.parameters.len() as u32;
        let homes = homes(function);
        let fixed_register = |value: Value| match (function.insts[value], function.constant(value)) {
            (Inst::Parameter(index), _) => Some(first_parameter + index),
            (_, Some(constant)) => self.constants.get(constant).copied(),
            _ => homes[value].map(|var| self.variables[var]),
        };
        let mut registers: Vec<u32> =
            (0..function.insts.len()).map(|index| fixed_register(Value::new(index)).unwrap_or(0)).collect();

        let temporary_bank = |value: Value| {
            let is_temporary = function.is_computed(value) && homes[value].is_none();
            function.value_type(value, &self.program.variables).filter(|_| is_temporary).map(|bank| bank as usize)
        };
        let mut uses_left = vec![0u32; function.insts.len()];
        function.uses().for_each(|value| uses_left[value] += 1);
        let mut free: [Vec<u32>; 4] = Default::default();
        for &block in &function.layout {
            let block = &function.blocks[block];
            let steps = block.body.iter().map(|&value| (function.operands(value), Some(value)));
            for (operands, result) in steps.chain([(block.exit.operands(), None)]) {
                // The left operand is freed last, so that the result reuses it and a big number can change in place.
                for &operand in operands.iter().rev() {
                    uses_left[operand] -= 1;
                    if let (0, Some(bank)) = (uses_left[operand], temporary_bank(operand)) {
                        free[bank].push(registers[operand]);
                    }
                }
                if let Some((value, bank)) = result.and_then(|value| Some((value, temporary_bank(value)?))) {
                    registers[value] = free[bank].pop().unwrap_or_else(|| {
                        self.next[bank] += 1;
                        self.next[bank] - 1
                    });
                    free[bank].extend((uses_left[value] == 0).then_some(registers[value]));
                }
            }
        }
        registers
    }
}

#[derive(Clone, Copy)]
enum Zone {
    Constants,
    Variables,
}

/// Appends `value` to a zone of its bank, and gives the operand that stands for it. Constants must be placed first.
fn place(draft: &mut Draft, value: &Constant, zone: Zone) -> u32 {
    fn append<T>(plan: &mut BankLayout<T>, value: T, zone: Zone) -> u32 {
        match zone {
            Zone::Constants => plan.constants.push(value),
            Zone::Variables => plan.variables.push(value),
        }
        plan.size() as u32 - 1
    }
    match value.clone() {
        Constant::Float(float) => append(&mut draft.floats, float, zone),
        Constant::Word(word) => append(&mut draft.words, word, zone),
        Constant::Ratio(ratio) => append(&mut draft.ratios, ratio, zone),
        Constant::Text(text) => append(&mut draft.texts, text, zone),
        Constant::Immediate(number) => number,
    }
}

/// Finds the values that can live in a variable's register, which saves the move to or from it: one that is read
/// from the variable, or stored in it at once, provided that the variable is not written before the value's last use.
fn homes(function: &Function) -> Vec<Option<Var>> {
    let mut homes: Vec<Option<Var>> = vec![None; function.insts.len()];
    // What a variable holds is named by the first value that was seen in it.
    let mut contents: ScopedMap<Var, Value> = ScopedMap::default();
    let mut relies_on = vec![Value::default(); function.insts.len()];
    for visit in Flow::new(function).extended_blocks(function) {
        let Visit::Enter(block) = visit else {
            contents.leave();
            continue;
        };
        contents.enter();
        let block = &function.blocks[block];
        let mut previous = None;
        for value in block.body.iter().copied().map(Some).chain([None]) {
            for &operand in value.map_or(block.exit.operands(), |value| function.operands(value)) {
                homes[operand].take_if(|var| contents.get(var) != Some(relies_on[operand]));
            }
            let Some(value) = value else { break };
            match function.insts[value] {
                Inst::Get(var) => {
                    (homes[value], relies_on[value]) = (Some(var), contents.get(&var).unwrap_or(value));
                    contents.insert(var, relies_on[value]);
                }
                Inst::Set(var, stored) => {
                    if previous == Some(stored) && !matches!(function.insts[stored], Inst::Get(_)) {
                        (homes[stored], relies_on[stored]) = (Some(var), value);
                    }
                    contents.insert(var, value);
                }
                Inst::Call(_) => contents.forget_all(),
                inst if inst.effect() == Effect::WritesVariables => contents.forget_all(),
                _ => {}
            }
            previous = Some(value);
        }
    }
    homes
}

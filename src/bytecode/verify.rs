//! The one gate between bytecode, wherever it came from, and anything that runs it.

use std::ops::Deref;

use super::{Draft, Instruction, Routine, Variable};
use crate::op::{Effect, Op, Slot, Type};
use crate::source::LineColumn;

/// A module that [`verify`] has passed. The interpreter's and native code's unchecked accesses rely on these checks:
///
/// - **registers**: every register operand and per-call word is inside its bank, and nothing can write a constant;
/// - **targets**: every jump, table entry and function start is inside the code, and control cannot run off its end.
#[derive(Debug)]
pub struct Module(Draft);

impl Deref for Module {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.0
    }
}

impl Module {
    /// A program that only halts.
    pub fn empty() -> Self {
        let entry = Routine { name: String::new(), parameters: Vec::new(), start: 0, ratios: 0..0 };
        let draft = Draft { code: vec![Instruction::new(Op::Halt, [])], routines: vec![entry], ..Draft::default() };
        verify(draft).expect("halting is sound")
    }

    /// Where in the source each instruction came from.
    pub fn all_positions(&self) -> Vec<LineColumn> {
        self.positions.each().take(self.code.len()).collect()
    }

    pub fn entry(&self) -> &Routine {
        self.routines.last().expect("the verifier requires a function")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("instruction {0} has an operand that is out of range")]
    Operand(usize),
    #[error("the code can run past its end")]
    OpenEnd,
    #[error("{0} is out of range")]
    Range(&'static str),
    #[error("the names are not in order")]
    Unsorted,
}

pub fn verify(draft: Draft) -> Result<Module, Flaw> {
    check_tables(&draft)?;
    check_names(&draft)?;
    let banks = Type::ALL.map(|bank| draft.bank(bank));
    let is_sound = |instruction: &Instruction| {
        instruction.slots().all(|(slot, operand)| {
            let operand = operand as usize;
            match slot {
                Slot::In(bank) => operand < banks[bank as usize].1,
                Slot::Out(bank) => (banks[bank as usize].0.start..banks[bank as usize].1).contains(&operand),
                Slot::Target => operand < draft.code.len(),
                Slot::Function => draft
                    .routines
                    .get(operand)
                    .is_some_and(|callee| instruction.op == Op::Call || !callee.parameters.is_empty()),
                Slot::Scope => operand <= draft.scopes.len(),
                Slot::Immediate => true,
            }
        })
    };
    if let Some(pc) = draft.code.iter().position(|instruction| !is_sound(instruction)) {
        return Err(Flaw::Operand(pc));
    }
    if draft.code.last().is_none_or(|last| last.op.effect() != Effect::Leaves) {
        return Err(Flaw::OpenEnd);
    }
    Ok(Module(draft))
}

fn require(holds: bool, what: &'static str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw::Range(what)) }
}

fn check_tables(draft: &Draft) -> Result<(), Flaw> {
    // A temporary is a parameter or some instruction's result, so a file cannot ask for more than its size justifies.
    let most = draft.code.len() + draft.routines.iter().map(|routine| routine.parameters.len()).sum::<usize>();
    let banks_are_justified =
        Type::ALL.iter().map(|&bank| draft.bank(bank)).all(|(variables, size)| size - variables.end <= most);
    require(banks_are_justified, "the number of registers")?;
    require(draft.per_call_words <= draft.words.variables.len(), "the number of per-call words")?;
    require(draft.jump_table.iter().all(|&target| (target as usize) < draft.code.len()), "an entry of the jump table")?;
    require(!draft.routines.is_empty(), "the number of functions")?;
    draft.routines.iter().try_for_each(|Routine { parameters, start, ratios, .. }| {
        require(*start < draft.code.len(), "the start of a function")?;
        let is_inside = draft.ratios.variable_range().end <= ratios.start && ratios.end <= draft.ratios.size();
        require(is_inside && ratios.start + parameters.len() <= ratios.end, "the frame of a function")
    })
}

fn check_names(draft: &Draft) -> Result<(), Flaw> {
    let is_variable = |variable: Variable| match variable {
        Variable::Float(register) => draft.floats.variable_range().contains(&register.index()),
        Variable::Word(register) => draft.words.variable_range().contains(&register.index()),
    };
    require(draft.variables.iter().all(|&(_, variable)| is_variable(variable)), "a named variable")?;
    // Each scope leads to an earlier one, so a search through them ends.
    let mut scopes = draft.scopes.iter().enumerate();
    require(
        scopes.all(|(before, scope)| scope.outer as usize <= before && is_variable(Variable::Float(scope.index))),
        "a scope",
    )?;
    let is_sorted = draft.variables.is_sorted_by(|a, b| a.0 < b.0) && draft.arrays.is_sorted_by(|a, b| a.name < b.name);
    if is_sorted { Ok(()) } else { Err(Flaw::Unsorted) }
}

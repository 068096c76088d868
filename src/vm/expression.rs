//! Running a formula's bytecode. Its registers are on the stack, so that threads can share it with no lock and no allocation.

use std::ops::{Index, IndexMut};

use super::arithmetic::compute;
use crate::bytecode::{Expression, Instruction, Pc, Reg};
use crate::num::refusal::Refusal;
use crate::op::{Op, with_op_names};

/// The sizes of frame, in registers of each bank. Clearing the smallest that fits takes less time than the ops that use it.
/// The last holds any formula that is not optimised: each input twice, and two operands for each level of nesting.
const SMALL: usize = 16;
const MEDIUM: usize = 512;
const LARGE: usize = 32_768;

/// The result, or the instruction that has failed and why.
type Evaluation = Result<f64, (Pc, Refusal)>;

/// Whether [`evaluate`] has a frame that is large enough.
pub fn can_evaluate(expression: &Expression) -> bool {
    frame_size(expression) <= LARGE
}

pub fn evaluate(expression: &Expression, inputs: impl Iterator<Item = f64>) -> Evaluation {
    match frame_size(expression) {
        ..=SMALL => in_frame::<SMALL>(expression, inputs),
        size if size <= MEDIUM => in_frame::<MEDIUM>(expression, inputs),
        _ => in_frame::<LARGE>(expression, inputs),
    }
}

fn frame_size(Expression { module, .. }: &Expression) -> usize {
    (module.floats.size() - module.floats.constants.len()).max(module.words.size() - module.words.constants.len())
}

/// Out of line, so that only a large formula takes a large frame.
#[inline(never)]
fn in_frame<const SIZE: usize>(expression: &Expression, inputs: impl Iterator<Item = f64>) -> Evaluation {
    let (mut floats, mut words) = ([0.0; SIZE], [0; SIZE]);
    floats.iter_mut().zip(inputs).for_each(|(register, input)| *register = input);
    run(expression, &mut floats, &mut words)
}

fn run(expression: &Expression, floats: &mut [f64], words: &mut [u16]) -> Evaluation {
    let module = &expression.module;
    let mut banks = Banks {
        floats: Bank { constants: &module.floats.constants, frame: floats },
        words: Bank { constants: &module.words.constants, frame: words },
    };
    let mut pc = 0;
    loop {
        let Instruction { op, ref operands } = module.code[pc];
        pc = match op {
            Op::Halt => return Ok(banks.floats[Reg::new(expression.result())]),
            Op::Jump => operands[0] as Pc,
            _ => match STEPS[op as usize](operands, &mut banks) {
                Ok(true) => operands[2] as Pc,
                Ok(false) => pc + 1,
                Err(refusal) => return Err((pc, refusal)),
            },
        };
    }
}

type Step = fn(&[u32; 3], &mut Banks<'_>) -> Result<bool, Refusal>;

macro_rules! steps {
    ($($name:ident)*) => {
        [$(|&operands, banks| compute(const { Op::$name.meaning() }, operands, &mut banks.floats, &mut banks.words)),*]
    };
}

/// By op, each with its function inlined. Looking up the meaning, its shape and its function would take three indirect jumps.
static STEPS: [Step; Op::ALL.len()] = with_op_names!(steps);

struct Banks<'a> {
    floats: Bank<'a, f64>,
    words: Bank<'a, u16>,
}

/// Its constants stay in the module, since a formula may have any number of them.
struct Bank<'a, T> {
    constants: &'a [T],
    frame: &'a mut [T],
}

impl<T> Index<Reg<T>> for Bank<'_, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, register: Reg<T>) -> &T {
        self.constants.get(register.index()).unwrap_or_else(|| &self.frame[register.index() - self.constants.len()])
    }
}

impl<T> IndexMut<Reg<T>> for Bank<'_, T> {
    #[inline(always)]
    fn index_mut(&mut self, register: Reg<T>) -> &mut T {
        &mut self.frame[register.index() - self.constants.len()]
    }
}

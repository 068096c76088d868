//! Bytecode that no front end has written, on banks of edge values.

use crate::Program;
use crate::bytecode::{BankLayout, Draft, Instruction, Reg, Routine, Variable, verify};
use crate::ir::Lifetime;
use crate::op::{Op, Type};

/// Those that can be held as integers come first.
#[rustfmt::skip]
pub const FLOATS: &[f64] = &[
    0.0, 1.0, -1.0, 2.0, 7.0, -14.0, 63.0, 64.0, 4_294_967_296.0, 999_999_999_999_999.0, -999_999_999_999_999.0,
    -0.0, 0.5, -2.5, -0.25, 1.0 / 3.0, 1.000_000_000_000_000_2, 5e-324, -5e-324, 1e15, 9_223_372_036_854_775_808.0,
    -9_223_372_036_854_775_808.0, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN,
];
#[cfg(feature = "native")]
pub const WHOLE_FLOATS: usize = 11;
pub const WORDS: &[u16] = &[0, 1, 2, 7, 15, 16, 255, 32767, 32768, 65533, 65535];
/// Each bank has these variables after its constants, and then a temporary.
pub const NAMES: [&str; 4] = ["result", "x", "y", "z"];

#[cfg(feature = "native")]
pub fn constant(value: f64) -> u32 {
    FLOATS.iter().position(|&other| other == value).unwrap() as u32
}

pub fn variable(bank: Type, index: usize) -> u32 {
    (if bank == Type::Float { FLOATS.len() } else { WORDS.len() } + index) as u32
}

pub fn assemble(mut code: Vec<Instruction>) -> Program {
    code.push(Instruction::new(Op::Halt, []));
    let names = NAMES.iter().enumerate();
    let floats =
        names.clone().map(|(at, name)| (format!("float {name}"), Variable::Float(Reg::new(variable(Type::Float, at)))));
    let words = names.map(|(at, name)| (format!("word {name}"), Variable::Word(Reg::new(variable(Type::Word, at)))));
    let draft = Draft {
        floats: BankLayout { constants: FLOATS.to_vec(), variables: vec![0.0; NAMES.len()], temporaries: 1 },
        words: BankLayout { constants: WORDS.to_vec(), variables: vec![0; NAMES.len()], temporaries: 1 },
        variables: floats.chain(words).collect(),
        routines: vec![Routine { name: String::new(), parameters: Vec::new(), start: 0, ratios: 0..0 }],
        code,
        ..Draft::default()
    };
    Program::from_module(verify(draft).unwrap(), Lifetime::Prompt)
}

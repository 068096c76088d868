//! Register bytecode: making it from the IR, checking it, and keeping it in `.mbc` files.

mod allocate;
mod disassemble;
mod emit;
mod file;
mod module;
mod positions;
mod registers;
#[cfg(test)]
mod tests;
mod varint;
mod verify;

pub use disassemble::disassemble;
pub use emit::emit;
pub use file::{MAGIC, MAX_FILE_BYTES, read, write};
pub use module::{BankPlan, Draft, Instruction, Pc, Routine, Variable};
pub use registers::{Reg, Registers, Text};
pub use verify::{Module, verify};

pub use crate::ir::FIRST_POINTER;

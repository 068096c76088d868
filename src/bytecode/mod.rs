//! Register bytecode: making it from the IR, checking it, and keeping it in `.mbc` files.

mod allocate;
mod disassemble;
mod emit;
mod expression;
mod file;
mod index;
mod module;
mod positions;
mod registers;
#[cfg(test)]
mod tests;
mod varint;
mod verify;

pub use disassemble::disassemble;
pub use emit::emit;
pub use expression::Expression;
pub use file::{MAGIC, MAX_FILE_BYTES, read, write};
pub use index::{Pc, Reg, Text};
pub use module::{BankLayout, Draft, Instruction, Routine, Variable};
pub use registers::Registers;
pub use verify::{Module, verify};

pub use crate::op::FIRST_POINTER;

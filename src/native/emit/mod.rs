//! From the IR to machine code, by way of Cranelift.

mod blocks;
mod compile;
mod instructions;
mod machine;
mod round;
mod switch;
mod values;
mod vectors;

pub use compile::Compiler;

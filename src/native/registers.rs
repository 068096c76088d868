//! Reading and writing registers, in Cranelift's variables where they are held and in their banks where not.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, types};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::code::Context;
use super::held::Register;
use super::plan::Shapes;
use super::range::Range;
use super::shape::Shape;
use super::translate::{POINTER, Translator};

/// Where a held register is. Its [`Shape`] says which of the two are up to date.
#[derive(Clone, Copy)]
pub struct Variables {
    plain: Variable,
    integer: Variable,
}

impl Variables {
    pub fn declare(builder: &mut FunctionBuilder<'_>, register: Register) -> Self {
        Self { plain: builder.declare_var(machine_type(register)), integer: builder.declare_var(types::I64) }
    }
}

fn machine_type(register: Register) -> ir::Type {
    match register {
        Register::Float(_) => types::F64,
        Register::Word(_) => types::I16,
    }
}

impl Translator<'_, '_> {
    /// The current instruction's operand at `slot`, as a float or a word.
    pub fn input(&mut self, slot: usize) -> Value {
        match (self.float_constant(slot), self.register(slot)) {
            (Some(float), _) => self.builder.ins().f64const(float),
            (_, Register::Word(number)) if let Some(&word) = self.module.words.constants.get(number as usize) => {
                self.builder.ins().iconst(types::I16, i64::from(word))
            }
            (_, register) => self.read(register),
        }
    }

    /// The integer that an operand is held with, which lies in `range`.
    pub fn integer_input(&mut self, slot: usize, range: Range) -> Value {
        match (range.as_constant(), self.plan.index(self.pc, slot)) {
            (None, Some(index)) => self.builder.use_var(self.variables[index].integer),
            _ => self.builder.ins().iconst(types::I64, range.low),
        }
    }

    pub fn whole_input(&mut self, slot: usize) -> Option<Value> {
        self.plan.operand(self.pc, slot).range().map(|range| self.integer_input(slot, range))
    }

    pub fn float_constant(&self, slot: usize) -> Option<f64> {
        self.plan.constant(self.pc, slot)
    }

    pub fn set_result(&mut self, value: Value) {
        self.write(self.register(0), value);
    }

    pub fn set_integer_result(&mut self, value: Value) {
        let index = self.plan.index(self.pc, 0).expect("only a held register has an integer");
        self.builder.def_var(self.variables[index].integer, value);
    }

    fn register(&self, slot: usize) -> Register {
        self.plan.register(self.pc, slot).expect("the op has a float or a word there")
    }

    pub fn read(&mut self, register: Register) -> Value {
        match self.plan.index_of(register) {
            Some(index) if self.shapes[index].range().is_some() => {
                let integer = self.builder.use_var(self.variables[index].integer);
                self.builder.ins().fcvt_from_sint(types::F64, integer)
            }
            Some(index) => self.builder.use_var(self.variables[index].plain),
            None => self.load(register),
        }
    }

    pub fn write(&mut self, register: Register, value: Value) {
        match self.plan.index_of(register) {
            Some(index) => self.builder.def_var(self.variables[index].plain, value),
            None => self.store(register, value),
        }
    }

    /// Takes the registers from their banks. Gives whether each fits the shape that it is to have.
    pub fn load_all(&mut self) -> Value {
        self.reload(|_| true);
        let mut all_fit = self.builder.ins().iconst(types::I8, 1);
        for index in 0..self.variables.len() {
            let Shape::Whole(Range { low, high }) = self.shapes[index] else { continue };
            let float = self.builder.use_var(self.variables[index].plain);
            let integer = self.builder.ins().fcvt_to_sint_sat(types::I64, float);
            self.builder.def_var(self.variables[index].integer, integer);
            let back = self.builder.ins().fcvt_from_sint(types::F64, integer);
            let [float, back] = [float, back].map(|float| self.bits(float));
            for fits in [self.builder.ins().icmp(IntCC::Equal, float, back), self.is_between(integer, low, high)] {
                all_fit = self.builder.ins().band(all_fit, fits);
            }
        }
        all_fit
    }

    /// Makes floats of the integers that are floats in `wanted`.
    pub fn reshape(&mut self, wanted: &Shapes) {
        for (index, held) in self.plan.held.iter().enumerate() {
            if self.shapes[index].range().is_some() && wanted[index] == Shape::Plain {
                let float = self.read(held.register);
                self.write(held.register, float);
            }
        }
        self.shapes.clone_from(wanted);
    }

    pub fn spill(&mut self, is_wanted: impl Fn(Register) -> bool) {
        for held in self.plan.held.iter().filter(|held| held.is_written && is_wanted(held.register)) {
            let value = self.read(held.register);
            self.store(held.register, value);
        }
    }

    pub fn reload(&mut self, is_wanted: impl Fn(Register) -> bool) {
        for held in self.plan.held.iter().filter(|held| is_wanted(held.register)) {
            let value = self.load(held.register);
            self.write(held.register, value);
        }
    }

    fn load(&mut self, register: Register) -> Value {
        let address = self.address(register);
        self.builder.ins().load(machine_type(register), MemFlagsData::trusted(), address, 0)
    }

    fn store(&mut self, register: Register, value: Value) {
        let address = self.address(register);
        self.builder.ins().store(MemFlagsData::trusted(), value, address, 0);
    }

    /// The bank's start is loaded at each use, which is cold, so that it takes no machine register.
    fn address(&mut self, register: Register) -> Value {
        let (bank, number) = match register {
            Register::Float(number) => (offset_of!(Context, floats), number),
            Register::Word(number) => (offset_of!(Context, words), number),
        };
        let start = self.field(POINTER, bank);
        self.builder.ins().iadd_imm_u(start, i64::from(number) * i64::from(machine_type(register).bytes()))
    }
}

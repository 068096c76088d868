//! The ways out of machine code: for one instruction, for fuel, and for good.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value, types};

use super::Metering;
use super::code::{Context, ENDED, REFUEL};
use super::held::Register;
use super::plan::Shapes;
use super::region;
use super::translate::Translator;
use crate::bytecode::Pc;
use crate::op::{Effect, Slot};

/// A block that stores the variables and returns its parameter. Places that hold them alike share one.
pub struct ExitBlock {
    shapes: Shapes,
    block: Block,
}

impl Translator<'_, '_> {
    /// Has the host run the current instruction, with the registers that it touches in their banks.
    pub fn step(&mut self) {
        let (instruction, module) = (self.instruction, self.module);
        let (reads_all, writes_all) = match instruction.op.effect() {
            Effect::WritesVariables => (true, true),
            effect => (effect == Effect::ReadsVariables, false),
        };
        let result = instruction.op.result().and_then(|_| self.plan.register(self.pc, 0));
        let inputs = || instruction.slots().filter(|(slot, _)| matches!(slot, Slot::In(_))).filter_map(Register::of);
        // The result's old value too, so that a variable keeps it if the instruction fails.
        self.spill(|register| {
            inputs().any(|input| input == register)
                || (register.is_variable(module) && (reads_all || result == Some(register)))
        });
        let next = self.request(self.pc as u32);
        self.reload(|register| result == Some(register) || (writes_all && register.is_variable(module)));
        self.shapes = self.plan.after(self.pc);
        let (goes_on, exit) = (self.goes_on(next), self.exit_block());
        self.continue_if(goes_on, exit, &[next.into()]);
    }

    /// Goes to `block` at the cost of one step. A limit that this reaches is reported at `pc`.
    pub fn take_step(&mut self, pc: Pc, block: Block, arguments: &[BlockArg]) {
        if self.metering == Metering::Off {
            self.builder.ins().jump(block, arguments);
            return;
        }
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.builder.ins().iadd_imm_s(fuel, -1);
        self.builder.def_var(self.fuel, fuel);
        let has_fuel = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, 0);
        let empty = self.cold_block();
        self.builder.ins().brif(has_fuel, block, arguments, empty, &[]);
        self.builder.switch_to_block(empty);
        let next = self.request(REFUEL | pc as u32);
        let (goes_on, exit) = (self.goes_on(next), self.exit_block());
        self.builder.ins().brif(goes_on, block, arguments, exit, &[next.into()]);
    }

    fn request(&mut self, request: u32) -> Value {
        self.store_fuel();
        let request = self.builder.ins().iconst(types::I32, i64::from(request));
        self.builder.ins().call(self.serve, &[self.context, request]);
        self.reload_fuel();
        self.field(types::I32, offset_of!(Context, next))
    }

    fn goes_on(&mut self, next: Value) -> Value {
        self.builder.ins().icmp_imm_u(IntCC::NotEqual, next, i64::from(ENDED))
    }

    fn store_fuel(&mut self) {
        let fuel = self.builder.use_var(self.fuel);
        self.set_field(offset_of!(Context, fuel), fuel);
    }

    pub fn reload_fuel(&mut self) {
        let fuel = self.field(types::I64, offset_of!(Context, fuel));
        self.builder.def_var(self.fuel, fuel);
    }

    /// Goes on only if `holds`, and otherwise leaves the current instruction to the interpreter.
    pub fn leave_unless(&mut self, holds: Value) {
        self.unless(holds, |this| this.leave_at(this.pc));
    }

    pub fn unless(&mut self, holds: Value, leave: impl FnOnce(&mut Self)) {
        let (next, otherwise) = (self.block(), self.cold_block());
        self.builder.ins().brif(holds, next, &[], otherwise, &[]);
        self.builder.switch_to_block(otherwise);
        leave(self);
        self.builder.switch_to_block(next);
    }

    /// Hands over to the interpreter, which goes on at `pc`.
    pub fn leave_at(&mut self, pc: Pc) {
        let next = self.builder.ins().iconst(types::I32, pc as i64);
        self.leave_for(next, Some(pc));
    }

    /// Likewise, because the result of the current instruction is not whole after all.
    pub fn leave_on_miss(&mut self, pc: Pc) {
        let culprit = self.builder.ins().iconst(types::I32, self.pc as i64);
        self.set_field(offset_of!(Context, culprit), culprit);
        self.leave_at(pc);
    }

    /// Where `pc` is not known it is an indirect target, and the same temporaries are live at all of those.
    pub fn leave_for(&mut self, next: Value, pc: Option<Pc>) {
        let (liveness, pc) = (self.plan.liveness, pc.or_else(|| region::indirect_targets(self.module).next()));
        self.spill(|register| liveness.is_tracked(register) && pc.is_some_and(|pc| liveness.is_live(register, pc)));
        let exit = self.exit_block();
        self.builder.ins().jump(exit, &[next.into()]);
    }

    fn exit_block(&mut self) -> Block {
        let is_alike = |exit: &&ExitBlock| {
            self.plan.held.iter().zip(exit.shapes.iter().zip(&self.shapes)).all(|(held, (a, b))| {
                self.plan.liveness.is_tracked(held.register) || a.range().is_some() == b.range().is_some()
            })
        };
        self.exits.iter().find(is_alike).map(|exit| exit.block).unwrap_or_else(|| {
            let block = self.cold_block();
            self.builder.append_block_param(block, types::I32);
            self.exits.push(ExitBlock { shapes: self.shapes.clone(), block });
            block
        })
    }

    pub fn write_exits(&mut self) {
        let liveness = self.plan.liveness;
        for ExitBlock { shapes, block } in std::mem::take(&mut self.exits) {
            self.builder.switch_to_block(block);
            self.shapes = shapes;
            self.spill(|register| !liveness.is_tracked(register));
            self.store_fuel();
            let next = self.builder.block_params(block)[0];
            self.builder.ins().return_(&[next]);
        }
    }
}

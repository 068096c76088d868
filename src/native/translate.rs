//! From a region's bytecode to Cranelift's IR: registers, control flow, and the ways out.

use std::collections::BTreeMap;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, Block, BlockArg, FuncRef, InstBuilder, JumpTableData, MemFlagsData, Value, types};
use cranelift_frontend::{FunctionBuilder, Switch, Variable};
use rustc_hash::FxHashMap;

use super::Metering;
use super::code::{Context, ENDED, REFUEL};
use super::liveness::Liveness;
use super::region::{self, Region};
use crate::bytecode::{FIRST_POINTER, Instruction, Module, Pc};
use crate::op::{Effect, Meaning, Op, Slot, Type};

pub const POINTER: ir::Type = types::I64;

/// The most registers that are held in Cranelift's variables. The rest stay in their banks.
const MAX_HELD: usize = 64;
/// The most entries of the jump table that are dispatched on without leaving.
const MAX_TABLE: usize = 4096;

type Register = (Type, u32);

#[derive(Clone, Copy)]
struct Held {
    register: Register,
    variable: Variable,
    is_written: bool,
}

pub struct Translator<'a, 'f> {
    pub builder: &'a mut FunctionBuilder<'f>,
    pub module: &'a Module,
    region: &'a Region,
    liveness: &'a Liveness,
    metering: Metering,
    serve: FuncRef,
    context: Value,
    /// The memory's address, which never changes.
    pub memory: Value,
    fuel: Variable,
    held: Vec<Held>,
    /// The block of each instruction that is jumped to, inside the region or not.
    blocks: BTreeMap<Pc, Block>,
    /// Stores the variables and returns its parameter.
    exit: Block,
    /// Go on at an entry of the jump table, or at an instruction. Every indirect jump shares them.
    table_dispatch: Option<Block>,
    return_dispatch: Option<Block>,
    /// The current instruction.
    pub pc: Pc,
    pub instruction: Instruction,
    /// Where it goes if a guard fails.
    slow_path: Option<Block>,
}

impl<'a, 'f> Translator<'a, 'f> {
    pub fn new(
        builder: &'a mut FunctionBuilder<'f>,
        module: &'a Module,
        region: &'a Region,
        liveness: &'a Liveness,
        metering: Metering,
        serve: FuncRef,
    ) -> Self {
        let (start, exit) = (builder.create_block(), builder.create_block());
        builder.append_block_params_for_function_params(start);
        builder.append_block_param(exit, types::I32);
        builder.set_cold_block(exit);
        builder.switch_to_block(start);
        let context = builder.block_params(start)[0];
        let memory = builder.ins().load(POINTER, MemFlagsData::trusted(), context, offset_of!(Context, memory) as i32);
        let fuel = builder.declare_var(types::I64);
        let hold = |(register, is_written): (Register, bool)| Held {
            register,
            is_written,
            variable: builder.declare_var(machine_type(register.0)),
        };
        let held = most_used(module, region).into_iter().map(hold).collect();
        let (pc, blocks) = (region.entry, BTreeMap::new());
        Self {
            builder,
            module,
            region,
            liveness,
            metering,
            serve,
            context,
            memory,
            fuel,
            held,
            blocks,
            exit,
            table_dispatch: None,
            return_dispatch: None,
            pc,
            instruction: module.code[pc],
            slow_path: None,
        }
    }

    pub fn translate(mut self) {
        self.reload(|_| true);
        self.reload_fuel();
        self.go_to(self.region.entry);
        let direct_targets = self.region.instructions.iter().filter_map(|&pc| self.module.code[pc].target());
        for target in direct_targets.chain(self.region.indirect_targets.iter().copied()) {
            self.block_at(target);
        }
        let mut falls_through = false;
        for &pc in &self.region.instructions {
            if self.blocks.contains_key(&pc) || !falls_through {
                if falls_through {
                    self.go_to(pc);
                }
                let block = self.block_at(pc);
                self.builder.switch_to_block(block);
            }
            (self.pc, self.instruction) = (pc, self.module.code[pc]);
            falls_through = self.translate_instruction();
            if falls_through && !self.region.contains(pc + 1) {
                self.go_to(pc + 1);
                falls_through = false;
            }
        }
        self.write_dispatches();
        self.write_exits();
    }

    /// Says whether control goes on to the next instruction.
    fn translate_instruction(&mut self) -> bool {
        match (self.instruction.op, self.instruction.target()) {
            (Op::Jump, Some(target)) => self.jump(target),
            (Op::CallPointer | Op::Return, _) if self.module.per_call_words > MAX_HELD => self.leave_at(self.pc),
            (Op::JumpToLine | Op::JumpToPointer | Op::CallPointer, _) => self.jump_through_table(),
            (Op::Return, _) => self.return_from_call(),
            (_, Some(target)) if let Some(is_taken) = self.jump_condition() => {
                let (taken, not_taken) = (self.block(), self.block());
                self.builder.ins().brif(is_taken, taken, &[], not_taken, &[]);
                self.builder.switch_to_block(taken);
                self.jump(target);
                self.builder.switch_to_block(not_taken);
                return true;
            }
            (op, _) if matches!(op.effect(), Effect::Branches | Effect::Leaves) => self.leave_at(self.pc),
            _ => {
                self.translate_operation();
                return true;
            }
        }
        false
    }

    fn translate_operation(&mut self) {
        if self.compute().or_else(|| self.access()).is_none() {
            return self.step();
        }
        if let Some(slow_path) = self.slow_path.take() {
            let after = self.block();
            self.builder.ins().jump(after, &[]);
            self.builder.switch_to_block(slow_path);
            self.step();
            // A comparison's slow path takes its own copy of the jump that follows. Were the paths to join before
            // that, the fast one would have to turn its flags into a word, only to test it.
            let (pc, next) = (self.pc + 1, self.module.code[self.pc + 1]);
            if self.region.contains(pc) && matches!(next.op.meaning(), Meaning::WordJump(_)) {
                (self.pc, self.instruction) = (pc, next);
                self.translate_instruction();
                self.go_to(pc + 1);
            } else {
                self.builder.ins().jump(after, &[]);
            }
            self.builder.switch_to_block(after);
        }
    }

    /// Goes on only if `holds`. Otherwise the host runs the whole instruction, so nothing may have been written yet.
    pub fn guard(&mut self, holds: Value) {
        let slow_path = self.slow_path.unwrap_or_else(|| self.cold_block());
        self.slow_path = Some(slow_path);
        self.continue_if(holds, slow_path, &[]);
    }

    fn continue_if(&mut self, holds: Value, otherwise: Block, arguments: &[BlockArg]) {
        let next = self.block();
        self.builder.ins().brif(holds, next, &[], otherwise, arguments);
        self.builder.switch_to_block(next);
    }

    /// A block that continues the current one, and so is cold if that is. Cranelift moves only cold blocks out of
    /// the way, and any other would stand between a guard and its fast path.
    fn block(&mut self) -> Block {
        let is_cold = self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block));
        if is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Has the host run the current instruction, with the registers that it touches in their banks.
    fn step(&mut self) {
        let (instruction, module) = (self.instruction, self.module);
        let is_variable = |(bank, number): Register| module.bank(bank).0.contains(&(number as usize));
        let (reads_all, writes_all) = match instruction.op.effect() {
            Effect::WritesVariables => (true, true),
            effect => (effect == Effect::ReadsVariables, false),
        };
        let has = |slot: Slot, number: u32| instruction.slots().any(|operand| operand == (slot, number));
        // The result's old value too, so that a variable keeps it if the instruction fails.
        self.spill(|register @ (bank, number)| {
            has(Slot::In(bank), number) || (is_variable(register) && (reads_all || has(Slot::Out(bank), number)))
        });
        let next = self.request(self.pc as u32);
        self.reload(|register @ (bank, number)| has(Slot::Out(bank), number) || (writes_all && is_variable(register)));
        self.stop_if_ended(next);
    }

    fn request(&mut self, request: u32) -> Value {
        let (fuel, request) =
            (self.builder.use_var(self.fuel), self.builder.ins().iconst(types::I32, i64::from(request)));
        self.set_field(offset_of!(Context, fuel), fuel);
        self.builder.ins().call(self.serve, &[self.context, request]);
        self.reload_fuel();
        self.field(types::I32, offset_of!(Context, next))
    }

    fn stop_if_ended(&mut self, next: Value) {
        let goes_on = self.builder.ins().icmp_imm_u(IntCC::NotEqual, next, i64::from(ENDED));
        self.continue_if(goes_on, self.exit, &[next.into()]);
    }

    fn jump(&mut self, target: Pc) {
        let block = self.block_at(target);
        if target <= self.pc { self.take_step(target, block, &[]) } else { self.go_to(target) }
    }

    /// Goes to `block` at the cost of one step. A limit that this reaches is reported at `pc`.
    fn take_step(&mut self, pc: Pc, block: Block, arguments: &[BlockArg]) {
        if self.metering == Metering::Off {
            self.builder.ins().jump(block, arguments);
            return;
        }
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.builder.ins().iadd_imm_s(fuel, -1);
        self.builder.def_var(self.fuel, fuel);
        let (has_fuel, empty) =
            (self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, 0), self.cold_block());
        self.builder.ins().brif(has_fuel, block, arguments, empty, &[]);
        self.builder.switch_to_block(empty);
        let next = self.request(REFUEL | pc as u32);
        let goes_on = self.builder.ins().icmp_imm_u(IntCC::NotEqual, next, i64::from(ENDED));
        self.builder.ins().brif(goes_on, block, arguments, self.exit, &[next.into()]);
    }

    fn jump_through_table(&mut self) {
        let operand = self.input(0);
        let entry = if self.instruction.op == Op::JumpToLine {
            self.builder.ins().fcvt_to_sint_sat(types::I32, operand)
        } else {
            let pointer = self.builder.ins().uextend(types::I32, operand);
            self.builder.ins().iadd_imm_s(pointer, -i64::from(FIRST_POINTER))
        };
        let exists = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, entry, self.module.jump_table.len() as i64);
        self.leave_unless(exists);
        if self.instruction.op == Op::CallPointer {
            self.push_frame();
        }
        let dispatch = self.table_dispatch.unwrap_or_else(|| self.dispatch_block());
        self.table_dispatch = Some(dispatch);
        self.take_step(self.pc, dispatch, &[entry.into()]);
    }

    fn return_from_call(&mut self) {
        let resume = self.pop_frame();
        let dispatch = self.return_dispatch.unwrap_or_else(|| self.dispatch_block());
        self.return_dispatch = Some(dispatch);
        self.builder.ins().jump(dispatch, &[resume.into()]);
    }

    /// Goes on only if `holds`, and otherwise leaves the current instruction to the interpreter.
    pub fn leave_unless(&mut self, holds: Value) {
        let (next, otherwise) = (self.block(), self.cold_block());
        self.builder.ins().brif(holds, next, &[], otherwise, &[]);
        self.builder.switch_to_block(otherwise);
        self.leave_at(self.pc);
        self.builder.switch_to_block(next);
    }

    fn dispatch_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.append_block_param(block, types::I32);
        block
    }

    fn write_dispatches(&mut self) {
        let (table, region) = (&self.module.jump_table, self.region);
        if let Some(block) = self.table_dispatch {
            self.builder.switch_to_block(block);
            let (entry, elsewhere) = (self.builder.block_params(block)[0], self.cold_block());
            let is_inside = |&target: &u32| region.indirect_targets.binary_search(&(target as Pc)).is_ok();
            let inside = || table.iter().enumerate().filter(|(_, target)| is_inside(target)).map(|(entry, _)| entry);
            let first = inside().next().unwrap_or(0);
            let end = inside().take_while(|&entry| entry < first + MAX_TABLE).last().map_or(0, |last| last + 1);
            let targets: Vec<Block> = table[first..end]
                .iter()
                .map(|target| if is_inside(target) { self.block_at(*target as Pc) } else { elsewhere })
                .collect();
            let calls: Vec<_> =
                [elsewhere].iter().chain(&targets).map(|&block| self.builder.func.dfg.block_call(block, &[])).collect();
            let jump_table = self.builder.create_jump_table(JumpTableData::new(calls[0], &calls[1..]));
            let index = self.builder.ins().iadd_imm_s(entry, -(first as i64));
            self.builder.ins().br_table(index, jump_table);

            self.builder.switch_to_block(elsewhere);
            // The table outlives the code, since the program owns both, and the jump has checked the entry.
            let (start, entry) =
                (self.builder.ins().iconst(POINTER, table.as_ptr() as i64), self.builder.ins().uextend(POINTER, entry));
            let offset = self.builder.ins().imul_imm_u(entry, size_of::<u32>() as i64);
            let address = self.builder.ins().iadd(start, offset);
            let target = self.builder.ins().load(types::I32, MemFlagsData::trusted(), address, 0);
            self.leave_for(target, None);
        }
        if let Some(block) = self.return_dispatch {
            self.builder.switch_to_block(block);
            let (next, elsewhere) = (self.builder.block_params(block)[0], self.cold_block());
            let mut switch = Switch::new();
            region.indirect_targets.iter().for_each(|&target| switch.set_entry(target as u128, self.block_at(target)));
            switch.emit(self.builder, next, elsewhere);
            self.builder.switch_to_block(elsewhere);
            self.leave_for(next, None);
        }
    }

    fn write_exits(&mut self) {
        for (pc, block) in std::mem::take(&mut self.blocks).into_iter().filter(|&(pc, _)| !self.region.contains(pc)) {
            self.builder.set_cold_block(block);
            self.builder.switch_to_block(block);
            self.leave_at(pc);
        }
        self.builder.switch_to_block(self.exit);
        let liveness = self.liveness;
        self.spill(|(bank, number)| !liveness.is_tracked(bank, number));
        let (fuel, next) = (self.builder.use_var(self.fuel), self.builder.block_params(self.exit)[0]);
        self.set_field(offset_of!(Context, fuel), fuel);
        self.builder.ins().return_(&[next]);
    }

    /// Hands over to the interpreter, which goes on at `pc`.
    fn leave_at(&mut self, pc: Pc) {
        let next = self.builder.ins().iconst(types::I32, pc as i64);
        self.leave_for(next, Some(pc));
    }

    /// Where `pc` is not known it is an indirect target, and the same temporaries are live at all of those.
    fn leave_for(&mut self, next: Value, pc: Option<Pc>) {
        let (liveness, pc) = (self.liveness, pc.or_else(|| region::indirect_targets(self.module).next()));
        self.spill(|(bank, number)| {
            liveness.is_tracked(bank, number) && pc.is_some_and(|pc| liveness.is_live(bank, number, pc))
        });
        self.builder.ins().jump(self.exit, &[next.into()]);
    }

    fn block_at(&mut self, pc: Pc) -> Block {
        *self.blocks.entry(pc).or_insert_with(|| self.builder.create_block())
    }

    fn go_to(&mut self, pc: Pc) {
        let block = self.block_at(pc);
        self.builder.ins().jump(block, &[]);
    }

    pub fn field(&mut self, field_type: ir::Type, offset: usize) -> Value {
        self.builder.ins().load(field_type, MemFlagsData::trusted(), self.context, offset as i32)
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        self.builder.ins().store(MemFlagsData::trusted(), value, self.context, offset as i32);
    }

    fn reload_fuel(&mut self) {
        let fuel = self.field(types::I64, offset_of!(Context, fuel));
        self.builder.def_var(self.fuel, fuel);
    }

    /// The bank's start is loaded at each use, which is cold, so that it takes no machine register.
    fn address(&mut self, (bank, number): Register) -> Value {
        let start = self
            .field(POINTER, if bank == Type::Float { offset_of!(Context, floats) } else { offset_of!(Context, words) });
        self.builder.ins().iadd_imm_u(start, i64::from(number) * i64::from(machine_type(bank).bytes()))
    }

    fn load(&mut self, register: Register) -> Value {
        let address = self.address(register);
        self.builder.ins().load(machine_type(register.0), MemFlagsData::trusted(), address, 0)
    }

    fn store(&mut self, register: Register, value: Value) {
        let address = self.address(register);
        self.builder.ins().store(MemFlagsData::trusted(), value, address, 0);
    }

    fn spill(&mut self, is_wanted: impl Fn(Register) -> bool) {
        for held in self.held.clone().into_iter().filter(|held| held.is_written && is_wanted(held.register)) {
            let value = self.builder.use_var(held.variable);
            self.store(held.register, value);
        }
    }

    fn reload(&mut self, is_wanted: impl Fn(Register) -> bool) {
        for held in self.held.clone().into_iter().filter(|held| is_wanted(held.register)) {
            let value = self.load(held.register);
            self.builder.def_var(held.variable, value);
        }
    }

    /// The current instruction's operand at `slot`, which must be a float or a word register.
    fn register(&self, slot: usize) -> Register {
        match self.instruction.op.slots()[slot] {
            Slot::In(bank) | Slot::Out(bank) => (bank, self.instruction.operands[slot]),
            other => unreachable!("{other:?} is no register"),
        }
    }

    fn variable(&self, register: Register) -> Option<Variable> {
        self.held.iter().find(|held| held.register == register).map(|held| held.variable)
    }

    /// Nothing can write a constant (registers), so it is built into the code.
    pub fn float_constant(&self, slot: usize) -> Option<f64> {
        let (bank, number) = self.register(slot);
        self.module.floats.constants.get(number as usize).copied().filter(|_| bank == Type::Float)
    }

    pub fn input(&mut self, slot: usize) -> Value {
        let register @ (bank, number) = self.register(slot);
        match (self.float_constant(slot), self.module.words.constants.get(number as usize)) {
            (Some(float), _) => self.builder.ins().f64const(float),
            (_, Some(&word)) if bank == Type::Word => self.builder.ins().iconst(types::I16, i64::from(word)),
            _ => self.read(register),
        }
    }

    pub fn set_result(&mut self, value: Value) {
        self.write(self.register(0), value);
    }

    pub fn read(&mut self, register: Register) -> Value {
        match self.variable(register) {
            Some(variable) => self.builder.use_var(variable),
            None => self.load(register),
        }
    }

    pub fn write(&mut self, register: Register, value: Value) {
        match self.variable(register) {
            Some(variable) => self.builder.def_var(variable, value),
            None => self.store(register, value),
        }
    }
}

fn machine_type(bank: Type) -> ir::Type {
    if bank == Type::Float { types::F64 } else { types::I16 }
}

/// The float and word registers that the region uses most, other than constants, and whether it may write each.
fn most_used(module: &Module, region: &Region) -> Vec<(Register, bool)> {
    let mut uses: FxHashMap<Register, (usize, bool)> = FxHashMap::default();
    for (slot, number) in region.instructions.iter().flat_map(|&pc| module.code[pc].slots()) {
        if let Slot::In(bank @ (Type::Float | Type::Word)) | Slot::Out(bank @ (Type::Float | Type::Word)) = slot
            && number as usize >= module.bank(bank).0.start
        {
            let (count, is_written) = uses.entry((bank, number)).or_default();
            *count += 1;
            *is_written |=
                slot == Slot::Out(bank) || (bank == Type::Word && module.per_call_range().contains(&(number as usize)));
        }
    }
    let mut uses: Vec<_> = uses.into_iter().collect();
    uses.sort_by_key(|&((bank, number), (count, _))| (std::cmp::Reverse(count), bank as u8, number));
    uses.into_iter().take(MAX_HELD).map(|(register, (_, is_written))| (register, is_written)).collect()
}

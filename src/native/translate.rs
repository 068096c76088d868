//! From a region's bytecode to Cranelift's IR: the walk over its instructions, its direct jumps, and guards.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, Block, BlockArg, FuncRef, InstBuilder, MemFlagsData, Value, types};
use cranelift_frontend::{FunctionBuilder, Variable};
use rustc_hash::FxHashMap;

use super::Metering;
use super::code::{Context, REFUSED};
use super::exits::ExitBlock;
use super::held::MAX_HELD;
use super::indirect::Dispatches;
use super::loops::Loops;
use super::plan::{Plan, Shapes};
use super::registers::Variables;
use super::shape::Shape;
use crate::bytecode::{Instruction, Module, Pc};
use crate::op::{Effect, Meaning, Op};

pub const POINTER: ir::Type = types::I64;

/// A tight loop takes a jump only once in so many rounds, which also makes its alignment matter less.
const UNROLLED_ROUNDS: usize = 4;

pub struct Translator<'a, 'f> {
    pub builder: &'a mut FunctionBuilder<'f>,
    pub module: &'a Module,
    pub plan: &'a Plan<'a>,
    pub metering: Metering,
    pub serve: FuncRef,
    pub context: Value,
    /// The memory's address, which never changes.
    pub memory: Value,
    pub fuel: Variable,
    /// For each held register: where it is, and how it is held at the current point.
    pub variables: Vec<Variables>,
    pub shapes: Shapes,
    pub dispatches: Dispatches,
    pub exits: Vec<ExitBlock>,
    /// The block of each instruction that is jumped to.
    blocks: FxHashMap<Pc, Block>,
    loops: Loops,
    /// How many rounds of the current loop have been written before this one.
    copies: usize,
    /// The current instruction.
    pub pc: Pc,
    pub instruction: Instruction,
    /// Where it goes if a guard fails.
    slow_path: Option<Block>,
}

impl<'a, 'f> Translator<'a, 'f> {
    pub fn new(builder: &'a mut FunctionBuilder<'f>, plan: &'a Plan<'a>, metering: Metering, serve: FuncRef) -> Self {
        let start = builder.create_block();
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        let (context, region) = (builder.block_params(start)[0], plan.region);
        let direct_targets = region.instructions.iter().filter_map(|&pc| plan.module.code[pc].target());
        let targets = direct_targets.chain(region.indirect_targets.iter().copied()).chain([region.entry]);
        Self {
            module: plan.module,
            plan,
            metering,
            serve,
            context,
            memory: builder.ins().load(POINTER, MemFlagsData::trusted(), context, offset_of!(Context, memory) as i32),
            fuel: builder.declare_var(types::I64),
            variables: plan.held.iter().map(|held| Variables::declare(builder, held.register)).collect(),
            shapes: Shapes::new(),
            dispatches: Dispatches::default(),
            exits: Vec::new(),
            blocks: targets.filter(|&pc| plan.before(pc).is_some()).map(|pc| (pc, builder.create_block())).collect(),
            loops: Loops::new(plan.module, region),
            copies: 0,
            pc: region.entry,
            instruction: plan.module.code[region.entry],
            slow_path: None,
            builder,
        }
    }

    pub fn translate(mut self) {
        self.write_entry();
        let (plan, mut falls_through) = (self.plan, false);
        for &pc in plan.region.instructions.iter().filter(|&&pc| plan.before(pc).is_some()) {
            if !falls_through {
                let block = self.block_at(pc);
                self.begin(block, pc);
            }
            falls_through = self.translate_instruction(pc);
            if falls_through && (self.blocks.contains_key(&(pc + 1)) || !plan.region.contains(pc + 1)) {
                self.go_to(pc + 1);
                falls_through = false;
            }
        }
        self.write_dispatches();
        self.write_exits();
    }

    fn write_entry(&mut self) {
        let (entry, refusal) = (self.pc, self.cold_block());
        self.shapes = self.planned(entry).clone();
        self.reload_fuel();
        let all_fit = self.load_all();
        self.continue_if(all_fit, refusal, &[]);
        self.go_to(entry);
        self.builder.switch_to_block(refusal);
        let refused = self.builder.ins().iconst(types::I32, i64::from(REFUSED));
        self.builder.ins().return_(&[refused]);
    }

    /// Says whether control goes on to the next instruction.
    fn translate_instruction(&mut self, pc: Pc) -> bool {
        (self.pc, self.instruction) = (pc, self.module.code[pc]);
        self.reshape_for(pc);
        match (self.instruction.op, self.instruction.target()) {
            (Op::Jump, Some(target)) => self.jump(target),
            (Op::CallPointer | Op::Return, _) if self.module.per_call_words > MAX_HELD => self.leave_at(pc),
            (Op::JumpToLine | Op::JumpToPointer | Op::CallPointer, _) => self.jump_through_table(),
            (Op::Return, _) => self.return_from_call(),
            (_, Some(target)) if let Some(is_taken) = self.jump_condition() => return self.branch(is_taken, target),
            (op, _) if matches!(op.effect(), Effect::Branches | Effect::Leaves) => self.leave_at(pc),
            _ => {
                self.translate_operation();
                return true;
            }
        }
        false
    }

    /// Says whether the jump may be passed.
    fn branch(&mut self, is_taken: Value, target: Pc) -> bool {
        let [can_jump, can_pass] = [true, false].map(|is_taken| self.plan.after_jump(self.pc, is_taken).is_some());
        if can_jump && can_pass {
            let taken = if self.plan.region.contains(target) { self.block() } else { self.cold_block() };
            let not_taken = self.block();
            self.builder.ins().brif(is_taken, taken, &[], not_taken, &[]);
            self.builder.switch_to_block(taken);
            self.jump(target);
            self.begin(not_taken, self.pc);
        } else if !can_pass {
            self.jump(target);
        }
        can_pass
    }

    fn translate_operation(&mut self) {
        let (pc, shape) = (self.pc, self.plan.result(self.pc));
        if let Shape::Whole(range) = shape {
            let result = self.compute_whole(range);
            self.finish_guards(|this, _| this.leave_on_miss(pc));
            self.set_integer_result(result.value);
            self.shapes = self.plan.after(pc);
            return self.check_size(result);
        }
        if self.compute().or_else(|| self.access()).is_none() {
            return self.step();
        }
        if let Shape::Quotient { dividend, .. } = shape {
            let dividend = self.integer_input(1, dividend);
            self.set_integer_result(dividend);
        }
        self.finish_guards(Self::write_slow_path);
        self.shapes = self.plan.after(pc);
    }

    /// Has `write` fill in the slow path, if there is one. It is given the block in which the fast path goes on.
    fn finish_guards(&mut self, write: impl FnOnce(&mut Self, Block)) {
        if let Some(slow_path) = self.slow_path.take() {
            let after = self.block();
            self.builder.ins().jump(after, &[]);
            self.builder.switch_to_block(slow_path);
            write(self, after);
            self.builder.switch_to_block(after);
        }
    }

    fn write_slow_path(&mut self, after: Block) {
        self.step();
        // A comparison's slow path takes its own copy of the jump that follows. Were the paths to join before that,
        // the fast one would have to turn its flags into a word, only to test it.
        let next = self.pc + 1;
        if self.plan.region.contains(next) && matches!(self.module.code[next].op.meaning(), Meaning::WordJump(_)) {
            self.translate_instruction(next);
            self.go_to(next + 1);
        } else {
            self.builder.ins().jump(after, &[]);
        }
    }

    /// Goes on only if `holds`. Otherwise the host runs the whole instruction, so nothing may have been written yet.
    pub fn guard(&mut self, holds: Value) {
        let slow_path = self.slow_path.unwrap_or_else(|| self.cold_block());
        self.slow_path = Some(slow_path);
        self.continue_if(holds, slow_path, &[]);
    }

    pub fn continue_if(&mut self, holds: Value, otherwise: Block, arguments: &[BlockArg]) {
        let next = self.block();
        self.builder.ins().brif(holds, next, &[], otherwise, arguments);
        self.builder.switch_to_block(next);
    }

    fn jump(&mut self, target: Pc) {
        if target > self.pc {
            return self.go_to(target);
        }
        let arrival = self.block();
        self.take_step(target, arrival, &[]);
        self.builder.switch_to_block(arrival);
        if self.copies + 1 < UNROLLED_ROUNDS && self.loops.is_tight(target, self.pc) {
            self.unroll(target);
        } else {
            self.enter(target);
        }
    }

    /// Writes the next round of the loop that the current instruction ends.
    fn unroll(&mut self, header: Pc) {
        let end = self.pc;
        self.copies += 1;
        if (header..=end).all(|pc| self.translate_instruction(pc)) {
            self.go_to(end + 1);
        }
        self.copies -= 1;
        (self.pc, self.instruction) = (end, self.module.code[end]);
    }

    /// Cranelift computes a value where it is first used, even if that is inside a loop, and does not always take it
    /// out again. Storing a loop's inputs on the way in is a use that keeps them outside.
    pub fn go_to(&mut self, pc: Pc) {
        let mut inputs = self.loops.inputs(pc).to_vec();
        inputs.retain(|&input| self.plan.index_of(input).is_some_and(|index| self.shapes[index].range().is_none()));
        self.spill(|register| inputs.contains(&register));
        self.enter(pc);
    }

    fn enter(&mut self, pc: Pc) {
        if self.plan.region.contains(pc) {
            self.reshape_for(pc);
            let block = self.block_at(pc);
            self.builder.ins().jump(block, &[]);
        } else {
            self.leave_at(pc);
        }
    }

    /// Goes on in `block`, where the registers are held as they are before `pc`.
    pub fn begin(&mut self, block: Block, pc: Pc) {
        self.builder.switch_to_block(block);
        self.shapes.clone_from(self.planned(pc));
    }

    pub fn reshape_for(&mut self, pc: Pc) {
        self.reshape(self.planned(pc));
    }

    fn planned(&self, pc: Pc) -> &'a Shapes {
        self.plan.before(pc).expect("the plan follows every edge that the code has")
    }

    fn block_at(&mut self, pc: Pc) -> Block {
        *self.blocks.entry(pc).or_insert_with(|| self.builder.create_block())
    }

    /// A block that continues the current one, and so is cold if that is. Cranelift moves only cold blocks out of
    /// the way, and any other would stand between a guard and its fast path.
    pub fn block(&mut self) -> Block {
        let is_cold = self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block));
        if is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    pub fn field(&mut self, field_type: ir::Type, offset: usize) -> Value {
        self.builder.ins().load(field_type, MemFlagsData::trusted(), self.context, offset as i32)
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        self.builder.ins().store(MemFlagsData::trusted(), value, self.context, offset as i32);
    }
}

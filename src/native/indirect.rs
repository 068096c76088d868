//! Computed jumps, calls and returns. All of a kind share one block that dispatches on the target.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, MemFlagsData, Value, types};
use cranelift_frontend::Switch;
use rustc_hash::FxHashMap;

use super::plan::DISPATCH;
use super::translate::{POINTER, Translator};
use crate::bytecode::{FIRST_POINTER, Pc};
use crate::op::Op;

/// The most entries of the jump table that are dispatched on without leaving.
const MAX_TABLE: usize = 4096;

/// Each is made when it is first needed.
#[derive(Clone, Copy, Default)]
pub struct Dispatches {
    /// Takes an entry of the jump table.
    table: Option<Block>,
    /// Takes an instruction's index.
    resume: Option<Block>,
}

impl Translator<'_, '_> {
    pub fn jump_through_table(&mut self) {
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
        let dispatch = self.dispatches.table.unwrap_or_else(|| self.dispatch_block());
        self.dispatches.table = Some(dispatch);
        self.reshape_for(DISPATCH);
        self.take_step(self.pc, dispatch, &[entry.into()]);
    }

    pub fn return_from_call(&mut self) {
        let resume = self.pop_frame();
        let dispatch = self.dispatches.resume.unwrap_or_else(|| self.dispatch_block());
        self.dispatches.resume = Some(dispatch);
        self.reshape_for(DISPATCH);
        self.builder.ins().jump(dispatch, &[resume.into()]);
    }

    fn dispatch_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.append_block_param(block, types::I32);
        block
    }

    pub fn write_dispatches(&mut self) {
        if let Some(block) = self.dispatches.table {
            self.write_dispatch(block, Self::branch_on_entry);
        }
        if let Some(block) = self.dispatches.resume {
            self.write_dispatch(block, Self::branch_on_index);
        }
    }

    /// `branch` goes to one of the edges into the region, or else gives the instruction at which to leave it.
    fn write_dispatch(&mut self, block: Block, branch: fn(&mut Self, Value, &FxHashMap<Pc, Block>) -> Value) {
        let targets = &self.plan.region.indirect_targets;
        let edges = targets.iter().map(|&target| (target, self.builder.create_block())).collect();
        self.begin(block, DISPATCH);
        let elsewhere = branch(self, self.builder.block_params(block)[0], &edges);
        self.leave_for(elsewhere, None);
        for target in targets {
            self.begin(edges[target], DISPATCH);
            self.go_to(*target);
        }
    }

    fn branch_on_entry(&mut self, entry: Value, edges: &FxHashMap<Pc, Block>) -> Value {
        let (table, elsewhere) = (&self.module.jump_table, self.cold_block());
        let edge = |&target: &u32| edges.get(&(target as Pc)).copied();
        let inside = || (0..table.len()).filter(|&entry| edge(&table[entry]).is_some());
        let first = inside().next().unwrap_or(0);
        let end = inside().take_while(|&entry| entry < first + MAX_TABLE).last().map_or(0, |last| last + 1);
        let blocks = [elsewhere].into_iter().chain(table[first..end].iter().map(|to| edge(to).unwrap_or(elsewhere)));
        let calls: Vec<_> = blocks.map(|block| self.builder.func.dfg.block_call(block, &[])).collect();
        let jump_table = self.builder.create_jump_table(JumpTableData::new(calls[0], &calls[1..]));
        let index = self.builder.ins().iadd_imm_s(entry, -(first as i64));
        self.builder.ins().br_table(index, jump_table);

        self.builder.switch_to_block(elsewhere);
        // The table outlives the code, since the program owns both, and the jump has checked the entry.
        let start = self.builder.ins().iconst(POINTER, table.as_ptr() as i64);
        let entry = self.builder.ins().uextend(POINTER, entry);
        let offset = self.builder.ins().imul_imm_u(entry, size_of::<u32>() as i64);
        let address = self.builder.ins().iadd(start, offset);
        self.builder.ins().load(types::I32, MemFlagsData::trusted(), address, 0)
    }

    fn branch_on_index(&mut self, next: Value, edges: &FxHashMap<Pc, Block>) -> Value {
        let (mut switch, elsewhere) = (Switch::new(), self.cold_block());
        edges.iter().for_each(|(&target, &edge)| switch.set_entry(target as u128, edge));
        switch.emit(self.builder, next, elsewhere);
        self.builder.switch_to_block(elsewhere);
        next
    }
}

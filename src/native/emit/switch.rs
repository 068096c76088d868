//! A jump to one of several blocks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value, types};
use cranelift_frontend::{FunctionBuilder, Switch};

/// Up to this many comparisons cost less than an indirect jump.
const FEW: usize = 3;
/// A table may have this many entries for each case. The keys are line numbers, so a case has several lines to itself.
const MAX_SPREAD: usize = 32;

/// The cases come with the most frequent first.
pub fn emit(builder: &mut FunctionBuilder<'_>, key: Value, cases: &[(u32, Block)], otherwise: Block) {
    let keys = || cases.iter().map(|&(case, _)| case);
    let first = keys().min().unwrap_or(0);
    let length = (keys().max().unwrap_or(0) - first) as usize + 1;
    if cases.len() <= FEW {
        for &(case, target) in cases {
            let (is_other, next) =
                (builder.ins().icmp_imm_u(IntCC::NotEqual, key, i64::from(case)), builder.create_block());
            builder.ins().brif(is_other, next, &[], target, &[]);
            builder.switch_to_block(next);
        }
        builder.ins().jump(otherwise, &[]);
    } else if length <= MAX_SPREAD * cases.len() {
        let mut targets = vec![otherwise; length];
        cases.iter().for_each(|&(case, target)| targets[(case - first) as usize] = target);
        through_table(builder, key, first, &targets, otherwise);
    } else {
        let mut tree = Switch::new();
        cases.iter().for_each(|&(case, target)| tree.set_entry(case.into(), target));
        tree.emit(builder, key, otherwise);
    }
}

fn through_table(builder: &mut FunctionBuilder<'_>, key: Value, first: u32, targets: &[Block], otherwise: Block) {
    // A table's index has 32 bits, so the rest must be checked first.
    let index = builder.ins().iadd_imm_s(key, -i64::from(first));
    let is_outside = builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, index, targets.len() as i64);
    let inside = builder.create_block();
    builder.ins().brif(is_outside, otherwise, &[], inside, &[]);
    builder.switch_to_block(inside);
    let index = builder.ins().ireduce(types::I32, index);
    // Cranelift gives each entry for a block with several predecessors an edge of its own, which is slow to allocate.
    // Entries of one table for one block share theirs only if nothing else leads there.
    let gap = builder.create_block();
    let mut call = |block: Block| builder.func.dfg.block_call(if block == otherwise { gap } else { block }, &[]);
    let calls: Vec<_> = targets.iter().map(|&target| call(target)).collect();
    let table = JumpTableData::new(call(otherwise), &calls);
    let table = builder.create_jump_table(table);
    builder.ins().br_table(index, table);
    builder.set_cold_block(gap);
    builder.switch_to_block(gap);
    builder.ins().jump(otherwise, &[]);
}

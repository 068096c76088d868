//! Control flow: blocks, guards and exits.
//!
//! Cranelift lays a branch's second target out next, and its register allocator takes whatever is laid out within a
//! loop to be as hot as the loop. So the way out, or else the rarer way, is always given first.

use cranelift_codegen::ir::{self, BlockArg, InstBuilder, types};
use cranelift_frontend::FunctionBuilder;
use rustc_hash::FxHashMap;

use super::machine::{Features, Layout, Machine, machine_type};
use super::switch;
use super::values::Values;
use crate::native::boundary::SideExit;
use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{Exit, ExitId, Function, Kind, Sizes, SnapshotId, Terminator, Test, Value};

/// Gives what each number that the code may return stands for.
pub fn emit(
    builder: &mut FunctionBuilder<'_>,
    function: &Function,
    layout: Layout,
    features: Features,
) -> Vec<SideExit> {
    let flow = function.flow();
    let blocks: Vec<ir::Block> = function.blocks.iter().map(|_| builder.create_block()).collect();
    builder.append_block_params_for_function_params(blocks[0]);
    let mut emitted = vec![None; function.insts.len()];
    for &block in &flow.order {
        for &parameter in &function.blocks[block].parameters {
            let parameter_type = function.value_type(parameter).map(machine_type);
            emitted[parameter] =
                parameter_type.map(|parameter_type| builder.append_block_param(blocks[block], parameter_type));
        }
    }
    let machine = Machine { context: builder.block_params(blocks[0])[0], builder, layout, features, bank: None };
    let mut depths = vec![0; blocks.len()];
    flow.loops.iter().flat_map(|looped| &looped.blocks).for_each(|&block| depths[block] += 1);
    let mut emitter = Emitter {
        values: Values { machine, function, emitted, roundings: 0, checked: None },
        function,
        blocks,
        depths,
        exits: Vec::new(),
    };
    flow.order.iter().for_each(|&block| emitter.block(&flow, block));
    emitter.write_exits()
}

struct Emitter<'a, 'f> {
    values: Values<'a, 'f>,
    function: &'a Function,
    blocks: Vec<ir::Block>,
    /// How many loops each block is in.
    depths: Vec<u32>,
    /// Those that are used, each with a block that has yet to be filled.
    exits: Vec<(Exit, ir::Block)>,
}

impl<'f> Emitter<'_, 'f> {
    fn builder(&mut self) -> &mut FunctionBuilder<'f> {
        self.values.machine.builder
    }

    fn block(&mut self, flow: &Flow, id: BlockId) {
        let (function, own) = (self.function, self.blocks[id]);
        let block = &function.blocks[id];
        self.builder().switch_to_block(own);
        let follows_warm = |&from: &BlockId| function.blocks[from].weight > 0;
        if block.weight == 0 && flow.predecessors[id].iter().any(follows_warm) {
            self.builder().set_cold_block(own);
        }
        let mut body = block.body.iter().copied().peekable();
        while let Some(value) = body.next() {
            if let Kind::Guard(test, exit) = function.kind(value) {
                let (fails, out) = (self.values.test(!test, function.insts[value].pair()), self.exit(exit));
                let next = self.builder().create_block();
                self.builder().ins().brif(fails, out, &[], next, &[]);
                self.builder().switch_to_block(next);
            } else if let Some(exit) = body.peek().and_then(|&next| self.guard_of_rounding(value, next)) {
                let out = self.exit(exit);
                self.values.emitted[value] = Some(self.values.round(value, Some(out)));
                body.next();
            } else if self.values.emitted[value].is_none() && !self.values.share_angle(value, &block.body) {
                self.values.emitted[value] = self.values.compute(value);
            }
        }
        self.terminator(&block.terminator);
        self.values.checked = None;
    }

    /// The exit of `next`, if that refuses the NaN of a rounding that guesses. Only a wrong guess need test for it.
    /// Its checkpoint comes before both, so its snapshot does without the result.
    fn guard_of_rounding(&self, value: Value, next: Value) -> Option<ExitId> {
        let Kind::Guard(Test::EQUAL, exit) = self.function.kind(next) else { return None };
        let guesses = matches!(self.function.kind(value), Kind::Round(Sizes::Steady) | Kind::RoundAgainst)
            && self.values.machine.features.has_fused_multiply_add;
        (guesses && self.function.insts[next].pair() == [value; 2]).then_some(exit)
    }

    fn terminator(&mut self, terminator: &Terminator) {
        match *terminator {
            Terminator::Jump(target, ref arguments) => {
                let arguments: Vec<BlockArg> =
                    arguments.iter().map(|&argument| self.values.get(argument).into()).collect();
                let target = self.blocks[target];
                self.builder().ins().jump(target, &arguments);
            }
            Terminator::Branch(test, operands, [yes, no]) => {
                let heat = |block: BlockId| (self.depths[block], self.function.blocks[block].weight);
                let (test, targets) = if heat(yes) <= heat(no) { (test, [yes, no]) } else { (!test, [no, yes]) };
                let (passes, [first, second]) =
                    (self.values.test(test, operands), targets.map(|target| self.blocks[target]));
                self.builder().ins().brif(passes, first, &[], second, &[]);
            }
            Terminator::Switch(key, ref cases, otherwise) => {
                let mut cases = cases.clone();
                cases.sort_by_key(|&(_, target)| std::cmp::Reverse(self.function.blocks[target].weight));
                let cases: Vec<_> = cases.into_iter().map(|(case, target)| (case, self.blocks[target])).collect();
                let (key, otherwise) = (self.values.get(key), self.blocks[otherwise]);
                switch::emit(self.builder(), key, &cases, otherwise);
            }
            Terminator::Exit(exit) => {
                let out = self.exit(exit);
                self.builder().ins().jump(out, &[]);
            }
            Terminator::Unfinished => unreachable!("lowering ends every block"),
        }
    }

    fn cold_block(&mut self) -> ir::Block {
        let block = self.builder().create_block();
        self.builder().set_cold_block(block);
        block
    }

    /// Neighbouring guards often leave alike.
    fn exit(&mut self, id: ExitId) -> ir::Block {
        let exit = self.function.exits[id];
        match self.exits.last() {
            Some(&(last, block)) if last == exit => block,
            _ => {
                let block = self.cold_block();
                self.exits.push((exit, block));
                block
            }
        }
    }

    /// Exits that have a snapshot in common share the code that stores it.
    fn write_exits(mut self) -> Vec<SideExit> {
        let (function, exits) = (self.function, std::mem::take(&mut self.exits));
        let mut users: FxHashMap<SnapshotId, Vec<usize>> = FxHashMap::default();
        for (number, (exit, _)) in exits.iter().enumerate() {
            users.entry(exit.snapshot).or_default().push(number);
        }
        for (snapshot, numbers) in users {
            let shared = self.cold_block();
            let number = self.builder().append_block_param(shared, types::I32);
            for own_number in numbers {
                self.builder().switch_to_block(exits[own_number].1);
                let own_number = self.builder().ins().iconst(types::I32, own_number as i64);
                self.builder().ins().jump(shared, &[own_number.into()]);
            }
            self.builder().switch_to_block(shared);
            for &(location, value) in &function.snapshots[snapshot].writes {
                let value = self.values.get(value);
                self.values.machine.write(location, value);
            }
            self.builder().ins().return_(&[number]);
        }
        let side_exit = |(Exit { snapshot, cause }, _)| {
            let snapshot = &function.snapshots[snapshot];
            SideExit { pc: snapshot.pc, cause, frames: snapshot.frames.clone() }
        };
        exits.into_iter().map(side_exit).collect()
    }
}

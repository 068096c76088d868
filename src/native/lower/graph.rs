//! Lowering a region's control flow, and building SSA on the way.
//!
//! Nodes are taken in reverse postorder, so at a join every forward path is known, and only the locations on which
//! they differ need a parameter. A loop's header gets one for each needed location that the loop writes.

use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;

use super::input::{Input, Metering};
use super::liveness::Liveness;
use super::path::{Path, Writer};
use super::{calls, fractions, ops, rationals, singles, wide};
use crate::bytecode::{FIRST_POINTER, Pc};
use crate::native::feedback::{Class, Keys};
use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{
    Cause, Conversion, Editor, Function, IntOp, Kind, Location, SnapshotId, Terminator, Test, Value,
};
use crate::native::region::{Action, Edge, Linkage, Repetition};
use crate::op::{Op, Type};

/// Each exit from a loop stores what is dirty. Beyond this many, what the loop leaves alone is stored in front of it.
const MAX_CARRIED_DIRTY: usize = 8;
/// A loop of more nodes has too many snapshots to keep every variable in them, and one that sets more variables has too
/// long ones. It stores some, a few at a time.
const SMALL_LOOP: usize = 150;
const FEW_VARIABLES: usize = 28;
const MAX_UNFAVOURED_DIRTY: usize = 3;

/// `None` if an iteration reads a rational that it was not given, as no compiler's bytecode does.
pub fn lower(input: Input<'_>) -> Option<Function> {
    let (mut function, flow) = (Function::default(), input.region.flow());
    let liveness = Liveness::new(input, &flow);
    if let Repetition::Iteration(own) = input.region.repetition {
        let parameters = input.module.routines[own as usize].parameter_range();
        let is_stray = |index: usize| match liveness.locations.all[index] {
            Location::Denominator(register) => !parameters.contains(&(register as usize)),
            _ => false,
        };
        if liveness.needed[0].ones().any(is_stray) {
            return None;
        }
    }
    let is_small = |nodes: &[BlockId]| {
        let written = || nodes.iter().fold(liveness.locations.empty_set(), |all, &node| &all | &liveness.written[node]);
        nodes.len() <= SMALL_LOOP && written().intersection_count(&liveness.locations.variables) <= FEW_VARIABLES
    };
    let mut is_in_small_loop = vec![is_small(&flow.order); input.region.nodes.len()];
    let small_loops = flow.loops.iter().filter(|looped| is_small(&looped.blocks));
    small_loops.flat_map(|looped| &looped.blocks).for_each(|&node| is_in_small_loop[node] = true);
    let mut lowering = Lowering {
        editor: Editor::new(&mut function),
        input,
        flow: &flow,
        liveness: &liveness,
        is_in_small_loop,
        fixed: Vec::new(),
        restart: None,
        arrivals: vec![Vec::new(); input.region.nodes.len()],
        headers: vec![None; input.region.nodes.len()],
    };
    lowering.enter();
    flow.order.iter().for_each(|&node| lowering.node(node));
    drop(lowering);
    Some(function)
}

/// A block that several paths jump to.
#[derive(Clone)]
struct Join {
    block: BlockId,
    /// The locations that are its parameters, and those that may be dirty on arrival.
    parameters: FixedBitSet,
    dirty: FixedBitSet,
    /// The denominators that may stand for a wide rational.
    wide: FixedBitSet,
    /// The rational registers that it takes to fit two words, and those that it takes for integers.
    narrow: Vec<u32>,
    integers: Vec<u32>,
}

struct Lowering<'a, 'f> {
    editor: Editor<'f>,
    input: Input<'a>,
    flow: &'a Flow,
    liveness: &'a Liveness,
    is_in_small_loop: Vec<bool>,
    fixed: Vec<(Location, Value)>,
    restart: Option<SnapshotId>,
    /// For each node, the forward paths to it.
    arrivals: Vec<Vec<Path>>,
    /// For each node that closes a cycle and has been lowered, where to jump back to.
    headers: Vec<Option<Join>>,
}

impl<'f> Lowering<'_, 'f> {
    fn writer<'w>(&'w mut self, path: &'w mut Path) -> Writer<'w, 'f> {
        self.editor.append_to(path.block);
        Writer {
            editor: &mut self.editor,
            input: self.input,
            liveness: self.liveness,
            fixed: &self.fixed,
            restart: self.restart,
            path,
        }
    }

    fn weight(&self, node: BlockId) -> u32 {
        self.input.feedback.site(self.input.region.nodes[node].pc).count
    }

    fn add_block(&mut self, node: BlockId, weight: u32) -> BlockId {
        self.editor.add_block(self.input.region.nodes[node].pc, weight)
    }

    /// The first block reads all that is needed, and does nothing else.
    fn enter(&mut self) {
        let (entry, input, liveness) = (BlockId::default(), self.input, self.liveness);
        let values = vec![None; liveness.locations.all.len()];
        let mut path = Path {
            block: self.add_block(entry, 0),
            values,
            dirty: liveness.locations.empty_set(),
            wide: liveness.locations.empty_set(),
            has_moved_on: false,
            slots: Vec::new(),
        };
        self.editor.origin = input.region.entry();
        self.writer(&mut path).checkpoint(entry);
        let moves_map = |pc: Pc| input.module.code[pc].op == Op::StoreMap && input.keys(pc) != Keys::InArray;
        let mut fields = vec![Location::MemoryStart, Location::StackStart, Location::StackLength];
        if !input.region.instructions().any(moves_map) {
            fields.extend([Location::MapStart, Location::MapLength, Location::MapIsAllDense]);
        }
        self.fixed = fields.into_iter().map(|field| (field, self.editor.push(Kind::Read(field), &[]))).collect();
        self.read_needed(&mut path, entry);
        let next = self.add_block(entry, 0);
        self.editor.blocks[path.block].terminator = Terminator::Jump(next, Vec::new());
        path = Path { block: next, ..path };
        let mut writer = self.writer(&mut path);
        match input.region.repetition {
            Repetition::Loop => singles::pin_pointers(&mut writer),
            Repetition::Iteration(own) => {
                rationals::assume_arguments(&mut writer, &input.module.routines[own as usize])
            }
        }
        self.arrivals[entry].push(path);
    }

    fn read_needed(&mut self, path: &mut Path, node: BlockId) {
        let liveness = self.liveness;
        for index in liveness.needed[node].ones() {
            self.writer(path).get_at(index);
        }
    }

    fn node(&mut self, id: BlockId) {
        let (input, mut paths) = (self.input, std::mem::take(&mut self.arrivals[id]));
        let node = &input.region.nodes[id];
        self.editor.origin = node.pc;
        let mut path = if paths.len() == 1 { paths.remove(0) } else { self.join(id, paths) };
        if self.flow.closes_cycle(id) {
            path = self.begin_cycle(id, path);
        }
        if id == BlockId::default() && self.flow.closes_cycle(id) {
            self.begin_round(&mut path);
        }
        if !self.is_in_small_loop[id] {
            let unstored = &(&path.dirty & &self.liveness.unfavoured) & &self.liveness.observed[id];
            if unstored.count_ones(..) > MAX_UNFAVOURED_DIRTY {
                self.writer(&mut path).flush(&unstored);
            }
        }
        let op = input.module.code[node.pc].op;
        let is_on_rationals = op.uses(Type::Ratio);
        let mut writer = self.writer(&mut path);
        writer.reach(id);
        match &node.action {
            Action::Compute if is_on_rationals => rationals::compute(&mut writer, id),
            Action::Compute => ops::compute(&mut writer, id),
            Action::Interpret => ops::interpret(&mut writer, id),
            Action::Jump => {}
            Action::Branch | Action::Check(_) => {
                let question = match node.action {
                    Action::Check(check) => rationals::goes_on(&mut writer, node, check),
                    _ if is_on_rationals => rationals::jump_test(&mut writer, node),
                    _ => (ops::jump_test(op), [0, 1].map(|slot| writer.operand(id, slot))),
                };
                return self.branch(id, question, &path);
            }
            Action::Switch(keys) => return self.switch(id, keys, path),
            Action::Leave => {
                writer.checkpoint(id);
                return self.leave(Cause::Left);
            }
        }
        self.follow(id, node.edges[0], path);
    }

    /// Rounds are counted as they begin, since code on the way back would cost each a second jump.
    fn begin_round(&mut self, path: &mut Path) {
        let (repetition, liveness) = (self.input.region.repetition, self.liveness);
        let mut writer = self.writer(path);
        let rounds = writer.get(Location::Rounds(0));
        let fewer = writer.editor.with_int(IntOp::Add, rounds, -1);
        writer.set(Location::Rounds(0), fewer);
        let mut homebound = liveness.locations.set_of(&[Location::Rounds(0)]);
        homebound.difference_with(&liveness.needed[0]);
        writer.flush(&homebound);
        if repetition != Repetition::Loop {
            rationals::begin_round(&mut writer);
            self.restart = self.editor.checkpoint();
        }
    }

    fn leave(&mut self, cause: Cause) {
        let exit = self.editor.exit(cause);
        self.editor.end(Terminator::Exit(exit));
    }

    fn branch(&mut self, id: BlockId, (test, operands): (Test, [Value; 2]), path: &Path) {
        let (input, node) = (self.input, &self.input.region.nodes[id]);
        let site = input.feedback.site(node.pc);
        let weights = [site.jumps, site.count.saturating_sub(site.jumps)];
        let targets = [0, 1].map(|side| self.fork(id, node.edges[side], weights[side], path));
        self.editor.blocks[path.block].terminator = Terminator::Branch(test, operands, targets);
    }

    /// A target that has not been seen before is a wrong guess like any other.
    fn switch(&mut self, id: BlockId, keys: &[u32], mut path: Path) {
        let (input, node) = (self.input, &self.input.region.nodes[id]);
        let mut writer = self.writer(&mut path);
        let key = match input.module.code[node.pc].op {
            Op::Return => calls::return_address(&mut writer),
            Op::JumpToLine => {
                let line = writer.operand(id, 0);
                writer.editor.convert(Conversion::ToInt, line)
            }
            _ => {
                let pointer = writer.operand(id, 0);
                let pointer = writer.editor.convert(Conversion::Extend, pointer);
                writer.editor.with_int(IntOp::Add, pointer, -i64::from(FIRST_POINTER))
            }
        };
        let otherwise = self.add_block(id, 0);
        self.writer(&mut Path { block: otherwise, ..path.clone() }).checkpoint(id);
        self.leave(self.editor.unusual());
        let case = |(&key, &edge): (&u32, &Edge)| (key, self.fork(id, edge, self.weight(edge.to), &path));
        let cases = keys.iter().zip(&node.edges).map(case).collect();
        self.editor.blocks[path.block].terminator = Terminator::Switch(key, cases, otherwise);
    }

    /// Follows one of several edges, in a block of its own.
    fn fork(&mut self, from: BlockId, edge: Edge, mut weight: u32, path: &Path) -> BlockId {
        // What follows a loop may have been watched while the loop itself ran as machine code.
        if self.flow.predecessors[edge.to].len() == 1 && edge.to != BlockId::default() {
            weight = self.weight(edge.to).min(self.weight(from));
        }
        let mut path = Path { block: self.add_block(edge.to, weight), ..path.clone() };
        let block = path.block;
        if edge.linkage != Linkage::None {
            self.writer(&mut path).checkpoint(from);
        }
        self.follow(from, edge, path);
        block
    }

    fn follow(&mut self, from: BlockId, edge: Edge, mut path: Path) {
        let node = &self.input.region.nodes[from];
        self.editor.origin = node.pc;
        let mut writer = self.writer(&mut path);
        match edge.linkage {
            Linkage::None => {}
            Linkage::Inline => calls::inline(&mut writer, node.frames.len()),
            Linkage::Push => calls::push(&mut writer, node.pc + 1),
            Linkage::Pop => calls::pop(&mut writer),
            Linkage::Pass { to, from } => rationals::pass(&mut writer, to, from),
            Linkage::Extrapolate { call, terms } => rationals::extrapolate(&mut writer, node, call, terms),
        }
        if edge.is_step && writer.input.metering == Metering::On {
            let fuel = writer.get(Location::Fuel);
            let operands = [writer.editor.with_int(IntOp::Add, fuel, -1), writer.editor.int(0)];
            writer.set(Location::Fuel, operands[0]);
            writer.checkpoint(edge.to);
            writer.editor.guard_for(Cause::OutOfFuel, !Test::LESS, operands);
        }
        match self.headers[edge.to].clone() {
            Some(header) => self.jump(path, edge.to, &header),
            None => self.arrivals[edge.to].push(path),
        }
    }

    fn jump(&mut self, mut path: Path, node: BlockId, join: &Join) {
        let mut to_store = self.liveness.observed[node].clone();
        to_store.difference_with(&join.dirty);
        let mut writer = self.writer(&mut path);
        writer.flush(&to_store);
        // Guards that are moved out of a loop come to stand here.
        writer.checkpoint(node);
        join.narrow.iter().for_each(|&register| rationals::require_words(&mut writer, register));
        join.integers.iter().for_each(|&register| rationals::require_integer(&mut writer, register));
        let arguments = join.parameters.ones().map(|index| writer.get_at(index)).collect();
        self.editor.blocks[path.block].terminator = Terminator::Jump(join.block, arguments);
    }

    /// Gives the path that starts at the join. It keeps those of `values` that are not parameters.
    fn begin(&mut self, join: &Join, mut values: Vec<Option<Value>>) -> Path {
        for index in join.parameters.ones() {
            let location = self.liveness.locations.all[index];
            values[index] = Some(self.editor.add_parameter(join.block, location, location.value_type()));
        }
        Path {
            block: join.block,
            values,
            dirty: join.dirty.clone(),
            wide: join.wide.clone(),
            has_moved_on: false,
            slots: Vec::new(),
        }
    }

    fn join(&mut self, node: BlockId, paths: Vec<Path>) -> Path {
        let liveness = self.liveness;
        let weight = paths.iter().map(|path| self.editor.blocks[path.block].weight).fold(0, u32::saturating_add);
        let block = self.add_block(node, weight);
        let nothing = liveness.locations.empty_set();
        let wide = paths.iter().fold(nothing.clone(), |all, path| &all | &path.wide);
        let mut join =
            Join { block, parameters: nothing.clone(), dirty: nothing, wide, narrow: Vec::new(), integers: Vec::new() };
        let mut values = vec![None; liveness.locations.all.len()];
        for index in liveness.observed[node].union(&liveness.needed[node]) {
            let first = paths[0].values[index];
            if paths.iter().all(|path| path.values[index] == first) {
                values[index] = first;
            } else if liveness.needed[node].contains(index) {
                join.parameters.insert(index);
            } else {
                continue;
            }
            join.dirty.set(index, paths.iter().any(|path| path.dirty.contains(index)));
        }
        paths.into_iter().for_each(|path| self.jump(path, node, &join));
        self.begin(&join, values)
    }

    /// The rational registers that a loop carries round, each with the least class that it has been seen to be of.
    fn carried(&self, header: BlockId, path: &Path, parameters: &FixedBitSet) -> Vec<(u32, Class)> {
        let latches = self.flow.predecessors[header].iter().filter(|&&from| self.flow.is_retreating(from, header));
        let returned = latches.map(|&latch| match self.input.feedback.site(self.input.region.nodes[latch].pc) {
            site if wide::overflows(site) => Class::Wide,
            site if fractions::expects_integers(site) => Class::Integer,
            _ => Class::Fraction,
        });
        let returned = returned.fold(Class::Integer, Class::max);
        let carried = |index: usize| {
            let Location::Denominator(register) = self.liveness.locations.all[index] else { return None };
            let entering = match path.values[index].and_then(|value| self.editor.as_int(value)) {
                _ if path.wide.contains(index) => Class::Wide,
                Some(1) => Class::Integer,
                _ => Class::Fraction,
            };
            Some((register, entering.max(returned)))
        };
        parameters.ones().filter_map(carried).collect()
    }

    fn begin_cycle(&mut self, node: BlockId, mut path: Path) -> Path {
        let (liveness, flow) = (self.liveness, self.flow);
        // A cycle with several entries is no loop, but it lies within any loop that holds its node.
        let around = flow.loops.iter().find(|looped| flow.contains(looped, node));
        let mut written = liveness.locations.empty_set();
        for &member in around.map_or(&flow.order, |looped| &looped.blocks) {
            written.union_with(&liveness.written[member]);
        }
        self.read_needed(&mut path, node);
        let mut parameters = &written & &liveness.needed[node];
        let carried = self.carried(node, &path, &parameters);
        let carried_as = |classes: RangeInclusive<Class>| -> Vec<u32> {
            carried.iter().filter(|(_, class)| classes.contains(class)).map(|&(register, _)| register).collect()
        };
        let [integers, narrow, widened] =
            [Class::Integer..=Class::Integer, Class::Integer..=Class::Fraction, Class::Wide..=Class::Wide]
                .map(carried_as);
        let mut wide = path.wide.clone();
        wide.extend(widened.iter().map(|&register| liveness.locations.index(Location::Denominator(register))));
        let is_constant = |value: Option<Value>| value.is_some_and(|value| self.editor.is_constant(value));
        let mut kept = liveness.locations.empty_set();
        kept.extend(path.values.iter().enumerate().filter(|(_, value)| is_constant(**value)).map(|(index, _)| index));
        kept.union_with(&liveness.needed[node]);
        kept.difference_with(&written);
        let mut dirty = &(&path.dirty & &kept) & &liveness.observed[node];
        if dirty.count_ones(..) > MAX_CARRIED_DIRTY && around.is_some_and(|looped| looped.header == node) {
            dirty.clear();
        }
        dirty.union_with(&parameters);
        if !self.is_in_small_loop[node] {
            dirty.difference_with(&liveness.unfavoured);
        }
        for &register in &integers {
            let denominator = liveness.locations.index(Location::Denominator(register));
            parameters.remove(denominator);
            kept.insert(denominator);
        }

        let values = (0..path.values.len()).map(|index| path.values[index].filter(|_| kept.contains(index))).collect();
        let header = Join { block: self.add_block(node, self.weight(node)), parameters, dirty, wide, narrow, integers };
        self.jump(path, node, &header);
        let mut path = self.begin(&header, values);
        widened.into_iter().for_each(|register| rationals::keep(&mut self.writer(&mut path), register));
        self.headers[node] = Some(header);
        path
    }
}

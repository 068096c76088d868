//! A function's instructions and blocks, in flat vectors.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::condition::Test;
use super::inst::{Constant, Inst, Kind};
use super::integer::IntOp;
use super::state::{Cause, Snapshot};
use super::{ExitId, SnapshotId, Type, Value};
use crate::bytecode::Pc;
use crate::native::flow::{BlockId, Flow};

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<Value>,
    pub body: Vec<Value>,
    pub terminator: Terminator,
    /// The bytecode at which it starts.
    pub pc: Pc,
    /// How often the feedback has seen it run.
    pub weight: u32,
}

/// Only a jump leads to a block with several predecessors, so there is always a place for code on an edge.
#[derive(Clone, Debug, Default)]
pub enum Terminator {
    #[default]
    Unfinished,
    Jump(BlockId, Vec<Value>),
    /// To the first block if the operands pass, and else to the second.
    Branch(Test, [Value; 2], [BlockId; 2]),
    /// To the block that stands beside the integer's value, or else to the last.
    Switch(Value, Vec<(u32, BlockId)>, BlockId),
    Exit(ExitId),
}

impl Terminator {
    fn each_successor(&self, mut visit: impl FnMut(BlockId)) {
        match self {
            Self::Jump(target, _) => visit(*target),
            Self::Branch(_, _, targets) => targets.iter().copied().for_each(visit),
            Self::Switch(_, cases, otherwise) => {
                cases.iter().map(|&(_, target)| target).chain([*otherwise]).for_each(visit)
            }
            Self::Exit(_) | Self::Unfinished => {}
        }
    }

    pub fn successors(&self) -> Vec<BlockId> {
        let mut successors = Vec::new();
        self.each_successor(|next| successors.push(next));
        successors
    }

    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Branch(_, operands, _) => operands,
            Self::Switch(value, ..) => std::slice::from_ref(value),
            Self::Exit(_) | Self::Unfinished => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Branch(_, operands, _) => operands,
            Self::Switch(value, ..) => std::slice::from_mut(value),
            Self::Exit(_) | Self::Unfinished => &mut [],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    pub snapshot: SnapshotId,
    pub cause: Cause,
}

/// Each block's successors, and then `None`.
type Edges = Vec<Option<BlockId>>;

#[derive(Clone, Default)]
pub struct Function {
    pub insts: Vec<Inst>,
    /// The bytecode that each instruction comes from.
    pub origins: Vec<Pc>,
    /// The first is the entry.
    pub blocks: Vec<Block>,
    pub snapshots: Vec<Snapshot>,
    pub exits: Vec<Exit>,
    /// How many slots its ops on wide rationals have.
    pub wide_slots: u32,
    constants: FxHashMap<Constant, Value>,
    /// The latest flow, with the edges that it was made from. Most passes change none.
    flow: RefCell<Option<(Edges, Rc<Flow>)>>,
}

impl Function {
    /// Adds an instruction that is in no block yet.
    pub fn add(&mut self, inst: Inst, origin: Pc) -> Value {
        self.insts.push(inst);
        self.origins.push(origin);
        Value::new(self.insts.len() - 1)
    }

    pub fn add_block(&mut self, pc: Pc, weight: u32) -> BlockId {
        self.blocks.push(Block { pc, weight, ..Block::default() });
        BlockId::new(self.blocks.len() - 1)
    }

    pub fn add_snapshot(&mut self, snapshot: Snapshot) -> SnapshotId {
        self.snapshots.push(snapshot);
        SnapshotId::new(self.snapshots.len() - 1)
    }

    pub fn add_exit(&mut self, snapshot: SnapshotId, cause: Cause) -> ExitId {
        self.exits.push(Exit { snapshot, cause });
        ExitId::new(self.exits.len() - 1)
    }

    /// The one value that stands for `constant`.
    pub fn intern(&mut self, constant: Constant) -> Value {
        if let Some(&value) = self.constants.get(&constant) {
            return value;
        }
        let value = self.add(Inst::new(Kind::Constant(constant), &[]), 0);
        self.constants.insert(constant, value);
        value
    }

    pub fn kind(&self, value: Value) -> Kind {
        self.insts[value].kind
    }

    pub fn is_constant(&self, value: Value) -> bool {
        matches!(self.kind(value), Kind::Constant(_))
    }

    pub fn as_float(&self, value: Value) -> Option<f64> {
        match self.kind(value) {
            Kind::Constant(Constant::Float(bits)) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// Of an integer or a word.
    pub fn as_int(&self, value: Value) -> Option<i64> {
        match self.kind(value) {
            Kind::Constant(Constant::Int(integer)) => Some(integer),
            Kind::Constant(Constant::Word(word)) => Some(word.into()),
            _ => None,
        }
    }

    /// The [pair](Inst::pair) of operands of `value`, if it is of this kind.
    pub fn operands_if(&self, kind: Kind, value: Value) -> Option<[Value; 2]> {
        (self.kind(value) == kind).then(|| self.insts[value].pair())
    }

    /// An integer as another and a constant that is added to it.
    pub fn split_offset(&self, value: Value) -> (Value, i64) {
        let split = self.operands_if(Kind::Integer(IntOp::Add), value).and_then(|[a, b]| Some((a, self.as_int(b)?)));
        split.unwrap_or((value, 0))
    }

    pub fn value_type(&self, mut value: Value) -> Option<Type> {
        while let Kind::Select(_) = self.kind(value) {
            value = self.insts[value].operands()[2];
        }
        self.kind(value).result()
    }

    /// Whether it is an integer or a word.
    pub fn is_integral(&self, value: Value) -> bool {
        matches!(self.value_type(value), Some(Type::Int | Type::Word))
    }

    /// What the interpreter is given on leaving by `exit`.
    pub fn exit_values(&self, exit: ExitId) -> impl Iterator<Item = Value> {
        self.snapshots[self.exits[exit].snapshot].writes.iter().map(|&(_, value)| value)
    }

    /// What each jump to `block` passes to its parameter at `index`.
    pub fn arguments<'a>(&'a self, flow: &'a Flow, block: BlockId, index: usize) -> impl Iterator<Item = Value> + 'a {
        flow.predecessors[block].iter().map(move |&from| self.blocks[from].terminator.operands()[index])
    }

    pub fn flow(&self) -> Rc<Flow> {
        let mut edges = Vec::with_capacity(3 * self.blocks.len());
        for block in &self.blocks {
            block.terminator.each_successor(|next| edges.push(Some(next)));
            edges.push(None);
        }
        let mut latest = self.flow.borrow_mut();
        latest.take_if(|(old, _)| *old != edges);
        let successors = || self.blocks.iter().map(|block| block.terminator.successors()).collect::<Vec<_>>();
        latest.get_or_insert_with(|| (edges, Rc::new(Flow::new(&successors())))).1.clone()
    }

    /// The test that has passed whenever `block` starts, if a branch is the only way there.
    pub fn entry_test(&self, flow: &Flow, block: BlockId) -> Option<(Test, [Value; 2])> {
        let [from] = flow.predecessors[block][..] else { return None };
        match self.blocks[from].terminator {
            Terminator::Branch(test, operands, [yes, _]) => Some((if block == yes { test } else { !test }, operands)),
            _ => None,
        }
    }
}

//! Writing and rewriting a function, one block at a time.

use std::ops::{Deref, DerefMut};

use super::condition::Test;
use super::function::{Function, Terminator};
use super::inst::{Constant, Conversion, Inst, Kind};
use super::integer::IntOp;
use super::range::Range;
use super::state::{Cause, Guess, Location, Placement};
use super::{ExitId, SnapshotId, Type, Value};
use crate::bytecode::Pc;
use crate::native::flow::BlockId;
use crate::op::Op;

/// Appends to the current block. When it is dropped, every use of a value that was replaced is brought up to date.
///
/// A new guard leaves by the block's latest checkpoint. Any write closes that, so no guard can have one repeated.
pub struct Editor<'f> {
    function: &'f mut Function,
    replacements: Vec<Option<Value>>,
    block: BlockId,
    checkpoint: Option<SnapshotId>,
    /// New instructions are put down to this bytecode.
    pub origin: Pc,
}

impl<'f> Editor<'f> {
    pub fn new(function: &'f mut Function) -> Self {
        Self { function, replacements: Vec::new(), block: BlockId::default(), checkpoint: None, origin: 0 }
    }

    pub fn block(&self) -> BlockId {
        self.block
    }

    /// The snapshot that a guard would leave by, unless there has been a write since.
    pub fn checkpoint(&self) -> Option<SnapshotId> {
        self.checkpoint
    }

    /// Empties `block` and makes it current. Each of its instructions must then be visited, and kept or not.
    pub fn rewrite(&mut self, block: BlockId) -> Vec<Value> {
        self.block = block;
        self.checkpoint = None;
        std::mem::take(&mut self.function.blocks[block].body)
    }

    /// Makes `block` current.
    pub fn append_to(&mut self, block: BlockId) {
        self.block = block;
        let mut kinds = self.function.blocks[block].body.iter().rev().map(|&value| self.function.kind(value));
        let latest = kinds.find(|kind| kind.writes_anything() || matches!(kind, Kind::Checkpoint(_)));
        self.checkpoint = latest.and_then(|kind| kind.checkpoint_after(None));
    }

    /// The instruction, with its operands brought up to date.
    pub fn visit(&mut self, value: Value) -> Inst {
        let inst = &mut self.function.insts[value];
        resolve_all(&self.replacements, inst.operands_mut());
        self.origin = self.function.origins[value];
        *inst
    }

    /// Brings the current block's terminator up to date.
    pub fn visit_terminator(&mut self) {
        resolve_all(&self.replacements, self.function.blocks[self.block].terminator.operands_mut());
    }

    pub fn keep(&mut self, value: Value) {
        self.function.blocks[self.block].body.push(value);
        self.checkpoint = self.function.kind(value).checkpoint_after(self.checkpoint);
    }

    pub fn end(&mut self, terminator: Terminator) {
        self.function.blocks[self.block].terminator = terminator;
    }

    pub fn add_parameter(&mut self, block: BlockId, location: Location, value_type: Type) -> Value {
        let parameter = self.function.add(Inst::new(Kind::Parameter(location, value_type), &[]), self.origin);
        self.function.blocks[block].parameters.push(parameter);
        parameter
    }

    /// To the jump that ends `from`.
    pub fn add_argument(&mut self, from: BlockId, argument: Value) {
        if let Terminator::Jump(_, arguments) = &mut self.function.blocks[from].terminator {
            arguments.push(argument);
        }
    }

    pub fn replace(&mut self, old: Value, new: Value) {
        self.replacements.resize(self.function.insts.len(), None);
        self.replacements[old] = Some(new).filter(|_| new != old);
    }

    pub fn push(&mut self, kind: Kind, operands: &[Value]) -> Value {
        let value = self.function.add(Inst::new(kind, operands), self.origin);
        self.keep(value);
        value
    }

    pub fn float(&mut self, float: f64) -> Value {
        self.function.intern(Constant::Float(float.to_bits()))
    }

    pub fn word(&mut self, word: u16) -> Value {
        self.function.intern(Constant::Word(word))
    }

    pub fn int(&mut self, integer: i64) -> Value {
        self.function.intern(Constant::Int(integer))
    }

    pub fn apply(&mut self, op: Op, operands: &[Value]) -> Value {
        self.push(Kind::Apply(op), operands)
    }

    pub fn integer(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        self.push(Kind::Integer(op), &[a, b])
    }

    pub fn with_int(&mut self, op: IntOp, a: Value, constant: i64) -> Value {
        let b = self.int(constant);
        self.integer(op, a, b)
    }

    pub fn convert(&mut self, conversion: Conversion, value: Value) -> Value {
        self.push(Kind::Convert(conversion), &[value])
    }

    /// The cause of a guard for the usual case of the current bytecode.
    pub fn unusual(&self) -> Cause {
        Cause::Guard(Guess::Usual(self.origin), Placement::InPlace)
    }

    pub fn exit(&mut self, cause: Cause) -> ExitId {
        self.function.add_exit(self.checkpoint.expect("there has been no write since the checkpoint"), cause)
    }

    pub fn guard_for(&mut self, cause: Cause, test: Test, operands: [Value; 2]) {
        let exit = self.exit(cause);
        self.push(Kind::Guard(test, exit), &operands);
    }

    /// Adds a write that gives 0 if it has not been made, and then leaves by the checkpoint in front of it.
    pub fn attempt(&mut self, cause: Cause, kind: Kind, operands: &[Value]) {
        let exit = self.exit(cause);
        let outcome = [self.push(kind, operands), self.int(0)];
        self.push(Kind::Guard(!Test::EQUAL, exit), &outcome);
    }

    pub fn guard(&mut self, test: Test, operands: [Value; 2]) {
        self.guard_for(self.unusual(), test, operands);
    }

    /// Where it takes two guards, each end has its own, since range analysis can often drop one.
    pub fn require_for(&mut self, cause: Cause, value: Value, Range { low, high }: Range) {
        if low == 0 && high < i64::MAX {
            let bound = self.int(high + 1);
            return self.guard_for(cause, Test::BELOW, [value, bound]);
        }
        for (test, end, is_open) in [(!Test::LESS, low, low == i64::MIN), (Test::AT_MOST, high, high == i64::MAX)] {
            if !is_open {
                let end = self.int(end);
                self.guard_for(cause, test, [value, end]);
            }
        }
    }

    pub fn require(&mut self, value: Value, range: Range) {
        self.require_for(self.unusual(), value, range);
    }
}

fn resolve_all(replacements: &[Option<Value>], values: &mut [Value]) {
    for value in values {
        while let Some(&Some(newer)) = replacements.get(value.index()) {
            *value = newer;
        }
    }
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        if self.replacements.is_empty() {
            return;
        }
        let Function { insts, blocks, snapshots, .. } = &mut *self.function;
        for block in blocks {
            block.body.iter().for_each(|&value| resolve_all(&self.replacements, insts[value].operands_mut()));
            resolve_all(&self.replacements, block.terminator.operands_mut());
        }
        for (_, value) in snapshots.iter_mut().flat_map(|snapshot| &mut snapshot.writes) {
            resolve_all(&self.replacements, std::slice::from_mut(value));
        }
    }
}

impl Deref for Editor<'_> {
    type Target = Function;

    fn deref(&self) -> &Function {
        self.function
    }
}

impl DerefMut for Editor<'_> {
    fn deref_mut(&mut self) -> &mut Function {
        self.function
    }
}

//! A function's instructions and blocks, in flat vectors.

use rustc_hash::FxHashMap;

use super::{BlockId, CallId, Constant, ConstantId, FIRST_POINTER, FunctionId, Value, Var, Variable};
use crate::num::ratio::{IterationKind, Ratio};
use crate::op::{Effect, Op, Type};
use crate::source::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Inst {
    /// In no block, like a parameter.
    Constant(ConstantId),
    Parameter(u32),
    Get(Var),
    Set(Var, Value),
    /// The op says how many of the operands it has. The rest are the default.
    Apply(Op, [Value; 2]),
    /// The second rational if the word is not 0, and else the third.
    Select([Value; 3]),
    Call(CallId),
    /// Opens a lazy region, which may run only if this word or rational is not 0.
    Defer(Value),
    /// Closes the region of a `Defer`, with its result. Nothing else of the region may be used outside it, and this only
    /// once: as a side of a `Select` or the right side of a product, which decides whether the region runs.
    Resume([Value; 2]),
}

impl Inst {
    pub fn apply(op: Op, operands: &[Value]) -> Self {
        Self::Apply(op, [0, 1].map(|index| operands.get(index).copied().unwrap_or_default()))
    }

    pub fn effect(self) -> Effect {
        match self {
            Self::Apply(op, _) => op.effect(),
            Self::Set(..) => Effect::Acts,
            Self::Defer(_) | Self::Resume(_) => Effect::Pure,
            Self::Constant(_) | Self::Parameter(_) | Self::Get(_) | Self::Select(_) | Self::Call(_) => Effect::Pure,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: FunctionId,
    /// If the function is iterated, the last operand is the count.
    pub iteration: Option<IterationKind>,
    pub operands: Vec<Value>,
}

impl Call {
    pub fn arguments(&self) -> &[Value] {
        &self.operands[..self.operands.len() - usize::from(self.iteration.is_some())]
    }

    pub fn count(&self) -> Option<Value> {
        self.iteration.and(self.operands.last().copied())
    }
}

/// A comparison that a branch can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    /// The op that gives the answer as a word.
    pub op: Op,
    pub operands: [Value; 2],
}

impl Test {
    /// The ops that jump if `op`'s comparison holds, and unless it does.
    pub fn jumps(op: Op) -> Option<[Op; 2]> {
        match op {
            Op::FloatEqual => Some([Op::JumpIfFloatEqual, Op::JumpUnlessFloatEqual]),
            Op::FloatLess => Some([Op::JumpIfFloatLess, Op::JumpUnlessFloatLess]),
            Op::FloatAtMost => Some([Op::JumpIfFloatAtMost, Op::JumpUnlessFloatAtMost]),
            Op::WordEqual => Some([Op::JumpIfWordEqual, Op::JumpUnlessWordEqual]),
            Op::WordLess => Some([Op::JumpIfWordLess, Op::JumpUnlessWordLess]),
            Op::RatioEqual => Some([Op::JumpIfRatioEqual, Op::JumpUnlessRatioEqual]),
            Op::RatioLess => Some([Op::JumpIfRatioLess, Op::JumpUnlessRatioLess]),
            _ => None,
        }
    }
}

/// How a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Jump(BlockId),
    /// To the first block if the test holds, and else to the second.
    Branch(Test, [BlockId; 2]),
    /// Through the function's table.
    ToLine(Value),
    ToPointer(Value),
    /// Through the table, and on to the block after a `Return`.
    CallPointer(Value, BlockId),
    /// To the block if there is no call to return from.
    Return(BlockId),
    /// Ends a function with its result.
    Yield(Value),
    Halt,
}

impl Exit {
    pub fn uses_table(self) -> bool {
        matches!(self, Self::ToLine(_) | Self::ToPointer(_) | Self::CallPointer(..))
    }

    /// The blocks that it names, which leaves out those of the table.
    pub fn targets(&self) -> &[BlockId] {
        match self {
            Self::Jump(target) | Self::CallPointer(_, target) | Self::Return(target) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(target) | Self::CallPointer(_, target) | Self::Return(target) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            _ => &mut [],
        }
    }

    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Branch(test, _) => &test.operands,
            Self::ToLine(value) | Self::ToPointer(value) | Self::CallPointer(value, _) | Self::Yield(value) => {
                std::slice::from_ref(value)
            }
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Branch(test, _) => &mut test.operands,
            Self::ToLine(value) | Self::ToPointer(value) | Self::CallPointer(value, _) | Self::Yield(value) => {
                std::slice::from_mut(value)
            }
            _ => &mut [],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub body: Vec<Value>,
    pub exit: Exit,
    pub exit_place: Place,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    pub insts: Vec<Inst>,
    pub places: Vec<Place>,
    pub calls: Vec<Call>,
    pub blocks: Vec<Block>,
    /// The blocks in use, in the order of their code. The first is the entry.
    pub layout: Vec<BlockId>,
    /// Where computed jumps may go. They all share it, which keeps the graph's size linear.
    pub table: Vec<BlockId>,
    constants: Vec<Constant>,
    constant_values: FxHashMap<Constant, Value>,
}

impl Function {
    /// Adds an instruction that is in no block yet.
    pub fn add(&mut self, inst: Inst, place: Place) -> Value {
        self.insts.push(inst);
        self.places.push(place);
        Value::new(self.insts.len() - 1)
    }

    pub fn add_call(&mut self, call: Call) -> Inst {
        self.calls.push(call);
        Inst::Call(CallId::new(self.calls.len() - 1))
    }

    /// Adds a block that is not in the layout yet.
    pub fn add_block(&mut self, exit: Exit, exit_place: Place) -> BlockId {
        self.blocks.push(Block { body: Vec::new(), exit, exit_place });
        BlockId::new(self.blocks.len() - 1)
    }

    /// Adds an instruction to the end of `block`.
    pub fn append(&mut self, block: BlockId, inst: Inst, place: Place) -> Value {
        let value = self.add(inst, place);
        self.blocks[block].body.push(value);
        value
    }

    /// The one value that stands for `constant` in this function.
    pub fn intern(&mut self, constant: Constant) -> Value {
        if let Some(&value) = self.constant_values.get(&constant) {
            return value;
        }
        let value = self.add(Inst::Constant(ConstantId::new(self.constants.len())), Place::default());
        self.constants.push(constant.clone());
        self.constant_values.insert(constant, value);
        value
    }

    pub fn constant(&self, value: Value) -> Option<&Constant> {
        match self.insts[value] {
            Inst::Constant(id) => Some(&self.constants[id]),
            _ => None,
        }
    }

    pub fn float(&self, value: Value) -> Option<f64> {
        match self.constant(value)? {
            Constant::Float(float) => Some(*float),
            _ => None,
        }
    }

    pub fn word(&self, value: Value) -> Option<u16> {
        match self.constant(value)? {
            Constant::Word(word) => Some(*word),
            _ => None,
        }
    }

    pub fn ratio(&self, value: Value) -> Option<&Ratio> {
        match self.constant(value)? {
            Constant::Ratio(ratio) => Some(ratio),
            _ => None,
        }
    }

    pub fn operands(&self, value: Value) -> &[Value] {
        match &self.insts[value] {
            Inst::Set(_, operand) | Inst::Defer(operand) => std::slice::from_ref(operand),
            Inst::Apply(op, operands) => &operands[..op.inputs().len()],
            Inst::Select(operands) => operands,
            Inst::Resume(operands) => operands,
            Inst::Call(call) => &self.calls[*call].operands,
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self, value: Value) -> &mut [Value] {
        match &mut self.insts[value] {
            Inst::Set(_, operand) | Inst::Defer(operand) => std::slice::from_mut(operand),
            Inst::Apply(op, operands) => &mut operands[..op.inputs().len()],
            Inst::Select(operands) => operands,
            Inst::Resume(operands) => operands,
            Inst::Call(call) => &mut self.calls[*call].operands,
            _ => &mut [],
        }
    }

    /// Adds a copy of an instruction, in no block yet, with each operand passed through `rename`.
    pub fn duplicate(&mut self, value: Value, rename: impl Fn(Value) -> Value) -> Value {
        let inst = match self.insts[value] {
            Inst::Call(call) => self.add_call(self.calls[call].clone()),
            inst => inst,
        };
        let copy = self.add(inst, self.places[value]);
        self.operands_mut(copy).iter_mut().for_each(|operand| *operand = rename(*operand));
        copy
    }

    pub fn value_type(&self, value: Value, variables: &[Variable]) -> Option<Type> {
        match self.insts[value] {
            Inst::Constant(id) => self.constants[id].value_type(),
            Inst::Get(var) => variables[var.index()].initial.value_type(),
            Inst::Apply(op, _) => op.result(),
            Inst::Parameter(_) | Inst::Select(_) | Inst::Call(_) | Inst::Resume(_) => Some(Type::Ratio),
            Inst::Set(..) | Inst::Defer(_) => None,
        }
    }

    /// The entry of the table that a word points to.
    pub fn pointer_target(&self, pointer: u16) -> Option<BlockId> {
        self.table.get(usize::from(pointer.checked_sub(FIRST_POINTER)?)).copied()
    }

    /// Whether the value is computed in a block, as opposed to being there from the start.
    pub fn is_computed(&self, value: Value) -> bool {
        !matches!(self.insts[value], Inst::Constant(_) | Inst::Parameter(_))
    }

    /// Whether the value is the end of a lazy region.
    pub fn is_lazy(&self, value: Value) -> bool {
        matches!(self.insts[value], Inst::Resume(_))
    }

    /// The result of its region if the value is lazy, and else the value itself.
    pub fn look_through(&self, value: Value) -> Value {
        if let Inst::Resume([_, result]) = self.insts[value] { result } else { value }
    }

    /// The instructions of all blocks, in order.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.layout.iter().flat_map(|&block| &self.blocks[block].body).copied()
    }

    pub fn exits(&self) -> impl Iterator<Item = &Exit> {
        self.layout.iter().map(|&block| &self.blocks[block].exit)
    }

    /// Every operand of every instruction and exit.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.values().flat_map(|value| self.operands(value)).chain(self.exits().flat_map(Exit::operands)).copied()
    }

    /// For each value, whether a block other than its own uses it.
    pub fn escaping_values(&self) -> Vec<bool> {
        let mut owners = vec![None; self.insts.len()];
        let mut escapes = vec![false; self.insts.len()];
        for &id in &self.layout {
            let block = &self.blocks[id];
            block.body.iter().for_each(|&value| owners[value] = Some(id));
            for &operand in block.body.iter().flat_map(|&value| self.operands(value)).chain(block.exit.operands()) {
                escapes[operand] |= owners[operand].is_some_and(|owner| owner != id);
            }
        }
        escapes
    }

    /// The body and the result of a function over rationals that has not been scheduled.
    pub fn as_formula(&self) -> Option<(&[Value], Value)> {
        match &self.blocks[self.layout[0]] {
            Block { body, exit: Exit::Yield(result), .. } => Some((body, *result)),
            _ => None,
        }
    }
}

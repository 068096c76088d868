//! Writing a function from top to bottom.

use super::{BlockId, Call, Constant, Exit, Function, Inst, Test, Value, Var};
use crate::op::Op;
use crate::source::{Place, Span};

pub struct Builder {
    pub function: Function,
    /// `None` after an exit, until the next block is entered.
    current: Option<BlockId>,
    place: Place,
}

impl Builder {
    pub fn new(name: &str) -> Self {
        let mut builder = Self { function: Function::default(), current: None, place: Place::default() };
        builder.function.name = name.to_owned();
        builder.current_block();
        builder
    }

    /// A block that was never ended halts.
    pub fn finish(self) -> Function {
        self.function
    }

    /// Sets the source position of what follows.
    pub fn at(&mut self, span: Span) -> &mut Self {
        self.place = span.start;
        self
    }

    pub fn parameter(&mut self, name: &str) -> Value {
        self.function.parameters.push(name.to_owned());
        self.function.add(Inst::Parameter(self.function.parameters.len() as u32 - 1), self.place)
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        self.function.intern(constant)
    }

    pub fn float(&mut self, float: f64) -> Value {
        self.constant(Constant::Float(float))
    }

    pub fn word(&mut self, word: u16) -> Value {
        self.constant(Constant::Word(word))
    }

    pub fn text(&mut self, text: &str) -> Value {
        self.constant(Constant::Text(text.into()))
    }

    pub fn push(&mut self, inst: Inst) -> Value {
        let block = self.current_block();
        self.function.append(block, inst, self.place)
    }

    pub fn apply(&mut self, op: Op, operands: &[Value]) -> Value {
        self.push(Inst::apply(op, operands))
    }

    pub fn with_float(&mut self, op: Op, left: Value, right: f64) -> Value {
        let right = self.float(right);
        self.apply(op, &[left, right])
    }

    pub fn with_word(&mut self, op: Op, left: Value, right: u16) -> Value {
        let right = self.word(right);
        self.apply(op, &[left, right])
    }

    /// 1 for the word 0, and 0 for any other.
    pub fn not(&mut self, word: Value) -> Value {
        self.with_word(Op::WordEqual, word, 0)
    }

    /// The word 1 for any float but zero.
    pub fn is_true(&mut self, float: Value) -> Value {
        let is_zero = self.with_float(Op::FloatEqual, float, 0.0);
        self.not(is_zero)
    }

    /// 0.0 or 1.0 for a truth value.
    pub fn float_of(&mut self, word: Value) -> Value {
        self.apply(Op::FloatFromWord, &[word])
    }

    pub fn get(&mut self, var: Var) -> Value {
        self.push(Inst::Get(var))
    }

    pub fn set(&mut self, var: Var, value: Value) {
        self.push(Inst::Set(var, value));
    }

    pub fn call(&mut self, call: Call) -> Value {
        let inst = self.function.add_call(call);
        self.push(inst)
    }

    /// A block to jump to now and to enter later.
    pub fn block(&mut self) -> BlockId {
        self.function.add_block(Exit::Halt, self.place)
    }

    /// Goes on in `block`, into which the current one falls unless it has ended.
    pub fn enter(&mut self, block: BlockId) {
        if self.current.is_some() {
            self.exit(Exit::Jump(block));
        }
        self.function.layout.push(block);
        self.current = Some(block);
    }

    pub fn enter_new_block(&mut self) -> BlockId {
        let block = self.block();
        self.enter(block);
        block
    }

    pub fn exit(&mut self, exit: Exit) {
        let block = self.current_block();
        self.function.blocks[block].exit = exit;
        self.function.blocks[block].exit_place = self.place;
        self.current = None;
    }

    /// Jumps to `target` if the comparison's answer is `wanted`, and otherwise goes on.
    pub fn jump_when(&mut self, op: Op, operands: [Value; 2], wanted: bool, target: BlockId) {
        let next = self.block();
        self.exit(Exit::Branch(Test { op, operands }, if wanted { [target, next] } else { [next, target] }));
        self.enter(next);
    }

    /// Jumps to `target` if whether `word` differs from 0 is `wanted`, and otherwise goes on.
    pub fn jump_on(&mut self, word: Value, wanted: bool, target: BlockId) {
        let zero = self.word(0);
        self.jump_when(Op::WordEqual, [word, zero], !wanted, target);
    }

    /// Code after an exit goes to a block that nothing reaches.
    fn current_block(&mut self) -> BlockId {
        match self.current {
            Some(block) => block,
            None => self.enter_new_block(),
        }
    }
}

//! Lowering Grammer's variables and operations. `θ'` is a variable like any other, so an overflow word that nobody
//! reads is a dead store, and goes with the op that computes it.

use super::syntax::{Binary, Comparison, Letter, Unary};
use crate::ir::{Builder, Constant, Program, Role, Value, Var};
use crate::op::Op;

pub struct Math {
    pub builder: Builder,
    pub program: Program,
    letters: [Option<Var>; Letter::COUNT],
    /// What `Fix ` sets, if the program may have one.
    mode: Option<Var>,
    /// The running value between blocks.
    carried: Var,
    /// The running value, if it is at hand, and whether `carried` lacks it.
    running: Option<(Value, bool)>,
}

impl Math {
    /// At the prompt, even what a program cannot name lasts from one entry to the next.
    pub fn new(persists: bool, sets_mode: bool) -> Self {
        let mut program = Program::default();
        let mut internal = |name: &str| {
            program.add_variable(if persists { Role::Named(name.to_owned()) } else { Role::Hidden }, Constant::Word(0))
        };
        let carried = internal("Ans");
        let mode = (persists || sets_mode).then(|| internal("Mode"));
        let mut letters = [None; Letter::COUNT];
        letters[usize::from(Letter::OVERFLOW.0)] = Some(internal(&Letter::OVERFLOW.name()));
        Self { builder: Builder::new("main"), program, letters, mode, carried, running: None }
    }

    pub fn running(&mut self) -> Value {
        self.running.get_or_insert_with(|| (self.builder.get(self.carried), false)).0
    }

    pub fn set_running(&mut self, value: Value) {
        self.running = Some((value, true));
    }

    /// Puts the running value where the next block will find it.
    pub fn settle(&mut self) {
        if let Some((value, true)) = self.running.take() {
            self.builder.set(self.carried, value);
        }
    }

    /// Goes back to the running value that was last settled.
    pub fn discard(&mut self) {
        self.running = None;
    }

    pub fn var(&mut self, letter: Letter) -> Var {
        *self.letters[usize::from(letter.0)]
            .get_or_insert_with(|| self.program.add_variable(Role::Named(letter.name()), Constant::Word(0)))
    }

    pub fn get(&mut self, letter: Letter) -> Value {
        let var = self.var(letter);
        self.builder.get(var)
    }

    pub fn set(&mut self, letter: Letter, value: Value) {
        let var = self.var(letter);
        self.builder.set(var, value);
    }

    /// `None` if it is always 0.
    pub fn mode(&mut self) -> Option<Value> {
        self.mode.map(|mode| self.builder.get(mode))
    }

    pub fn set_mode(&mut self, flags: Value) {
        self.builder.apply(Op::RequireMode, &[flags]);
        let low_byte = self.builder.with_word(Op::WordAnd, flags, 0xFF);
        self.builder.set(self.mode.expect("the outline has seen a `Fix `"), low_byte);
    }

    pub fn read_and_add(&mut self, letter: Letter, step: u16) -> Value {
        let address = self.get(letter);
        let next = self.builder.with_word(Op::WordAdd, address, step);
        self.set(letter, next);
        self.builder.apply(Op::LoadByte, &[address])
    }

    pub fn search(&mut self, start: Value, wanted: Value, length: Value) -> Value {
        self.set(Letter::OVERFLOW, length);
        let stretch = self.pair(length, start);
        self.builder.apply(Op::FindString, &[stretch, wanted])
    }

    /// Two words as one number of 32 bits.
    pub fn pair(&mut self, high: Value, low: Value) -> Value {
        let [low, high] = [low, high].map(|word| self.builder.float_of(word));
        let shifted = self.builder.with_float(Op::FloatMultiply, high, 65536.0);
        self.builder.apply(Op::FloatAdd, &[shifted, low])
    }

    fn set_overflow(&mut self, op: Op, operands: [Value; 2]) {
        let overflow = self.builder.apply(op, &operands);
        self.set(Letter::OVERFLOW, overflow);
    }

    pub fn binary(&mut self, binary: Binary, operands: [Value; 2]) -> Value {
        let [a, b] = operands;
        match binary {
            Binary::Plain(op) => self.builder.apply(op, &operands),
            Binary::Overflowing(op, overflow) => {
                self.set_overflow(overflow, operands);
                self.builder.apply(op, &operands)
            }
            Binary::SignedDivide => {
                let sizes = operands.map(|operand| self.builder.apply(Op::WordAbs, &[operand]));
                self.set_overflow(Op::WordRemainder, sizes);
                self.builder.apply(Op::WordSignedDivide, &operands)
            }
            Binary::RandomBetween => {
                let factors = [self.builder.apply(Op::RandomWord, &[]), self.builder.apply(Op::WordSubtract, &[b, a])];
                let offset = self.builder.apply(Op::WordMultiplyHigh, &factors);
                self.builder.apply(Op::WordAdd, &[a, offset])
            }
            Binary::Exchange(load, store) => {
                let old = self.builder.apply(load, &[a]);
                self.builder.apply(store, &operands);
                old
            }
            Binary::Compare(comparison) => match comparison {
                Comparison::Equal => self.builder.apply(Op::WordEqual, &[a, b]),
                Comparison::NotEqual => self.opposite(Op::WordEqual, [a, b]),
                Comparison::Less => self.builder.apply(Op::WordLess, &[a, b]),
                Comparison::AtMost => self.opposite(Op::WordLess, [b, a]),
                Comparison::Greater => self.builder.apply(Op::WordLess, &[b, a]),
                Comparison::AtLeast => self.opposite(Op::WordLess, [a, b]),
            },
            Binary::CompareFloats(comparison) => {
                let [a, b] = operands.map(|pointer| self.load_float(pointer));
                match comparison {
                    Comparison::Equal => self.builder.apply(Op::FloatEqual, &[a, b]),
                    Comparison::NotEqual => self.opposite(Op::FloatEqual, [a, b]),
                    Comparison::Less => self.builder.apply(Op::FloatLess, &[a, b]),
                    Comparison::AtMost => self.builder.apply(Op::FloatAtMost, &[a, b]),
                    Comparison::Greater => self.builder.apply(Op::FloatLess, &[b, a]),
                    Comparison::AtLeast => self.builder.apply(Op::FloatAtMost, &[b, a]),
                }
            }
            Binary::Search => {
                let length = self.builder.apply(Op::StringLength, &[a]);
                self.search(a, b, length)
            }
            Binary::Mean => {
                let floats = operands.map(|pointer| self.load_float(pointer));
                let halved = [self.builder.apply(Op::FloatAdd, &floats), self.builder.float(0.5)];
                self.float_result(Op::FloatMultiply, &halved)
            }
            Binary::Float(Op::FloatAdd) => self.builder.apply(Op::SingleAdd, &operands),
            Binary::Float(Op::FloatSubtract) => self.builder.apply(Op::SingleSubtract, &operands),
            Binary::Float(Op::FloatMultiply) => self.builder.apply(Op::SingleMultiply, &operands),
            Binary::Float(Op::FloatDivide) => self.builder.apply(Op::SingleDivide, &operands),
            Binary::Float(op) => {
                let floats = operands.map(|pointer| self.load_float(pointer));
                self.float_result(op, &floats)
            }
        }
    }

    pub fn unary(&mut self, unary: Unary, a: Value) -> Value {
        match unary {
            Unary::Plain(op) => self.builder.apply(op, &[a]),
            Unary::Negate => {
                let zero = self.builder.word(0);
                self.builder.apply(Op::WordSubtract, &[zero, a])
            }
            Unary::Not => self.builder.not(a),
            Unary::Complement => self.builder.with_word(Op::WordXor, a, u16::MAX),
            Unary::Cosine => {
                let quarter_turn_on = self.builder.with_word(Op::WordAdd, a, 64);
                self.builder.apply(Op::WordSine, &[quarter_turn_on])
            }
            Unary::Root(op) => {
                let root = self.builder.apply(Op::WordSqrt, &[a]);
                let square = self.builder.apply(Op::WordMultiply, &[root, root]);
                self.set_overflow(Op::WordSubtract, [a, square]);
                self.builder.apply(op, &[a])
            }
            Unary::Square => self.binary(Binary::Overflowing(Op::WordMultiply, Op::WordMultiplyHigh), [a, a]),
            Unary::Factor => {
                let factor = self.builder.apply(Op::WordSmallestFactor, &[a]);
                self.set(Letter::OVERFLOW, factor);
                self.builder.apply(Op::WordDivide, &[a, factor])
            }
            Unary::Float(op) => {
                let float = self.load_float(a);
                self.float_result(op, &[float])
            }
            Unary::PowerOfTen => {
                let operands = [self.builder.float(10.0), self.load_float(a)];
                self.float_result(Op::SinglePower, &operands)
            }
            Unary::Angle => self.builder.with_word(Op::WordAngle, a, 128),
            Unary::Parse => self.float_result(Op::ParseSingle, &[a]),
            Unary::FloatToInteger => {
                let float = self.load_float(a);
                self.builder.apply(Op::WordFromFloat, &[float])
            }
        }
    }

    fn opposite(&mut self, op: Op, operands: [Value; 2]) -> Value {
        let truth = self.builder.apply(op, &operands);
        self.builder.not(truth)
    }

    pub fn load_float(&mut self, pointer: Value) -> Value {
        self.builder.apply(Op::LoadSingle, &[pointer])
    }

    /// The op must give a single, or else a double that rounds as the exact result would, as a root and a sum do.
    fn float_result(&mut self, op: Op, operands: &[Value]) -> Value {
        let result = self.builder.apply(op, operands);
        self.store_float(result)
    }

    /// Puts a float in the next slot, and gives the pointer to it.
    pub fn store_float(&mut self, float: Value) -> Value {
        self.builder.apply(Op::SinglePush, &[float])
    }

    /// Cut to the 24 bits of a single, so that rounding cannot make it 1.
    pub fn random_float(&mut self) -> Value {
        let scale = f64::from(1 << f32::MANTISSA_DIGITS);
        let random = self.builder.apply(Op::RandomFloat, &[]);
        let scaled = self.builder.with_float(Op::FloatMultiply, random, scale);
        let operands = [self.builder.apply(Op::FloatFloor, &[scaled]), self.builder.float(scale)];
        self.float_result(Op::FloatDivide, &operands)
    }
}

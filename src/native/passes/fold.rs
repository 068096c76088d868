//! Folds constants, applies algebra, and numbers values along the dominator tree.
//!
//! Guards take part: one whose test has passed already, at another guard or at a branch, is dropped. The rules on
//! tests compare the values themselves in place of their difference, which is how later passes know a counted loop.

use crate::collections::ScopedMap;
use crate::native::flow::Visit;
use crate::native::ir::{
    Constant, Conversion, Editor, Function, Inst, IntOp, Kind, Range, Relation, Terminator, Test, Value,
};
use crate::op::{Meaning, Op};

type Question = (Test, [Value; 2]);

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut folder =
        Folder { editor: Editor::new(function), values: ScopedMap::default(), answers: ScopedMap::default() };
    for &visit in &flow.walk {
        let Visit::Enter(block) = visit else {
            folder.values.leave();
            folder.answers.leave();
            continue;
        };
        folder.values.enter();
        folder.answers.enter();
        if let Some(question) = folder.editor.entry_test(&flow, block) {
            folder.assume(question);
        }
        for value in folder.editor.rewrite(block) {
            let inst = folder.editor.visit(value);
            if let Some(simpler) = folder.inst(value, inst) {
                folder.editor.replace(value, simpler);
            }
        }
        folder.editor.visit_terminator();
        if let Terminator::Branch(test, operands, targets) = folder.editor.blocks[block].terminator {
            let question = folder.rephrase((test, operands));
            folder.editor.blocks[block].terminator = match folder.answer(question) {
                Some(passes) => Terminator::Jump(targets[usize::from(!passes)], Vec::new()),
                None => Terminator::Branch(question.0, question.1, targets),
            };
        }
    }
}

struct Folder<'f> {
    editor: Editor<'f>,
    values: ScopedMap<Inst, Value>,
    /// Whether each relation holds.
    answers: ScopedMap<(Relation, [Value; 2]), bool>,
}

impl Folder<'_> {
    /// Keeps the instruction, or gives what replaces it.
    fn inst(&mut self, value: Value, inst: Inst) -> Option<Value> {
        match inst.kind {
            Kind::Guard(test, exit) => {
                let question @ (test, operands) = self.rephrase((test, inst.pair()));
                if self.answer(question) != Some(true) {
                    self.editor.push(Kind::Guard(test, exit), &operands);
                    self.assume(question);
                }
                None
            }
            kind if kind.is_pure() => Some(self.simplify(inst, Some(value))),
            _ => {
                self.editor.keep(value);
                None
            }
        }
    }

    /// The simplest value that equals `inst`. If that is `inst` itself, `original` is used again for it.
    fn simplify(&mut self, inst: Inst, original: Option<Value>) -> Value {
        let [a, b] = inst.pair();
        let simpler = match inst.kind {
            Kind::Integer(op) => self.integer(op, a, b),
            Kind::Convert(conversion) => self.conversion(conversion, a),
            Kind::Apply(op) => self.application(op, a, b),
            Kind::Flag(test) | Kind::Select(test) => self.choice(inst, test),
            _ => None,
        };
        if let Some(value) = simpler.or_else(|| self.values.get(&inst)) {
            return value;
        }
        let origin = self.editor.origin;
        let value = original.unwrap_or_else(|| self.editor.add(inst, origin));
        self.editor.keep(value);
        self.values.insert(inst, value);
        value
    }

    fn make(&mut self, kind: Kind, operands: &[Value]) -> Value {
        self.simplify(Inst::new(kind, operands), None)
    }

    fn integer(&mut self, op: IntOp, a: Value, b: Value) -> Option<Value> {
        let constant = match (self.editor.as_int(a), self.editor.as_int(b)) {
            (Some(a), Some(b)) => return Some(self.editor.int(op.evaluate(a, b)?)),
            (Some(_), None) if op.commutes() => return Some(self.make(Kind::Integer(op), &[b, a])),
            (None, None) if op.commutes() && b < a => return Some(self.make(Kind::Integer(op), &[b, a])),
            (_, constant) => constant?,
        };
        let (inner, offset) = self.editor.split_offset(a);
        let (base, addend) = match (op, constant) {
            (IntOp::Add | IntOp::FloatAddress | IntOp::ShiftLeft | IntOp::ShiftRight, 0)
            | (IntOp::Multiply | IntOp::Divide(_), 1) => return Some(a),
            (IntOp::Subtract, _) => (a, constant.wrapping_neg()),
            (IntOp::Add, _) if inner != a => (inner, offset.wrapping_add(constant)),
            _ => return None,
        };
        let addend = self.editor.int(addend);
        Some(self.make(Kind::Integer(IntOp::Add), &[base, addend]))
    }

    fn conversion(&mut self, conversion: Conversion, value: Value) -> Option<Value> {
        let editor = &mut self.editor;
        Some(match conversion {
            Conversion::Truncate
                if let Some([word, _]) = editor.operands_if(Kind::Convert(Conversion::Extend), value) =>
            {
                word
            }
            Conversion::Shorten
                if let Some([single, _]) = editor.operands_if(Kind::Convert(Conversion::Widen), value) =>
            {
                single
            }
            Conversion::Shorten => {
                let single = editor.as_float(value)? as f32;
                editor.intern(Constant::Single(single.to_bits()))
            }
            Conversion::Widen => {
                let Kind::Constant(Constant::Single(bits)) = editor.kind(value) else { return None };
                editor.float(f32::from_bits(bits).into())
            }
            Conversion::Unbias | Conversion::LowBits => return None,
            Conversion::ToInt | Conversion::Bits => {
                let float = editor.as_float(value)?;
                editor.int(if conversion == Conversion::Bits { float.to_bits().cast_signed() } else { float as i64 })
            }
            _ => {
                let integer = editor.as_int(value)?;
                match conversion {
                    Conversion::ToFloat => editor.float(integer as f64),
                    Conversion::Truncate => editor.word(integer as u16),
                    _ => editor.int(integer),
                }
            }
        })
    }

    fn application(&mut self, op: Op, a: Value, b: Value) -> Option<Value> {
        let floats = self.editor.as_float(a).zip(self.editor.as_float(b));
        let words = self.editor.as_int(a).zip(self.editor.as_int(b)).map(|(a, b)| (a as u16, b as u16));
        Some(match (op.meaning(), floats, words) {
            (Meaning::FloatUnary(f), Some((a, _)), _) => self.editor.float(f(a)),
            (Meaning::FloatBinary(f), Some((a, b)), _) => self.editor.float(f(a, b)),
            (Meaning::WordUnary(f), _, Some((a, _))) => self.editor.word(f(a)),
            (Meaning::WordBinary(f), _, Some((a, b))) => self.editor.word(f(a, b)),
            // A constant on the right can be read straight from memory.
            _ if op.commutes() && self.editor.is_constant(a) && !self.editor.is_constant(b) => {
                self.make(Kind::Apply(op), &[b, a])
            }
            _ if op == Op::WordAdd && self.editor.as_int(b) == Some(0) => a,
            _ if op == Op::WordAdd
                && let Some([inner, first]) = self.editor.operands_if(Kind::Apply(op), a)
                && let Some((first, second)) = self.editor.as_int(first).zip(self.editor.as_int(b)) =>
            {
                let sum = self.editor.word((first + second) as u16);
                self.make(Kind::Apply(op), &[inner, sum])
            }
            // The same bits, and on many processors a cycle sooner.
            _ if op == Op::FloatMultiply && self.editor.as_float(b) == Some(2.0) => {
                self.make(Kind::Apply(Op::FloatAdd), &[a, a])
            }
            _ => return None,
        })
    }

    /// A flag or a selection.
    fn choice(&mut self, inst: Inst, test: Test) -> Option<Value> {
        let question @ (new_test, [a, b]) = self.rephrase((test, inst.pair()));
        match (self.answer(question), inst.operands()) {
            (Some(passes), &[_, _, yes, no]) => Some(if passes { yes } else { no }),
            (Some(passes), _) => Some(self.editor.word(passes.into())),
            _ if question == (test, inst.pair()) => None,
            (None, &[_, _, yes, no]) => Some(self.make(Kind::Select(new_test), &[a, b, yes, no])),
            (None, _) => Some(self.make(Kind::Flag(new_test), &[a, b])),
        }
    }

    fn assume(&mut self, (test, operands): Question) {
        self.answers.insert((test.relation, operands), test.wanted);
    }

    fn answer(&self, (test, operands @ [a, b]): Question) -> Option<bool> {
        if let Some(constants) = self.editor.as_int(a).zip(self.editor.as_int(b)) {
            return test.decide(<[i64; 2]>::from(constants).map(Range::only));
        }
        let holds = match (test.relation, self.editor.as_float(a).zip(self.editor.as_float(b))) {
            (Relation::Equal, Some((a, b))) => a == b,
            (Relation::Less, Some((a, b))) => a < b,
            (Relation::AtMost, Some((a, b))) => a <= b,
            (Relation::Equal, _)
                if a == b
                    && let Kind::Constant(Constant::Single(bits)) = self.editor.kind(a) =>
            {
                !f32::from_bits(bits).is_nan()
            }
            (Relation::Equal, _) if a == b && self.editor.is_integral(a) => true,
            _ => self.answers.get(&(test.relation, operands))?,
        };
        Some(holds == test.wanted)
    }

    fn rephrase(&mut self, mut question: Question) -> Question {
        while let Some(simpler) = self.simpler_question(question) {
            question = simpler;
        }
        question
    }

    fn simpler_question(&mut self, (test, [a, b]): Question) -> Option<Question> {
        let (is_equality, inner @ [x, _]) = (test.relation == Relation::Equal, self.editor.insts[a].pair());
        let is_order = matches!(test.relation, Relation::Equal | Relation::Less | Relation::AtMost);
        if is_equality && self.editor.is_constant(a) && !self.editor.is_constant(b) {
            return Some((test, [b, a]));
        }
        Some(match (self.editor.kind(a), self.editor.as_int(b)) {
            (Kind::Flag(flagged), Some(truth @ (0 | 1))) if is_equality => {
                (if test.wanted == (truth == 1) { flagged } else { !flagged }, inner)
            }
            (Kind::Convert(Conversion::Extend), Some(constant)) if is_equality => {
                (test, [x, self.editor.word(constant.try_into().ok()?)])
            }
            (Kind::Convert(Conversion::ToFloat), _) if is_order => {
                let bound = self
                    .editor
                    .as_float(b)
                    .filter(|bound| bound.fract() == 0.0 && Range::EXACT.contains(*bound as i64))?;
                (test, [x, self.editor.int(bound as i64)])
            }
            // These integers stand for floats or have been guarded, so they do not overflow.
            (Kind::Integer(IntOp::Subtract), Some(0)) if is_order => (test, inner),
            (Kind::Integer(IntOp::Add), Some(0)) if is_equality => self.moved_across(test, a)?,
            _ => return None,
        })
    }

    /// `n + (1 - i) == 0` is `n + 1 == i`, whose left side a loop over `i` need not compute.
    fn moved_across(&mut self, test: Test, sum: Value) -> Option<Question> {
        let [x, y] = self.editor.insts[sum].pair();
        let subtraction = |part| self.editor.operands_if(Kind::Integer(IntOp::Subtract), part);
        let ([minuend, subtrahend], addend) =
            [(x, y), (y, x)].into_iter().find_map(|(part, other)| Some((subtraction(part)?, other)))?;
        Some((test, [self.make(Kind::Integer(IntOp::Add), &[addend, minuend]), subtrahend]))
    }
}

//! Carrying out the plan.

use super::general;
use super::plan::Narrowing;
use super::rules::{self, Divisor, Form};
use crate::native::feedback::{Feedback, Speculation};
use crate::native::flow::{BlockId, Flow};
use crate::native::ir::{
    Cause, Conversion, Editor, Function, Guess, Kind, Location, Placement, Range, Relation, Terminator, Test, Type,
    Value,
};
use crate::op::Op;

pub fn run(function: &mut Function, feedback: &Feedback) {
    let flow = function.flow();
    let plan = Narrowing::new(function, &flow, feedback);
    let (integers, floats) = (vec![None; function.insts.len()], vec![None; function.insts.len()]);
    let mut narrower = Narrower { editor: Editor::new(function), plan, feedback, integers, floats };
    flow.order.iter().for_each(|&block| narrower.block(&flow, block));
    let Narrower { mut editor, plan, integers, floats, .. } = narrower;
    for (_, value) in editor.snapshots.iter_mut().flat_map(|snapshot| &mut snapshot.writes) {
        *value = integers[*value].filter(|_| !plan.is_loose[*value]).or(floats[*value]).unwrap_or(*value);
    }
}

/// Spells out an op in code that is not narrowed. Its guards fail only for an error, a NaN, or the very end of a range.
pub fn expand_for_any_operands(editor: &mut Editor<'_>, op: Op, operands: &[Value]) -> Value {
    if let Some(test) = rules::float_test(op) {
        editor.push(Kind::Flag(test), operands)
    } else if let Some(op) = rules::bit_op(op) {
        let integers = [operands[0], operands[1]].map(|operand| rules::cut(editor, operand));
        let bits = rules::bitwise(editor, op, integers);
        editor.convert(Conversion::ToFloat, bits)
    } else {
        general::expand(editor, op, operands, Speculation::Full)
    }
}

struct Narrower<'a> {
    editor: Editor<'a>,
    plan: Narrowing,
    feedback: &'a Feedback,
    /// For each value that there was, the integer that stands for it, and its new self in its own type.
    integers: Vec<Option<Value>>,
    floats: Vec<Option<Value>>,
}

impl Narrower<'_> {
    /// A value in the type that it had. A conversion is made at each use, so that a rare path pays for its own.
    fn plain(&mut self, value: Value) -> Value {
        match (self.floats[value], self.integers[value]) {
            (None, Some(integer)) => self.editor.convert(Conversion::ToFloat, integer),
            (plain, _) => plain.unwrap_or(value),
        }
    }

    fn whole(&mut self, value: Value) -> Option<Value> {
        match self.editor.as_float(value) {
            Some(constant) => self.plan.range(value).map(|_| self.editor.int(constant as i64)),
            None => self.integers[value],
        }
    }

    fn planned(&mut self, value: Value) -> Value {
        self.whole(value).expect("the plan narrows the operands of what it narrows")
    }

    fn block(&mut self, flow: &Flow, block: BlockId) {
        let mut narrowed = Vec::new();
        for parameter in self.editor.blocks[block].parameters.clone() {
            if let (Kind::Parameter(location, _), true) =
                (self.editor.kind(parameter), self.plan.is_narrowed[parameter])
            {
                self.editor.insts[parameter].kind = Kind::Parameter(location, Type::Int);
                self.integers[parameter] = Some(parameter);
                narrowed.push(parameter);
            }
        }
        for value in self.editor.rewrite(block) {
            self.inst(value);
            // A guard on each counter's size lets range analysis settle at once, and drop most others.
            if self.editor.checkpoint().is_some() {
                for counter in narrowed.drain(..).filter(|_| flow.closes_cycle(block)) {
                    self.require_expected(counter, counter);
                }
            }
        }
        let mut terminator = std::mem::take(&mut self.editor.blocks[block].terminator);
        match &mut terminator {
            Terminator::Jump(target, arguments) => {
                for (argument, parameter) in arguments.iter_mut().zip(self.editor.blocks[*target].parameters.clone()) {
                    *argument =
                        if self.plan.is_narrowed[parameter] { self.planned(*argument) } else { self.plain(*argument) };
                }
            }
            Terminator::Branch(test, operands, _) => (*test, *operands) = self.comparison(*test, *operands),
            Terminator::Switch(key, ..) => *key = self.plain(*key),
            Terminator::Exit(_) | Terminator::Unfinished => {}
        }
        self.editor.blocks[block].terminator = terminator;
    }

    fn inst(&mut self, value: Value) {
        let inst = self.editor.visit(value);
        let [a, b] = inst.pair();
        match inst.kind {
            Kind::Apply(op) => self.apply(value, op),
            Kind::Convert(Conversion::ToInt) if let Some(integer) = self.whole(a) => self.floats[value] = Some(integer),
            Kind::Write(_) if let (None, Some(integer)) = (self.floats[a], self.integers[a]) => {
                _ = self.editor.push(inst.kind, &[integer])
            }
            Kind::Guard(test, exit) => {
                let (test, operands) = self.comparison(test, [a, b]);
                self.editor.push(Kind::Guard(test, exit), &operands);
            }
            kind => {
                let operands: Vec<Value> = inst.operands().iter().map(|&operand| self.plain(operand)).collect();
                self.floats[value] = Some(self.editor.push(kind, &operands));
            }
        }
        if self.plan.is_narrowed[value] && self.integers[value].is_none() {
            self.convert(value);
        }
    }

    fn apply(&mut self, value: Value, op: Op) {
        let (inst, site) = (self.editor.insts[value], self.feedback.site(self.editor.origin));
        let (form, is_narrowed) = (self.plan.forms[value], self.plan.is_narrowed[value]);
        let gives_word = self.editor.value_type(value) == Some(Type::Word);
        let result = match form {
            _ if let Some(test) = rules::float_test(op) => {
                let (test, operands) = self.comparison(test, inst.pair());
                self.editor.push(Kind::Flag(test), &operands)
            }
            Form::Whole(operands) if self.plan.is_loose[value] => {
                let floats: Vec<Value> = inst.operands().iter().map(|&operand| self.plain(operand)).collect();
                self.floats[value] = Some(self.editor.apply(op, &floats));
                let operands = operands.map(|operand| self.planned(operand));
                rules::ignoring_sign(&mut self.editor, op, operands)
            }
            Form::Whole(operands) if let Some(rule) = rules::rule(op).filter(|_| is_narrowed || gives_word) => {
                let operands = operands.map(|operand| self.planned(operand));
                rule(&mut self.editor, operands, site)
            }
            Form::Quotient { dividend, divisor, is_even } if is_narrowed => {
                let divisor = match divisor {
                    Divisor::Value(divisor) => self.planned(divisor),
                    Divisor::PowerOfTwo(divisor) => self.editor.int(divisor),
                };
                let operands = [self.planned(dividend), divisor];
                // The site of a floor has seen the quotient, which is negative just when the dividend is.
                rules::quotient(&mut self.editor, operands, is_even, site)
            }
            Form::Bitwise(_) if let Some(op) = rules::bit_op(op) => {
                let operands = inst.pair().map(|operand| self.cut(operand));
                let bits = rules::bitwise(&mut self.editor, op, operands);
                if is_narrowed {
                    self.editor.require(bits, Range::EXACT);
                    bits
                } else {
                    self.editor.convert(Conversion::ToFloat, bits)
                }
            }
            Form::Extended if is_narrowed => {
                let word = self.plain(inst.pair()[0]);
                self.editor.convert(Conversion::Extend, word)
            }
            _ => {
                let operands: Vec<Value> = inst.operands().iter().map(|&operand| self.plain(operand)).collect();
                general::expand(&mut self.editor, op, &operands, site.speculation())
            }
        };
        let is_integer = self.editor.value_type(result) == Some(Type::Int);
        *(if is_integer { &mut self.integers[value] } else { &mut self.floats[value] }) = Some(result);
    }

    fn cut(&mut self, value: Value) -> Value {
        self.whole(value).unwrap_or_else(|| {
            let float = self.plain(value);
            rules::cut(&mut self.editor, float)
        })
    }

    /// Makes an integer of a float that should be whole. Comparing bits turns away -0 and NaN too.
    fn convert(&mut self, value: Value) {
        let (float, range) = (self.plain(value), self.plan.range(value).unwrap_or(Range::EXACT));
        // Most are keys, whose bounds check is all the range that they need. A register's is checked only once.
        let is_short =
            Range::up_to(u32::MAX.into()).includes(range) && !matches!(self.editor.kind(value), Kind::Read(_));
        let editor = &mut self.editor;
        // Cranelift's own conversion takes a branch each time.
        let (integer, back) = if range.magnitude() < 1 << 51 {
            let bias = editor.float(Conversion::BIAS);
            let biased = editor.apply(Op::FloatAdd, &[float, bias]);
            if is_short {
                let integer = editor.convert(Conversion::LowBits, biased);
                (integer, editor.convert(Conversion::ToFloat, integer))
            } else {
                (editor.convert(Conversion::Unbias, biased), editor.apply(Op::FloatSubtract, &[biased, bias]))
            }
        } else {
            let integer = editor.convert(Conversion::ToInt, float);
            (integer, editor.convert(Conversion::ToFloat, integer))
        };
        let (operands, cause) =
            ([back, float].map(|float| self.editor.convert(Conversion::Bits, float)), self.cause(value));
        self.editor.guard_for(cause, Test::EQUAL, operands);
        if !is_short {
            self.require_expected(value, integer);
        }
        self.integers[value] = Some(integer);
    }

    fn require_expected(&mut self, value: Value, integer: Value) {
        let cause = self.cause(value);
        self.editor.require_for(cause, integer, self.plan.range(value).unwrap_or(Range::EXACT));
    }

    /// What to blame if `value` is not as whole or as small as expected.
    fn cause(&self, value: Value) -> Cause {
        match (self.editor.kind(value), self.plan.range(value)) {
            (Kind::Read(Location::Float(register)) | Kind::Parameter(Location::Float(register), _), Some(range)) => {
                Cause::Guard(Guess::Whole { pc: self.editor.origins[value], register, range }, Placement::InPlace)
            }
            _ => self.editor.unusual(),
        }
    }

    fn comparison(&mut self, test: Test, [a, b]: [Value; 2]) -> (Test, [Value; 2]) {
        if self.integers[a].is_some() || self.integers[b].is_some() {
            // For a whole `n`, `2.5 < n` is `2 < n` and `n < 2.5` is `n < 3`. With `≤` they round the other way.
            let left = self.whole(a).or_else(|| self.rounded_bound(test, a, test.relation == Relation::AtMost));
            let right = self.whole(b).or_else(|| self.rounded_bound(test, b, test.relation == Relation::Less));
            if let Some(operands) = left.zip(right) {
                return (test, operands.into());
            }
        }
        (test, [self.plain(a), self.plain(b)])
    }

    fn rounded_bound(&mut self, test: Test, bound: Value, is_upward: bool) -> Option<Value> {
        let bound = self.editor.as_float(bound).filter(|bound| test.relation != Relation::Equal && !bound.is_nan())?;
        Some(self.editor.int(if is_upward { bound.ceil() } else { bound.floor() } as i64))
    }
}

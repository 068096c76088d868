//! The values of a loop that grow by a constant in each round, and for how many rounds a test on those must pass.

use rustc_hash::FxHashMap;

use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{
    Conversion, Editor, Function, Inst, IntOp, Kind, Operands, Range, Relation, Test, Type, Value,
};
use crate::native::passes::homes::Homes;
use crate::op::Op;

/// With these bounds, nothing that is computed here overflows.
const STRIDES: Range = Range::within(1 << 14);
const MAX_ROUNDS: i64 = 1 << 30;
const MAX_FIRST: i64 = 1 << 60;
/// How many rounds are tried for a test that fails. In a longer loop, the last few do not matter.
const MAX_FIXED_ROUNDS: i64 = 2048;

/// Its methods add their code to the current block, which must be the preheader.
pub struct Progress {
    /// For each integer and word that follows the counters. An invariant has 0, and a word's wraps.
    strides: FxHashMap<Value, i64>,
    /// What those are in the first round, once that has been asked.
    firsts: FxHashMap<Value, Value>,
    /// How many rounds pass all the tests so far, if that is not negative.
    pub rounds: Value,
}

impl Progress {
    pub fn new(
        editor: &mut Editor<'_>,
        flow: &Flow,
        homes: &Homes,
        looped: &Loop,
        [preheader, latch]: [BlockId; 2],
    ) -> Self {
        let mut progress =
            Self { strides: FxHashMap::default(), firsts: FxHashMap::default(), rounds: editor.int(MAX_ROUNDS) };
        let blocks = || looped.blocks.iter().map(|&block| &editor.blocks[block]);
        let body = || blocks().flat_map(|block| &block.body);
        let operands = body().flat_map(|&value| editor.insts[value].operands());
        for &value in operands.chain(blocks().flat_map(|block| block.terminator.operands())) {
            if homes.is_invariant(flow, looped, value) {
                progress.strides.insert(value, 0);
                progress.firsts.insert(value, value);
            }
        }
        let [firsts, nexts] = [preheader, latch].map(|block| editor.blocks[block].terminator.operands());
        for ((&parameter, &first), &next) in editor.blocks[looped.header].parameters.iter().zip(firsts).zip(nexts) {
            if let Some(step) = step(editor, parameter, next) {
                progress.strides.insert(parameter, step);
                progress.firsts.insert(parameter, first);
            }
        }
        for &value in body() {
            let stride = progress.derive(editor, editor.insts[value]).filter(|&stride| STRIDES.contains(stride));
            progress.strides.extend(stride.map(|stride| (value, stride)));
        }
        progress
    }

    fn derive(&self, function: &Function, inst: Inst) -> Option<i64> {
        let [a, b] = inst.pair();
        let (left, right, constant) = (self.stride(a)?, self.stride(b)?, function.as_int(b));
        let of_word = |stride: i64| i64::from(stride as i16);
        Some(match inst.kind {
            Kind::Integer(IntOp::Add) => left + right,
            Kind::Integer(IntOp::Subtract) => left - right,
            Kind::Integer(IntOp::Multiply) => left.checked_mul(constant?)?,
            Kind::Apply(Op::WordAdd) => of_word(left + right),
            Kind::Apply(Op::WordSubtract) => of_word(left - right),
            Kind::Apply(Op::WordMultiply) => of_word(left * constant?),
            Kind::Apply(Op::WordShiftLeft) => of_word(left << (constant? % 16)),
            Kind::Convert(Conversion::Extend | Conversion::Truncate) => left,
            _ => return None,
        })
    }

    pub fn stride(&self, value: Value) -> Option<i64> {
        self.strides.get(&value).copied()
    }

    /// The value must have a stride.
    pub fn first(&mut self, editor: &mut Editor<'_>, value: Value) -> Value {
        let mut pending = vec![value];
        while let Some(&next) = pending.last() {
            let mut inst = editor.insts[next];
            if self.firsts.contains_key(&next) {
                pending.pop();
            } else if let Some(&operand) = inst.operands().iter().find(|operand| !self.firsts.contains_key(operand)) {
                pending.push(operand);
            } else {
                inst.operands_mut().iter_mut().for_each(|operand| *operand = self.firsts[operand]);
                let first = editor.push(inst.kind, inst.operands());
                self.firsts.insert(next, first);
                // As an integer, a word keeps to its stride only until it wraps.
                if inst.kind == Kind::Convert(Conversion::Extend) {
                    let words = editor.int(Range::WORD.high + 1);
                    self.stay_below(editor, first, self.strides[&next], words);
                }
            }
        }
        self.firsts[&value]
    }

    /// The number, from 0, of the first round in which the test fails, if that is a constant.
    pub fn first_to_fail(&self, function: &Function, test: Test, operands @ [a, b]: [Value; 2]) -> Option<i64> {
        let mask = if function.value_type(a) == Some(Type::Word) { Range::WORD.high } else { -1 };
        let lines = [
            (self.constant_first(function, a)?, self.stride(a)?),
            (self.constant_first(function, b)?, self.stride(b)?),
        ];
        let passes = |round: i64| {
            test.decide(lines.map(|(first, stride)| Range::only(first.wrapping_add(round * stride) & mask)))
        };
        let round = (0..MAX_FIXED_ROUNDS).find(|&round| passes(round) != Some(true))?;
        (self.follows(function, test, operands) && passes(round) == Some(false)).then_some(round)
    }

    /// Of a word, only the low bits count.
    fn constant_first(&self, function: &Function, value: Value) -> Option<i64> {
        let known = |value: Value| function.as_int(*self.firsts.get(&value)?);
        let [a, b] = function.insts[value].pair();
        match function.kind(value) {
            Kind::Integer(IntOp::Add) | Kind::Apply(Op::WordAdd) => Some(known(a)?.wrapping_add(known(b)?)),
            _ => known(value),
        }
    }

    /// Whether [`Self::pass`] can take the test.
    pub fn follows(&self, function: &Function, test: Test, [a, b]: [Value; 2]) -> bool {
        let Some((left, right)) = self.stride(a).zip(self.stride(b)) else { return false };
        function.is_integral(a)
            && match test.relation {
                Relation::Less | Relation::AtMost => true,
                Relation::Equal => !test.wanted && left != right,
                Relation::Below => test.wanted && right == 0,
                Relation::Fits(_) | Relation::ProductKeepsSign => false,
            }
    }

    /// Counts only the rounds up to the first in which the test may fail.
    pub fn pass(&mut self, editor: &mut Editor<'_>, test: Test, operands: [Value; 2]) {
        let strides = operands.map(|operand| self.strides[&operand]);
        let (mut firsts, stride) = (operands.map(|operand| self.first(editor, operand)), strides[0] - strides[1]);
        if editor.value_type(firsts[0]) == Some(Type::Word) {
            if test.relation == Relation::Equal {
                // They meet no sooner than the gap has closed, even if either wraps on the way.
                let [behind, ahead] = if stride > 0 { firsts } else { [firsts[1], firsts[0]] };
                let gap = editor.apply(Op::WordSubtract, &[ahead, behind]);
                let gap = editor.convert(Conversion::Extend, gap);
                return self.close(editor, gap, stride.abs());
            }
            let words = editor.int(Range::WORD.high + 1);
            firsts = firsts.map(|first| editor.convert(Conversion::Extend, first));
            (0..2).for_each(|side| self.stay_below(editor, firsts[side], strides[side], words));
        }
        let [a, b] = firsts;
        // Each is `low < high + slack`.
        let (low, high, slack, stride) = match (test.relation, test.wanted) {
            (Relation::Below, _) => return self.stay_below(editor, a, stride, b),
            (Relation::Equal, _) if stride > 0 => (a, b, 0, stride),
            (Relation::Less, true) => (a, b, 0, stride),
            (Relation::AtMost, true) => (a, b, 1, stride),
            (Relation::Less, false) => (b, a, 1, -stride),
            _ => (b, a, 0, -stride),
        };
        for side in firsts {
            let (shifted, span) = (editor.with_int(IntOp::Add, side, MAX_FIRST), editor.int(2 * MAX_FIRST));
            self.require(editor, Test::BELOW, [shifted, span]);
        }
        let gap = editor.integer(IntOp::Subtract, high, low);
        let gap = editor.with_int(IntOp::Add, gap, slack);
        self.close(editor, gap, stride);
    }

    /// Counts only the rounds in which an integer lies from 0 up to a bound.
    pub fn stay_below(&mut self, editor: &mut Editor<'_>, first: Value, stride: i64, bound: Value) {
        self.require(editor, Test::BELOW, [first, bound]);
        if stride != 0 {
            let gap = if stride > 0 {
                editor.integer(IntOp::Subtract, bound, first)
            } else {
                editor.with_int(IntOp::Add, first, 1)
            };
            self.close(editor, gap, stride.abs());
        }
    }

    /// Counts no round unless the test passes.
    pub fn require(&mut self, editor: &mut Editor<'_>, test: Test, [a, b]: [Value; 2]) {
        let none = editor.int(0);
        self.rounds = editor.push(Kind::Select(test), &[a, b, self.rounds, none]);
    }

    /// Counts only the rounds in which a gap, which each narrows by `stride`, is still positive. It may count one fewer.
    fn close(&mut self, editor: &mut Editor<'_>, gap: Value, stride: i64) {
        if stride > 0 {
            let rounds = editor.with_int(IntOp::Divide(Operands::Signed), gap, stride);
            self.rounds = editor.integer(IntOp::Min, self.rounds, rounds);
        } else {
            let zero = editor.int(0);
            self.require(editor, Test::LESS, [zero, gap]);
        }
    }
}

/// What a round adds to a parameter, if that is a constant.
fn step(function: &Function, parameter: Value, next: Value) -> Option<i64> {
    let [base, addend] = function.insts[next].pair();
    let step = match function.kind(next) {
        Kind::Integer(IntOp::Add) => function.as_int(addend)?,
        Kind::Apply(Op::WordAdd) => (function.as_int(addend)? as i16).into(),
        Kind::Apply(Op::WordSubtract) => (function.as_int(addend)? as i16).wrapping_neg().into(),
        _ => return None,
    };
    (base == parameter && STRIDES.contains(step)).then_some(step)
}

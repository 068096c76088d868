//! Finds the range of each integer and word, drops the guards that cannot fail, and picks cheaper ops.
//!
//! Every sum and product comes with a guard against outgrowing a float, and nearly all of those go here: a counter is
//! checked once, at its loop's header, and whatever is computed from small numbers is known to be small. Guards and
//! branches narrow their operands for the code that they dominate.
//!
//! What comes round a cycle is first assumed to be nothing, then widened until that holds, and then narrowed again.

use super::divide;
use crate::collections::ScopedMap;
use crate::native::flow::{BlockId, Flow, Visit};
use crate::native::ir::{
    Conversion, Editor, Element, Function, Inst, IntOp, Kind, Location, MAX_MAP_LENGTH, Range, Relation, Terminator,
    Test, Type, Value,
};
use crate::op::Op;
use crate::runtime::ring;

/// After this many sweeps, nothing is assumed of what comes round.
const MAX_SWEEPS: usize = 12;

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let count = function.insts.len();
    let mut analysis = Analysis {
        editor: Editor::new(function),
        flow: &flow,
        ranges: vec![Range::ANY; count],
        undo: Vec::new(),
        fitting: ScopedMap::default(),
        assumed: vec![None; count],
        arriving: Vec::new(),
        returning: Vec::new(),
    };
    for sweep in 0.. {
        analysis.sweep(Mode::Look);
        if !analysis.widen(sweep >= MAX_SWEEPS) {
            break;
        }
    }
    // The assumption holds, so what it says comes round is true, and may be assumed instead.
    analysis.assumed = std::mem::take(&mut analysis.returning);
    analysis.sweep(Mode::Rewrite);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Look,
    Rewrite,
}

struct Analysis<'a> {
    editor: Editor<'a>,
    flow: &'a Flow,
    /// At the current point. Those of floats mean nothing.
    ranges: Vec<Range>,
    undo: Vec<(Value, Range)>,
    /// The operations that are known not to overflow, at the current point.
    fitting: ScopedMap<(IntOp, [Value; 2]), ()>,
    /// For each parameter: what is taken to come round to it, and what this sweep has seen come forward and round.
    assumed: Vec<Option<Range>>,
    arriving: Vec<Option<Range>>,
    returning: Vec<Option<Range>>,
}

fn union(known: Option<Range>, more: Range) -> Range {
    known.map_or(more, |known| known.union(more))
}

impl Analysis<'_> {
    /// Says whether the assumption has had to give way.
    fn widen(&mut self, gives_up: bool) -> bool {
        let mut has_changed = false;
        for &block in &self.flow.order {
            for &parameter in &self.editor.blocks[block].parameters {
                let Some(found) = self.returning[parameter] else { continue };
                let (held, all) = (
                    self.arriving[parameter].map(|range| union(self.assumed[parameter], range)),
                    self.unknown(parameter),
                );
                if held.is_some_and(|held| held.includes(found)) || self.assumed[parameter] == Some(all) {
                    continue;
                }
                has_changed = true;
                self.assumed[parameter] = Some(held.filter(|_| !gives_up).map_or(all, |held| Range {
                    low: if found.low >= held.low {
                        held.low
                    } else if found.is_natural() {
                        0
                    } else {
                        all.low
                    },
                    high: if found.high <= held.high { held.high } else { all.high },
                }));
            }
        }
        has_changed
    }

    fn sweep(&mut self, mode: Mode) {
        self.arriving = vec![None; self.ranges.len()];
        self.returning = vec![None; self.ranges.len()];
        let mut scopes = Vec::new();
        for &visit in &self.flow.walk {
            match visit {
                Visit::Enter(block) => {
                    scopes.push(self.undo.len());
                    self.fitting.enter();
                    self.block(block, mode);
                }
                Visit::Leave => {
                    self.fitting.leave();
                    for (value, range) in self.undo.drain(scopes.pop().unwrap_or(0)..).rev() {
                        self.ranges[value] = range;
                    }
                }
            }
        }
    }

    fn block(&mut self, block: BlockId, mode: Mode) {
        for &parameter in &self.editor.blocks[block].parameters {
            let arriving = self.arriving[parameter].unwrap_or(self.unknown(parameter));
            self.ranges[parameter] = union(self.assumed[parameter], arriving);
        }
        if let Some((test, operands)) = self.editor.entry_test(self.flow, block) {
            self.assume(test, operands);
        }
        for value in self.editor.rewrite(block) {
            let inst = self.editor.visit(value);
            self.ranges[value] = self.result(value, inst);
            match (inst.kind, mode) {
                (Kind::Guard(test, _), Mode::Rewrite) if self.decide(test, inst.pair()) == Some(true) => {}
                (Kind::Guard(test, _), _) => {
                    self.editor.keep(value);
                    self.assume(test, inst.pair());
                }
                (kind, Mode::Rewrite)
                    if kind.is_pure()
                        && let Some(cheaper) = self.cheaper(value, inst) =>
                {
                    self.ranges.resize(self.editor.insts.len(), self.ranges[value]);
                    self.editor.replace(value, cheaper);
                }
                _ => self.editor.keep(value),
            }
        }
        self.editor.visit_terminator();
        match self.editor.blocks[block].terminator {
            Terminator::Jump(target, ref arguments) => {
                for (&parameter, &argument) in self.editor.blocks[target].parameters.iter().zip(arguments) {
                    let range = self.range(argument);
                    let list =
                        if self.flow.is_retreating(block, target) { &mut self.returning } else { &mut self.arriving };
                    list[parameter] = Some(union(list[parameter], range));
                }
            }
            Terminator::Branch(test, operands, targets) if mode == Mode::Rewrite => {
                if let Some(passes) = self.decide(test, operands) {
                    self.editor.blocks[block].terminator = Terminator::Jump(targets[usize::from(!passes)], Vec::new());
                }
            }
            _ => {}
        }
    }

    fn range(&self, value: Value) -> Range {
        match self.editor.as_int(value) {
            Some(constant) => Range::only(constant),
            None => self.ranges[value],
        }
    }

    fn unknown(&self, value: Value) -> Range {
        if self.editor.value_type(value) == Some(Type::Word) { Range::WORD } else { Range::ANY }
    }

    fn result(&self, value: Value, inst: Inst) -> Range {
        let ranges = || inst.pair().map(|operand| self.range(operand));
        let on_words = |op: IntOp| {
            let [a, b] = ranges();
            Some(op.range(a, b)).filter(|&range| Range::WORD.includes(range)).unwrap_or(Range::WORD)
        };
        match inst.kind {
            Kind::Integer(op) if self.is_known_to_fit(op, inst.pair()) => op.range_if_it_fits(ranges()[0], ranges()[1]),
            Kind::Integer(op) => op.range(ranges()[0], ranges()[1]),
            Kind::Convert(Conversion::Extend) => ranges()[0],
            Kind::Convert(Conversion::Truncate) if Range::WORD.includes(ranges()[0]) => ranges()[0],
            Kind::Apply(Op::WordAdd) => on_words(IntOp::Add),
            Kind::Apply(Op::WordSubtract) => on_words(IntOp::Subtract),
            Kind::Apply(Op::WordMultiply) => on_words(IntOp::Multiply),
            Kind::Apply(Op::WordAnd) => on_words(IntOp::And),
            Kind::Convert(Conversion::LowBits) => Range::up_to(u32::MAX.into()),
            Kind::Flag(_) => Range::up_to(1),
            Kind::Select(_) => self.range(inst.operands()[2]).union(self.range(inst.operands()[3])),
            Kind::Load(Element::Byte) => Range::up_to(u8::MAX.into()),
            Kind::Read(Location::NextSlot) => Range::up_to(ring::MASK.into()),
            Kind::Read(Location::MapLength) => Range::up_to(MAX_MAP_LENGTH as i64),
            _ => self.unknown(value),
        }
    }

    /// Whether a guard on the way here has checked this operation for overflow.
    fn is_known_to_fit(&self, op: IntOp, [a, b]: [Value; 2]) -> bool {
        self.fitting.get(&(op, [a, b])).is_some() || op.commutes() && self.fitting.get(&(op, [b, a])).is_some()
    }

    fn decide(&self, test: Test, operands: [Value; 2]) -> Option<bool> {
        test.decide(operands.map(|operand| self.range(operand))).filter(|_| self.editor.is_integral(operands[0]))
    }

    fn assume(&mut self, test: Test, operands: [Value; 2]) {
        if let Test { relation: Relation::Fits(op), wanted: true } = test {
            self.fitting.insert((op, operands), ());
        }
        let narrowed = test.narrow(operands.map(|operand| self.range(operand)));
        if let Some(ranges) = narrowed.filter(|_| self.editor.is_integral(operands[0])) {
            operands.into_iter().zip(ranges).for_each(|(operand, range)| self.refine(operand, range));
        }
    }

    /// What holds of a sum with a constant holds of its other operand too, which is usually a counter.
    fn refine(&mut self, value: Value, range: Range) {
        let (inner, offset) = self.editor.split_offset(value);
        let is_exact = self.range(inner).combine(Range::only(offset), i64::checked_add).is_some();
        let inner_range = range.combine(Range::only(offset), i64::checked_sub).filter(|_| is_exact);
        for (value, range) in [(value, Some(range)), (inner, inner_range)] {
            if let Some(range) = range.and_then(|range| range.intersection(self.range(value)))
                && !self.editor.is_constant(value)
            {
                self.undo.push((value, std::mem::replace(&mut self.ranges[value], range)));
            }
        }
    }

    fn cheaper(&mut self, value: Value, inst: Inst) -> Option<Value> {
        let operands @ [a, b] = inst.pair();
        let [left, right] = operands.map(|operand| self.range(operand));
        if let Some(constant) = self.ranges[value].as_constant().filter(|_| self.editor.is_integral(value)) {
            let is_word = self.editor.value_type(value) == Some(Type::Word);
            return Some(if is_word { self.editor.word(constant as u16) } else { self.editor.int(constant) });
        }
        match inst.kind {
            Kind::Integer(IntOp::Divide(_) | IntOp::Modulo(_)) => {
                divide::cheapest(&mut self.editor, inst, [left, right])
            }
            Kind::Integer(IntOp::Abs) if left.is_natural() => Some(a),
            Kind::Integer(op @ (IntOp::Min | IntOp::Max)) => {
                Some(if self.decide(Test::AT_MOST, operands)? == (op == IntOp::Min) { a } else { b })
            }
            Kind::Convert(Conversion::Extend) => {
                let [integer, _] = self.editor.operands_if(Kind::Convert(Conversion::Truncate), a)?;
                Range::WORD.includes(self.range(integer)).then_some(integer)
            }
            Kind::Flag(test) => self.decide(test, operands).map(|passes| self.editor.word(passes.into())),
            Kind::Select(test) => self.decide(test, operands).map(|passes| inst.operands()[if passes { 2 } else { 3 }]),
            _ => None,
        }
    }
}

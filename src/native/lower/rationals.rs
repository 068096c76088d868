//! Lowering the ops of a function over rationals, for as long as every value fits in machine words.

use super::fractions::{Arithmetic, Fraction, Terms};
use super::path::Writer;
use super::wide::{self, Rational};
use crate::bytecode::{Pc, Routine};
use crate::native::feedback::{Class, Speculation};
use crate::native::flow::BlockId;
use crate::native::ir::{Cause, Conversion, Guess, IntOp, Kind, Location, Placement, Range, Test, Value, WIDE};
use crate::native::region::{Check, Node};
use crate::op::{Op, Slot, Type};

/// An affine iteration that does more than add a constant, and is any longer, is left to its closed form.
const MAX_AFFINE_ROUNDS: i64 = 64;
/// Inside another, it gets no more rounds than a closed form makes calls: they multiply, and none of them is a step.
const MAX_NESTED_AFFINE_ROUNDS: i64 = 2;

fn arithmetic<'w, 'f>(writer: &'w mut Writer<'_, 'f>) -> Arithmetic<'w, 'f> {
    Arithmetic { site: writer.input.feedback.site(writer.editor.origin), editor: writer.editor }
}

fn get(writer: &mut Writer<'_, '_>, register: u32) -> Rational {
    let (is_wide, [numerator, denominator]) = match writer.input.module.ratios.constants.get(register as usize) {
        Some(constant) => {
            let words = constant.as_words().unwrap_or([register.into(), WIDE]);
            (words[1] == WIDE, words.map(|word| writer.editor.int(word)))
        }
        None => (
            writer.path.wide.contains(writer.liveness.locations.index(Location::Denominator(register))),
            [Location::Numerator(register), Location::Denominator(register)].map(|part| writer.get(part)),
        ),
    };
    let parts = Fraction { numerator, denominator };
    if is_wide { Rational::Any(parts) } else { Rational::Words(parts) }
}

fn set(writer: &mut Writer<'_, '_>, register: u32, value: Rational) {
    writer.set(Location::Numerator(register), value.parts().numerator);
    writer.set(Location::Denominator(register), value.parts().denominator);
    let denominator = writer.liveness.locations.index(Location::Denominator(register));
    writer.path.wide.set(denominator, matches!(value, Rational::Any(_)));
}

fn question(writer: &mut Writer<'_, '_>, op: Op, operands: [Rational; 2]) -> (Test, [Value; 2]) {
    let mut arithmetic = arithmetic(writer);
    match operands {
        [Rational::Words(a), Rational::Words(b)] if arithmetic.site.speculation() != Speculation::None => {
            arithmetic.question(op, [a, b])
        }
        _ => wide::question(writer, op, operands),
    }
}

/// The first and the last rational that the node's instruction reads.
fn inputs(writer: &mut Writer<'_, '_>, node: &Node) -> [Rational; 2] {
    let instruction = writer.input.module.code[node.pc];
    let mut registers = instruction.slots().filter(|&(slot, _)| slot == Slot::In(Type::Ratio));
    let (_, first) = registers.next().expect("it reads a rational");
    [first, registers.last().map_or(first, |(_, last)| last)].map(|register| get(writer, register))
}

/// At the region's entry, checks that each argument is of the class that it has been.
pub fn assume_arguments(writer: &mut Writer<'_, '_>, routine: &Routine) {
    for register in routine.parameter_range().map(|register| register as u32) {
        let cause = Cause::Guard(Guess::Argument(register), Placement::InPlace);
        let at_least = |low: i64| Range { low, high: i64::MAX };
        let ranges = match writer.input.feedback.argument(register) {
            Class::Constant(words) => words.map(Range::only),
            Class::Natural => [at_least(0), Range::only(1)],
            Class::Integer => [Range::ANY, Range::only(1)],
            Class::Fraction => [Range::ANY, at_least(1)],
            Class::Wide => {
                writer.path.wide.extend(writer.liveness.locations.find(Location::Denominator(register)));
                continue;
            }
        };
        for (part, range) in [Location::Numerator(register), Location::Denominator(register)].into_iter().zip(ranges) {
            let Some(index) = writer.liveness.locations.find(part) else { continue };
            let value = writer.get_at(index);
            writer.reach(BlockId::default());
            writer.editor.require_for(cause, value, range);
            writer.path.values[index] = Some(range.as_constant().map_or(value, |constant| writer.editor.int(constant)));
        }
    }
}

/// At the start of the region's own round: keeps the counts of the one before, and leaves the last to the interpreter.
pub fn begin_round(writer: &mut Writer<'_, '_>) {
    let module = writer.input.module;
    for pc in writer.input.region.instructions().filter(|&pc| module.code[pc].op == Op::CountLine) {
        writer.editor.push(Kind::KeepCount(pc, module.code.len() + pc), &[]);
    }
    writer.checkpoint(BlockId::default());
    let operands = [writer.get(Location::Rounds(0)), writer.editor.int(0)];
    writer.editor.guard_for(Cause::Left, !Test::LESS, operands);
}

pub fn compute(writer: &mut Writer<'_, '_>, id: BlockId) {
    let node = &writer.input.region.nodes[id];
    let instruction = writer.input.module.code[node.pc];
    let (op, to) = (instruction.op, instruction.operands[0]);
    if op == Op::RatioFromWord {
        let word = writer.operand(id, 1);
        let integer = writer.editor.convert(Conversion::Extend, word);
        let result = arithmetic(writer).whole(integer);
        return set(writer, to, Rational::Words(result));
    }
    let operands = inputs(writer, node);
    if op.result() == Some(Type::Ratio) {
        let result = match operands {
            [moved, _] if op == Op::RatioMove => moved,
            [Rational::Words(a), Rational::Words(b)] if !wide::overflows(arithmetic(writer).site) => {
                Rational::Words(arithmetic(writer).apply(op, [a, b]))
            }
            _ => wide::apply(writer, op, operands),
        };
        return set(writer, to, result);
    }
    let (test, operands) = question(writer, op, operands);
    let flag = writer.editor.push(Kind::Flag(test), &operands);
    writer.set(Location::Word(to), flag);
}

/// The test on which a conditional jump is taken.
pub fn jump_test(writer: &mut Writer<'_, '_>, node: &Node) -> (Test, [Value; 2]) {
    let (op, operands) = (writer.input.module.code[node.pc].op, inputs(writer, node));
    question(writer, op, operands)
}

/// The test on which an iteration goes on.
pub fn goes_on(writer: &mut Writer<'_, '_>, node: &Node, check: Check) -> (Test, [Value; 2]) {
    let depth = node.frames.len() as u8;
    let (counter, rounds) = match check {
        Check::HasMoved { state } => {
            let ([next, _], state) = (inputs(writer, node), get(writer, state));
            let (is_equal, operands) = question(writer, Op::RatioEqual, [next, state]);
            return (!is_equal, operands);
        }
        Check::Begins => {
            let count = inputs(writer, node)[0].in_words(writer);
            let rounds = arithmetic(writer).floor(count).numerator;
            let is_affine = |call: Pc| writer.input.module.code[call].op == Op::IterateAffine;
            if is_affine(node.pc) && writer.input.feedback.site(node.pc).speculation() != Speculation::Full {
                let is_nested = node.frames.iter().any(|&resume| is_affine(resume - 1));
                let high = if is_nested { MAX_NESTED_AFFINE_ROUNDS } else { MAX_AFFINE_ROUNDS };
                writer.editor.require_for(Cause::Left, rounds, Range { low: i64::MIN, high });
            }
            (Location::Rounds(depth + 1), rounds)
        }
        Check::HasRoundsLeft => {
            let rounds = writer.get(Location::Rounds(depth));
            (Location::Rounds(depth), writer.editor.with_int(IntOp::Add, rounds, -1))
        }
    };
    writer.set(counter, rounds);
    (Test::LESS, [writer.editor.int(0), rounds])
}

pub fn pass(writer: &mut Writer<'_, '_>, to: u32, from: u32) {
    let value = get(writer, from);
    set(writer, to, value);
}

/// Most affine functions that are iterated on small numbers only add a constant, which their first terms reveal.
pub fn extrapolate(writer: &mut Writer<'_, '_>, node: &Node, call: Pc, terms: [u32; 3]) {
    writer.editor.origin = call;
    let [start, first, second] = terms.map(|register| get(writer, register).in_words(writer));
    let rounds = writer.get(Location::Rounds(node.frames.len() as u8));
    let mut arithmetic = arithmetic(writer);
    let [change, next_change] =
        [(first, start), (second, first)].map(|(new, old)| arithmetic.sum(IntOp::Subtract, new, old, Terms::Lowest));
    let operands = arithmetic.equality(change, next_change);
    arithmetic.editor.guard(Test::EQUAL, operands);
    let rounds = arithmetic.whole(rounds);
    let rest = arithmetic.product(change, rounds, Terms::Lowest);
    let result = arithmetic.sum(IntOp::Add, first, rest, Terms::Lowest);
    set(writer, terms[0], Rational::Words(result));
}

/// On the way back to a header that takes this register to fit two words.
pub fn require_words(writer: &mut Writer<'_, '_>, register: u32) {
    if let value @ Rational::Any(_) = get(writer, register) {
        let words = value.in_words(writer);
        set(writer, register, Rational::Words(words));
    }
}

/// After [`require_words`], if the header takes it for an integer.
pub fn require_integer(writer: &mut Writer<'_, '_>, register: u32) {
    let value = get(writer, register).parts();
    let integer = arithmetic(writer).exact(value);
    if integer != value {
        set(writer, register, Rational::Words(integer));
    }
}

/// At a header that carries this register round, if that may be wide.
pub fn keep(writer: &mut Writer<'_, '_>, register: u32) {
    let value = get(writer, register);
    let kept = wide::call(writer, Op::RatioMove, [value; 2]);
    set(writer, register, Rational::Any(kept));
}

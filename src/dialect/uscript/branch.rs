//! Lowering a condition. Every term is worked out, since a value that could change how it parses must be noticed anywhere.
//!
//! A term that a run may warn of falls back on the expanded text, where alone that is done.

use super::condition::{Comparison, Node};
use super::contents::Contents;
use super::emitter::{Emitter, Form};
use super::math::relate;
use super::tree::{Condition, Piece, Text};
use crate::ir::{BlockId, Builder, Value, Var};
use crate::num::comparison::{self, Kind, Operator, Relation};
use crate::num::printed;
use crate::op::Op;
use crate::text_macros::marks;
use crate::text_macros::readings::Reading;
use crate::text_macros::words::{self, Shape};

type Operands<'s, 'a> = [&'s [Piece<'a>]; 2];

/// Goes to `target` if the condition holds.
pub fn jump_if<'a>(out: &mut Emitter<'a>, condition: &Condition<'a>, target: BlockId) {
    out.in_forms(|out, form| truth(out, form, condition).map(|truth| out.builder.jump_on(truth, true, target)));
}

pub fn assign<'a>(out: &mut Emitter<'a>, form: Form, target: Var, it: &Condition<'a>) -> Option<()> {
    let truth = truth(out, form, it).map(|truth| out.builder.float_of(truth))?;
    let held = out.builder.apply(Op::MacroTruth, &[truth]);
    out.store(target, held, |out, reading| match reading {
        Reading::Truth | Reading::Logic => Some(truth),
        _ => Some(out.builder.float(f64::NAN)),
    })
}

fn truth<'a>(out: &mut Emitter<'a>, form: Form, condition: &Condition<'a>) -> Option<Value> {
    // A macro among the words that are ignored could be a joint or a hint.
    let parsed = condition.parsed.as_ref().filter(|parsed| !parsed.ignored.iter().any(|word| word.contains('$')));
    let nodes = || parsed.iter().flat_map(|parsed| &parsed.nodes);
    let mut compares_texts = |node: &Node<'a, Text<'a>>| match node {
        Node::Comparison(Comparison { hint: None, operands, operator: "==" | "!=" | "<" | "<=" | ">" | ">=" }) => {
            operands.iter().any(|it| !out.analysis.contents(&it.pieces).is_only(Contents::NUMBERS))
        }
        _ => matches!(node, Node::Comparison(Comparison { hint: None | Some(Kind::String), .. })),
    };
    match form {
        Form::Expanded => return Some(decide_text(out, &condition.text)),
        Form::Texts if !nodes().any(&mut compares_texts) => return None,
        _ => {}
    }
    let mut truths = Vec::new();
    for node in nodes() {
        let truth = match node {
            Node::Truth(truth) => out.builder.word((*truth).into()),
            Node::Hole(word) => out.read(&word.pieces, Reading::Logic).map(|it| out.builder.is_true(it))?,
            Node::Comparison(comparison) => compare(out, form, comparison)?,
            Node::Not => out.builder.not(truths.pop()?),
            Node::And | Node::Or => {
                let op = if matches!(node, Node::And) { Op::WordAnd } else { Op::WordOr };
                out.builder.apply(op, &truths.split_off(truths.len() - 2))
            }
        };
        truths.push(truth);
    }
    truths.pop()
}

/// Expanding reads variables by name, so that all must be kept up to date. An EVAL whose values have no `$` is spared that.
fn decide_text<'a>(out: &mut Emitter<'a>, Text { source, pieces }: &Text<'a>) -> Value {
    let is_inert = !out.analysis.contents(pieces).may_fall_short_of(Shape::Inert);
    let has_index = pieces.iter().any(|piece| matches!(piece, Piece::Element(..)));
    match (source.starts_with(words::EVAL) && is_inert && !has_index).then(|| out.fill(pieces, Shape::Any)).flatten() {
        Some(filled) => {
            let owner = out.hidden();
            let answer = out.build(&filled, Op::TextAssign, owner);
            let truth = out.builder.with_word(Op::MacroRead, answer, Reading::Logic as u16);
            out.builder.is_true(truth)
        }
        None => out.expand_and(Op::TextCondition, source),
    }
}

fn compare<'a>(out: &mut Emitter<'a>, form: Form, comparison: &Comparison<'a, Text<'a>>) -> Option<Value> {
    let (operands, hint) = (comparison.operands.each_ref().map(|text| &text.pieces[..]), comparison.hint);
    // One that is unknown may be a macro.
    let operator = Some(Operator::parse(comparison.operator)).filter(|&it| it != Operator::Unknown)?;
    let literals = operands.map(|pieces| if let [Piece::Literal(text)] = pieces { Some(*text) } else { None });
    if let [Some(left), Some(right)] = literals {
        return Some(out.builder.word(comparison::compare(left, operator, right, hint).into()));
    }
    // The first form tries what both sides may be, and the second relies on what they must be.
    let (contents, is_first) = (operands.map(|pieces| out.analysis.contents(pieces)), form == Form::Registers);
    let are = |kind| contents.iter().all(|it| if is_first { it.may_be(kind) } else { it.is_only(kind) });
    // A word such as `TRUE` or `1.2.3` decides the type for every other that the type can read.
    let implied = literals.into_iter().flatten().next().filter(|_| is_first).map(|word| Kind::infer(word, ""));
    let reading = match (hint.or(implied), operator) {
        (_, Operator::Symbol(relation)) if hint.is_none() && are(Contents::NUMBERS) => {
            return on_numbers(out, relation, operands);
        }
        (Some(Kind::Number), _) => Reading::Number,
        (Some(Kind::Version), _) => Reading::Version,
        (Some(Kind::Truth), _) => Reading::Truth,
        _ if are(Contents::NAME) => return on_names(out, operator.relation_for(Kind::String)?, operands),
        _ => {
            let question = words::question(operator, hint).filter(|_| !is_first)?;
            let texts = [out.shaped(operands[0], Shape::Word)?, out.shaped(operands[1], Shape::Word)?];
            let order = out.builder.apply(Op::MacroOrder, &texts);
            if let Some(doubt) = words::doubt(operator, hint) {
                let operands = [out.builder.with_word(Op::WordAnd, order, doubt), out.builder.word(0)];
                out.require(Op::WordEqual, operands);
            }
            let operands = [out.builder.word(0), out.builder.with_word(Op::WordAnd, order, question)];
            return Some(out.builder.apply(Op::WordLess, &operands));
        }
    };
    let relation = operator.relation_for(hint.or(implied)?)?;
    let values = [out.read(operands[0], reading)?, out.read(operands[1], reading)?];
    // A number that does not read back is a NaN here. It must fail every test, and a NaN passes this one.
    for side in (0..2).filter(|&side| relation == Relation::NotEqual && contents[side].may_be(Contents::COMPUTED)) {
        out.require_number(values[side]);
    }
    Some(relate(&mut out.builder, relation, values))
}

/// Two ordinary words are equal just if they are the same symbol.
fn on_names<'a>(out: &mut Emitter<'a>, relation: Relation, operands: Operands<'_, 'a>) -> Option<Value> {
    let [left, right] = operands.map(|pieces| {
        let symbol = out.held(pieces).map(|held| out.builder.apply(Op::MacroSymbol, &[held]))?;
        if !out.analysis.contents(pieces).is_only(Contents::NAME) {
            let past_truths = out.builder.with_word(Op::WordSubtract, symbol, marks::TRUE + 1);
            let count = out.builder.word(marks::UNUSUAL - (marks::TRUE + 1));
            out.require(Op::WordLess, [past_truths, count]);
        }
        Some(symbol)
    });
    let are_same = out.builder.apply(Op::WordEqual, &[left?, right?]);
    Some(if relation == Relation::Equal { are_same } else { out.builder.not(are_same) })
}

/// With no hint, so by how the numbers print.
fn on_numbers<'a>(out: &mut Emitter<'a>, relation: Relation, operands: Operands<'_, 'a>) -> Option<Value> {
    let (values, contents) =
        ([out.held(operands[0])?, out.held(operands[1])?], operands.map(|it| out.analysis.contents(it)));
    let is_natural = contents.map(|it| it.is_only(Contents::NATURAL));
    if !matches!(relation, Relation::Equal | Relation::NotEqual) {
        if is_natural != [true; 2] {
            out.require_digits(values);
        }
        return Some(relate(&mut out.builder, relation, values));
    }
    (0..2).filter(|&side| !contents[side].is_only(Contents::NUMBERS)).for_each(|side| out.require_number(values[side]));
    let digits = |side: usize| out.builder.function.float(values[side]).filter(|_| is_natural[side]);
    let is_equal = match digits(1).zip(Some(values[0])).or(digits(0).zip(Some(values[1]))) {
        Some((digits, number)) => equals_digits(&mut out.builder, number, digits),
        None => out.builder.apply(Op::PrintedEqual, &values),
    };
    // As versions, 1.05 is 1.5.
    if is_natural == [false; 2] {
        let (are_same, unequal) = (out.builder.apply(Op::FloatEqual, &values), out.builder.block());
        out.builder.jump_on(is_equal, false, unequal);
        out.require(Op::WordEqual, [are_same, is_equal]);
        out.builder.enter(unequal);
    }
    Some(if relation == Relation::Equal { is_equal } else { out.builder.not(is_equal) })
}

/// The usual end of a loop. Its first comparison is a plain one, and nearly always settles it.
fn equals_digits(builder: &mut Builder, number: Value, digits: f64) -> Value {
    let truths = if digits == 0.0 {
        // `-0` is another text.
        [builder.with_float(Op::FloatEqual, number, 0.0), builder.with_float(Op::PrintedEqual, number, 0.0)]
    } else {
        let [least, greatest] = printed::equal_range(digits).map(|bound| builder.float(bound));
        [builder.apply(Op::FloatAtMost, &[number, greatest]), builder.apply(Op::FloatAtMost, &[least, number])]
    };
    builder.apply(Op::WordAnd, &truths)
}

//! Conditions on words, whose shape the source fixes. Each falls back where a value could change that shape.

use super::condition::{self, Comparison, Term};
use super::emitter::Emitter;
use super::macros;
use crate::ir::{BlockId, Exit, Value};
use crate::num::comparison::{Kind, Operator, Relation};
use crate::op::Op;
use crate::text_macros::marks;
use crate::text_macros::words::{self, EVAL, Shape};

#[derive(Clone, Copy)]
enum Operand<'a> {
    /// A number or a symbol.
    Constant(f64),
    Macro(&'a str),
}

#[derive(Clone, Copy)]
enum Test<'a> {
    Known(bool),
    /// A macro that must be `TRUE` or `FALSE`, and which of them passes.
    Truth(&'a str, bool),
    Words {
        operands: [Operand<'a>; 2],
        question: u16,
        equality: Option<Equality>,
    },
}

/// A comparison that two symbols of a kind answer by being the same or not.
#[derive(Clone, Copy)]
struct Equality {
    passes_if_same: bool,
    /// The first of those symbols, and how many there are.
    symbols: [u16; 2],
}

/// It holds if all the tests of any one alternative do.
pub struct WordCondition<'a>(Vec<Vec<Test<'a>>>);

pub fn recognise<'a>(out: &mut Emitter<'a>, text: &'a str) -> Option<WordCondition<'a>> {
    if !out.can_read(text) {
        return None;
    }
    let (is_negated, rest) = text.strip_prefix('!').map_or((false, text), |rest| (true, rest));
    if let Some(name) = macros::sole_operand(rest) {
        return Some(WordCondition(vec![vec![Test::Truth(name, !is_negated)]]));
    }
    let is_placed = |word: &str| !word.contains('$') || macros::sole_operand(word).is_some();
    let eval = condition::parse(text.strip_prefix(EVAL).filter(|terms| terms.split_ascii_whitespace().all(is_placed))?)
        .ok()?;
    if eval.ignored.is_some() {
        return None;
    }
    let mut tests = |terms: Vec<Term<'a>>| terms.into_iter().map(|term| recognise_term(out, term)).collect();
    eval.alternatives.into_iter().map(&mut tests).collect::<Option<_>>().map(WordCondition)
}

fn recognise_term<'a>(out: &mut Emitter<'a>, term: Term<'a>) -> Option<Test<'a>> {
    let comparison @ Comparison { left, operator, right, hint } = match term {
        Term::Literal(truth) => return Some(Test::Known(truth)),
        Term::Comparison(comparison) => comparison,
    };
    if ![left, operator, right].iter().any(|word| word.contains('$')) {
        return Some(Test::Known(comparison.holds()));
    }
    let operator = Operator::parse(operator);
    let question = words::question(operator, hint)?;
    let mut read_operand = |word| {
        macros::sole_operand(word).map(Operand::Macro).or_else(|| out.symbols.constant(word).map(Operand::Constant))
    };
    let operands = [read_operand(left)?, read_operand(right)?];
    let constant = operands
        .into_iter()
        .find_map(|operand| if let Operand::Constant(constant) = operand { Some(constant) } else { None });
    let (kind, symbols) = match constant.map(marks::symbol) {
        Some(marks::FALSE | marks::TRUE) => (Kind::Truth, [marks::FALSE, 2]),
        _ => (Kind::String, [marks::TRUE + 1, marks::UNUSUAL - marks::TRUE - 1]),
    };
    let is_of_that_kind = constant.is_none_or(|constant| marks::symbol(constant).wrapping_sub(symbols[0]) < symbols[1]);
    let equality = match operator.relation_for(hint.unwrap_or(kind)).filter(|_| is_of_that_kind) {
        Some(Relation::Equal) => Some(Equality { passes_if_same: true, symbols }),
        Some(Relation::NotEqual) => Some(Equality { passes_if_same: false, symbols }),
        _ => None,
    };
    Some(Test::Words { operands, question, equality })
}

/// Goes to `target` if the condition is as `wanted`.
///
/// A value that could change how the condition parses must be noticed even in a term that is not reached.
pub fn jump_on<'a>(
    out: &mut Emitter<'a>,
    WordCondition(alternatives): &WordCondition<'a>,
    wanted: bool,
    target: BlockId,
    fallback: &mut Option<BlockId>,
) {
    let after = out.builder.block();
    let [holds, fails] = if wanted { [target, after] } else { [after, target] };
    for &test in alternatives.iter().flatten().skip(1) {
        if let Test::Words { operands, .. } = test {
            operands.into_iter().for_each(|operand| require_word(out, operand, fallback));
        }
    }
    for tests in alternatives {
        let next_alternative = out.builder.block();
        for &test in tests {
            let next_test = out.builder.block();
            branch_on(out, test, [next_test, next_alternative], fallback);
            out.builder.enter(next_test);
        }
        out.builder.exit(Exit::Jump(holds));
        out.builder.enter(next_alternative);
    }
    out.builder.exit(Exit::Jump(fails));
    out.builder.enter(after);
}

/// A symbol is known to be a word without a call.
fn require_word<'a>(out: &mut Emitter<'a>, operand: Operand<'a>, fallback: &mut Option<BlockId>) {
    if let Operand::Macro(name) = operand {
        let (value, is_word) = (out.read(name, fallback), out.builder.block());
        let symbol = out.builder.apply(Op::MacroSymbol, &[value]);
        out.builder.jump_on(symbol, true, is_word);
        out.require_shape(name, value, Shape::Word, fallback);
        out.builder.enter(is_word);
    }
}

fn value_of<'a>(out: &mut Emitter<'a>, operand: Operand<'a>, fallback: &mut Option<BlockId>) -> Value {
    match operand {
        Operand::Constant(constant) => out.builder.float(constant),
        Operand::Macro(name) => out.read(name, fallback),
    }
}

/// The symbol that `value` holds. Goes to `otherwise` unless that is among `count` from `first`.
fn symbol_among<'a>(out: &mut Emitter<'a>, value: Value, [first, count]: [u16; 2], otherwise: BlockId) -> Value {
    let symbol = out.builder.apply(Op::MacroSymbol, &[value]);
    let operands = [out.builder.with_word(Op::WordSubtract, symbol, first), out.builder.word(count)];
    out.builder.jump_when(Op::WordLess, operands, false, otherwise);
    symbol
}

fn branch_on<'a>(out: &mut Emitter<'a>, test: Test<'a>, [passes, fails]: [BlockId; 2], fallback: &mut Option<BlockId>) {
    match test {
        Test::Known(true) => out.builder.exit(Exit::Jump(passes)),
        Test::Known(false) => out.builder.exit(Exit::Jump(fails)),
        Test::Truth(name, wanted) => {
            let (value, otherwise) = (out.read(name, fallback), *fallback.get_or_insert_with(|| out.builder.block()));
            let operands = [symbol_among(out, value, [marks::FALSE, 2], otherwise), out.builder.word(marks::TRUE)];
            out.builder.jump_when(Op::WordEqual, operands, wanted, passes);
            out.builder.exit(Exit::Jump(fails));
        }
        Test::Words { operands, question, equality } => {
            if let Some(Equality { passes_if_same, symbols }) = equality {
                let (values, otherwise) =
                    (operands.map(|operand| value_of(out, operand, fallback)), out.builder.block());
                let symbols = values.map(|value| symbol_among(out, value, symbols, otherwise));
                out.builder.jump_when(Op::WordEqual, symbols, passes_if_same, passes);
                out.builder.exit(Exit::Jump(fails));
                out.builder.enter(otherwise);
            }
            let values = operands.map(|operand| {
                let value = value_of(out, operand, fallback);
                if let Operand::Macro(name) = operand {
                    out.require_shape(name, value, Shape::Word, fallback);
                }
                value
            });
            let order = out.builder.apply(Op::MacroOrder, &values);
            let answer = out.builder.with_word(Op::WordAnd, order, question);
            out.builder.jump_on(answer, true, passes);
            out.builder.exit(Exit::Jump(fails));
        }
    }
}

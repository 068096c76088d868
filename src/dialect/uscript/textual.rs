//! Lowering statements on text whose shape the source fixes, for when no value can change that shape.
//!
//! Each function writes that form, and jumps to a fallback block for the other case, which its caller fills.

use super::condition::{self, Comparison, Term};
use super::lower::Lowering;
use super::macros;
use super::quick::Numbers;
use super::template::Template;
use crate::ir::{BlockId, Exit, Value};
use crate::num::comparison::{Kind, Operator, Relation};
use crate::op::Op;
use crate::script::marks;
use crate::script::words::{self, EVAL, Shape};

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
pub struct WordPlan<'a>(Vec<Vec<Test<'a>>>);

impl<'a> Lowering<'_, 'a> {
    /// Lowers `quick`, and `general` for wherever that falls back.
    pub fn falling_back(&mut self, quick: impl FnOnce(&mut Self, &mut Option<BlockId>), general: &dyn Fn(&mut Self)) {
        let (mut fallback, start) = (None, self.assigned.now());
        quick(self, &mut fallback);
        if let Some(fallback) = fallback {
            let after = self.builder.block();
            self.builder.exit(Exit::Jump(after));
            self.builder.enter(fallback);
            general(self);
            self.builder.enter(after);
            self.assigned.forget_since(start);
        }
    }

    /// Otherwise its operands are numbers or unset, and it needs no form but those for numbers and for anything.
    pub fn may_hold_text(&self, text: &str) -> bool {
        macros::operands(text).any(|found| match macros::element(found.name()) {
            Some((array, _)) => self.tables.has_words(array),
            None => self.textual.contains(found.name()),
        })
    }

    /// Whether each macro and element in `text` has a register to be read from.
    pub fn can_read(&self, text: &str) -> bool {
        let mut arrays = macros::operands(text).filter_map(|found| macros::element(found.name()));
        self.symbols.are_allowed() && arrays.all(|(array, _)| self.tables.has(array))
    }

    /// Reads the operands of `text`, and falls back unless each has `shape`.
    pub fn read_shaped(&mut self, text: &'a str, shape: Shape, fallback: &mut Option<BlockId>) -> Numbers<'a> {
        let mut values = Numbers::default();
        for name in macros::operands(text).map(|found| found.name()) {
            values.entry(name).or_insert_with(|| {
                let value = self.read(name, fallback);
                self.require_shape(name, value, shape, fallback);
                value
            });
        }
        values
    }

    fn require_shape(&mut self, name: &'a str, value: Value, shape: Shape, fallback: &mut Option<BlockId>) {
        // An element is a number or a symbol.
        if !self.is_certain(name) && macros::element(name).is_none() {
            let operands = [self.builder.apply(Op::MacroShape, &[value]), self.builder.word(shape as u16)];
            let fallback = *fallback.get_or_insert_with(|| self.builder.block());
            self.builder.jump_when(Op::WordLess, operands, true, fallback);
        }
    }

    /// `finish` is the op that stores the draft.
    pub fn store_template(&mut self, target: &'a str, template: &Template<'a>, values: &Numbers<'a>, finish: Op) {
        for (before, name) in &template.pieces {
            let operands = [self.builder.text(before), values[name]];
            self.builder.apply(Op::TextAppend, &operands);
        }
        let operands = [self.builder.text(&template.tail), self.builder.text(&format!("${target}"))];
        let held = self.builder.apply(finish, &operands);
        self.store_number(target, held);
    }

    pub fn print_template(&mut self, template: &Template<'a>, values: &Numbers<'a>) {
        for (before, name) in &template.pieces {
            self.print_text(before);
            self.builder.apply(if self.is_certain(name) { Op::PrintNumber } else { Op::PrintMacro }, &[values[name]]);
        }
        self.print_text(&format!("{}\n", template.tail));
    }

    pub fn plan_words(&mut self, text: &'a str) -> Option<WordPlan<'a>> {
        if !self.can_read(text) {
            return None;
        }
        let (is_negated, rest) = text.strip_prefix('!').map_or((false, text), |rest| (true, rest));
        if let Some(name) = macros::sole_operand(rest) {
            return Some(WordPlan(vec![vec![Test::Truth(name, !is_negated)]]));
        }
        let is_placed = |word: &str| !word.contains('$') || macros::sole_operand(word).is_some();
        let eval =
            condition::parse(text.strip_prefix(EVAL).filter(|terms| terms.split_ascii_whitespace().all(is_placed))?)
                .ok()?;
        if eval.ignored.is_some() {
            return None;
        }
        let mut tests = |terms: Vec<Term<'a>>| terms.into_iter().map(|term| self.plan_term(term)).collect();
        eval.alternatives.into_iter().map(&mut tests).collect::<Option<_>>().map(WordPlan)
    }

    fn plan_term(&mut self, term: Term<'a>) -> Option<Test<'a>> {
        let comparison @ Comparison { left, operator, right, hint } = match term {
            Term::Literal(truth) => return Some(Test::Known(truth)),
            Term::Comparison(comparison) => comparison,
        };
        if ![left, operator, right].iter().any(|word| word.contains('$')) {
            return Some(Test::Known(comparison.holds()));
        }
        let operator = Operator::parse(operator);
        let question = words::question(operator, hint)?;
        let mut operand = |word| {
            macros::sole_operand(word)
                .map(Operand::Macro)
                .or_else(|| self.symbols.constant(word).map(Operand::Constant))
        };
        let operands = [operand(left)?, operand(right)?];
        let constant = operands
            .into_iter()
            .find_map(|operand| if let Operand::Constant(constant) = operand { Some(constant) } else { None });
        let (kind, symbols) = match constant.map(marks::symbol) {
            Some(marks::FALSE | marks::TRUE) => (Kind::Truth, [marks::FALSE, 2]),
            _ => (Kind::String, [marks::TRUE + 1, marks::UNUSUAL - marks::TRUE - 1]),
        };
        let is_of_that_kind =
            constant.is_none_or(|constant| marks::symbol(constant).wrapping_sub(symbols[0]) < symbols[1]);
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
    pub fn jump_on_words(
        &mut self,
        WordPlan(alternatives): &WordPlan<'a>,
        wanted: bool,
        target: BlockId,
        fallback: &mut Option<BlockId>,
    ) {
        let after = self.builder.block();
        let [holds, fails] = if wanted { [target, after] } else { [after, target] };
        for &test in alternatives.iter().flatten().skip(1) {
            if let Test::Words { operands, .. } = test {
                operands.into_iter().for_each(|operand| self.require_word(operand, fallback));
            }
        }
        for tests in alternatives {
            let next_alternative = self.builder.block();
            for &test in tests {
                let next_test = self.builder.block();
                self.branch_on(test, [next_test, next_alternative], fallback);
                self.builder.enter(next_test);
            }
            self.builder.exit(Exit::Jump(holds));
            self.builder.enter(next_alternative);
        }
        self.builder.exit(Exit::Jump(fails));
        self.builder.enter(after);
    }

    /// A symbol is known to be a word without a call.
    fn require_word(&mut self, operand: Operand<'a>, fallback: &mut Option<BlockId>) {
        if let Operand::Macro(name) = operand {
            let (value, is_word) = (self.read(name, fallback), self.builder.block());
            let symbol = self.builder.apply(Op::MacroSymbol, &[value]);
            self.builder.jump_on(symbol, true, is_word);
            self.require_shape(name, value, Shape::Word, fallback);
            self.builder.enter(is_word);
        }
    }

    fn operand(&mut self, operand: Operand<'a>, fallback: &mut Option<BlockId>) -> Value {
        match operand {
            Operand::Constant(constant) => self.builder.float(constant),
            Operand::Macro(name) => self.read(name, fallback),
        }
    }

    /// The symbol that `value` holds. Goes to `otherwise` unless that is among `count` from `first`.
    fn symbol_among(&mut self, value: Value, [first, count]: [u16; 2], otherwise: BlockId) -> Value {
        let symbol = self.builder.apply(Op::MacroSymbol, &[value]);
        let operands = [self.builder.with_word(Op::WordSubtract, symbol, first), self.builder.word(count)];
        self.builder.jump_when(Op::WordLess, operands, false, otherwise);
        symbol
    }

    fn branch_on(&mut self, test: Test<'a>, [passes, fails]: [BlockId; 2], fallback: &mut Option<BlockId>) {
        match test {
            Test::Known(true) => self.builder.exit(Exit::Jump(passes)),
            Test::Known(false) => self.builder.exit(Exit::Jump(fails)),
            Test::Truth(name, wanted) => {
                let (value, otherwise) =
                    (self.read(name, fallback), *fallback.get_or_insert_with(|| self.builder.block()));
                let operands = [self.symbol_among(value, [marks::FALSE, 2], otherwise), self.builder.word(marks::TRUE)];
                self.builder.jump_when(Op::WordEqual, operands, wanted, passes);
                self.builder.exit(Exit::Jump(fails));
            }
            Test::Words { operands, question, equality } => {
                if let Some(Equality { passes_if_same, symbols }) = equality {
                    let (values, otherwise) =
                        (operands.map(|operand| self.operand(operand, fallback)), self.builder.block());
                    let symbols = values.map(|value| self.symbol_among(value, symbols, otherwise));
                    self.builder.jump_when(Op::WordEqual, symbols, passes_if_same, passes);
                    self.builder.exit(Exit::Jump(fails));
                    self.builder.enter(otherwise);
                }
                let values = operands.map(|operand| {
                    let value = self.operand(operand, fallback);
                    if let Operand::Macro(name) = operand {
                        self.require_shape(name, value, Shape::Word, fallback);
                    }
                    value
                });
                let order = self.builder.apply(Op::MacroOrder, &values);
                let answer = self.builder.with_word(Op::WordAnd, order, question);
                self.builder.jump_on(answer, true, passes);
                self.builder.exit(Exit::Jump(fails));
            }
        }
    }
}

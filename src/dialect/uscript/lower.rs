//! From a checked script to the IR.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assigned::{Assigned, Name};
use super::condition::EVAL;
use super::control::OpenLoop;
use super::lines::{Line, Lines};
use super::math::syntax::Node;
use super::math::{Calculator, SPELT_AS_NUMBERS, Site};
use super::numeric::{self, Indexes};
use super::quick::{Numbers, Tables};
use super::script::{self, Action, Junction, Script, Tree};
use super::statement::Source;
use super::terms::Plan;
use super::{macros, warnings};
use crate::dialect::{Lowered, Request};
use crate::ir::{BlockId, Builder, Constant, Exit, Program, Role, Value, Var};
use crate::num::printed;
use crate::op::Op;
use crate::source::{Report, Span};

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let lines = Lines::new(request.source);
    let script = script::check(request, &lines, report);
    warnings::check(&script, &lines, report);
    let has_constants = lines.constants.values().any(|&(_, place)| place >= request.start);
    let program = if report.has_errors() { Program::default() } else { Lowering::new(&script).run(request) };
    Lowered { program, defines_something: script.defines_something || has_constants }
}

pub struct Lowering<'s, 'a> {
    pub script: &'s Script<'a>,
    pub builder: Builder,
    pub program: Program,
    calculator: Calculator<'a>,
    variables: FxHashMap<&'a str, Var>,
    pub textual: FxHashSet<&'a str>,
    pub assigned: Assigned<'a>,
    pub indexes: Indexes<'a, Var>,
    pub tables: Tables<'a>,
    pub loops: Vec<OpenLoop<'a>>,
    pub junctions: Vec<BlockId>,
    /// The loop indexes that expanded text sees here.
    pub scope: u32,
    expands: bool,
}

impl<'s, 'a> Lowering<'s, 'a> {
    fn new(script: &'s Script<'a>) -> Self {
        let mut builder = Builder::new("main");
        Self {
            script,
            junctions: (0..script.junctions).map(|_| builder.block()).collect(),
            tables: Tables::store(script, &mut builder),
            builder,
            program: Program::default(),
            calculator: Calculator::default(),
            variables: FxHashMap::default(),
            textual: numeric::textual(script),
            assigned: Assigned::default(),
            indexes: Indexes::default(),
            loops: Vec::new(),
            scope: 0,
            expands: false,
        }
    }

    fn run(mut self, request: &Request<'_>) -> Program {
        for (action, line) in &self.script.actions {
            match *action {
                Action::Label(junction) | Action::EndRepeat { next: junction, .. } => self.arrive_at(junction),
                _ => {}
            }
            request.begin_line(&mut self.builder, line.span);
            self.action(action, line);
        }
        self.builder.exit(Exit::Halt);
        if self.expands {
            self.program.arrays = self.script.arrays.values().cloned().collect();
        } else {
            self.program.scopes.clear();
        }
        self.program.add_function(self.builder.finish());
        self.program
    }

    fn action(&mut self, action: &'s Action<'a>, line: &'a Line<'a>) {
        match *action {
            Action::Assign { target, source, ref tree } => {
                self.assign(line, target, source, tree);
                self.assigned.insert(Name::Macro(target));
            }
            Action::Show { expression, as_hexadecimal, ref tree } => {
                self.math(line, expression, tree, &|this, value| {
                    let (op, shown) = if as_hexadecimal {
                        (Op::PrintText, this.builder.apply(Op::TextHexadecimal, &[value]))
                    } else {
                        (Op::PrintNumber, value)
                    };
                    this.builder.apply(op, &[shown]);
                });
                self.print_text("\n");
            }
            Action::Print(text) => self.print(text),
            Action::Delay { seconds } => {
                let seconds = self.builder.float(seconds);
                self.builder.apply(Op::Delay, &[seconds]);
            }
            Action::Jump { condition, to } => {
                self.assigned.jump_to(to);
                match condition {
                    Some(condition) => self.jump_if(condition, true, self.junctions[to.0]),
                    None => self.builder.exit(Exit::Jump(self.junctions[to.0])),
                }
            }
            Action::Label(_) => {}
            Action::Repeat { index, rounds } => self.repeat(line, index, rounds),
            Action::EndRepeat { after, .. } => self.end_repeat(after),
        }
    }

    pub fn arrive_at(&mut self, junction: Junction) {
        self.assigned.arrive_at(junction);
        self.builder.enter(self.junctions[junction.0]);
    }

    fn expand(&mut self, template: &str) -> Value {
        let text = self.builder.text(template);
        if !template.contains('$') {
            return text;
        }
        self.expands = true;
        let scope = self.builder.constant(Constant::Immediate(self.scope));
        self.builder.apply(Op::TextExpand, &[text, scope])
    }

    pub fn expand_and(&mut self, op: Op, template: &str) -> Value {
        let text = self.expand(template);
        self.builder.apply(op, &[text])
    }

    pub fn variable(&mut self, name: &'a str) -> Var {
        *self.variables.entry(name).or_insert_with(|| {
            self.program.add_variable(Role::Named(format!("${name}")), Constant::Float(printed::UNSET))
        })
    }

    fn store_number(&mut self, target: &'a str, number: Value) {
        let var = self.variable(target);
        self.builder.set(var, number);
    }

    fn store_text(&mut self, target: &'a str, text: Value) {
        let name = self.builder.text(&format!("${target}"));
        let number_or_mark = self.builder.apply(Op::StoreMacro, &[name, text]);
        self.store_number(target, number_or_mark);
    }

    fn assign(&mut self, line: &Line<'_>, target: &'a str, source: Source<'a>, tree: &Tree) {
        match source {
            Source::Math { expression, as_hexadecimal: false } => {
                self.math(line, expression, tree, &|this, value| this.store_number(target, value))
            }
            Source::Math { expression, as_hexadecimal: true } => self.math(line, expression, tree, &|this, value| {
                let text = this.builder.apply(Op::TextHexadecimal, &[value]);
                this.store_text(target, text);
            }),
            Source::Format { items, pattern } => {
                let operands = [self.expand(items), self.expand(pattern)];
                let text = self.builder.apply(Op::TextFormat, &operands);
                self.store_text(target, text);
            }
            Source::Plain(text) => self.assign_plain(target, text),
        }
    }

    fn assign_plain(&mut self, target: &'a str, text: &'a str) {
        let general = |this: &mut Self| {
            let value = if text.contains('$') || text.starts_with(EVAL) {
                this.expand_and(Op::TextEvaluate, text)
            } else {
                this.builder.text(text)
            };
            this.store_text(target, value);
        };
        if let Some(number) = printed::from_text(text) {
            let number = self.builder.float(number);
            self.store_number(target, number);
        } else if let Some(original) = macros::sole_operand(text) {
            self.either(text, Some(&|this, numbers| this.store_number(target, numbers[original])), &general);
        } else if let Some(plan) = text.starts_with(EVAL).then(|| Plan::new(text)).flatten() {
            let quick = |this: &mut Self, numbers: &Numbers<'a>| {
                let truth = plan.lower(&mut this.builder, &|name| numbers[name]);
                let word = this.builder.apply(Op::TextTruth, &[truth]);
                this.store_text(target, word);
            };
            self.either(text, Some(&quick), &general);
        } else {
            general(self);
        }
    }

    fn math(&mut self, line: &Line<'_>, expression: &'a str, tree: &Tree, deliver: &dyn Fn(&mut Self, Value)) {
        let needs_text = |&(node, span): &(Node, Span)| match node {
            Node::Assign => SPELT_AS_NUMBERS.contains(&&expression[span.range()]),
            Node::Macro => continues_number(&expression[..span.start.offset()]),
            _ => false,
        };
        let quick = |this: &mut Self, numbers: &Numbers<'a>| {
            // A number that does not read back is bad syntax, so all are read before anything is computed.
            let mut values = Numbers::default();
            for found in macros::operands(expression) {
                let (name, builder) = (found.name(), this.builder.at(line.span_of(found.word)));
                values.entry(name).or_insert_with(|| {
                    if this.indexes.get(name).is_some() {
                        numbers[name]
                    } else {
                        builder.apply(Op::PrintedValue, &[numbers[name]])
                    }
                });
            }
            let site = Site {
                builder: &mut this.builder,
                program: &mut this.program,
                assigned: &mut this.assigned,
                locate: &|span| line.span_of(&expression[span.range()]),
            };
            let value = this
                .calculator
                .lower(site, expression, tree.as_deref().unwrap_or_default(), &|word| values[&word[1..]]);
            deliver(this, value);
        };
        let general = |this: &mut Self| {
            this.builder.at(line.span_of(expression));
            let value = this.expand_and(Op::TextMath, expression);
            deliver(this, value);
        };
        let is_quick = tree.as_ref().is_some_and(|nodes| !nodes.iter().any(needs_text));
        self.either(expression, is_quick.then_some(&quick), &general);
    }

    fn print(&mut self, text: &'a str) {
        let quick = |this: &mut Self, numbers: &Numbers<'a>| {
            let mut rest = text;
            for found in macros::operands(text) {
                this.print_text(found.before);
                this.builder.apply(Op::PrintNumber, &[numbers[found.name()]]);
                rest = found.after;
            }
            this.print_text(&format!("{rest}\n"));
        };
        // With output to write anyway, testing for numbers would gain little.
        let is_quick = macros::operands(text).all(|found| self.is_certain(found.name()));
        self.either(text, is_quick.then_some(&quick), &|this| {
            this.expand_and(Op::PrintText, text);
            this.print_text("\n");
        });
    }

    fn print_text(&mut self, text: &str) {
        if !text.is_empty() {
            let text = self.builder.text(text);
            self.builder.apply(Op::PrintText, &[text]);
        }
    }
}

/// Whether digits after `before` could be the exponent of a number, as in `2e-`.
fn continues_number(before: &str) -> bool {
    let mantissa = before.strip_suffix(['+', '-']).and_then(|rest| rest.strip_suffix(['e', 'E']));
    mantissa.is_some_and(|rest| rest.ends_with(|last: char| last.is_ascii_digit() || last == '.'))
}

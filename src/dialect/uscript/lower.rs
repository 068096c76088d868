//! From a checked script to the IR.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assigned::{Assigned, Name};
use super::control::OpenLoop;
use super::lines::{Line, Lines};
use super::math::syntax::Node;
use super::math::{Calculator, SPELT_AS_NUMBERS, Site};
use super::numeric::{self, Indexes};
use super::quick::{Numbers, Tables};
use super::script::{self, Action, Junction, Script, Tree};
use super::statement::Source;
use super::symbols::Symbols;
use super::template::Template;
use super::{macros, warnings};
use crate::dialect::{Lowered, Request, Setting};
use crate::ir::{BlockId, Builder, Constant, Exit, Program, Role, Value, Var};
use crate::op::Op;
use crate::script::marks;
use crate::script::words::{self, EVAL, Shape};
use crate::source::{Report, Span};

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let lines = Lines::new(request.source);
    let script = script::check(request, &lines, report);
    warnings::check(&script, &lines, report);
    let has_constants = lines.constants.values().any(|&(_, place)| place >= request.start);
    let program =
        if report.has_errors() { Program::default() } else { Lowering::new(&script, request.setting).run(request) };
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
    pub symbols: Symbols,
    pub loops: Vec<OpenLoop<'a>>,
    pub junctions: Vec<BlockId>,
    /// The loop indexes that expanded text sees here.
    pub scope: u32,
    expands: bool,
}

impl<'s, 'a> Lowering<'s, 'a> {
    fn new(script: &'s Script<'a>, setting: Setting) -> Self {
        let (mut builder, mut symbols) = (Builder::new("main"), Symbols::new(setting != Setting::Prompt));
        Self {
            script,
            junctions: (0..script.junctions).map(|_| builder.block()).collect(),
            tables: Tables::store(script, &mut builder, &mut symbols),
            builder,
            symbols,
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
        self.program.arrays.extend(self.symbols.into_array());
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
            self.program.add_variable(Role::Named(format!("${name}")), Constant::Float(marks::UNSET))
        })
    }

    pub fn store_number(&mut self, target: &'a str, number: Value) {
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
            Source::Format { items, pattern } => self.assign_format(target, items, pattern),
            Source::Plain(text) => self.assign_plain(target, text),
        }
    }

    fn assign_format(&mut self, target: &'a str, items: &'a str, pattern: &'a str) {
        let expanded = |this: &mut Self| {
            let operands = [this.expand(items), this.expand(pattern)];
            let text = this.builder.apply(Op::TextFormat, &operands);
            this.store_text(target, text);
        };
        let Some(template) = Template::of_format(items, pattern).filter(|_| self.can_read(items)) else {
            return expanded(self);
        };
        let quick = |this: &mut Self, fallback: &mut Option<BlockId>| {
            let values = this.read_shaped(items, Shape::Word, fallback);
            this.store_template(target, &template, &values, Op::TextKeep);
        };
        self.falling_back(quick, &expanded);
    }

    fn assign_plain(&mut self, target: &'a str, text: &'a str) {
        if let Some(constant) = self.symbols.constant(text) {
            let constant = self.builder.float(constant);
            self.store_number(target, constant);
        } else if let Some(original) = macros::sole_operand(text) {
            let copy_number = |this: &mut Self, numbers: &Numbers<'a>| this.store_number(target, numbers[original]);
            self.either(text, Some(&copy_number), &|this| this.copy_text(target, text, original));
        } else if text.starts_with(EVAL) && self.symbols.are_allowed() {
            self.assign_truth(target, text);
        } else {
            self.assign_text(target, text);
        }
    }

    /// A symbol is copied as it is.
    fn copy_text(&mut self, target: &'a str, text: &'a str, original: &'a str) {
        if !self.may_hold_text(text) || !self.can_read(text) {
            return self.assign_expanded(target, text);
        }
        let copy_symbol = |this: &mut Self, fallback: &mut Option<BlockId>| {
            let value = this.read(original, fallback);
            let (symbol, fallback) =
                (this.builder.apply(Op::MacroSymbol, &[value]), *fallback.get_or_insert_with(|| this.builder.block()));
            this.builder.jump_on(symbol, false, fallback);
            this.store_number(target, value);
        };
        self.falling_back(copy_symbol, &|this| this.assign_text(target, text));
    }

    fn assign_truth(&mut self, target: &'a str, condition: &'a str) {
        let [holds, after] = [(); 2].map(|()| self.builder.block());
        self.jump_if(condition, true, holds);
        for (truth, next) in [(false, holds), (true, after)] {
            self.assign_plain(target, words::truth(truth));
            self.builder.exit(Exit::Jump(after));
            self.builder.enter(next);
        }
    }

    fn assign_text(&mut self, target: &'a str, text: &'a str) {
        let Some(template) = Template::new(text).filter(|template| !template.pieces.is_empty() && self.can_read(text))
        else {
            return self.assign_expanded(target, text);
        };
        let quick = |this: &mut Self, fallback: &mut Option<BlockId>| {
            let values = this.read_shaped(text, Shape::Inert, fallback);
            this.store_template(target, &template, &values, Op::TextAssign);
        };
        self.falling_back(quick, &|this| this.assign_expanded(target, text));
    }

    fn assign_expanded(&mut self, target: &'a str, text: &'a str) {
        let is_final = !text.contains('$') && !text.starts_with(EVAL);
        let value = if is_final { self.builder.text(text) } else { self.expand_and(Op::TextEvaluate, text) };
        self.store_text(target, value);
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
        let expanded = |this: &mut Self| {
            this.expand_and(Op::PrintText, text);
            this.print_text("\n");
        };
        let is_certain = macros::operands(text).all(|found| self.is_certain(found.name()));
        let Some(template) = Template::new(text).filter(|_| is_certain || self.can_read(text)) else {
            return expanded(self);
        };
        let quick = |this: &mut Self, fallback: &mut Option<BlockId>| {
            let values = this.read_shaped(text, Shape::Inert, fallback);
            this.print_template(&template, &values);
        };
        self.falling_back(quick, &expanded);
    }

    pub fn print_text(&mut self, text: &str) {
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

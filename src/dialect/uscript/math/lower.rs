//! From a MATH expression to the IR.

use rustc_hash::FxHashMap;

use super::functions;
use super::lexer::{self, Token};
use super::syntax::{Binary, Node, Unary};
use crate::dialect::uscript::assigned::{Assigned, Moment};
use crate::ir::{BlockId, Builder, Constant, Exit, Program, Role, Value, Var};
use crate::num::comparison::Relation;
use crate::op::Op;
use crate::source::Span;
use crate::text_macros::marks::UNSET;

/// The Calculator variables that a macro's number can also be spelt as. The VM looks them up by name when it reads
/// such a number, so a script keeps them out of registers and sets them only through expanded text.
pub const SPELT_AS_NUMBERS: [&str; 2] = ["inf", "nan"];

/// Where an expression is being lowered.
pub struct Surroundings<'s> {
    pub builder: &'s mut Builder,
    pub program: &'s mut Program,
    /// From a span of the expression to one of the source.
    pub locate: &'s dyn Fn(Span) -> Span,
}

/// A program's Calculator variables.
#[derive(Default)]
pub struct Calculator<'a> {
    pub assigned: Assigned<'a>,
    variables: FxHashMap<&'a str, Var>,
    /// Carries the result of `&&`, `||` or `?:` to where its paths meet.
    join: Option<Var>,
    /// Each open part of the expression that may be skipped: the block after it, and the time at its start.
    skippable: Vec<(BlockId, Moment)>,
    is_for_expanded_text: bool,
}

impl<'a> Calculator<'a> {
    pub fn for_expanded_text() -> Self {
        Self { is_for_expanded_text: true, ..Self::default() }
    }

    /// Gives a register to each variable in an expression that may be read only as text, so that a host can set it.
    pub fn declare(&mut self, program: &mut Program, text: &'a str) {
        for (start, token, end) in lexer::tokens(text).flatten() {
            if matches!(token, Token::Name) && !SPELT_AS_NUMBERS.contains(&&text[start..end]) {
                self.var(program, &text[start..end]);
            }
        }
    }

    /// `holes` has the value of each hole, in order.
    pub fn lower(
        &mut self,
        mut around: Surroundings<'_>,
        text: &'a str,
        nodes: &[(Node, Span)],
        mut holes: impl Iterator<Item = Value>,
    ) -> Value {
        let mut operands: Vec<Value> = Vec::new();
        for &(node, span) in nodes {
            let word = &text[span.range()];
            let builder = around.builder.at((around.locate)(span));
            let mut pop = || operands.pop().expect("the grammar puts operands first");
            let value = match node {
                Node::Base | Node::Group => continue,
                Node::Number(number) | Node::Octal(number) => builder.float(number),
                Node::Hole => holes.next().expect("each hole has a value"),
                Node::Variable => self.read(&mut around, word),
                Node::Unary(op) => unary(builder, op, pop()),
                Node::Binary(op) => binary(builder, op, pop(), pop()),
                Node::Product => binary(builder, Binary::Plain(Op::FloatMultiply), pop(), pop()),
                Node::Call(count) => {
                    let arguments = operands.split_off(operands.len() - count as usize);
                    let ops = functions::ops(word).expect("the parser has checked it");
                    let first = builder.apply(ops[0], &arguments);
                    ops[1..].iter().fold(first, |value, &op| builder.apply(op, &[value]))
                }
                Node::Assign => {
                    let (value, var) = (pop(), self.var(around.program, word));
                    builder.set(var, value);
                    self.assigned.insert(word);
                    value
                }
                Node::SkipIf(_) | Node::Then | Node::Else | Node::EndLogic | Node::EndChoice => {
                    match self.choice(&mut around, node, pop()) {
                        Some(result) => result,
                        None => continue,
                    }
                }
            };
            operands.push(value);
        }
        operands[0]
    }

    /// Takes the operand that has just ended, and gives the result if it was the last.
    fn choice(&mut self, around: &mut Surroundings<'_>, node: Node, operand: Value) -> Option<Value> {
        let join = *self.join.get_or_insert_with(|| around.program.add_variable(Role::Hidden, Constant::Float(0.0)));
        let (zero, builder) = (around.builder.float(0.0), &mut *around.builder);
        if let Node::SkipIf(_) | Node::Then = node {
            let (skips_if_true, after) = (node == Node::SkipIf(true), builder.block());
            if node != Node::Then {
                let settled = builder.float(skips_if_true.into());
                builder.set(join, settled);
            }
            builder.jump_when(Op::FloatEqual, [operand, zero], !skips_if_true, after);
            self.skippable.push((after, self.assigned.now()));
            return None;
        }
        let result = if node == Node::EndLogic {
            binary(builder, Binary::Compare(Relation::NotEqual), zero, operand)
        } else {
            operand
        };
        builder.set(join, result);
        let (after, start) = self.skippable.pop().expect("the grammar has opened it");
        self.assigned.forget_since(start);
        if node == Node::Else {
            let end = builder.block();
            builder.exit(Exit::Jump(end));
            self.skippable.push((end, start));
        }
        builder.enter(after);
        (node != Node::Else).then(|| builder.get(join))
    }

    fn read(&mut self, around: &mut Surroundings<'_>, name: &'a str) -> Value {
        let preset = functions::preset(name);
        if let Some(number) = preset.filter(|_| !self.is_for_expanded_text && SPELT_AS_NUMBERS.contains(&name)) {
            let number = around.builder.float(number);
            return around.builder.apply(Op::PrintedValue, &[number]);
        }
        let value = around.builder.get(self.var(around.program, name));
        // Past the check it is known to be set, as if it had been assigned.
        if preset.is_none() && self.assigned.insert(name) {
            let name = around.builder.text(name);
            around.builder.apply(Op::RequireSet, &[value, name]);
        }
        value
    }

    fn var(&mut self, program: &mut Program, name: &'a str) -> Var {
        let initial = || Constant::Float(functions::preset(name).unwrap_or(UNSET));
        *self.variables.entry(name).or_insert_with(|| program.add_variable(Role::Named(name.to_owned()), initial()))
    }
}

fn unary(builder: &mut Builder, op: Unary, operand: Value) -> Value {
    match op {
        Unary::Plus => operand,
        Unary::Minus => builder.apply(Op::FloatNegate, &[operand]),
        Unary::Complement => builder.with_float(Op::CheckedXor, operand, -1.0),
        Unary::Not => {
            let zero = builder.float(0.0);
            binary(builder, Binary::Compare(Relation::Equal), zero, operand)
        }
    }
}

/// The operands are in the order that a stack gives them.
fn binary(builder: &mut Builder, op: Binary, right: Value, left: Value) -> Value {
    match op {
        Binary::Plain(op) => builder.apply(op, &[left, right]),
        Binary::FloorDivide => {
            let quotient = builder.apply(Op::CheckedDivide, &[left, right]);
            builder.apply(Op::FloatFloor, &[quotient])
        }
        Binary::Compare(relation) => {
            let truth = relate(builder, relation, [left, right]);
            builder.float_of(truth)
        }
    }
}

/// Compares two floats.
pub fn relate(builder: &mut Builder, relation: Relation, [a, b]: [Value; 2]) -> Value {
    let truth = match relation {
        Relation::Equal | Relation::NotEqual => builder.apply(Op::FloatEqual, &[a, b]),
        Relation::Less => builder.apply(Op::FloatLess, &[a, b]),
        Relation::LessEqual => builder.apply(Op::FloatAtMost, &[a, b]),
        Relation::Greater => builder.apply(Op::FloatLess, &[b, a]),
        Relation::GreaterEqual => builder.apply(Op::FloatAtMost, &[b, a]),
    };
    if relation == Relation::NotEqual { builder.not(truth) } else { truth }
}

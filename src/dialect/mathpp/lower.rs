//! From Math++ to the IR. Each numbered line is a block, and entry `n` of the jump table is line `n`.

use super::parser;
use super::syntax::{Node, Unary};
use crate::dialect::{Lowered, Request};
use crate::ir::{BlockId, Builder, Constant, Exit, Inst, Program, Role, Value, Var};
use crate::num::float;
use crate::num::float_text::Significant;
use crate::op::Op;
use crate::source::{Postfix, Problem, Report, Span};

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let (mut builder, mut program) = (Builder::new("main"), Program::default());
    let end = builder.block();
    let mut lowering = Lowering::new(&mut builder, &mut program, [None; 26]);
    let mut table = vec![end];
    let mut blank_lines = 0;
    let mut jumps = false;
    let mut tree = Postfix::default();
    let mut constant_jumps = Vec::new();
    for line in request.source.lines().filter(|&line| request.is_new(line)) {
        if report.check(parser::parse(request.source, line, &mut tree)).is_none() && report.is_full() {
            break;
        }
        if let Some(numbered_lines) = &mut report.numbered_lines {
            let statements = tree.nodes.split_inclusive(|(node, _)| node.is_target()).count();
            numbered_lines.extend(std::iter::repeat_n(line.start, statements.max(1)));
        }
        blank_lines += usize::from(tree.nodes.is_empty());
        for nodes in tree.nodes.split_inclusive(|(node, _)| node.is_target()).filter(|_| !report.has_errors()) {
            let block = lowering.builder.enter_new_block();
            table.extend(std::iter::repeat_n(block, 1 + std::mem::take(&mut blank_lines)));
            request.begin_line(lowering.builder, nodes[0].1);
            lowering.line(nodes);
            jumps |= matches!(nodes.last(), Some((Node::Jump, _)));
            constant_jumps.extend(constant_target(nodes));
        }
    }
    for (line, span) in constant_jumps {
        if !usize::try_from(float::to_index(line)).is_ok_and(|line| line < table.len()) && !report.has_errors() {
            let help = format!("the last line is {}, and a jump to 0 ends the program", table.len() - 1);
            report.warn(
                Problem::new(span, format!("there is no line {} to jump to", Significant::<15>(line.trunc())))
                    .help(help),
            );
        }
    }
    builder.enter(end);
    builder.exit(Exit::Halt);
    if jumps {
        builder.function.table = table;
    }
    program.add_function(builder.finish());
    Lowered { program, ..Lowered::default() }
}

/// The value of a line with no target, given the variable of each letter.
pub fn expression(builder: &mut Builder, program: &mut Program, letters: Letters, nodes: &[(Node, Span)]) -> Value {
    let mut lowering = Lowering::new(builder, program, letters);
    lowering.line(nodes);
    lowering.pop()
}

/// The number that a line jumps to, if it is written out.
fn constant_target(nodes: &[(Node, Span)]) -> Option<(f64, Span)> {
    match *nodes {
        [(Node::Number(line), span), (Node::Jump, _)] => Some((line, span)),
        [(Node::Number(line), span), (Node::Unary(Unary::Plain(Op::FloatNegate)), minus), (Node::Jump, _)] => {
            Some((-line, minus.to(span)))
        }
        _ => None,
    }
}

type Letters = [Option<Var>; 26];

struct Lowering<'a> {
    builder: &'a mut Builder,
    program: &'a mut Program,
    letters: Letters,
    /// Carries the result of `&` or `|` to where its two paths meet.
    join: Option<Var>,
    operands: Vec<Value>,
    /// Where each `&` or `|` that is under way goes when it skips its right side.
    skips: Vec<BlockId>,
}

impl<'a> Lowering<'a> {
    fn new(builder: &'a mut Builder, program: &'a mut Program, letters: Letters) -> Self {
        Self { builder, program, letters, join: None, operands: Vec::new(), skips: Vec::new() }
    }

    fn line(&mut self, nodes: &[(Node, Span)]) {
        // Where skipping cannot be observed, logic is plain arithmetic on truth values, which the optimiser sees through.
        let must_skip = nodes.iter().any(|(node, _)| matches!(node, Node::Source(_)));
        for &(node, span) in nodes {
            self.builder.at(span);
            match node {
                Node::AndLeft | Node::OrLeft if must_skip => {
                    let left = self.pop();
                    self.begin_skip(left, matches!(node, Node::OrLeft));
                }
                Node::AndLeft | Node::OrLeft => {}
                Node::Print | Node::Store(_) | Node::StoreInMap | Node::Jump => self.target(node),
                _ => {
                    let value = self.value(node, must_skip);
                    self.operands.push(value);
                }
            }
        }
    }

    fn value(&mut self, node: Node, must_skip: bool) -> Value {
        match node {
            Node::Number(number) => self.builder.float(number),
            Node::Variable(letter) => {
                let var = self.letter(letter);
                self.builder.get(var)
            }
            Node::Source(op) => self.builder.apply(op, &[]),
            Node::Unary(unary) => self.unary(unary),
            Node::Binary(op) => {
                let operands = self.pop_two();
                self.builder.apply(op, &operands)
            }
            Node::And if must_skip => {
                let right = self.pop();
                let truth = self.builder.is_true(right);
                let result = self.builder.float_of(truth);
                self.end_skip(result)
            }
            Node::And => {
                let truths = self.pop_two().map(|operand| self.builder.is_true(operand));
                self.logic(Op::WordAnd, truths)
            }
            Node::Or if must_skip => {
                let right = self.pop();
                self.end_skip(right)
            }
            _ => match self.pop_two().map(|operand| (operand, self.builder.function.insts[operand])) {
                [(_, Inst::Apply(Op::FloatFromWord, [a, _])), (_, Inst::Apply(Op::FloatFromWord, [b, _]))] => {
                    self.logic(Op::WordOr, [a, b])
                }
                [(left, _), (right, _)] => {
                    self.begin_skip(left, true);
                    self.end_skip(right)
                }
            },
        }
    }

    fn unary(&mut self, unary: Unary) -> Value {
        let operand = self.pop();
        match unary {
            Unary::Plain(op) => self.builder.apply(op, &[operand]),
            Unary::Reciprocal(op) => {
                let operands = [self.builder.float(1.0), self.builder.apply(op, &[operand])];
                self.builder.apply(Op::FloatDivide, &operands)
            }
            Unary::Not => {
                let is_zero = self.builder.with_float(Op::FloatEqual, operand, 0.0);
                self.builder.float_of(is_zero)
            }
        }
    }

    fn logic(&mut self, op: Op, truths: [Value; 2]) -> Value {
        let truth = self.builder.apply(op, &truths);
        self.builder.float_of(truth)
    }

    /// Skips what follows if the truth of `left` is `decisive`. The result is then `left` if that is true, and else 0.
    fn begin_skip(&mut self, left: Value, decisive: bool) {
        let join = *self.join.get_or_insert_with(|| self.program.add_variable(Role::Hidden, Constant::Float(0.0)));
        let zero = self.builder.float(0.0);
        let after = self.builder.block();
        self.builder.set(join, if decisive { left } else { zero });
        self.builder.jump_when(Op::FloatEqual, [left, zero], !decisive, after);
        self.skips.push(after);
    }

    fn end_skip(&mut self, result: Value) -> Value {
        let (join, after) = self.join.zip(self.skips.pop()).expect("a skip has begun");
        self.builder.set(join, result);
        self.builder.enter(after);
        self.builder.get(join)
    }

    fn target(&mut self, node: Node) {
        let last = self.pop();
        match node {
            Node::Store(letter) => {
                let var = self.letter(letter);
                self.builder.set(var, last);
            }
            Node::StoreInMap => {
                let value = self.pop();
                self.builder.apply(Op::StoreMap, &[last, value]);
            }
            Node::Jump => self.builder.exit(Exit::ToLine(last)),
            _ => _ = self.builder.apply(Op::PrintFloat, &[last]),
        }
    }

    fn letter(&mut self, letter: u8) -> Var {
        let name = || Role::Named(char::from(b'a' + letter).to_string());
        *self.letters[usize::from(letter)]
            .get_or_insert_with(|| self.program.add_variable(name(), Constant::Float(0.0)))
    }

    fn pop(&mut self) -> Value {
        self.operands.pop().expect("the grammar puts operands first")
    }

    fn pop_two(&mut self) -> [Value; 2] {
        let right = self.pop();
        [self.pop(), right]
    }
}

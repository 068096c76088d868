//! Lowering the items that act on the running value.

use super::math::Math;
use super::outline::Outline;
use super::syntax::{Letter, Node, Nodes, Terminal, Verb, Width};
use crate::dialect::{Request, Setting};
use crate::ir::{BlockId, Constant, Exit, Role, Value, Var};
use crate::op::Op;
use crate::source::{Place, Span};

pub struct Evaluator<'a> {
    pub request: &'a Request<'a>,
    pub outline: &'a Outline<'a>,
    pub math: Math,
    /// The running value as the previous line left it, if the program asks for that anywhere.
    answer: Option<Var>,
}

impl<'a> Evaluator<'a> {
    pub fn new(request: &'a Request<'a>, outline: &'a Outline<'a>) -> Self {
        let has = |item: Node| outline.has(Place::default(), |terminal| terminal == Terminal::Item(item));
        let mut math = Math::new(request.setting == Setting::Prompt, has(Node::Mode));
        let answer = has(Node::Ans).then(|| math.program.add_variable(Role::Hidden, Constant::Word(0)));
        Self { request, outline, math, answer }
    }

    pub fn enter(&mut self, block: BlockId) {
        self.math.settle();
        self.math.builder.enter(block);
    }

    pub fn keep_answer(&mut self) {
        if let Some(answer) = self.answer {
            let running = self.math.running();
            self.math.builder.set(answer, running);
        }
    }

    /// Lowers an operand, and gives its value, which is also the running value.
    pub fn operand(&mut self, nodes: Nodes<'_>) -> Value {
        self.items(nodes);
        self.math.running()
    }

    /// Says whether the last item that sets the running value, outside any operand, gives a float.
    pub fn items(&mut self, nodes: Nodes<'_>) -> Option<bool> {
        let mut left_sides = Vec::new();
        let mut gives_float = None;
        let mut before_chunk = None;
        let mut depth = 0;
        for (index, &(node, span)) in nodes.iter().enumerate() {
            self.math.builder.at(span);
            depth -= usize::from(node.closes_operands());
            match node {
                Node::Open => {
                    // What follows may be the operand of a verb, after which the running value is as it was.
                    if depth == 0 && !matches!(nodes.get(index + 1), Some(&(Node::KeepLeft, left)) if left == span) {
                        before_chunk = Some(self.math.running());
                    }
                    depth += 1;
                }
                Node::KeepLeft => left_sides.push(self.math.running()),
                Node::Verb(verb) => {
                    self.verb(verb, before_chunk.expect("its operand was opened"));
                    if matches!(verb, Verb::Clear | Verb::Fix) {
                        gives_float = Some(false);
                    }
                }
                Node::Store(_) | Node::StorePair(..) | Node::StoreFloat(_) => self.store(node),
                Node::Close | Node::WordMark => {}
                _ => {
                    let value = self.value(node, span, &mut left_sides);
                    self.math.set_running(value);
                    if depth == 0 {
                        gives_float = Some(node.gives_float());
                    }
                }
            }
        }
        gives_float
    }

    /// Stores each value from the running value on, which becomes the address after the last.
    pub fn data(&mut self, width: Width, values: &[Nodes<'_>]) {
        let mut address = self.math.running();
        for &nodes in values {
            let width = if matches!(nodes.last(), Some((Node::WordMark, _))) { Width::Word } else { width };
            let value = self.operand(nodes);
            self.math
                .builder
                .apply(if width == Width::Word { Op::StoreWord } else { Op::StoreByte }, &[address, value]);
            address = self.math.builder.with_word(Op::WordAdd, address, width as u16);
        }
        self.math.set_running(address);
    }

    fn value(&mut self, node: Node, span: Span, left_sides: &mut Vec<Value>) -> Value {
        let (math, outline) = (&mut self.math, self.outline);
        let mut left_side = || left_sides.pop().expect("the grammar keeps a left side");
        match node {
            Node::Integer(word) | Node::Buffer(word) => math.builder.word(word),
            Node::Float(float) => {
                let float = math.builder.float(float.into());
                math.store_float(float)
            }
            Node::Variable(letter) => math.get(letter),
            Node::ReadAndAdd(letter, step) => math.read_and_add(letter, step),
            Node::Mode => math.mode().expect("the outline has seen it"),
            Node::String(text) => {
                let length = math.builder.word(text.range().len() as u16);
                math.set(Letter::OVERFLOW, length);
                math.builder.word(outline.string_address(text))
            }
            Node::Label(name) => {
                let line = outline.labelled_line(self.request.source, name).expect("the outline has found it");
                math.builder.word(outline.pointer(line))
            }
            Node::NextLine => {
                math.builder.word(outline.pointer(outline.lines.partition_point(|line| line.span.start <= span.start)))
            }
            Node::Ans => math.builder.get(self.answer.expect("the outline has seen it")),
            Node::Random => math.builder.apply(Op::RandomWord, &[]),
            Node::RandomFloat => math.random_float(),
            Node::Prefix(unary) | Node::Postfix(unary) => {
                let operand = math.running();
                math.unary(unary, operand)
            }
            Node::Binary(binary) => {
                let operands = [left_side(), math.running()];
                math.binary(binary, operands)
            }
            Node::SearchWithin => {
                let (length, wanted, start) = (math.running(), left_side(), left_side());
                math.search(start, wanted, length)
            }
            _ => unreachable!("{node:?} has no value"),
        }
    }

    fn store(&mut self, node: Node) {
        let value = self.math.running();
        match node {
            Node::StoreFloat(letter) => {
                let address = self.math.get(letter);
                self.math.builder.apply(Op::SingleCopy, &[address, value]);
            }
            Node::StorePair(high, low) => {
                let overflow = self.math.get(Letter::OVERFLOW);
                self.math.set(high, overflow);
                self.math.set(low, value);
            }
            Node::Store(letter) => self.math.set(letter, value),
            _ => unreachable!("{node:?} is no store"),
        }
    }

    /// Acts on the running value, which was `before` in front of the verb.
    fn verb(&mut self, verb: Verb, before: Value) {
        let operand = self.math.running();
        if matches!(verb, Verb::Pause | Verb::Goto | Verb::Call) {
            self.math.set_running(before);
            self.math.settle();
        }
        let builder = &mut self.math.builder;
        match verb {
            Verb::Pause => {}
            Verb::Clear => _ = builder.apply(Op::ClearBuffer, &[operand]),
            Verb::Fix => self.math.set_mode(operand),
            Verb::Call => {
                let after = builder.block();
                builder.exit(Exit::CallPointer(operand, after));
                builder.enter(after);
            }
            Verb::Goto => {
                let target =
                    builder.function.word(operand).and_then(|pointer| builder.function.pointer_target(pointer));
                builder.exit(target.map_or(Exit::ToPointer(operand), Exit::Jump));
            }
        }
    }
}

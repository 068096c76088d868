//! From Grammer to the IR: the program as a whole, its lines, and the items that act on the running value.

use rustc_hash::FxHashMap;

use super::control::OpenBlock;
use super::math::Math;
use super::outline::Outline;
use super::syntax::{self, Binary, Letter, Node, Terminal, Unary};
use super::warnings;
use crate::dialect::{Lowered, Request, Setting};
use crate::ir::{BlockId, Constant, Exit, Role, Value, Var};
use crate::op::Op;
use crate::source::{Place, Postfix, Problem, Report, Span};

pub type Nodes<'n> = &'n [(Node, Span)];

pub struct Lowering<'a> {
    pub request: &'a Request<'a>,
    pub outline: &'a Outline<'a>,
    pub math: Math,
    /// The index of the line being lowered.
    pub line: usize,
    pub open_blocks: Vec<OpenBlock>,
    /// The line that an `If` with no `Then` may skip.
    pub skipped_line: Option<usize>,
    /// Where every way of ending the program leads.
    pub finish: BlockId,
    pub has_calls: bool,
    /// Blocks for the lines that something jumps to.
    line_blocks: FxHashMap<usize, BlockId>,
    /// The running value as the previous line left it, if the program asks for that anywhere.
    answer: Option<Var>,
    /// Whether the last item outside any operand gave a float.
    ends_in_float: bool,
}

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let outline = Outline::new(request);
    let mut lowering = Lowering::new(request, &outline);
    let mut tree = Postfix::default();
    for (index, line) in outline.lines.iter().enumerate() {
        lowering.begin_line(index);
        tree.reset(lowering.open_blocks.len());
        let parsed = match &line.terminals {
            Ok(_) => syntax::parse(request.source, line.span, outline.terminals_of(index), &mut tree),
            Err(problem) => Err(outline.explain(request.source, (**problem).clone())),
        };
        if report.check(parsed).is_some() {
            warnings::check(request.source, &tree.nodes, report);
            let lowered = lowering.statements(&tree.nodes, report.has_errors());
            report.check(lowered);
        }
        if report.is_full() {
            break;
        }
    }
    lowering.check_end(report);
    let has_strings = outline.strings.last().is_some_and(|&(_, text)| request.is_new(text));
    Lowered { program: lowering.finish(), defines_something: has_strings || outline.has_labels() }
}

impl<'a> Lowering<'a> {
    fn new(request: &'a Request<'a>, outline: &'a Outline<'a>) -> Self {
        let mut math = Math::new(request.setting == Setting::Prompt);
        let has = |wanted: Terminal| outline.has(Place::default(), |terminal| terminal == wanted);
        let answer = has(Terminal::Item(Node::Ans)).then(|| math.program.add_variable(Role::Hidden, Constant::Word(0)));
        let (finish, has_calls) = (math.builder.block(), has(Terminal::Jump(Node::Call)));
        let mut lowering = Self {
            request,
            outline,
            math,
            line: 0,
            open_blocks: Vec::new(),
            skipped_line: None,
            finish,
            has_calls,
            line_blocks: FxHashMap::default(),
            answer,
            ends_in_float: false,
        };

        let table = outline.pointer_lines.iter().map(|&line| lowering.block_of_line(line)).collect();
        let first_line = lowering.block_of_line(outline.lines.partition_point(|line| !request.is_new(line.span)));
        let builder = &mut lowering.math.builder;
        builder.function.table = table;
        for &(address, text) in outline.strings.iter().filter(|&&(_, text)| request.is_new(text)) {
            let operands = [builder.at(text).word(address), builder.text(request.source.slice(text))];
            builder.apply(Op::StoreText, &operands);
        }
        builder.exit(Exit::Jump(first_line));
        lowering
    }

    pub fn block_of_line(&mut self, line: usize) -> BlockId {
        if line >= self.outline.lines.len() {
            return self.finish;
        }
        *self.line_blocks.entry(line).or_insert_with(|| self.math.builder.block())
    }

    pub fn enter(&mut self, block: BlockId) {
        self.math.settle();
        self.math.builder.enter(block);
    }

    fn begin_line(&mut self, line: usize) {
        self.line = line;
        if let Some(&block) = self.line_blocks.get(&line) {
            self.enter(block);
        }
        if let Some(&(_, span)) = self.outline.terminals_of(line).first() {
            self.math.builder.at(span);
        }
        if let Some(answer) = self.answer {
            let running = self.math.running();
            self.math.builder.set(answer, running);
        }
    }

    fn finish(mut self) -> crate::ir::Program {
        self.enter(self.finish);
        let start = self.request.start;
        let is_silent = |terminal| {
            matches!(terminal, Terminal::Condition(_) | Terminal::Command(_) | Terminal::List(_) | Terminal::Jump(_))
        };
        let last = self.outline.terminals.iter().rfind(|(terminal, _)| *terminal != Terminal::Break);
        let shows_value = match self.request.setting {
            // Only a bare expression is answered.
            Setting::Prompt => {
                !self.outline.has(start, is_silent)
                    && last
                        .is_some_and(|&(terminal, span)| span.start >= start && !matches!(terminal, Terminal::Store(_)))
            }
            _ => !self.outline.has(start, |terminal| matches!(terminal, Terminal::List(Node::Text { .. }))),
        };
        if shows_value {
            self.show_running_value(self.ends_in_float);
        }
        self.math.builder.exit(Exit::Halt);
        let Math { builder, mut program, .. } = self.math;
        program.add_function(builder.finish());
        program
    }

    /// `is_in_doubt` says that an earlier line had an error, so that the open blocks may not be what the writer meant.
    fn statements(&mut self, mut nodes: Nodes<'_>, is_in_doubt: bool) -> Result<(), Problem> {
        // A loop counts its own line each time that it tests.
        if let Some(&(_, span)) =
            nodes.first().filter(|(first, _)| !matches!(first, Node::Condition { keyword: syntax::Keyword::While, .. }))
        {
            self.request.begin_line(&mut self.math.builder, span);
        }
        loop {
            let is_statement = |(node, _): &(Node, Span)| {
                matches!(node, Node::Command(_) | Node::Condition { .. } | Node::For | Node::Text { .. })
            };
            let items =
                nodes.split_off(..nodes.iter().position(is_statement).unwrap_or(nodes.len())).unwrap_or_default();
            self.ends_in_float = self.items(items).unwrap_or(self.ends_in_float);
            let Some(&(statement, span)) = nodes.split_off_first() else { return Ok(()) };
            self.math.builder.at(span);
            match statement {
                Node::Command(command) => {
                    self.command(command, span).or_else(|problem| if is_in_doubt { Ok(()) } else { Err(problem) })?
                }
                Node::Condition { keyword, is_inverted } => return self.condition(keyword, is_inverted, nodes, span),
                _ => {
                    let length = nodes
                        .iter()
                        .position(|(node, _)| *node == Node::EndOfList)
                        .expect("the grammar ends each list");
                    let arguments: Vec<Nodes<'_>> =
                        nodes[..length].split(|(node, _)| *node == Node::NextArgument).collect();
                    nodes = &nodes[length + 1..];
                    match statement {
                        Node::Text { is_number, starts_line } => self.text(is_number, starts_line, &arguments, span)?,
                        _ => self.begin_for(&arguments, span)?,
                    }
                }
            }
        }
    }

    /// Lowers an operand, and gives its value, which is also the running value.
    pub fn operand(&mut self, nodes: Nodes<'_>) -> Value {
        self.items(nodes);
        self.math.running()
    }

    /// Says whether the last item that sets the running value, outside any operand, gives a float.
    fn items(&mut self, nodes: Nodes<'_>) -> Option<bool> {
        let (mut left_sides, mut gives_float, mut before_chunk) = (Vec::new(), None, None);
        let mut depth = 0;
        for (index, &(node, span)) in nodes.iter().enumerate() {
            self.math.builder.at(span);
            match node {
                Node::Open => {
                    // What follows may be the operand of a jump, after which the running value is as it was.
                    if depth == 0 && !matches!(nodes.get(index + 1), Some(&(Node::KeepLeft, left)) if left == span) {
                        before_chunk = Some(self.math.running());
                    }
                    depth += 1;
                }
                Node::KeepLeft => left_sides.push(self.math.running()),
                Node::Goto | Node::Call => {
                    depth -= 1;
                    self.jump(node, before_chunk.expect("its operand was opened"));
                }
                Node::Store(_) | Node::StorePair(..) | Node::StoreFloat(_) => self.store(node),
                Node::Close => {}
                _ => {
                    depth -= usize::from(matches!(node, Node::Prefix(_) | Node::Binary(_)));
                    let value = self.value(node, span, &mut left_sides);
                    self.math.set_running(value);
                    let is_float = matches!(
                        node,
                        Node::Float(_)
                            | Node::RandomFloat
                            | Node::Binary(Binary::Float(_))
                            | Node::Prefix(Unary::Float(_) | Unary::PowerOfTen)
                    );
                    gives_float = if depth == 0 { Some(is_float) } else { gives_float };
                }
            }
        }
        gives_float
    }

    fn value(&mut self, node: Node, span: Span, left_sides: &mut Vec<Value>) -> Value {
        let (math, outline) = (&mut self.math, self.outline);
        match node {
            Node::Integer(word) | Node::Buffer(word) => math.builder.word(word),
            Node::Float(float) => {
                let float = math.builder.float(float.into());
                math.store_float(float)
            }
            Node::Variable(letter) => math.get(letter),
            Node::String(text) => {
                let length = math.builder.word(text.range().len() as u16);
                math.set(Letter::OVERFLOW, length);
                math.builder.word(outline.string_address(text))
            }
            Node::Label(name) => math.builder.word(
                outline.pointer(outline.labelled_line(self.request.source, name).expect("the outline has found it")),
            ),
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
                let operands = [left_sides.pop().expect("the grammar keeps a left side"), math.running()];
                math.binary(binary, operands)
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
}

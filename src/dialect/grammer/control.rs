//! Lowering Grammer's lines, conditions and loops.

use rustc_hash::FxHashMap;

use super::items::Evaluator;
use super::lexer::BUFFERS;
use super::syntax::{Command, Keyword, Node, Nodes, Terminal, Verb};
use crate::dialect::Setting;
use crate::ir::{BlockId, Constant, Exit, Role, Var};
use crate::op::Op;
use crate::source::{Nesting, Place, Problem, Report, Span, quote};

/// A block whose `End` is still to come.
struct OpenBlock {
    span: Span,
    kind: Kind,
}

enum Kind {
    /// An `If` whose `Then` is on the line after it.
    AwaitingThen {
        otherwise: BlockId,
    },
    Then {
        otherwise: BlockId,
    },
    Else {
        after: BlockId,
    },
    While {
        test: BlockId,
        after: BlockId,
        is_inverted: bool,
    },
    Repeat {
        body: BlockId,
        test: Vec<(Node, Span)>,
        is_inverted: bool,
    },
    ForRange {
        body: BlockId,
        counter: Var,
        bound: Var,
    },
    ForCount {
        body: BlockId,
        left: Var,
    },
}

pub struct Control<'a> {
    pub code: Evaluator<'a>,
    /// The index of the line being lowered.
    line: usize,
    open_blocks: Vec<OpenBlock>,
    /// The line that an `If` with no `Then` may skip.
    skipped_line: Option<usize>,
    /// Where every way of ending the program leads.
    pub finish: BlockId,
    has_calls: bool,
    /// Blocks for the lines that something jumps to.
    line_blocks: FxHashMap<usize, BlockId>,
}

impl<'a> Control<'a> {
    pub fn new(mut code: Evaluator<'a>) -> Self {
        Self {
            line: 0,
            open_blocks: Vec::new(),
            skipped_line: None,
            finish: code.math.builder.block(),
            has_calls: code
                .outline
                .has(Place::default(), |terminal| terminal == Terminal::Verb(Node::Verb(Verb::Call))),
            line_blocks: FxHashMap::default(),
            code,
        }
    }

    /// The number of blocks that are open.
    pub fn depth(&self) -> usize {
        self.open_blocks.len()
    }

    pub fn block_of_line(&mut self, line: usize) -> BlockId {
        if line >= self.code.outline.lines.len() {
            return self.finish;
        }
        *self.line_blocks.entry(line).or_insert_with(|| self.code.math.builder.block())
    }

    pub fn begin_line(&mut self, line: usize) {
        self.line = line;
        if let Some(&block) = self.line_blocks.get(&line) {
            self.code.enter(block);
        }
        if let Some(&(_, span)) = self.code.outline.terminals_of(line).first() {
            self.code.math.builder.at(span);
        }
        self.code.keep_answer();
    }

    pub fn condition(
        &mut self,
        keyword: Keyword,
        is_inverted: bool,
        test: Nodes<'_>,
        span: Span,
    ) -> Result<(), Problem> {
        let kind = match keyword {
            Keyword::If => {
                let next = self
                    .code
                    .outline
                    .terminals_of(self.line + 1)
                    .iter()
                    .find(|(terminal, _)| *terminal != Terminal::Break);
                if !matches!(next, Some((Terminal::Command(Node::Command(Command::Then)), _))) {
                    let past_next_line = self.block_of_line(self.line + 2);
                    self.jump_unless(test, is_inverted, past_next_line);
                    self.skipped_line = Some(self.line + 1);
                    return Ok(());
                }
                let otherwise = self.code.math.builder.block();
                self.jump_unless(test, is_inverted, otherwise);
                Kind::AwaitingThen { otherwise }
            }
            Keyword::While => self.begin_while(test, is_inverted, span),
            Keyword::Repeat => Kind::Repeat { body: self.begin_body(), test: test.to_vec(), is_inverted },
        };
        self.open(kind, span)
    }

    /// The test leaves the running value as it was.
    fn jump_unless(&mut self, test: Nodes<'_>, is_inverted: bool, target: BlockId) {
        self.code.math.settle();
        let value = self.code.operand(test);
        self.code.math.discard();
        self.code.math.builder.jump_on(value, is_inverted, target);
    }

    fn begin_while(&mut self, test: Nodes<'_>, is_inverted: bool, span: Span) -> Kind {
        let (header, after) = (self.begin_body(), self.code.math.builder.block());
        self.code.request.begin_line(&mut self.code.math.builder, span);
        let value = self.code.operand(test);
        self.code.math.settle();
        self.code.math.builder.jump_on(value, is_inverted, after);
        if is_inverted {
            self.running_value_is_zero();
        }
        Kind::While { test: header, after, is_inverted }
    }

    /// Saying so spares a loop the storing of its test's value on each round, for the sake of the last.
    fn running_value_is_zero(&mut self) {
        let zero = self.code.math.builder.word(0);
        self.code.math.set_running(zero);
    }

    fn begin_body(&mut self) -> BlockId {
        let body = self.code.math.builder.block();
        self.code.enter(body);
        body
    }

    pub fn begin_for(&mut self, arguments: &[Nodes<'_>], span: Span) -> Result<(), Problem> {
        let limit = self
            .code
            .math
            .program
            .add_variable(if self.has_calls { Role::PerCall } else { Role::Hidden }, Constant::Word(0));
        let has_form = arguments.iter().any(|argument| matches!(argument.first(), Some((Node::Form(_), _))));
        self.code.math.settle();
        let (counter, last) = match *arguments {
            [count] if !has_form => (None, count),
            [&[(Node::Variable(letter), _)], first, last] if !has_form => {
                let first = self.code.operand(first);
                self.code.math.set(letter, first);
                (Some(self.code.math.var(letter)), last)
            }
            _ => {
                return Err(Problem::new(span, "`For(` takes a count, or a variable and its first and last values")
                    .help("write `For(10` or `For(I,1,10`"));
            }
        };
        let last = self.code.operand(last);
        self.code.math.builder.set(limit, last);
        self.code.math.discard();
        let body = self.begin_body();
        self.open(
            counter.map_or(Kind::ForCount { body, left: limit }, |counter| Kind::ForRange {
                body,
                counter,
                bound: limit,
            }),
            span,
        )
    }

    fn open(&mut self, kind: Kind, span: Span) -> Result<(), Problem> {
        self.open_blocks.push(OpenBlock { span, kind });
        Nesting::at(self.open_blocks.len() - 1).enter(span)?;
        self.require_unskipped(span)
    }

    fn require_unskipped(&self, span: Span) -> Result<(), Problem> {
        if self.skipped_line != Some(self.line) {
            return Ok(());
        }
        let message = format!(
            "{} cannot be on the line that an `If` skips",
            quote(self.code.request.source.slice(span).trim_end())
        );
        Err(Problem::new(span, message).help("put `Then` on the line after the `If`, and close it with an `End`"))
    }

    pub fn command(&mut self, command: Command, span: Span) -> Result<(), Problem> {
        self.code.math.settle();
        let builder = &mut self.code.math.builder;
        match (command, self.open_blocks.last_mut().map(|block| &mut block.kind)) {
            (Command::Ignored, _) => {}
            (Command::ClearScreen, _) => {
                let screen = builder.word(BUFFERS[0]);
                builder.apply(Op::ClearBuffer, &[screen]);
            }
            (Command::Then, Some(kind @ &mut Kind::AwaitingThen { otherwise })) => *kind = Kind::Then { otherwise },
            (Command::Then, _) => return Err(Problem::new(span, "`Then` must start the line after an `If`")),
            (Command::Else, Some(kind @ &mut Kind::Then { otherwise })) => {
                let after = builder.block();
                builder.exit(Exit::Jump(after));
                builder.enter(otherwise);
                *kind = Kind::Else { after };
                self.require_unskipped(span)?;
            }
            (Command::Else, _) => return Err(Problem::new(span, "`Else` is not directly inside an `If` and `Then`")),
            (Command::End, None) if self.has_calls => builder.exit(Exit::Return(self.finish)),
            (Command::End, None) | (Command::Stop, _) => builder.exit(Exit::Jump(self.finish)),
            (Command::End, Some(_)) => {
                self.close_block();
                self.require_unskipped(span)?;
            }
        }
        Ok(())
    }

    fn close_block(&mut self) {
        let Some(OpenBlock { kind, .. }) = self.open_blocks.pop() else { return };
        let builder = &mut self.code.math.builder;
        match kind {
            Kind::AwaitingThen { otherwise: after } | Kind::Then { otherwise: after } | Kind::Else { after } => {
                builder.enter(after)
            }
            Kind::While { test, after, is_inverted } => {
                builder.exit(Exit::Jump(test));
                builder.enter(after);
                if !is_inverted {
                    self.running_value_is_zero();
                }
            }
            Kind::Repeat { body, test, is_inverted } => self.jump_unless(&test, is_inverted, body),
            Kind::ForRange { body, counter, bound } => {
                let (value, bound) = (builder.get(counter), builder.get(bound));
                let next = builder.with_word(Op::WordAdd, value, 1);
                builder.set(counter, next);
                builder.jump_when(Op::WordLess, [value, bound], true, body);
            }
            Kind::ForCount { body, left } => {
                let rounds = builder.get(left);
                let fewer = builder.with_word(Op::WordSubtract, rounds, 1);
                builder.set(left, fewer);
                builder.jump_on(fewer, true, body);
            }
        }
    }

    /// Reports what is still open at the end of the text.
    pub fn check_end(&self, report: &mut Report) {
        let awaits_line =
            self.skipped_line == Some(self.code.outline.lines.len()) && self.code.request.setting == Setting::Prompt;
        if awaits_line || !self.open_blocks.is_empty() {
            report.ends_early();
        }
        if let Some(&OpenBlock { span, .. }) = self.open_blocks.last().filter(|_| !report.has_errors()) {
            report.error(Problem::new(
                span,
                format!("this {} has no `End`", quote(self.code.request.source.slice(span).trim_end())),
            ));
        }
    }
}

//! From Grammer to the IR: the program as a whole, and the statements of each line.

use super::advice;
use super::control::Control;
use super::items::Evaluator;
use super::math::Math;
use super::outline::Outline;
use super::syntax::{self, Keyword, Node, Nodes, Terminal};
use super::text::{self, Text};
use super::warnings::Linter;
use crate::dialect::{Lowered, Request, Setting};
use crate::ir::{Exit, Program};
use crate::op::Op;
use crate::source::{Postfix, Problem, Report, Span};

struct Lowering<'a> {
    control: Control<'a>,
    /// Whether the last item outside any operand gave a float.
    ends_in_float: bool,
}

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    let outline = Outline::new(request);
    let mut lowering = Lowering::new(request, &outline);
    let mut linter = Linter::new(request, &outline, shows_value(request, &outline));
    let mut tree = Postfix::default();
    for (index, line) in outline.lines.iter().enumerate() {
        lowering.control.begin_line(index);
        tree.reset(lowering.control.depth());
        let parsed = match &line.terminals {
            Ok(_) => syntax::parse(request.source, line.span, outline.terminals_of(index), &mut tree)
                .map_err(|problem| advice::in_syntax(problem, request.source.slice(line.span))),
            Err(problem) => Err(outline.explain(request.source, (**problem).clone())),
        };
        if report.check(parsed).is_some() {
            linter.check(index, &tree.nodes, lowering.control.depth(), report);
            let lowered = lowering.statements(&tree.nodes, report.has_errors());
            report.check(lowered);
        }
        if report.is_full() {
            break;
        }
    }
    lowering.control.check_end(report);
    linter.finish(report);
    let has_strings = outline.strings.last().is_some_and(|&(_, text)| request.is_new(text));
    Lowered {
        program: lowering.finish(),
        defines_unnamed: has_strings || outline.has_labels(request.start),
        ..Lowered::default()
    }
}

impl<'a> Lowering<'a> {
    fn new(request: &'a Request<'a>, outline: &'a Outline<'a>) -> Self {
        let mut control = Control::new(Evaluator::new(request, outline));
        let table = outline.pointer_lines.iter().map(|&line| control.block_of_line(line)).collect();
        let first_line = control.block_of_line(outline.lines.partition_point(|line| !request.is_new(line.span)));
        let builder = &mut control.code.math.builder;
        builder.function.table = table;
        for &(address, text) in outline.strings.iter().filter(|&&(_, text)| request.is_new(text)) {
            let operands = [builder.at(text).word(address), builder.text(request.source.slice(text))];
            builder.apply(Op::StoreText, &operands);
        }
        builder.exit(Exit::Jump(first_line));
        Self { control, ends_in_float: false }
    }

    fn finish(self) -> Program {
        let Control { mut code, finish, .. } = self.control;
        code.enter(finish);
        if shows_value(code.request, code.outline) {
            text::show_running_value(&mut code.math, self.ends_in_float);
        }
        let Math { mut builder, mut program, .. } = code.math;
        builder.exit(Exit::Halt);
        program.add_function(builder.finish());
        program
    }

    /// `is_in_doubt` says that an earlier line had an error, so that the open blocks may not be what the writer meant.
    fn statements(&mut self, mut nodes: Nodes<'_>, is_in_doubt: bool) -> Result<(), Problem> {
        let control = &mut self.control;
        match nodes.first() {
            // A loop counts its own line each time that it tests.
            None | Some((Node::Condition { keyword: Keyword::While, .. }, _)) => {}
            Some(&(_, span)) => control.code.request.begin_line(&mut control.code.math.builder, span),
        }
        loop {
            let is_statement = |(node, _): &(Node, Span)| {
                matches!(
                    node,
                    Node::Command(_) | Node::Condition { .. } | Node::For | Node::Text { .. } | Node::Data(_)
                )
            };
            let items =
                nodes.split_off(..nodes.iter().position(is_statement).unwrap_or(nodes.len())).unwrap_or_default();
            self.ends_in_float = control.code.items(items).unwrap_or(self.ends_in_float);
            let Some(&(statement, span)) = nodes.split_off_first() else { return Ok(()) };
            control.code.math.builder.at(span);
            match statement {
                Node::Command(command) if is_in_doubt => _ = control.command(command, span),
                Node::Command(command) => control.command(command, span)?,
                Node::Condition { keyword, is_inverted } => {
                    return control.condition(keyword, is_inverted, nodes, span);
                }
                Node::Text { is_number, starts_line } => {
                    let arguments = syntax::split_off_arguments(&mut nodes);
                    Text::new(is_number, starts_line, &arguments, span)?.lower(&mut control.code, span);
                }
                Node::Data(width) => {
                    control.code.data(width, &syntax::split_off_arguments(&mut nodes));
                    self.ends_in_float = false;
                }
                _ => control.begin_for(&syntax::split_off_arguments(&mut nodes), span)?,
            }
        }
    }
}

/// Whether the final running value is printed.
fn shows_value(request: &Request<'_>, outline: &Outline<'_>) -> bool {
    let start = request.start;
    if request.setting != Setting::Prompt {
        return !outline.has(start, |terminal| matches!(terminal, Terminal::List(Node::Text { .. })));
    }
    // Only a bare expression is answered.
    let is_silent = |terminal| {
        matches!(terminal, Terminal::Condition(_) | Terminal::Command(_) | Terminal::List(_) | Terminal::Verb(_))
    };
    let last = outline.terminals.iter().rfind(|(terminal, _)| *terminal != Terminal::Break);
    !outline.has(start, is_silent)
        && last.is_some_and(|&(terminal, span)| span.start >= start && !matches!(terminal, Terminal::Store(_)))
}

//! The spellings that are legal, and silently mean something else than a newcomer thinks.

mod operands;
mod pointers;
mod spelling;
mod unused;

use super::outline::Outline;
use super::syntax::{self, Binary, Form, Letter, Node, Nodes, Terminal, Unary};
use super::text::Text;
use crate::dialect::{Request, Setting};
use crate::op::Op;
use crate::source::{Problem, Report, Source, Span, quote};
use pointers::Pointers;
use unused::Unused;

/// How a program sets a variable, from the least to the most that it may then hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Assigned {
    Never,
    OnlyLabels,
    Anything,
}

pub struct Linter<'a> {
    source: &'a Source,
    outline: &'a Outline<'a>,
    letters: [Assigned; Letter::COUNT],
    unused: Unused<'a>,
    pointers: Pointers,
}

impl<'a> Linter<'a> {
    /// `shows_value` says that the program prints its final running value.
    pub fn new(request: &Request<'a>, outline: &'a Outline<'a>, shows_value: bool) -> Self {
        // At the prompt, any earlier entry may have set any variable.
        let mut letters =
            [if request.setting == Setting::Prompt { Assigned::Anything } else { Assigned::Never }; Letter::COUNT];
        let mut note = |Letter(letter): Letter, how: Assigned| {
            let known = &mut letters[usize::from(letter)];
            *known = how.max(*known);
        };
        let mut previous = Terminal::Break;
        for &(terminal, _) in &outline.terminals {
            match (previous, terminal) {
                (Terminal::Item(Node::Label(_)), Terminal::Store(Node::Store(letter))) => {
                    note(letter, Assigned::OnlyLabels)
                }
                (_, Terminal::Store(Node::Store(letter)))
                | (Terminal::List(Node::For), Terminal::Item(Node::Variable(letter))) => {
                    note(letter, Assigned::Anything)
                }
                (_, Terminal::Store(Node::StorePair(high, low))) => {
                    note(high, Assigned::Anything);
                    note(low, Assigned::Anything);
                }
                _ => {}
            }
            previous = terminal;
        }
        // The next entry at the prompt starts from the running value.
        let unused = Unused::new(request.source, outline, shows_value || request.setting == Setting::Prompt);
        Self { source: request.source, outline, letters, unused, pointers: Pointers::new(request) }
    }

    /// Takes each line in turn, once it is parsed. `depth` blocks are open before it.
    pub fn check(&mut self, line: usize, nodes: Nodes<'_>, depth: usize, report: &mut Report) {
        let (source, terminals) = (self.source, self.outline.terminals_of(line));
        let mut found = Vec::new();
        for (index, &(terminal, span)) in terminals.iter().enumerate() {
            if !self.outline.is_tokenised {
                found.extend(self.misspelling(terminal, span, terminals.get(index + 1)));
            }
        }
        // Each check from here on would only repeat, less clearly, what one before it has found.
        let operators = spelling::foreign_operator(source, terminals);
        if operators.is_none() {
            operands::check(source, nodes, &mut found);
            found.extend(
                operands::joined_comparison(source, nodes).or_else(|| operands::compared_literals(source, nodes)),
            );
        }
        found.extend(operators);
        self.unused.line(line, nodes, depth, found.is_empty(), report);
        found.extend((0..terminals.len()).filter_map(|index| spelling::trap(source, &terminals[index..])));
        found.into_iter().for_each(|problem| report.warn(problem));
        self.check_addresses(nodes, report);
        self.pointers.line(nodes, report);
    }

    /// Warns of what only the whole program shows.
    pub fn finish(self, report: &mut Report) {
        if !report.has_errors() {
            self.unused.finish(report);
            self.pointers.finish(report);
        }
    }

    fn misspelling(&self, terminal: Terminal, span: Span, next: Option<&(Terminal, Span)>) -> Option<Problem> {
        let word = self.source.slice(span);
        let glued_function = next
            .filter(|&&(next, next_span)| {
                next_span.start == span.end && !matches!(next, Terminal::Item(Node::Label(_)))
            })
            .map(|&(_, next_span)| self.source.slice(next_span))
            .filter(|next| next.starts_with(|first: char| first.is_ascii_alphabetic()) && next.contains('('));
        let marks_os_variable = word.match_indices('i').any(|(offset, _)| {
            let rest = &self.source.text()[span.start.offset() + offset + 1..];
            rest.starts_with(|next: char| next.is_ascii_uppercase() || matches!(next, 'θ' | 'Ɵ'))
                || rest.starts_with("theta")
        });
        let (message, help) = match terminal {
            Terminal::Item(Node::String(text)) if text.end == span.end && word.contains("->") => {
                ("this `->` is part of the string".to_owned(), "close the string first, as in `\"HI\"->S`")
            }
            Terminal::Item(Node::Variable(_)) if let Some(function) = glued_function => (
                format!("this reads the variable {}, and then drops it for {}", quote(word), quote(function)),
                "an inverse is `arcsin(` or `sin^-1(`, and a product needs its `*`",
            ),
            Terminal::Item(Node::Variable(_)) | Terminal::Store(_) if marks_os_variable => (
                "this `i` is the variable `I'`".to_owned(),
                "mvm has none of the calculator's own variables; write `I'` if you mean that one",
            ),
            Terminal::Item(Node::Variable(letter)) if word == "e" && self.assigned(letter) == Assigned::Never => {
                ("`e` is the variable `E'`, which nothing sets".to_owned(), "the constant is `[e]`")
            }
            _ => return None,
        };
        Some(Problem::new(span, message).help(help))
    }

    fn assigned(&self, Letter(letter): Letter) -> Assigned {
        self.letters[usize::from(letter)]
    }

    fn check_addresses(&self, nodes: Nodes<'_>, report: &mut Report) {
        let mut first_items = Vec::new();
        for (index, &(node, span)) in nodes.iter().enumerate() {
            let mut rest = &nodes[index + 1..];
            let first_item = if node.closes_operands() { first_items.pop().flatten() } else { None };
            let address = match node {
                Node::Open => {
                    first_items.push(rest.first().copied());
                    None
                }
                Node::Prefix(Unary::Plain(Op::LoadByte | Op::LoadWord))
                | Node::Binary(Binary::Search)
                | Node::SearchWithin => first_item,
                Node::ReadAndAdd(letter, _) => Some((Node::Variable(letter), span)),
                Node::Text { is_number, starts_line } => {
                    match Text::new(is_number, starts_line, &syntax::split_off_arguments(&mut rest), span) {
                        Ok(Text { printed: Some((Form::String, string)), .. }) => string.first().copied(),
                        _ => None,
                    }
                }
                _ => None,
            };
            match address {
                Some((Node::Variable(letter), _)) if self.assigned(letter) != Assigned::OnlyLabels => {}
                Some((Node::Variable(_) | Node::Label(_), span)) => report.warn(
                    Problem::new(span, "a label points at no data, so this reads other memory")
                        .help("put the data in a string, or in a buffer, as in `G-T[1,2,3`"),
                ),
                _ => {}
            }
        }
    }
}

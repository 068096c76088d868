//! The spellings that are legal, and silently mean something else than a newcomer thinks.

use super::outline::Outline;
use super::syntax::{self, Binary, Form, Letter, Node, Nodes, Terminal, Unary};
use super::text::Text;
use crate::dialect::{Request, Setting};
use crate::op::Op;
use crate::source::{Problem, Report, Source, Span, quote};

/// What the running value was last set by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    IntegerLiteral,
    FloatLiteral,
    Other,
}

/// How a program sets a variable, from the least to the most that it may then hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Assigned {
    Never,
    OnlyLabels,
    Anything,
}

pub struct Linter<'a> {
    source: &'a Source,
    is_tokenised: bool,
    letters: [Assigned; Letter::COUNT],
}

impl<'a> Linter<'a> {
    pub fn new(request: &Request<'a>, outline: &Outline<'_>) -> Self {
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
        Self { source: request.source, is_tokenised: outline.is_tokenised, letters }
    }

    /// Takes one line, before and after it is parsed.
    pub fn check(&self, terminals: &[(Terminal, Span)], nodes: Nodes<'_>, report: &mut Report) {
        if !self.is_tokenised {
            for (index, &(terminal, span)) in terminals.iter().enumerate() {
                if let Some(problem) = self.misspelling(terminal, span, terminals.get(index + 1)) {
                    report.warn(problem);
                }
            }
        }
        self.check_addresses(nodes, report);
        check_operands(self.source, nodes, report);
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

fn check_operands(source: &Source, nodes: Nodes<'_>, report: &mut Report) {
    let mut origin = Origin::Other;
    let mut left_sides = Vec::new();
    for (index, &(node, span)) in nodes.iter().enumerate() {
        let word = || quote(source.slice(span).trim());
        let (before, after) = (index.checked_sub(1).map(|index| nodes[index]), nodes.get(index + 1));
        if matches!(node, Node::Prefix(_) | Node::Binary(_)) && matches!(before, Some((Node::Open | Node::KeepLeft, _)))
        {
            let help = "a space, `:` or the line's end ends an operand, so write `3+4` with no spaces";
            report.warn(
                Problem::new(span, format!("{} has an empty operand, and takes the running value for it", word()))
                    .help(help),
            );
        }
        let is_infix = matches!((node, after), (Node::Open, Some(&(Node::KeepLeft, left))) if left == span);
        if let Some((Node::Close, close)) =
            before.filter(|(_, close)| close.end == span.start && (is_infix || matches!(node, Node::Postfix(_))))
        {
            let help = "end an operand with `:`, as in `√(16:+9` and `3+4:*2`; a lone `(` reads memory";
            report.warn(
                Problem::new(close, format!("`)` closes nothing, so {} is still part of the operand", word()))
                    .help(help),
            );
        }
        let left = match node {
            Node::Binary(_) => left_sides.pop(),
            Node::SearchWithin => left_sides.pop().and(left_sides.pop()),
            _ => None,
        };
        let is_given = |literal: Origin| origin == literal || left == Some(literal);
        match takes_floats(node) {
            Some(false) if is_given(Origin::FloatLiteral) => {
                let help = "a float operator ends in a point, and takes floats on both sides: `0.5*.2.`, `⁻.1.5`";
                report.warn(
                    Problem::new(span, format!("{} works on this float's address, not its value", word())).help(help),
                );
            }
            Some(true) if is_given(Origin::IntegerLiteral) => {
                let help = "a float has digits and then a point: `5.`, `0.5`";
                report.warn(
                    Problem::new(span, format!("{} takes this integer as the address of a float", word())).help(help),
                );
            }
            _ => {}
        }
        match node {
            Node::Integer(_) => origin = Origin::IntegerLiteral,
            Node::Float(_) => origin = Origin::FloatLiteral,
            Node::KeepLeft => left_sides.push(origin),
            Node::Open | Node::Close => {}
            _ => origin = Origin::Other,
        }
    }
}

/// `None` for what is no operation, or is one on addresses.
fn takes_floats(node: Node) -> Option<bool> {
    match node {
        Node::Binary(Binary::Exchange(..) | Binary::Search)
        | Node::Prefix(Unary::Plain(Op::LoadByte | Op::LoadWord))
        | Node::Postfix(Unary::Parse) => None,
        Node::Binary(binary) => Some(node.gives_float() || matches!(binary, Binary::CompareFloats(_))),
        Node::Prefix(unary) | Node::Postfix(unary) => {
            Some(matches!(unary, Unary::Float(_) | Unary::PowerOfTen | Unary::FloatToInteger))
        }
        _ => None,
    }
}

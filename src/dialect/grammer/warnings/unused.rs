//! Values that are replaced before anything reads them, as in `E110`, or in `A=5` on a line of its own.
//!
//! The running value is followed in the order of the text. All the places where control may arrive from elsewhere count
//! as one, so a value that reaches any of them is unused only if the program reads the running value after none.

use crate::dialect::grammer::advice;
use crate::dialect::grammer::outline::Outline;
use crate::dialect::grammer::syntax::{self, Binary, Command, Comparison, Form, Keyword, Node, Nodes};
use crate::dialect::grammer::text::Text;
use crate::source::{NO_DIGIT_SEPARATORS, Problem, Report, Source, Span, quote, starts_digit_group};

/// A running value that has no other effect, and that nothing has read yet.
#[derive(Clone, Copy)]
enum Unread {
    Item(Span),
    Comparison(Comparison, Span),
}

pub struct Unused<'a> {
    source: &'a Source,
    outline: &'a Outline<'a>,
    /// Whether the running value is of use when the program ends.
    is_result: bool,
    unread: Option<Unread>,
    /// Whether control may have come from elsewhere since the running value was last set or read.
    has_joined: bool,
    reads_after_a_join: bool,
    /// The comparisons that were still unread at a join.
    carried: Vec<(Comparison, Span)>,
    /// The lines that the last two `If`s may skip to.
    skip_targets: [Option<usize>; 2],
}

impl<'a> Unused<'a> {
    pub fn new(source: &'a Source, outline: &'a Outline<'a>, is_result: bool) -> Self {
        Self {
            source,
            outline,
            is_result,
            unread: None,
            has_joined: false,
            reads_after_a_join: false,
            carried: Vec::new(),
            skip_targets: [None; 2],
        }
    }

    /// Unless `may_warn`, the line is only followed. At most one of its items is warned of.
    pub fn line(&mut self, line: usize, nodes: Nodes<'_>, mut depth: usize, mut may_warn: bool, report: &mut Report) {
        let has_condition = nodes.iter().any(|(node, _)| matches!(node, Node::Condition { .. }));
        self.has_joined |= self.outline.is_pointed_to(line) || self.skip_targets.contains(&Some(line));
        if nodes.iter().any(|(node, _)| *node == Node::Ans) {
            // A loop tests after another line than the one above it.
            self.has_joined |= has_condition;
            self.read();
        }
        let mut verbs =
            nodes.iter().filter(|(node, _)| matches!(node, Node::Verb(_))).map(|&(_, span)| span).peekable();
        let (mut rest, mut is_in_for) = (nodes, false);
        // An item whose value is not meant to be read as the running value.
        let mut excused = None;
        while let Some(&(node, span)) = rest.split_off_first() {
            match node {
                // The running value is put back after a verb's operand, a test and the head of a loop.
                Node::Open => self.has_joined |= verbs.next_if_eq(&span).is_some(),
                Node::Condition { keyword, .. } => {
                    self.has_joined = true;
                    if keyword == Keyword::If {
                        self.skip_targets = [self.skip_targets[1], Some(line + 2)];
                    }
                }
                Node::For => {
                    (self.has_joined, is_in_for, depth) = (true, true, depth + 1);
                    if let [(Node::Variable(_), _), (Node::NextArgument, _), bounds @ ..] = rest {
                        rest = bounds;
                    }
                }
                Node::Verb(_) | Node::EndOfList => {
                    self.read();
                    self.has_joined = node != Node::EndOfList || std::mem::take(&mut is_in_for);
                }
                Node::Command(Command::Ignored) => excused = rest.first().map(|&(_, operand)| operand),
                Node::Command(Command::ClearScreen) | Node::Close | Node::Form(_) | Node::WordMark => {}
                Node::Command(command) => {
                    if self.is_result && (command == Command::Stop || (command == Command::End && depth == 0)) {
                        self.read();
                    }
                    depth = depth.saturating_sub(usize::from(command == Command::End));
                    self.has_joined = true;
                }
                Node::Text { is_number, starts_line } => excused = high_word(is_number, starts_line, rest, span),
                Node::Binary(Binary::Compare(comparison) | Binary::CompareFloats(comparison)) => {
                    self.read();
                    self.unread = may_warn.then_some(Unread::Comparison(comparison, span));
                }
                Node::KeepLeft | Node::Prefix(_) | Node::Postfix(_) | Node::Binary(_) | Node::SearchWithin => {
                    self.read()
                }
                Node::Store(_) | Node::StorePair(..) | Node::StoreFloat(_) | Node::Data(_) | Node::NextArgument => {
                    self.read()
                }
                // Nobody writes a hexadecimal number as the factor of a product with no `*`.
                Node::Integer(_) if self.source.slice(span).starts_with(['π', 'p']) => {
                    may_warn &= !self.replace(line, span, report)
                }
                Node::Integer(_) | Node::Float(_) | Node::Variable(_) => {
                    may_warn &= !self.replace(line, span, report);
                    self.unread = (may_warn && excused != Some(span)).then_some(Unread::Item(span));
                }
                Node::Buffer(_)
                | Node::ReadAndAdd(..)
                | Node::Mode
                | Node::String(_)
                | Node::Label(_)
                | Node::NextLine
                | Node::Ans
                | Node::Random
                | Node::RandomFloat => may_warn &= !self.replace(line, span, report),
            }
        }
        if has_condition {
            self.read();
            self.has_joined = true;
        }
        self.unread.take_if(|unread| matches!(unread, Unread::Item(_)));
    }

    pub fn finish(mut self, report: &mut Report) {
        let line_count = self.outline.lines.len();
        self.has_joined |=
            self.outline.is_pointed_to(line_count) || self.skip_targets.iter().any(|&line| line >= Some(line_count));
        if self.is_result {
            self.read();
        }
        if !self.reads_after_a_join {
            self.carried.iter().for_each(|&(comparison, span)| report.warn(unused_comparison(comparison, span)));
        }
        match self.unread {
            Some(Unread::Comparison(comparison, span)) if !(self.has_joined && self.reads_after_a_join) => {
                report.warn(unused_comparison(comparison, span));
            }
            _ => {}
        }
    }

    fn read(&mut self) {
        self.reads_after_a_join |= std::mem::take(&mut self.has_joined);
        self.unread = None;
    }

    /// Takes an item that sets the running value without reading it, and says whether it warned of the item before.
    fn replace(&mut self, line: usize, next: Span, report: &mut Report) -> bool {
        match (self.unread.take(), std::mem::take(&mut self.has_joined)) {
            (Some(Unread::Comparison(comparison, span)), true) => self.carried.push((comparison, span)),
            (Some(Unread::Comparison(comparison, span)), false) => report.warn(unused_comparison(comparison, span)),
            // A `:` says that the two are meant apart.
            (Some(Unread::Item(item)), false)
                if !self.source.slice(Span { start: item.end, end: next.start }).contains(':') =>
            {
                let words = [item, next].map(|span| self.source.slice(span));
                let message =
                    format!("{} has no effect, since {} replaces its value", quote(words[0]), quote(words[1]));
                let help = if self.outline.lines[line].looks_like_data { advice::DATA } else { what_was_meant(words) };
                report.warn(Problem::new(item, message).help(help));
                return true;
            }
            _ => {}
        }
        false
    }
}

/// The `A` of `Text('0,0,AB`, which prints one number of 32 bits. `rest` follows the `Text(`.
fn high_word(is_number: bool, starts_line: bool, mut rest: Nodes<'_>, span: Span) -> Option<Span> {
    match Text::new(is_number, starts_line, &syntax::split_off_arguments(&mut rest), span).ok()?.printed? {
        (Form::Number, nodes) if syntax::high_word(nodes).is_some() => Some(nodes[0].1),
        _ => None,
    }
}

fn unused_comparison(comparison: Comparison, span: Span) -> Problem {
    let help = match comparison {
        Comparison::Equal => "to store, write `5→A` or `5->A`; to test, write `If A=5`, or join tests with `: and `",
        _ => "test it with `If `, store it with `→`, or join it to the next with `: and `",
    };
    Problem::new(span, "this compares, and nothing uses the result").help(help)
}

fn what_was_meant([item, next]: [&str; 2]) -> &'static str {
    let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    match (item, next) {
        ("E", _) if is_number(next) => "`E` is a variable; a binary number starts with `ᴇ` or `|E`",
        ("0", "x" | "X" | "b" | "B") => {
            "a hexadecimal number is written `π1F` or `pi1F`, and a binary one `ᴇ101` or `|E101`"
        }
        ("i" | "I", "f" | "F") => {
            "a test starts with `If `, in that letter case and with its space, and a block ends with `End` alone"
        }
        (_, "E" | "e") if is_number(item) => "a number has no exponent, and a product needs its `*`",
        _ if is_number(item) && starts_digit_group(next) => NO_DIGIT_SEPARATORS,
        _ if is_number(item) => "a product needs its `*`, and a value that is to be kept needs a `→`",
        _ => "a variable is one letter, and a product needs its `*`",
    }
}

//! What must be known about a whole program before any line of it is lowered: its labels, pointers and strings.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{self, Origin};
use super::syntax::{Node, Terminal};
use super::{advice, calculator, spellings};
use crate::dialect::Request;
use crate::ir::FIRST_POINTER;
use crate::source::{Limit, Place, Problem, Source, Span, nearest, quote};

const FIRST_STRING: usize = 40341;

pub struct Line {
    pub span: Span,
    /// Its part of [`Outline::terminals`].
    pub terminals: Result<Range<usize>, Box<Problem>>,
    /// Whether it follows a label and has no operation, as data does on a calculator.
    pub looks_like_data: bool,
}

#[derive(Default)]
pub struct Outline<'a> {
    pub lines: Vec<Line>,
    pub terminals: Vec<(Terminal, Span)>,
    /// The line that each pointer leads to, from the first pointer on. It may be one past the last line.
    pub pointer_lines: Vec<usize>,
    /// Each string's address and text, in the order of the source.
    pub strings: Vec<(u16, Span)>,
    /// Whether the program comes from one of the calculator's files.
    pub is_tokenised: bool,
    pointers: FxHashMap<usize, u16>,
    /// The line after each label.
    labels: FxHashMap<&'a str, usize>,
}

impl<'a> Outline<'a> {
    pub fn new(request: &Request<'a>) -> Self {
        let source = request.source;
        let mut outline = Self::default();
        let listing = calculator::is_program_file(request.raw).then(|| calculator::read(request.raw).ok()).flatten();
        outline.is_tokenised = listing.is_some();
        let mut listed = listing.as_ref().map(|listing| listing.keys.as_slice());
        let mut follows_label = false;
        for (index, span) in source.lines().enumerate() {
            let first = outline.terminals.len();
            let label = match &mut listed {
                Some(rest) => {
                    let keys =
                        rest.split_off(..rest.partition_point(|(_, key)| key.start < span.end)).unwrap_or_default();
                    lexer::line(source, keys, Origin::Calculator, &mut outline.terminals)
                }
                None => lexer::line(source, &spellings::from_text(source, span), Origin::Text, &mut outline.terminals),
            };
            if let Ok(Some(name)) = label {
                outline.labels.entry(source.slice(name).trim_end()).or_insert(index + 1);
            }
            let looks_like_data = follows_label && has_no_operation(source.slice(span), &outline.terminals[first..]);
            // `.0:` only marks the program as Grammer's.
            follows_label = looks_like_data || matches!(label, Ok(Some(name)) if !source.slice(name).starts_with("0:"));
            let terminals = label
                .map(|_| first..outline.terminals.len())
                .map_err(|problem| Box::new(if looks_like_data { advice::in_data(problem) } else { problem }));
            outline.lines.push(Line { span, terminals, looks_like_data });
        }
        for index in 0..outline.lines.len() {
            let terminals = outline.lines[index].terminals.clone().unwrap_or_default();
            if let Err(problem) = terminals.into_iter().try_for_each(|terminal| outline.place(source, index, terminal))
            {
                outline.lines[index].terminals = Err(Box::new(problem));
            }
        }
        outline
    }

    /// Gives a string its address, or a line that is pointed to its pointer.
    fn place(&mut self, source: &Source, line: usize, terminal: usize) -> Result<(), Problem> {
        let (terminal, span) = self.terminals[terminal];
        let target = match terminal {
            Terminal::Item(Node::String(text)) => {
                let address = self
                    .strings
                    .last()
                    .map_or(FIRST_STRING, |&(address, last)| usize::from(address) + last.range().len() + 1);
                if address + text.range().len() >= FIRST_POINTER.into() {
                    return Err(Problem::new(
                        span,
                        format!(
                            "the strings do not fit the {} bytes that there are for them",
                            usize::from(FIRST_POINTER) - FIRST_STRING
                        ),
                    ));
                }
                self.strings.push((address as u16, text));
                return Ok(());
            }
            Terminal::Item(Node::Label(name)) => self.labelled_line(source, name)?,
            Terminal::Item(Node::NextLine) => line + 1,
            _ => return Ok(()),
        };
        if !self.pointers.contains_key(&target) {
            let pointer = u16::try_from(usize::from(FIRST_POINTER) + self.pointer_lines.len());
            let pointer = pointer.map_err(|_| {
                Problem::limit(Limit::FileSize, span, "more lines are pointed to than the limit of 16384")
            })?;
            self.pointers.insert(target, pointer);
            self.pointer_lines.push(target);
        }
        Ok(())
    }

    pub fn labelled_line(&self, source: &Source, name: Span) -> Result<usize, Problem> {
        let text = source.slice(name).trim_end();
        self.labels.get(text).copied().ok_or_else(|| Problem::new(name, format!("there is no label {}", quote(text))))
    }

    /// Adds a suggestion to an error about an unknown label. That takes a search, so it waits until the error is reported.
    pub fn explain(&self, source: &Source, problem: Problem) -> Problem {
        let name = source.slice(problem.span);
        match self.terminals.binary_search_by_key(&problem.span.start, |(_, span)| span.start) {
            Err(after) if after > 0 && self.terminals[after - 1].0 == Terminal::Item(Node::Label(problem.span)) => match nearest(name, self.labels.keys().copied()) {
                _ if name.contains(';') || self.has_label_with_note(name) => problem.help(advice::COMMENTS),
                Some(known) => problem.help(format!("did you mean {}?", quote(known))),
                None => problem.help("a label is a line of a point and a name, and `Lbl \"` takes all up to `\"`, `→` or the line's end"),
            },
            _ => problem,
        }
    }

    fn has_label_with_note(&self, name: &str) -> bool {
        self.labels.keys().any(|label| label.strip_prefix(name).is_some_and(|rest| rest.trim_start().starts_with(';')))
    }

    pub fn is_pointed_to(&self, line: usize) -> bool {
        self.pointers.contains_key(&line)
    }

    pub fn pointer(&self, line: usize) -> u16 {
        self.pointers[&line]
    }

    pub fn string_address(&self, text: Span) -> u16 {
        self.strings[self.strings.partition_point(|(_, other)| other.start < text.start)].0
    }

    pub fn terminals_of(&self, line: usize) -> &[(Terminal, Span)] {
        self.lines
            .get(line)
            .and_then(|line| line.terminals.as_ref().ok())
            .map_or(&[], |range| &self.terminals[range.clone()])
    }

    /// Whether any terminal from `start` on passes the test.
    pub fn has(&self, start: Place, test: impl Fn(Terminal) -> bool) -> bool {
        self.terminals.iter().rev().take_while(|(_, span)| span.start >= start).any(|&(terminal, _)| test(terminal))
    }

    /// Whether the text from `start` on has a label, or any of the text has a pointer.
    pub fn has_labels(&self, start: Place) -> bool {
        let is_new = |&after: &usize| self.lines[after - 1].span.start >= start;
        self.labels.values().any(is_new) || !self.pointer_lines.is_empty()
    }
}

/// The terminals stop at an error, so the line's text must answer for the rest.
fn has_no_operation(text: &str, terminals: &[(Terminal, Span)]) -> bool {
    let is_plain = |terminal| matches!(terminal, Terminal::Item(_) | Terminal::Comma | Terminal::Break);
    terminals.iter().all(|&(terminal, _)| is_plain(terminal)) && !text.contains(['→', '>', '<', '=', '+', '*', '('])
}

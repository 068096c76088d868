//! `Text(` of a string or a float at an address that can only be a plain number, as in `7→B:Text(0,0,B`.
//!
//! It finds what each variable may be made from, anywhere in the program.

use std::ops::BitOr;

use crate::dialect::grammer::syntax::{self, Binary, Form, Letter, Node, Nodes, Unary};
use crate::dialect::grammer::text::Text;
use crate::dialect::{Request, Setting};
use crate::op::Op;
use crate::source::{Problem, Report, Span};

/// Where the calculator's RAM starts. A literal from here up may well be an address.
const FIRST_ADDRESS: u16 = 0x8000;

const NUMBERS: &str = "print a number with `'`, as in `Text('0,0,A` and `Text('°A`";

/// A set of what a value may be made from: a bit for each variable, one for memory, and the kinds of pointer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Origins(u64);

impl Origins {
    const NUMBER: Self = Self(0);
    const MEMORY: Self = Self(1 << Letter::COUNT);
    /// A string, a buffer, a label or a large literal.
    const ADDRESS: Self = Self(Self::MEMORY.0 << 1);
    const FLOAT: Self = Self(Self::MEMORY.0 << 2);
    /// What another line or an earlier entry has left.
    const UNKNOWN: Self = Self(Self::MEMORY.0 << 3);

    fn variable(Letter(letter): Letter) -> Self {
        Self(1 << letter)
    }

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Origins {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

pub struct Pointers {
    /// What is stored in each variable, and last in memory.
    stored: [Origins; Letter::COUNT + 1],
    /// The address of each write.
    written: Vec<Origins>,
    printed: Vec<(Form, Origins, Span)>,
}

impl Pointers {
    pub fn new(request: &Request<'_>) -> Self {
        let mut stored = [Origins::NUMBER; Letter::COUNT + 1];
        if request.setting == Setting::Prompt {
            stored[Letter::COUNT] = Origins::UNKNOWN;
            for letter in (0..Letter::COUNT as u8).map(Letter).filter(|letter| (request.has_value)(&letter.name())) {
                stored[usize::from(letter.0)] = Origins::UNKNOWN;
            }
        }
        Self { stored, written: Vec::new(), printed: Vec::new() }
    }

    pub fn line(&mut self, mut nodes: Nodes<'_>, report: &mut Report) {
        let mut running = Origins::UNKNOWN;
        loop {
            let starts_list = |(node, _): &(Node, Span)| matches!(node, Node::For | Node::Text { .. } | Node::Data(_));
            let items =
                nodes.split_off(..nodes.iter().position(starts_list).unwrap_or(nodes.len())).unwrap_or_default();
            running = self.follow(items, running);
            let Some(&(list, span)) = nodes.split_off_first() else { return };
            let arguments = syntax::split_off_arguments(&mut nodes);
            let values: Vec<Origins> =
                arguments.iter().map(|argument| self.follow(argument, Origins::UNKNOWN)).collect();
            let all = values.iter().copied().fold(Origins::NUMBER, Origins::bitor);
            match (list, &arguments[..]) {
                (Node::For, [[(Node::Variable(counter), _)], _, _]) => self.store(*counter, all),
                (Node::Data(_), _) => self.write(running, all),
                (Node::Text { is_number, starts_line }, _) => {
                    if let Ok(text) = Text::new(is_number, starts_line, &arguments, span) {
                        self.text(&text, span, report);
                    }
                }
                _ => {}
            }
            running = running | Origins::UNKNOWN;
        }
    }

    fn text(&mut self, text: &Text<'_, '_>, span: Span, report: &mut Report) {
        match (text.printed, text.modifier) {
            // The running value in a usual base, or a few bytes at it.
            (Some((Form::Number, [])), Some([(Node::Integer(2 | 8 | 10 | 16), _)])) => {}
            (Some((Form::String, [])), Some([(Node::Integer(_), _)])) => {}
            (Some((form, [])), Some([_, ..])) => {
                let role = if form == Form::Number { "base" } else { "length" };
                let message = format!("this prints the running value, and takes what follows the comma as its {role}");
                report.warn(Problem::new(span, message).help("no comma follows `°`: write `Text(°\"HI` or `Text('°A`"));
            }
            (Some((form @ (Form::String | Form::Float), nodes @ [_, ..])), _) => {
                let address = self.follow(nodes, Origins::UNKNOWN);
                let whole = nodes.iter().fold(nodes[0].1, |whole, &(_, span)| Span {
                    start: whole.start.min(span.start),
                    end: whole.end.max(span.end),
                });
                self.printed.push((form, address, whole));
            }
            _ => {}
        }
    }

    /// Notes what the items store, and gives the running value after them.
    fn follow(&mut self, nodes: Nodes<'_>, mut running: Origins) -> Origins {
        let mut left_sides = Vec::new();
        for &(node, _) in nodes {
            let left = match node {
                Node::Binary(_) => left_sides.pop(),
                Node::SearchWithin => left_sides.pop().and(left_sides.pop()),
                _ => None,
            };
            let left = left.unwrap_or_default();
            match node {
                Node::KeepLeft => left_sides.push(running),
                Node::Store(letter) => self.store(letter, running),
                Node::StorePair(high, low) => {
                    self.store(high, Origins::variable(Letter::OVERFLOW));
                    self.store(low, running);
                }
                Node::StoreFloat(letter) => self.write(Origins::variable(letter), Origins::NUMBER),
                Node::Binary(Binary::Exchange(..)) => self.write(left, running),
                _ => {}
            }
            running = match node {
                _ if node.gives_float() => Origins::FLOAT,
                Node::Integer(FIRST_ADDRESS..) | Node::Buffer(_) | Node::String(_) => Origins::ADDRESS,
                Node::Label(_) | Node::NextLine => Origins::ADDRESS,
                Node::Integer(_) | Node::Mode | Node::Random => Origins::NUMBER,
                Node::Binary(Binary::Compare(_) | Binary::CompareFloats(_)) => Origins::NUMBER,
                Node::Prefix(Unary::Not | Unary::FloatToInteger) => Origins::NUMBER,
                Node::Variable(letter) => Origins::variable(letter),
                Node::Prefix(Unary::Plain(Op::LoadByte | Op::LoadWord)) => Origins::MEMORY,
                Node::ReadAndAdd(..) | Node::Binary(Binary::Exchange(..)) => Origins::MEMORY,
                Node::Ans | Node::Verb(_) | Node::Command(_) => Origins::UNKNOWN,
                _ => running | left,
            };
        }
        running
    }

    fn store(&mut self, Letter(letter): Letter, value: Origins) {
        let stored = &mut self.stored[usize::from(letter)];
        *stored = *stored | value;
    }

    fn write(&mut self, address: Origins, value: Origins) {
        self.written.push(address);
        self.stored[Letter::COUNT] = self.stored[Letter::COUNT] | value;
    }

    pub fn finish(mut self, report: &mut Report) {
        // Warshall's closure: afterwards each set has all that any of its members may be made from.
        for via in 0..self.stored.len() {
            let more = self.stored[via];
            self.stored.iter_mut().filter(|it| it.meets(Origins(1 << via))).for_each(|it| *it = *it | more);
        }
        let may_be = |value: Origins, kinds: Origins| {
            let mut members = self.stored.iter().enumerate().filter(|&(index, _)| value.meets(Origins(1 << index)));
            value.meets(kinds) || members.any(|(_, stored)| stored.meets(kinds))
        };
        // A program that writes at a plain number may print from one.
        if !self.written.iter().all(|&address| may_be(address, Origins::ADDRESS)) {
            return;
        }
        for &(form, address, span) in &self.printed {
            let (message, help) = match (form, may_be(address, Origins::FLOAT)) {
                _ if may_be(address, Origins::ADDRESS | Origins::UNKNOWN) => continue,
                (Form::Float, true) => continue,
                (Form::Float, false) => ("this integer is taken as the address of a float", NUMBERS),
                (_, false) => ("this number is taken as the address of a string", NUMBERS),
                (_, true) => {
                    ("this float's bytes are printed as a string", "print a float with a point: `Text(0,0,.A`")
                }
            };
            report.warn(Problem::new(span, message).help(help));
        }
    }
}

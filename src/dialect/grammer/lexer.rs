//! From a line's keys to the grammar's terminals. This is the layer that knows what came before a key:
//! it joins digits, strings and suffixes, and decides what a minus, a point or a prime means.

use super::keys::{DIVIDE, Key, Meanings, NEGATE, ROOT, SUBTRACT};
use super::syntax::{Binary, Form, Letter, Node, Terminal, Unary};
use crate::op::Op;
use crate::source::{Problem, Source, Span, quote};

const BUFFERS: [u16; 2] = [37696, 39026];

/// Where a line's keys come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Text,
    Calculator,
}

/// Appends the line's terminals to `terminals`, and gives the name of the label that ends it, if one does.
pub fn line(
    source: &Source,
    keys: &[(Key, Span)],
    origin: Origin,
    terminals: &mut Vec<(Terminal, Span)>,
) -> Result<Option<Span>, Problem> {
    let mut lexer = Lexer {
        source,
        keys,
        origin,
        last: Span::default(),
        previous: None,
        starts_statement: true,
        is_in_condition: false,
        letters: (0, Span::default()),
    };
    while let Some(key) = lexer.next() {
        let start = lexer.last;
        match key {
            Key::Slash if lexer.take(Key::Slash) => break,
            Key::Point if lexer.starts_statement => return Ok(Some(lexer.label())),
            _ => {}
        }
        let terminal = lexer.terminal(key)?;
        lexer.check_place(terminal, start.to(lexer.last))?;
        lexer.starts_statement = key == Key::Colon || (key == Key::Space && lexer.starts_statement);
        lexer.previous = Some(terminal);
        terminals.push((terminal, start.to(lexer.last)));
    }
    Ok(None)
}

struct Lexer<'a> {
    source: &'a Source,
    keys: &'a [(Key, Span)],
    origin: Origin,
    /// The span of the last key taken.
    last: Span,
    previous: Option<Terminal>,
    starts_statement: bool,
    is_in_condition: bool,
    /// The length and span of the latest run of variable letters.
    letters: (usize, Span),
}

impl Lexer<'_> {
    fn next(&mut self) -> Option<Key> {
        self.next_if(Some)
    }

    fn next_if<T>(&mut self, accept: impl FnOnce(Key) -> Option<T>) -> Option<T> {
        let (&(key, span), rest) = self.keys.split_first()?;
        let accepted = accept(key)?;
        (self.keys, self.last) = (rest, span);
        Some(accepted)
    }

    fn take(&mut self, wanted: Key) -> bool {
        self.next_if(|key| (key == wanted).then_some(())).is_some()
    }

    fn terminal(&mut self, key: Key) -> Result<Terminal, Problem> {
        use Terminal::{Command, Condition, FunctionOfTwo, Infix, Item, Jump, List, Prefix};
        let starts_argument = matches!(self.previous, Some(Terminal::Comma | List(Node::Text { .. })));
        Ok(match key {
            Key::Digit(digit) => Item(self.decimal(digit)),
            Key::Pi => Item(self.digits(16).map_or(Node::Float(std::f32::consts::PI), Node::Integer)),
            Key::BinaryMark => {
                Item(Node::Integer(self.digits(2).ok_or_else(|| self.problem("needs binary digits after it"))?))
            }
            Key::Letter(letter) => Item(Node::Variable(self.variable(letter)?)),
            Key::Buffer => Item(Node::Buffer(BUFFERS[usize::from(self.take(Key::Prime))])),
            Key::Quote => Item(Node::String(self.string())),
            Key::Lbl if self.take(Key::Quote) => Item(Node::Label(self.string())),
            Key::Lbl => {
                return Err(self.problem("needs a name in quotes").help("write `Lbl \"NAME` for a line `.NAME`"));
            }
            Key::Return => Item(Node::NextLine),
            Key::Ans => Item(Node::Ans),
            Key::Random => Item(if self.take(Key::Point) { Node::RandomFloat } else { Node::Random }),
            Key::Close => Item(Node::Close),
            Key::Postfix(unary) => Item(Node::Postfix(unary)),

            Key::Minus if self.expects_operand() => Prefix(Node::Prefix(self.choose(NEGATE)?)),
            Key::Minus => Infix(Node::Binary(self.choose(SUBTRACT)?)),
            Key::Slash if self.take(Key::Space) => Infix(Node::Binary(Binary::SignedDivide)),
            Key::Slash => Infix(Node::Binary(self.choose(DIVIDE)?)),
            Key::Infix(meanings) => Infix(Node::Binary(self.choose(meanings)?)),
            Key::Root if self.take(Key::Prime) => Prefix(Node::Prefix(Unary::Root(Op::WordNearestSqrt))),
            Key::Root => Prefix(Node::Prefix(self.choose(ROOT)?)),
            Key::Prefix(meanings) => Prefix(Node::Prefix(self.choose(meanings)?)),
            Key::Int if self.take(Key::Point) => Prefix(Node::Prefix(Unary::FloatToInteger)),
            Key::Int => FunctionOfTwo(Node::Binary(Binary::Exchange(Op::LoadByte, Op::StoreByte))),
            Key::FunctionOfTwo(binary) => FunctionOfTwo(Node::Binary(binary)),
            Key::Bang => match self.next_if(|key| if let Key::Keyword(keyword) = key { Some(keyword) } else { None }) {
                Some(keyword) => Condition(Node::Condition { keyword, is_inverted: true }),
                None => Prefix(Node::Prefix(Unary::Not)),
            },

            Key::Store => Terminal::Store(self.store()?),
            Key::Keyword(keyword) => Condition(Node::Condition { keyword, is_inverted: false }),
            Key::Command(command) => Command(Node::Command(command)),
            Key::Goto => Jump(Node::Goto),
            Key::Call => Jump(Node::Call),
            Key::For => List(Node::For),
            Key::Text => List(Node::Text { is_number: self.take(Key::Prime), starts_line: !self.take(Key::Degree) }),
            Key::Point if starts_argument => Terminal::Form(Node::Form(Form::Float)),
            Key::Prime if starts_argument => Terminal::Form(Node::Form(Form::Character)),
            Key::Comma => Terminal::Comma,
            Key::Colon | Key::Space => Terminal::Break,

            Key::Unsupported => return Err(unsupported(self.source, self.last)),
            Key::Unknown(code) => {
                return Err(Problem::new(self.last, format!("the token 0x{code:02X} is not one that mvm runs"))
                    .help(NEEDS_CALCULATOR));
            }
            Key::Point => {
                return Err(self.problem("cannot stand here").help("a float starts with a digit, as in `0.5`"));
            }
            Key::Prime | Key::Degree | Key::Stray => return Err(self.problem("cannot stand here")),
        })
    }

    fn check_place(&mut self, terminal: Terminal, span: Span) -> Result<(), Problem> {
        let is_statement =
            matches!(terminal, Terminal::Command(_) | Terminal::Jump(_) | Terminal::List(_) | Terminal::Condition(_));
        let word = || quote(self.source.slice(span).trim_end());
        if is_statement && self.is_in_condition {
            return Err(Problem::new(span, format!("{} cannot be part of a condition", word()))
                .help("a condition is the whole rest of its line, so start a new one"));
        }
        if is_statement && !self.starts_statement {
            return Err(Problem::new(span, format!("{} must start a line or follow a `:`", word())));
        }
        self.is_in_condition |= matches!(terminal, Terminal::Condition(_));
        Ok(())
    }

    fn expects_operand(&self) -> bool {
        !matches!(self.previous, Some(Terminal::Item(_) | Terminal::Store(_) | Terminal::Break | Terminal::Command(_)))
    }

    /// Takes the point that makes an operation a float one, if it follows.
    fn choose<T>(&mut self, (alone, before_point): Meanings<T>) -> Result<T, Problem> {
        let word = self.last;
        match (self.take(Key::Point), alone, before_point) {
            (false, Some(meaning), _) | (true, _, Some(meaning)) => Ok(meaning),
            (false, None, _) => {
                Err(self.problem("is only for floats").help("put a point after it, and give it floats"))
            }
            (true, _, None) => Err(Problem::new(
                word.to(self.last),
                format!("{} has no form for floats", quote(self.source.slice(word).trim())),
            )),
        }
    }

    fn digit(&mut self, radix: u16) -> Option<u16> {
        self.next_if(|key| match key {
            Key::Digit(digit) => Some(u16::from(digit)).filter(|&digit| digit < radix),
            Key::Letter(Letter(letter)) => Some(10 + u16::from(letter)).filter(|&digit| digit < radix),
            _ => None,
        })
    }

    fn digits(&mut self, radix: u16) -> Option<u16> {
        let first = self.digit(radix)?;
        Some(self.more_digits(first, radix))
    }

    fn more_digits(&mut self, first: u16, radix: u16) -> u16 {
        std::iter::from_fn(|| self.digit(radix))
            .fold(first, |number, digit| number.wrapping_mul(radix).wrapping_add(digit))
    }

    fn decimal(&mut self, first: u8) -> Node {
        let start = self.last;
        let integer = self.more_digits(first.into(), 10);
        if !self.take(Key::Point) {
            return Node::Integer(integer);
        }
        self.more_digits(0, 10);
        Node::Float(self.source.slice(start.to(self.last)).parse().expect("it is digits around a point"))
    }

    /// A run of three letters is far more likely to be a command that mvm lacks than three variables.
    fn variable(&mut self, letter: Letter) -> Result<Letter, Problem> {
        let (length, run) = self.letters;
        self.letters =
            if length > 0 && run.end == self.last.start { (length + 1, run.to(self.last)) } else { (1, self.last) };
        if self.letters.0 == 3 && self.origin == Origin::Text {
            let end = self.last.end.offset();
            let more = self.source.text()[end..].bytes().take_while(u8::is_ascii_alphabetic).count();
            return Err(unsupported(self.source, Span::new(run.start.offset(), end + more)));
        }
        Ok(letter.primed().filter(|_| self.take(Key::Prime)).unwrap_or(letter))
    }

    fn next_variable(&mut self) -> Result<Option<Letter>, Problem> {
        self.next_if(|key| if let Key::Letter(letter) = key { Some(letter) } else { None })
            .map(|letter| self.variable(letter))
            .transpose()
    }

    fn store(&mut self) -> Result<Node, Problem> {
        let is_float = self.take(Key::Point);
        let first =
            self.next_variable()?.ok_or_else(|| Problem::new(self.last.after(), "expected a variable to store in"))?;
        if is_float {
            return Ok(Node::StoreFloat(first));
        }
        Ok(self.next_variable()?.map_or(Node::Store(first), |second| Node::StorePair(first, second)))
    }

    /// The text after an opening quote. A keyboard's `->` does not end it.
    fn string(&mut self) -> Span {
        let (source, start) = (self.source, self.last.after());
        while self.keys.first().is_some_and(|&(key, span)| key != Key::Quote && source.slice(span) != "→") {
            self.next();
        }
        let text = start.to(self.last);
        self.take(Key::Quote);
        text
    }

    /// The rest of the line, up to a comment.
    fn label(&self) -> Span {
        let start = self.last.end.offset();
        let rest = &self.source.text()[start..self.keys.last().map_or(start, |(_, span)| span.end.offset())];
        Span::new(start, start + rest.split("//").next().unwrap_or(rest).len())
    }

    fn problem(&self, complaint: &str) -> Problem {
        Problem::new(self.last, format!("{} {complaint}", quote(self.source.slice(self.last).trim_end())))
    }
}

const NEEDS_CALCULATOR: &str = "graphics, keys, files and the like need the calculator";

fn unsupported(source: &Source, word: Span) -> Problem {
    Problem::new(word, format!("{} is not a command that mvm runs", quote(source.slice(word))))
        .help(format!("{NEEDS_CALCULATOR}, and a variable is one letter"))
}

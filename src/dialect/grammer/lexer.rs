//! From a line's keys to the grammar's terminals. This is the layer that knows what came before a key:
//! it joins digits, strings and suffixes, and decides what a minus, a point or a prime means.

use super::keys::{DIVIDE, Key, Meanings, NEGATE, READ_BYTE, ROOT, SUBTRACT};
use super::syntax::{Binary, Form, Keyword, Letter, Node, Terminal, Unary, Verb, Width};
use super::unsupported::Unsupported;
use super::{advice, tokens};
use crate::op::Op;
use crate::source::{Problem, Source, Span, quote, starts_comment};

/// `G-T` and `G-T'`.
pub const BUFFERS: [u16; 2] = [37696, 39026];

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
        terminals,
        last: Span::default(),
        previous: None,
        starts_statement: true,
        is_in_condition: false,
        is_in_data: false,
        bracketed_call: None,
        waiting: Vec::new(),
        letters: (0, Span::default()),
    };
    while let Some(key) = lexer.next() {
        let start = lexer.last;
        match key {
            Key::Slash if lexer.take(Key::Slash) => break,
            Key::Point if lexer.starts_statement => return Ok(Some(lexer.label())),
            Key::Bracket if lexer.take(Key::Prefix(READ_BYTE)) => lexer.hexadecimal_data(start)?,
            _ => {
                let terminal = lexer.terminal(key)?;
                lexer.check_place(terminal, start.to(lexer.last))?;
                lexer.push(terminal, start.to(lexer.last))?;
            }
        }
        lexer.starts_statement = key == Key::Colon || (key == Key::Space && lexer.starts_statement);
    }
    Ok(None)
}

struct Lexer<'a> {
    source: &'a Source,
    keys: &'a [(Key, Span)],
    origin: Origin,
    terminals: &'a mut Vec<(Terminal, Span)>,
    /// The span of the last key taken.
    last: Span,
    previous: Option<Terminal>,
    starts_statement: bool,
    is_in_condition: bool,
    is_in_data: bool,
    /// A `prgm(`, after which a comma would start arguments.
    bracketed_call: Option<Span>,
    /// For each comma that an open function would take, innermost last, the index of that function's terminal.
    waiting: Vec<usize>,
    /// The length and span of the latest run of variable letters.
    letters: (usize, Span),
}

/// What a function becomes if a comma brings it its optional operand.
fn with_optional_operand(function: Terminal) -> Option<Terminal> {
    let of_two = |binary| Some(Terminal::FunctionOfTwo(Node::Binary(binary)));
    match function {
        Terminal::Prefix(Node::Prefix(Unary::Angle)) => of_two(Binary::Plain(Op::WordAngle)),
        Terminal::Prefix(Node::Prefix(Unary::Float(Op::SingleLog10))) => of_two(Binary::Float(Op::SingleLogarithm)),
        Terminal::FunctionOfTwo(Node::Binary(Binary::Search)) => Some(Terminal::FunctionOfThree(Node::SearchWithin)),
        _ => None,
    }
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

    fn peek(&self) -> Option<Key> {
        self.keys.first().map(|&(key, _)| key)
    }

    /// Adds a terminal, and gives a comma to the innermost function that can take one.
    fn push(&mut self, terminal: Terminal, span: Span) -> Result<(), Problem> {
        let commas = usize::from(matches!(terminal, Terminal::FunctionOfTwo(_)))
            + usize::from(with_optional_operand(terminal).is_some());
        self.waiting.extend(std::iter::repeat_n(self.terminals.len(), commas));
        self.terminals.push((terminal, span));
        self.previous = Some(terminal);
        match terminal {
            Terminal::Comma => match (self.waiting.pop(), self.bracketed_call) {
                (Some(index), _) if self.waiting.last() != Some(&index) => {
                    let function = &mut self.terminals[index].0;
                    *function = with_optional_operand(*function).unwrap_or(*function);
                }
                (None, Some(call)) => return Err(self.refuse(call, Unsupported::CallArguments)),
                _ => {}
            },
            Terminal::Break | Terminal::Store(_) => {
                self.waiting.clear();
                (self.is_in_data, self.bracketed_call) = (false, None);
            }
            Terminal::Data(_) => self.is_in_data = true,
            Terminal::Verb(Node::Verb(Verb::Fix)) => self.push(Terminal::Item(Node::Mode), span)?,
            Terminal::Verb(Node::Verb(Verb::Call)) => {
                let bracket = self.keys.first().filter(|&&(key, _)| key == Key::Prefix(READ_BYTE));
                self.bracketed_call = bracket.map(|&(_, bracket)| span.to(bracket));
            }
            _ => {}
        }
        Ok(())
    }

    fn terminal(&mut self, key: Key) -> Result<Terminal, Problem> {
        use super::syntax::Command::{ClearScreen, Ignored};
        use Terminal::{Command, Condition, FunctionOfTwo, Infix, Item, List, Prefix};
        let start = self.last;
        let verb = |verb| Terminal::Verb(Node::Verb(verb));
        let starts_argument =
            !self.is_in_data && matches!(self.previous, Some(Terminal::Comma | List(Node::Text { .. })));
        Ok(match key {
            Key::Digit(digit) => Item(self.decimal(digit)),
            Key::Pi => Item(self.digits(16).map_or(Node::Float(std::f32::consts::PI), Node::Integer)),
            Key::BinaryMark => {
                Item(Node::Integer(self.digits(2).ok_or_else(|| self.problem("needs binary digits after it"))?))
            }
            Key::Letter(letter) => Item(Node::Variable(self.variable(letter)?)),
            Key::Buffer => Item(Node::Buffer(BUFFERS[usize::from(self.take(Key::Prime))])),
            Key::Quote => Item(Node::String(self.string())),
            Key::Lbl if self.take(Key::Quote) => {
                let name = self.string();
                if self.keys.first_chunk().is_some_and(|[(a, _), (b, _)]| (*a, *b) == (Key::Comma, Key::Quote)) {
                    return Err(self.refuse(start.to(self.keys[1].1), Unsupported::ForeignLabel));
                }
                Item(Node::Label(name))
            }
            Key::Lbl => {
                return Err(self.problem("needs a name in quotes").help("write `Lbl \"NAME` for a line `.NAME`"));
            }
            Key::Return => Item(Node::NextLine),
            Key::Euler => Item(Node::Float(std::f32::consts::E)),
            Key::ReadAndAdd(step) => {
                let needs_variable = self.problem("needs a variable after it");
                Item(Node::ReadAndAdd(self.next_variable()?.ok_or(needs_variable)?, step))
            }
            Key::Ans => Item(Node::Ans),
            Key::Random => Item(if self.take(Key::Point) { Node::RandomFloat } else { Node::Random }),
            Key::Close => Item(Node::Close),
            Key::Postfix(unary) => Item(Node::Postfix(unary)),

            Key::Minus if self.expects_operand() => Prefix(Node::Prefix(self.choose(NEGATE)?)),
            Key::Minus => Infix(Node::Binary(self.choose(SUBTRACT)?)),
            Key::Slash if self.starts_statement && self.take(Key::Text) => List(self.text(start)?),
            Key::Slash if self.take(Key::Space) => Infix(Node::Binary(Binary::SignedDivide)),
            Key::Slash => Infix(Node::Binary(self.choose(DIVIDE)?)),
            Key::Infix(meanings) => Infix(Node::Binary(self.choose(meanings)?)),
            Key::Root if self.take(Key::Prime) => Prefix(Node::Prefix(Unary::Root(Op::WordNearestSqrt))),
            Key::Root => Prefix(Node::Prefix(self.choose(ROOT)?)),
            Key::Prefix(meanings) => Prefix(Node::Prefix(self.choose(meanings)?)),
            Key::Int if self.take(Key::Point) => Prefix(Node::Prefix(Unary::FloatToInteger)),
            Key::Int if self.take(Key::Prime) => {
                return Err(self.refuse(start.to(self.last), Unsupported::PrimedWrite));
            }
            Key::Ln if self.take(Key::Point) => Prefix(Node::Prefix(Unary::Float(Op::SingleLn))),
            Key::Ln => return Err(self.refuse(start, Unsupported::WordLogarithm)),
            Key::Log => Prefix(Node::Prefix(self.choose((None, Some(Unary::Float(Op::SingleLog10))))?)),
            Key::Arctangent => {
                Prefix(Node::Prefix(self.choose((Some(Unary::Angle), Some(Unary::Float(Op::SingleAtan))))?))
            }
            Key::Mean => FunctionOfTwo(Node::Binary(self.choose((None, Some(Binary::Mean)))?)),
            Key::InString => FunctionOfTwo(Node::Binary(Binary::Search)),
            Key::Int => FunctionOfTwo(Node::Binary(Binary::Exchange(Op::LoadByte, Op::StoreByte))),
            Key::FunctionOfTwo(binary) => FunctionOfTwo(Node::Binary(binary)),
            Key::Bang => match self.next_if(|key| if let Key::Keyword(keyword) = key { Some(keyword) } else { None }) {
                Some(keyword) => Condition(Node::Condition { keyword, is_inverted: true }),
                None => Prefix(Node::Prefix(Unary::Not)),
            },

            Key::Store => Terminal::Store(self.store()?),
            Key::Keyword(keyword) => Condition(Node::Condition { keyword, is_inverted: false }),
            Key::Command(command) => Command(Node::Command(command)),
            Key::Goto => verb(Verb::Goto),
            Key::Call => verb(Verb::Call),
            Key::ClrDraw if self.has_operand() => verb(Verb::Clear),
            Key::ClrDraw => Command(Node::Command(ClearScreen)),
            Key::Pause if self.take(Key::Keyword(Keyword::If)) => {
                return Err(self.refuse(start.to(self.last), Unsupported::ConditionalPause));
            }
            Key::Pause if self.has_operand() => verb(Verb::Pause),
            Key::Pause => Command(Node::Command(Ignored)),
            Key::Fix if self.take(Key::Text) => Command(Node::Command(Ignored)),
            Key::Fix => verb(Verb::Fix),
            Key::Bracket => Terminal::Data(Node::Data(if self.take(Key::Bracket) { Width::Word } else { Width::Byte })),
            Key::Degree if self.is_in_data => Terminal::WordMark(Node::WordMark),
            Key::Degree if starts_argument => Terminal::Form(Node::Form(Form::String)),
            Key::For => List(Node::For),
            Key::Text => List(self.text(start)?),
            Key::Point if starts_argument => Terminal::Form(Node::Form(Form::Float)),
            Key::Prime if starts_argument => Terminal::Form(Node::Form(Form::Character)),
            Key::Comma => Terminal::Comma,
            Key::Colon | Key::Space => Terminal::Break,

            Key::Refused(reason) => return Err(self.refuse(start, reason)),
            Key::Unknown(code) => {
                return Err(Problem::new(start, format!("the token 0x{code:02X} is not one that mvm runs")));
            }
            Key::Point => {
                return Err(self.problem("cannot stand here").help("a float starts with a digit, as in `0.5`"));
            }
            Key::Prime | Key::Degree | Key::Radian | Key::Stray => return Err(advice::stray(self.source, start)),
        })
    }

    /// What follows `Text(`.
    fn text(&mut self, start: Span) -> Result<Node, Problem> {
        if matches!(self.peek(), None | Some(Key::Colon | Key::Store)) {
            return Err(self.refuse(start.to(self.last), Unsupported::TextPosition));
        }
        // The typewriter effect has no meaning here.
        self.take(Key::Radian);
        Ok(Node::Text { is_number: self.take(Key::Prime), starts_line: !self.take(Key::Degree) })
    }

    /// Whether what follows is neither empty nor started by a binary operator.
    fn has_operand(&self) -> bool {
        use Key::{Colon, Comma, Infix, Minus, Slash, Space, Store};
        !matches!(self.peek(), None | Some(Colon | Space | Comma | Store | Infix(_) | Minus | Slash))
    }

    /// What follows `[(`, as the list of bytes that it stands for.
    fn hexadecimal_data(&mut self, start: Span) -> Result<(), Problem> {
        let mut separator = (Terminal::Data(Node::Data(Width::Byte)), start.to(self.last));
        let mut count = 0;
        loop {
            while self.take(Key::Space) {}
            if count > 0
                && matches!(self.keys, [] | [(Key::Colon | Key::Store, _), ..] | [(Key::Slash, _), (Key::Slash, _), ..])
            {
                return Ok(());
            }
            if let Some(&(_, mark)) = self.keys.first().filter(|&&(_, span)| starts_comment(self.source.slice(span))) {
                return Err(advice::stray(self.source, mark));
            }
            let first = self.keys.first().map_or(self.last.after(), |&(_, span)| span);
            let Some((high, low)) = self.digit(16).zip(self.digit(16)) else {
                return Err(
                    Problem::new(first, "`[(` takes pairs of hexadecimal digits").help("write `P[(0AFF` for two bytes")
                );
            };
            self.push(separator.0, separator.1)?;
            self.push(Terminal::Item(Node::Integer(16 * high + low)), first.to(self.last))?;
            (separator, count) = ((Terminal::Comma, self.last.after()), count + 1);
        }
    }

    fn check_place(&mut self, terminal: Terminal, span: Span) -> Result<(), Problem> {
        let is_statement =
            matches!(terminal, Terminal::Command(_) | Terminal::Verb(_) | Terminal::List(_) | Terminal::Condition(_));
        let word = || quote(self.source.slice(span).trim_end());
        if is_statement && (self.is_in_condition || !self.starts_statement) && self.source.slice(span) == "Full" {
            return Err(self.refuse(span, Unsupported::Speed));
        }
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
            (false, None, _) if self.source.slice(word) == "^" => Err(self
                .problem("is only for floats")
                .help("write `A²`, `A*A²` or `2^(N` for integers, and `2.^.0.5` for floats")),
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
            let before = self.terminals.iter().rfind(|(_, span)| span.end <= run.start);
            let before = before.filter(|(_, span)| span.end == run.start).map(|&(terminal, _)| terminal);
            return Err(advice::unknown_word(self.source, Span::new(run.start.offset(), end + more), before));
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
        if let Some(&(Key::Refused(reason), span)) = self.keys.first() {
            return Err(self.refuse(span, reason));
        }
        let first =
            self.next_variable()?.ok_or_else(|| Problem::new(self.last.after(), "expected a variable to store in"))?;
        if is_float {
            return Ok(Node::StoreFloat(first));
        }
        Ok(self.next_variable()?.map_or(Node::Store(first), |second| Node::StorePair(first, second)))
    }

    /// The text after an opening quote. A keyboard's `->` does not end it.
    fn string(&mut self) -> Span {
        let source = self.source;
        let start = self.last.after();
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

    fn refuse(&self, span: Span, reason: Unsupported) -> Problem {
        let word = self.source.slice(span);
        let code = tokens::code(word).filter(|_| self.origin == Origin::Calculator);
        let code = code.map_or_else(String::new, |code| format!(", the token 0x{code:02X},"));
        let message = format!("{}{code} is not a command that mvm runs", quote(word.trim_end()));
        Problem::new(span, message).help(reason.help())
    }
}

//! Grammer's syntax tree: the items of a line, in the order that they act on the running value.

use lalrpop_util::ParseError;

use crate::op::Op;
use crate::source::{Lexeme, Postfix, Problem, Source, Span, syntax_problem};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/grammer.rs"
);

/// `A` to `Z` and `θ`, and then the same with a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Letter(pub u8);

impl Letter {
    pub const THETA: Self = Self(26);
    /// `θ'`.
    pub const OVERFLOW: Self = Self(53);
    pub const COUNT: usize = 54;

    pub fn primed(self) -> Option<Self> {
        (self.0 <= Self::THETA.0).then_some(Self(self.0 + 27))
    }

    pub fn name(self) -> String {
        let letter = if self.0 % 27 == Self::THETA.0 { 'θ' } else { char::from(b'A' + self.0 % 27) };
        format!("{letter}{}", if self.0 > Self::THETA.0 { "'" } else { "" })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// An operation on the left side that was kept and the running value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    /// The op for the result, and the one for `θ'`.
    Overflowing(Op, Op),
    Plain(Op),
    SignedDivide,
    Compare(Comparison),
    RandomBetween,
    /// The ops that read the old value and write the new one.
    Exchange(Op, Op),
    Float(Op),
    CompareFloats(Comparison),
    Mean,
    /// `inString(` with no length.
    Search,
}

/// An operation on the running value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plain(Op),
    Negate,
    Not,
    Complement,
    Cosine,
    Root(Op),
    Square,
    Factor,
    Float(Op),
    PowerOfTen,
    FloatToInteger,
    /// `tan⁻¹(` with no `x`.
    Angle,
    /// `▶Dec`.
    Parse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Then,
    Else,
    End,
    Stop,
    /// `ClrDraw` with no operand.
    ClearScreen,
    /// A drawing command that has nothing to do here.
    Ignored,
}

/// A statement that takes one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Goto,
    Call,
    Clear,
    Pause,
    Fix,
}

/// How much memory each value of a data list takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Byte = 1,
    Word = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    If,
    While,
    Repeat,
}

/// What `Text(` prints its value as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    String,
    Number,
    Float,
    Character,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Integer(u16),
    /// `G-T` or `G-T'`.
    Buffer(u16),
    Float(f32),
    Variable(Letter),
    /// `IS>(` or `DS<(`, with what it adds to the variable.
    ReadAndAdd(Letter, u16),
    /// What `Fix ` last set.
    Mode,
    /// The span is that of the text between the quotes.
    String(Span),
    Label(Span),
    NextLine,
    Ans,
    Random,
    RandomFloat,
    /// `)`, which closes nothing.
    Close,
    Postfix(Unary),
    /// Starts the operands of a later `Prefix`, `Binary`, `SearchWithin` or `Verb`.
    Open,
    /// Fixes the running value as an operand that is not the last.
    KeepLeft,
    Prefix(Unary),
    Binary(Binary),
    /// `inString(` with a length.
    SearchWithin,
    Store(Letter),
    /// Stores `θ'` in the first, and the running value in the second.
    StorePair(Letter, Letter),
    StoreFloat(Letter),
    Verb(Verb),
    Command(Command),
    /// The rest of the line is its test.
    Condition {
        keyword: Keyword,
        is_inverted: bool,
    },
    For,
    Text {
        is_number: bool,
        starts_line: bool,
    },
    Data(Width),
    Form(Form),
    /// The `°` that makes one value of a data list a word.
    WordMark,
    NextArgument,
    EndOfList,
}

impl Node {
    /// Whether it gives a pointer to a float.
    pub fn gives_float(self) -> bool {
        matches!(
            self,
            Self::Float(_)
                | Self::RandomFloat
                | Self::Binary(Binary::Float(_) | Binary::Mean)
                | Self::Prefix(Unary::Float(_) | Unary::PowerOfTen)
                | Self::Postfix(Unary::Parse)
        )
    }

    /// Whether it ends what an `Open` began.
    pub fn closes_operands(self) -> bool {
        matches!(self, Self::Prefix(_) | Self::Binary(_) | Self::SearchWithin | Self::Verb(_))
    }
}

pub type Nodes<'n> = &'n [(Node, Span)];

/// Takes the arguments of a list off the front of `nodes`.
pub fn split_off_arguments<'n>(nodes: &mut Nodes<'n>) -> Vec<Nodes<'n>> {
    let length = nodes.iter().position(|(node, _)| *node == Node::EndOfList).expect("the grammar ends each list");
    let arguments = nodes[..length].split(|(node, _)| *node == Node::NextArgument).collect();
    *nodes = &nodes[length + 1..];
    arguments
}

/// The first of two variables in a row, which `Text('` prints as one number of 32 bits.
pub fn high_word(operand: Nodes<'_>) -> Option<Letter> {
    let [(Node::Variable(high), _), (Node::Variable(_), _), rest @ ..] = operand else { return None };
    rest.iter().all(|(node, _)| *node == Node::Close).then_some(*high)
}

/// A node, by the part that it plays in the grammar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Terminal {
    Item(Node),
    Infix(Node),
    Prefix(Node),
    FunctionOfTwo(Node),
    FunctionOfThree(Node),
    Store(Node),
    Command(Node),
    Verb(Node),
    List(Node),
    Data(Node),
    WordMark(Node),
    Form(Node),
    Condition(Node),
    /// A colon or a space.
    Break,
    Comma,
}

pub fn parse(
    source: &Source,
    line: Span,
    terminals: &[(Terminal, Span)],
    tree: &mut Postfix<Node>,
) -> Result<(), Problem> {
    const WANTED: &[(&str, &str)] = &[(":", "a value, an operator or `:`"), (",", "`,` and a second operand")];
    let lexeme = |&(terminal, span): &(Terminal, Span)| -> Result<Lexeme<Terminal>, Problem> {
        Ok((span.start.offset(), terminal, span.end.offset()))
    };
    grammar::LineParser::new().parse(tree, terminals.iter().map(lexeme)).map_err(|error| match error {
        ParseError::UnrecognizedToken { token: (start, Terminal::Data(_), _), .. } => {
            Problem::new(Span::new(start, start + 1), "`[` cannot be part of an operand or a condition")
                .help("end the address with `:` first, as in `G-T+1:[5`")
        }
        _ => syntax_problem(error, source.text(), line, WANTED),
    })
}

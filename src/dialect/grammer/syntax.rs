//! Grammer's syntax tree: the items of a line, in the order that they act on the running value.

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Then,
    Else,
    End,
    Stop,
    /// A drawing command that has nothing to do here.
    Ignored,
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
    /// Starts the operands of a later `Prefix`, `Binary`, `Goto` or `Call`.
    Open,
    /// Fixes the running value as the left side of a `Binary`.
    KeepLeft,
    Prefix(Unary),
    Binary(Binary),
    Store(Letter),
    /// Stores `θ'` in the first, and the running value in the second.
    StorePair(Letter, Letter),
    StoreFloat(Letter),
    Goto,
    Call,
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
    Form(Form),
    NextArgument,
    EndOfList,
}

/// A node, by the part that it plays in the grammar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Terminal {
    Item(Node),
    Infix(Node),
    Prefix(Node),
    FunctionOfTwo(Node),
    Store(Node),
    Command(Node),
    Jump(Node),
    List(Node),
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
    grammar::LineParser::new()
        .parse(tree, terminals.iter().map(lexeme))
        .map_err(|error| syntax_problem(error, source.text(), line, WANTED))
}

//! A checked script. Each statement is a tree whose holes are the macros, and lowering and the warnings both read it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::condition;
use super::lines::Line;
use super::math::syntax::Node;
use crate::ir::{Array, Var};
use crate::num::bytes::ByteForm;
use crate::num::range::Bound;
use crate::source::Span;

#[derive(Default)]
pub struct Script<'a> {
    pub steps: Vec<Step<'a>>,
    /// The variables, and the index of each loop. They are the program's first variables.
    pub macros: Vec<Macro<'a>>,
    pub arrays: FxHashMap<&'a str, Array>,
    pub junctions: usize,
    /// The arrays that the code to run adds to those of earlier entries, each with its list.
    pub new_arrays: Vec<(&'a str, &'a str, &'a Line<'a>)>,
}

pub struct Macro<'a> {
    /// Without its `$`.
    pub name: &'a str,
    pub is_index: bool,
}

/// A place that forward jumps lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Junction(pub usize);

pub struct Step<'a> {
    pub line: &'a Line<'a>,
    pub action: Action<'a>,
    /// Each `$NAME` in it that nothing gives a value.
    pub undefined: Vec<&'a str>,
    /// The target of an assignment, if the index of a running loop hides it.
    pub hidden: Option<&'a str>,
}

pub enum Action<'a> {
    Assign(Var, Source<'a>),
    /// A bare MATH expression.
    Show(Expression<'a>),
    Print(Text<'a>),
    /// In seconds.
    Delay(f64),
    Jump(Option<Condition<'a>>, Junction),
    Label(Junction),
    /// With its index, and where `BREAK` leads.
    Repeat(Option<Var>, Rounds<'a>, Junction),
    /// With the condition of an UNTIL, and where `CONTINUE` and `BREAK` lead.
    EndRepeat(Option<Condition<'a>>, [Junction; 2]),
}

pub enum Source<'a> {
    Text(Text<'a>),
    Eval(Condition<'a>),
    Math(Expression<'a>),
    /// The items, and the pattern. Its pieces have the items in their places, as long as each macro there is one word.
    Format(Text<'a>, Text<'a>),
}

pub enum Rounds<'a> {
    Count(Limit<'a>),
    /// The begin, the end and the step.
    Range([Limit<'a>; 3]),
    Until,
}

#[derive(Clone, Copy)]
pub enum Limit<'a> {
    Number(Bound),
    /// With its `$NAME`.
    Macro(Use, &'a str),
}

/// A text, and what one pass of expansion does to it.
pub struct Text<'a> {
    pub source: &'a str,
    /// Never empty.
    pub pieces: Vec<Piece<'a>>,
}

#[derive(Clone)]
pub enum Piece<'a> {
    Literal(&'a str),
    /// What `$A.0` or `$A.SIZE` stands for.
    Fixed(Arc<str>),
    Macro(Use),
    /// `$A.$I`.
    Element(&'a str, Use),
    /// A whole text that must be expanded while running, since a later pass could find something in it.
    Unknown,
}

impl Piece<'_> {
    pub fn constant(&self) -> Option<&str> {
        match self {
            Self::Literal(text) => Some(text),
            Self::Fixed(text) => Some(text),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Use {
    pub id: Var,
    /// Whether the script is certain to have given it a value by now.
    pub is_set: bool,
}

pub struct Expression<'a> {
    pub line: &'a Line<'a>,
    pub source: &'a str,
    /// `None` for a result in decimal.
    pub bytes: Option<ByteForm>,
    /// `None` if it parses only once it is expanded.
    pub nodes: Option<Vec<(Node, Span)>>,
    /// One for each [`Node::Hole`], in order.
    pub holes: Vec<Text<'a>>,
}

pub struct Condition<'a> {
    pub line: &'a Line<'a>,
    pub text: Text<'a>,
    /// `None` if it parses only once it is expanded.
    pub parsed: Option<condition::Parsed<'a, Text<'a>>>,
}

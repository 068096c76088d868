//! What a language gives the rest of mvm, and what it is asked for.

use std::collections::BTreeMap;

use super::crib::Crib;
use super::formula::Formulas;
use crate::ir::{Builder, Program};
use crate::op::{Op, Type};
use crate::source::{self, Error, Place, Report, Source, Span};

/// All that the rest of mvm knows about a language.
pub struct Language {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub crib: Crib,
    /// What a file of this language may start with that tells it from any other.
    pub signatures: &'static [&'static [u8]],
    pub read: fn(&[u8]) -> Result<String, Error>,
    /// Its keywords and built-in names, as a keyboard spells them.
    pub words: &'static [&'static str],
    /// The type of the variable that a name stands for, if it can stand for one.
    pub variable: fn(&str) -> Option<Type>,
    /// Whether a program is a list of functions, of which [`Request::entry`] may choose one.
    pub has_functions: bool,
    /// What an entry at the prompt needs of the earlier ones, by its text.
    pub recall: fn(&str) -> Recall,
    /// The program is of use only if no error was reported.
    pub lower: fn(&Request<'_>, &mut Report) -> Lowered,
    /// `None` unless it has expressions on floats.
    pub formulas: Option<Formulas>,
}

impl Language {
    /// A language of text files, with no words, no variables, and no definitions that outlast an entry.
    pub const fn new(
        name: &'static str,
        extensions: &'static [&'static str],
        crib: Crib,
        lower: fn(&Request<'_>, &mut Report) -> Lowered,
    ) -> Self {
        Self {
            name,
            extensions,
            crib,
            signatures: &[],
            read: source::decode,
            words: &[],
            variable: |_| None,
            has_functions: false,
            recall: |_| Recall::Nothing,
            lower,
            formulas: None,
        }
    }
}

/// Where a text comes from, which decides what a bare expression means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    File,
    /// Code given in place.
    Snippet,
    Prompt,
}

/// Which of the earlier entries that define something are put in front of a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recall {
    Nothing,
    /// Those whose names it has.
    Named,
    /// Those, and in turn the ones that they name.
    Reachable,
    Everything,
}

pub struct Request<'a> {
    pub source: &'a Source,
    /// The file before it was decoded.
    pub raw: &'a [u8],
    pub setting: Setting,
    /// Where the code to run starts. At the prompt, earlier entries stand before it, for what they define.
    pub start: Place,
    pub counts_lines: bool,
    /// The size of the largest literal.
    pub max_bits: u64,
    /// The variables that the host will set, each with its value's text.
    pub presets: &'a BTreeMap<String, String>,
    /// The function to compute, in place of the language's usual one.
    pub entry: Option<&'a str>,
    /// Whether an earlier entry has left a value under this name.
    pub has_value: &'a dyn Fn(&str) -> bool,
    /// The previous entry's [`Lowered::carry`].
    pub carry: i64,
}

impl Request<'_> {
    pub fn is_new(&self, span: Span) -> bool {
        span.start >= self.start
    }

    /// Marks the start of a line's code.
    pub fn begin_line(&self, builder: &mut Builder, span: Span) {
        builder.at(span);
        if self.counts_lines {
            builder.apply(Op::CountLine, &[]);
        }
    }
}

#[derive(Default)]
pub struct Lowered {
    pub program: Program,
    /// What it defines, by which later entries at the prompt can ask for its text.
    pub names: Vec<String>,
    /// Whether they may need its text for what has no such name.
    pub defines_unnamed: bool,
    /// State that is known while compiling, for the next entry to start from.
    pub carry: i64,
}

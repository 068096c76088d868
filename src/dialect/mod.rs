//! The languages. Each has a folder here, a grammar in `grammar/`, and a row in [`Dialect::language`].

mod floor;
mod grammer;
mod hatemath;
mod mathpp;
pub mod uscript;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::ir::{Builder, Program};
use crate::op::Op;
use crate::source::{self, Error, ErrorKind, Place, Report, Source, Span, quote};

/// One of the languages that mvm compiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Math++: f64 arithmetic, a map, and jumps to computed line numbers.
    MathPP,
    /// hatemath: one variable and eight commands.
    Hatemath,
    /// Floor: exact rationals and iterated functions.
    Floor,
    /// uScript: the MATH statement and the scripts around it.
    UScript,
    /// Grammer: wrapping 16-bit math, from right to left.
    Grammer,
}

/// All that the rest of mvm knows about a language.
pub(crate) struct Language {
    name: &'static str,
    extensions: &'static [&'static str],
    /// What a file of this language may start with that tells it from any other.
    signatures: &'static [&'static [u8]],
    pub read: fn(&[u8]) -> Result<String, Error>,
    /// The program is of use only if no error was reported.
    pub lower: fn(&Request<'_>, &mut Report) -> Lowered,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::MathPP, Self::Hatemath, Self::Floor, Self::UScript, Self::Grammer];

    pub(crate) fn language(self) -> Language {
        let text =
            |name, extensions, lower| Language { name, extensions, signatures: &[], read: source::decode, lower };
        match self {
            Self::MathPP => text("mathpp", &["mpp"][..], mathpp::lower),
            Self::Hatemath => text("hatemath", &["hate"], hatemath::lower),
            Self::Floor => text("floor", &["floor"], floor::lower),
            Self::UScript => text("uscript", &["uscript"], uscript::lower),
            Self::Grammer => Language {
                signatures: grammer::SIGNATURES,
                read: grammer::read,
                ..text("grammer", &["gram", "8xp", "83p", "8xv"], grammer::lower)
            },
        }
    }

    /// Its name on the command line, such as `mathpp`.
    pub fn name(self) -> &'static str {
        self.language().name
    }

    /// The extensions of its files, without the dot. The usual one is first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.language().extensions
    }

    /// The dialect that a file's extension stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL
            .iter()
            .copied()
            .find(|dialect| dialect.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    /// The dialect of a file that says what it is, as a calculator's `.8xp` does.
    pub fn from_magic(bytes: &[u8]) -> Option<Self> {
        let is_signed =
            |dialect: &Self| dialect.language().signatures.iter().any(|signature| bytes.starts_with(signature));
        Self::ALL.iter().copied().find(is_signed)
    }
}

/// As its [`name`](Dialect::name).
impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// From its [`name`](Dialect::name), in any letter case.
impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::new(ErrorKind::Usage, format!("{} is not a dialect", quote(name))))
    }
}

/// Where a text comes from, which decides what a bare expression means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    File,
    /// Code given in place.
    Snippet,
    Prompt,
}

pub(crate) struct Request<'a> {
    pub source: &'a Source,
    /// The file before it was decoded.
    pub raw: &'a [u8],
    pub setting: Setting,
    /// Where the code to run starts. At the prompt, earlier entries stand before it, for what they define.
    pub start: Place,
    pub counts_lines: bool,
    /// The size of the largest literal.
    pub max_bits: u64,
}

impl Request<'_> {
    fn is_new(&self, span: Span) -> bool {
        span.start >= self.start
    }

    /// Marks the start of a line's code.
    fn begin_line(&self, builder: &mut Builder, span: Span) {
        builder.at(span);
        if self.counts_lines {
            builder.apply(Op::CountLine, &[]);
        }
    }
}

pub(crate) struct Lowered {
    pub program: Program,
    /// Whether later entries at the prompt need this one's text.
    pub defines_something: bool,
}

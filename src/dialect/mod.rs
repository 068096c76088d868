//! The languages. Each has a folder here, a grammar in `grammar/`, and a row in `dialects!`.

mod crib;
mod floor;
mod formula;
mod grammer;
mod hatemath;
mod language;
mod mathpp;
pub mod uscript;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::source::{self, Error, ErrorKind, quote};
pub use crib::Crib;
pub(crate) use language::{Language, Lowered, Recall, Request, Setting};

/// Makes the enum, its list and its lookup from one row for each language.
macro_rules! dialects {
    ($(#[doc = $description:literal] $variant:ident => $module:ident,)*) => {
        /// One of the languages that mvm compiles.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $(#[doc = $description] $variant,)*
        }

        impl Dialect {
            /// Every dialect.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn language(self) -> Language {
                match self {
                    $(Self::$variant => $module::LANGUAGE,)*
                }
            }
        }
    };
}

dialects! {
    /// Math++: f64 arithmetic, a map, and jumps to computed line numbers.
    MathPP => mathpp,
    /// hatemath: one variable and eight commands.
    Hatemath => hatemath,
    /// Floor: exact rationals and iterated functions.
    Floor => floor,
    /// uScript: the MATH statement and the scripts around it.
    UScript => uscript,
    /// Grammer: wrapping 16-bit math, from right to left.
    Grammer => grammer,
}

impl Dialect {
    /// Its name on the command line, such as `mathpp`.
    pub fn name(self) -> &'static str {
        self.language().name
    }

    /// The extensions of its files, without the dot. The usual one is first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.language().extensions
    }

    /// Its keywords and built-in names, as a keyboard spells them, for completing and highlighting.
    pub fn words(self) -> &'static [&'static str] {
        self.language().words
    }

    /// The language in brief, for showing to someone who is about to write in it.
    pub fn crib(self) -> Crib {
        self.language().crib
    }

    /// The text of a source file, in any encoding or container that this dialect is read from.
    pub fn decode(self, bytes: &[u8]) -> Result<String, Error> {
        source::check_size(bytes).and_then(|()| (self.language().read)(bytes))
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

//! A language in brief.

use std::fmt;

/// A language in brief: the text of `mvm help LANGUAGE`. It displays as a heading and two columns, with no final line end.
///
/// ```
/// let crib = mvm::Dialect::MathPP.crib();
/// assert_eq!(crib.title, "Math++");
/// assert!(crib.rows.iter().all(|(form, _meaning)| crib.to_string().contains(form)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crib {
    /// The language's name as its author writes it.
    pub title: &'static str,
    /// Who designed it.
    pub author: &'static str,
    /// Its commonest forms, each with its meaning, in plain text. They may change between releases.
    pub rows: &'static [(&'static str, &'static str)],
}

impl fmt::Display for Crib {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.rows.iter().map(|(form, _)| form.chars().count()).max().unwrap_or(0);
        write!(out, "{}, by {}, in brief:", self.title, self.author)?;
        self.rows.iter().try_for_each(|(form, meaning)| write!(out, "\n  {form:width$}   {meaning}"))
    }
}

//! Finding the `$NAME`s in a text.

use std::collections::BTreeMap;

use crate::source::name_length;

/// One `$NAME`.
#[derive(Clone, Copy, Debug)]
pub struct Mention<'a> {
    /// The text between the previous one and this one.
    pub before: &'a str,
    /// With its `$`.
    pub word: &'a str,
    /// All that follows it.
    pub after: &'a str,
}

impl<'a> Mention<'a> {
    pub fn name(&self) -> &'a str {
        &self.word[1..]
    }

    /// The `$I`, if this is the `$A` of `$A.$I`.
    pub fn index(&self) -> Option<Self> {
        self.after.strip_prefix('.').filter(|rest| rest.strip_prefix('$').map_or(0, name_length) > 0).and_then(first)
    }
}

pub fn first(text: &str) -> Option<Mention<'_>> {
    text.match_indices('$').find_map(|(start, _)| {
        let end = start + 1 + Some(name_length(&text[start + 1..])).filter(|&length| length > 0)?;
        Some(Mention { before: &text[..start], word: &text[start..end], after: &text[end..] })
    })
}

pub fn mentions(text: &str) -> impl Iterator<Item = Mention<'_>> {
    std::iter::successors(first(text), |previous| first(previous.after))
}

/// The name of the macro that is the whole of `word`.
pub fn sole(word: &str) -> Option<&str> {
    word.strip_prefix('$').filter(|name| is_name(name))
}

/// The text that the host gives this name, with its `$` or without.
pub fn preset<'p>(presets: &'p BTreeMap<String, String>, name: &str) -> Option<&'p str> {
    if presets.is_empty() {
        return None;
    }
    presets.get(&format!("${name}")).or(presets.get(name)).map(String::as_str)
}

pub fn is_name(word: &str) -> bool {
    !word.is_empty() && name_length(word) == word.len()
}

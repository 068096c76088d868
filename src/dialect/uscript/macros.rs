//! Finding the `$NAME`s in a text.

use std::collections::BTreeMap;

use crate::source::{array_suffix, name_length};

/// One `$NAME`.
#[derive(Clone, Copy, Debug)]
pub struct Use<'a> {
    /// The text between the previous use and this one.
    pub before: &'a str,
    /// With its `$`.
    pub word: &'a str,
    /// All that follows it.
    pub after: &'a str,
}

impl<'a> Use<'a> {
    pub fn name(&self) -> &'a str {
        &self.word[1..]
    }

    /// Whether it is the `$A` of `$A.$I`, `$A.0` or `$A.SIZE`.
    pub fn is_indexed(&self) -> bool {
        index_length(self.after).is_some() || array_suffix(self.after).is_some()
    }
}

pub fn uses(text: &str) -> impl Iterator<Item = Use<'_>> {
    find(text, name_length)
}

/// Like [`uses`], but `$A.$I`, `$A.0` and `$A.SIZE` are one use each, whose name is all but the first `$`.
pub fn operands(text: &str) -> impl Iterator<Item = Use<'_>> {
    find(text, |rest| match name_length(rest) {
        array @ 1.. if let Some(index) = index_length(&rest[array..]) => array + index,
        array @ 1.. if let Some(suffix) = array_suffix(&rest[array..]) => array + 1 + suffix.len(),
        length => length,
    })
}

/// The length of the `.$I` that `text` starts with.
fn index_length(text: &str) -> Option<usize> {
    let name = name_length(text.strip_prefix(".$")?);
    (name > 0).then_some(".$".len() + name)
}

/// The array of an operand's name, and the `$I`, digits or `SIZE` after it.
pub fn element(name: &str) -> Option<(&str, &str)> {
    name.split_once('.')
}

/// The name of the operand that is the whole of `word`.
pub fn sole_operand(word: &str) -> Option<&str> {
    operands(word).next().filter(|found| found.word == word).map(|found| found.name())
}

fn find(text: &str, measure_name: fn(&str) -> usize) -> impl Iterator<Item = Use<'_>> {
    let mut previous_end = 0;
    text.match_indices('$').filter_map(move |(start, _)| {
        let end =
            start + 1 + Some(measure_name(&text[start + 1..])).filter(|&length| length > 0 && start >= previous_end)?;
        let before = &text[std::mem::replace(&mut previous_end, end)..start];
        Some(Use { before, word: &text[start..end], after: &text[end..] })
    })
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

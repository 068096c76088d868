//! The entries of a session that define something, and which of them a new entry needs in front of it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::dialect::Recall;
use crate::source::{Gap, Place, Source, name_length};

#[derive(Debug, Default)]
pub struct Transcript {
    entries: Vec<Kept>,
    /// The latest entry to define each name.
    definers: FxHashMap<String, usize>,
}

#[derive(Debug)]
struct Kept {
    text: String,
    first_line: usize,
    /// The entries whose names it has.
    uses: Vec<usize>,
}

impl Transcript {
    pub fn keep(&mut self, text: &str, first_line: usize, names: Vec<String>) {
        self.entries.push(Kept { text: text.to_owned(), first_line, uses: self.named_in(text) });
        self.definers.extend(names.into_iter().map(|name| (name, self.entries.len() - 1)));
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.definers.keys().map(String::as_str)
    }

    /// The recalled entries and then `text`, each with its own line numbers; and where `text` starts.
    pub fn source(&self, name: &str, text: &str, first_line: usize, recall: Recall) -> (Source, Place) {
        let (mut whole, mut gaps, mut index) = (String::new(), Vec::new(), 0);
        for entry in self.recalled(text, recall).into_iter().map(|entry| &self.entries[entry]) {
            gaps.push(Gap { index, number: entry.first_line });
            whole.push_str(&entry.text);
            index += entry.text.matches('\n').count();
        }
        gaps.push(Gap { index, number: first_line });
        let start = Place::new(whole.len());
        (Source::new(name, whole + text).with_gaps(gaps), start)
    }

    fn recalled(&self, text: &str, recall: Recall) -> BTreeSet<usize> {
        let mut pending = match recall {
            Recall::Nothing => Vec::new(),
            Recall::Named | Recall::Reachable => self.named_in(text),
            Recall::Everything => (0..self.entries.len()).collect(),
        };
        let mut recalled = BTreeSet::new();
        while let Some(entry) = pending.pop() {
            if recalled.insert(entry) && recall == Recall::Reachable {
                pending.extend(&self.entries[entry].uses);
            }
        }
        recalled
    }

    /// Any word counts, even in a comment: recalling too much is harmless.
    fn named_in(&self, mut text: &str) -> Vec<usize> {
        let mut entries = Vec::new();
        while let Some(start) = text.find(|first: char| first.is_ascii_alphabetic() || first == '_') {
            let (word, rest) = text[start..].split_at(name_length(&text[start..]));
            entries.extend(self.definers.get(word));
            text = rest;
        }
        entries
    }
}

//! What a statement may come to once its macros are put in, so that it can be tried while compiling.
//!
//! Unlike `analysis`, this assumes that each macro has a value when it is read, and that each element exists.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::macros::{self, Mention};
use super::tree::{Action, Script, Source};
use crate::source::array_suffix;
use crate::text_macros::readings::Reading;
use crate::text_macros::words::{EVAL, is_ordinary};

/// A sort of value, any two of which parse alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Number,
    Truth,
    Word,
    Other,
}

impl Sort {
    const ALL: [Self; 4] = [Self::Number, Self::Truth, Self::Word, Self::Other];

    fn of(text: &str) -> Self {
        match text {
            _ if Reading::Math.of(text).is_some() => Self::Number,
            _ if Reading::Logic.of(text).is_some() => Self::Truth,
            _ if macros::is_name(text) && is_ordinary(text) && text != EVAL.trim_end() => Self::Word,
            _ => Self::Other,
        }
    }
}

pub struct Samples<'a> {
    /// Each name with each sort that its variable or a loop index is given.
    given: FxHashSet<(&'a str, Sort)>,
    /// The arrays that have only numbers.
    tables: FxHashSet<&'a str>,
}

impl<'a> Samples<'a> {
    pub fn new(script: &Script<'a>, presets: &'a BTreeMap<String, String>) -> Self {
        let tables =
            script.arrays.iter().filter(|(_, array)| array.elements.iter().all(|it| Sort::of(it) == Sort::Number));
        let mut this = Self { given: FxHashSet::default(), tables: tables.map(|(&name, _)| name).collect() };
        let mut copies = FxHashMap::<&str, Vec<&str>>::default();
        let mut pending: Vec<_> =
            presets.iter().map(|(name, text)| (name.trim_start_matches('$'), Sort::of(text))).collect();
        for step in &script.steps {
            let (Action::Assign(id, _) | Action::Repeat(Some(id), ..)) = step.action else { continue };
            let target = script.macros[id].name;
            let sort = match &step.action {
                Action::Assign(_, Source::Text(text)) => match macros::first(text.source) {
                    Some(found) if found.word == text.source => {
                        copies.entry(found.name()).or_default().push(target);
                        continue;
                    }
                    Some(found) if found.before.is_empty() && this.after_element(found) == Some("") => Sort::Number,
                    _ => Sort::of(text.source),
                },
                Action::Assign(_, Source::Eval(_)) => Sort::Truth,
                Action::Assign(_, Source::Math(it)) if it.bytes.is_none() => Sort::Number,
                Action::Assign(..) => Sort::Other,
                _ => Sort::Number,
            };
            pending.push((target, sort));
        }
        while let Some((name, sort)) = pending.pop() {
            if this.given.insert((name, sort)) {
                pending.extend(copies.get(name).into_iter().flatten().map(|&copy| (copy, sort)));
            }
        }
        this
    }

    pub fn is_macro(&self, name: &str) -> bool {
        self.sorts(name).next().is_some()
    }

    pub fn may_be_number(&self, name: &str) -> bool {
        self.given.contains(&(name, Sort::Number))
    }

    /// The text with a value for each macro that parses wherever those that it is given could. `word` stands for any
    /// word, if one can: in MATH it may name a function. `None` if the text has no macro, or there is no such value.
    pub fn sample(&self, text: &str, word: Option<&str>) -> Option<String> {
        let (mut sample, mut rest) = (String::new(), text.contains('$').then_some(text)?);
        while let Some(found) = macros::first(rest) {
            sample.push_str(found.before);
            // There the digits themselves matter, as in `0x$h` or `log$base`.
            if sample.ends_with(|last: char| last.is_ascii_alphanumeric() || "_.$".contains(last)) {
                return None;
            }
            let mut sorts = self.sorts(found.name());
            let (value, after) = match (sorts.next(), sorts.next()) {
                (None, _) => ("-1", self.after_element(found)?),
                (Some(Sort::Number), None) => ("-1", found.after),
                (Some(Sort::Truth), None) => ("TRUE", found.after),
                (Some(Sort::Word), None) => (word?, found.after),
                _ => return None,
            };
            sample.push_str(value);
            rest = after;
        }
        Some(sample + rest)
    }

    fn sorts(&self, name: &str) -> impl Iterator<Item = Sort> {
        Sort::ALL.into_iter().filter(move |&sort| self.given.contains(&(name, sort)))
    }

    /// What follows `$A.$I`, `$A.0` or `$A.SIZE`, if `found` starts one for an array of numbers.
    fn after_element<'t>(&self, found: Mention<'t>) -> Option<&'t str> {
        let after_suffix = || array_suffix(found.after).map(|suffix| &found.after[".".len() + suffix.len()..]);
        found.index().map(|index| index.after).or_else(after_suffix).filter(|_| self.tables.contains(found.name()))
    }
}

//! What a run warns of: things that the language allows, and that were probably not meant.

use std::collections::BTreeMap;

use crate::num::comparison::{Kind, Pitfall};
use crate::source::{Warning, quote};

/// Far more than are shown, since a statement may be several instructions.
const MAX_INSTRUCTIONS: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub enum Doubt<'a> {
    /// With the three words of the term.
    Term(Pitfall, [&'a str; 3]),
    /// The `$A.$I`, the text of `I`, and the size of the array.
    NoElement(&'a str, &'a str, usize),
    /// The text of a loop's count, and the rounds that it is taken for.
    PartialCount(&'a str, u32),
}

impl Doubt<'_> {
    fn warning(self) -> Warning {
        let (message, help) = match self {
            Self::Term(pitfall, words) => {
                let (what, help) = describe(pitfall);
                (format!("{} {what}", quote(&words.join(" "))), help)
            }
            Self::NoElement(element, index, size) => (
                format!("{} stays as it is, since the array has no element {}", quote(element), quote(index)),
                &*format!("its elements count from 0 to {}", size.saturating_sub(1)),
            ),
            Self::PartialCount(text, rounds) => (
                format!("the REPEAT count {} is read only in part, as {rounds}", quote(text)),
                "give it a whole number, as `n ?= MATH round(1e3)` does",
            ),
        };
        Warning::new(message).with_help(help)
    }
}

fn describe(pitfall: Pitfall) -> (String, &'static str) {
    const AS_NUMBERS: &str = "put `:NUM` after the term to compare numbers";
    let name = |kind| match kind {
        Kind::Truth => "truth values",
        Kind::Number => "numbers",
        Kind::Version => "versions",
        Kind::String => "text",
    };
    match pitfall {
        Pitfall::NoOperator(kind) => (
            format!("is false, since its operands are compared as {}, with no such operator", name(kind)),
            if kind == Kind::String {
                AS_NUMBERS
            } else {
                "put `:STR` after the term to compare text, or `:NUM` for numbers"
            },
        ),
        Pitfall::Unreadable(kind) => (
            format!("is false, since its operands cannot both be read as {}", name(kind)),
            "put `:STR` after the term to compare text",
        ),
        Pitfall::Decimals => ("compares versions, and numbers would give the other answer".to_owned(), AS_NUMBERS),
    }
}

/// The first doubt of each instruction that has had one.
#[derive(Debug, Default)]
pub struct Doubts(BTreeMap<usize, (usize, Warning)>);

impl Doubts {
    pub fn note(&mut self, pc: usize, doubt: Doubt<'_>) {
        let earlier = self.0.len();
        if earlier < MAX_INSTRUCTIONS {
            self.0.entry(pc).or_insert_with(|| (earlier, doubt.warning()));
        }
    }

    /// Each with its instruction, in the order that they arose.
    pub fn in_order(&self) -> impl Iterator<Item = (usize, &Warning)> {
        let by_time: BTreeMap<_, _> = self.0.iter().map(|(&pc, (time, warning))| (time, (pc, warning))).collect();
        by_time.into_values()
    }
}

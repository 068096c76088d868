//! Warnings for a statement that lacks its `MATH`, or a macro that lacks its `$`, and is legal all the same.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::math::syntax::{Binary, Node};
use super::math::warnings::Warn;
use super::samples::Samples;
use super::tree::{Action, Script};
use super::words::BLANKS;
use super::{hex, macros, math, statement};
use crate::op::Op;
use crate::source::{hexadecimal_hint, name_length, quote};

pub fn near_miss(text: &str, warn: &mut Warn<'_>) {
    let word = &text[..name_length(text)];
    let is_keyword = match word {
        "MATH" | "FORMAT" | "REPEAT" | "EVAL" => true,
        // In small letters it may be a word of a sentence.
        "math" | "Math" | "eval" | "Eval" => math::parse(&text[word.len()..])
            .is_ok_and(|nodes| nodes.len() > 1 && nodes.iter().all(|(node, _)| *node != Node::Variable)),
        _ => false,
    };
    if let Some(forms) = statement::forms(word).filter(|_| is_keyword) {
        warn(text, format!("this is not quite a {}, so it is stored as text", word.to_ascii_uppercase()), forms);
    }
}

/// `n ?= $n + 1`, but not what may well be meant as a text, such as `$date-01` or `$line - done`.
pub fn forgotten_math(samples: &Samples<'_>, target: &str, text: &str, warn: &mut Warn<'_>) {
    if !text.contains('$') && !text.contains(target) {
        return;
    }
    let (text_to_parse, notation) = hex::split(text);
    let Ok(nodes) = math::parse(text_to_parse) else { return };
    let words = || nodes.iter().filter(|(node, _)| *node == Node::Variable).map(|(_, span)| &text[span.range()]);
    let names_target = macros::mentions(text).any(|found| found.name() == target) || words().any(|name| name == target);
    let has_only_numbers = macros::mentions(text).all(|found| samples.may_be_number(found.name()));
    let is_number = has_only_numbers && samples.may_be_number(target);
    let has_words = words().any(|name| math::preset(name).is_none() && !(is_number && name == target));
    let computes = match nodes.iter().rfind(|(node, _)| *node != Node::Group) {
        _ if notation.is_some() => has_only_numbers,
        Some((Node::Call(_), _)) => names_target || is_number,
        Some((Node::Binary(Binary::Plain(Op::CheckedOr)), _)) => false,
        // With no space, `-` and `/` also join the parts of a date or a path.
        Some((Node::Binary(Binary::Plain(_) | Binary::FloorDivide), _)) if !text.contains([' ', '+', '*', '(']) => {
            let is_padded = nodes.iter().any(|(node, _)| matches!(node, Node::Octal(_)));
            names_target && is_number && nodes.len() == 3 && !is_padded
        }
        Some((Node::Binary(Binary::Plain(_) | Binary::FloorDivide), _)) => names_target || is_number,
        _ => false,
    };
    if computes && !has_words && (names_target || text.contains('$')) {
        warn(text, "this is stored as text, and nothing is computed".to_owned(), "write `?= MATH` to compute it");
    }
}

/// Every name that stands before an `=` in a text that MATH may be given. `None` if a macro does.
pub fn calculator_targets<'a>(
    script: &'a Script<'_>,
    presets: &'a BTreeMap<String, String>,
) -> Option<FxHashSet<&'a str>> {
    let assignments = script.steps.iter().filter(|step| matches!(step.action, Action::Assign(..) | Action::Show(_)));
    let elements = script.arrays.values().flat_map(|array| array.elements.iter().map(|element| &**element));
    let mut names = FxHashSet::default();
    for text in assignments.map(|step| &*step.line.text).chain(elements).chain(presets.values().map(String::as_str)) {
        for (at, _) in text.match_indices('=').filter(|&(at, _)| !text[at..].starts_with("==")) {
            let before = text[..at].trim_end_matches(BLANKS);
            let others = before.trim_end_matches(|last: char| last.is_ascii_alphanumeric() || last == '_');
            if others.ends_with('$') {
                return None;
            }
            names.insert(&before[others.len()..]);
        }
    }
    Some(names)
}

/// A host may set any Calculator variable, so only a name that looks like something else is suspect.
pub fn unset_variable(name: &str, is_macro: bool, warn: &mut Warn<'_>) {
    let lower_case = name.to_ascii_lowercase();
    let help = match hexadecimal_hint(name) {
        _ if is_macro => &format!("write {} for the macro", quote(&format!("${name}"))),
        Some(hint) => hint,
        None if name.len() > 1 && math::preset(&lower_case).is_some() => &format!("the constant is `{lower_case}`"),
        None => return,
    };
    warn(name, format!("nothing gives the Calculator variable {} a value", quote(name)), help);
}

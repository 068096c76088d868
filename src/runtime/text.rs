//! Macro expansion and formatting of text.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Budget, Fault, Outcome};
use crate::num::printed;
use crate::source::{MAX_TEXT_BYTES, name_length};

const MAX_PASSES: usize = 100;

/// What expansion can see. A macro's name is given with its `$`.
pub trait Macros {
    fn value(&self, name: &str) -> Option<Cow<'_, str>>;
    fn array(&self, name: &str) -> Option<&[Arc<str>]>;
}

/// Text that cannot grow past the limits.
struct Bounded<'a> {
    text: String,
    budget: &'a Budget,
}

impl Bounded<'_> {
    fn push(&mut self, piece: &str) -> Outcome {
        match self.text.len() + piece.len() {
            length if length > self.budget.max_memory() => return Err(self.budget.out_of_memory()),
            length if length > MAX_TEXT_BYTES => return Err(Fault::TextSize.into()),
            _ => self.text.push_str(piece),
        }
        Ok(())
    }
}

/// Replaces macros by their values, again and again, until none is left that has one.
pub fn expand(template: &str, macros: &impl Macros, budget: &Budget) -> Outcome<String> {
    let mut text = Cow::Borrowed(template);
    for _ in 0..MAX_PASSES {
        match expand_once(&text, macros, budget)? {
            Some(expanded) => text = Cow::Owned(expanded),
            None => return Ok(text.into_owned()),
        }
        budget.check_time()?;
    }
    Err(Fault::EndlessExpansion.into())
}

/// `None` if there is nothing to replace.
fn expand_once(text: &str, macros: &impl Macros, budget: &Budget) -> Outcome<Option<String>> {
    let mut out = Bounded { text: String::new(), budget };
    let (mut copied, mut scanned) = (0, 0);
    while let Some(distance) = text[scanned..].find('$') {
        let start = scanned + distance;
        let Some(name) = leading_macro(&text[start..]) else {
            scanned = start + 1;
            continue;
        };
        let name_end = start + name.len();
        let index = text[name_end..].strip_prefix('.').and_then(leading_macro);
        scanned = name_end + index.map_or(0, |index| 1 + index.len());
        let (value, end) = match index.and_then(|index| Some((macros.array(&name[1..])?, index))) {
            Some((array, index)) => {
                let element = macros.value(index).and_then(|index| array.get(printed::parse_index(&index)?));
                (element.map(|element| Cow::Borrowed(&**element)), scanned)
            }
            // After a macro that is no array, `.$index` waits for the next pass.
            None => (macros.value(name), name_end),
        };
        if let Some(value) = value {
            out.push(&text[copied..start])?;
            out.push(&value)?;
            copied = end;
        }
    }
    if copied == 0 {
        return Ok(None);
    }
    out.push(&text[copied..])?;
    Ok(Some(out.text))
}

/// The `$NAME` that `text` starts with.
fn leading_macro(text: &str) -> Option<&str> {
    let length = name_length(text.strip_prefix('$')?);
    (length > 0).then(|| &text[..=length])
}

pub fn truth(holds: bool) -> &'static str {
    if holds { "TRUE" } else { "FALSE" }
}

/// Replaces each `%` and digit in `pattern` by that word of `items`.
pub fn format(items: &str, pattern: &str, budget: &Budget) -> Outcome<String> {
    let items: Vec<&str> = items.split_ascii_whitespace().take(10).collect();
    if items.is_empty() {
        return Err(Fault::NoItems.into());
    }
    let mut out = Bounded { text: String::new(), budget };
    let mut pieces = pattern.split('%');
    out.push(pieces.next().unwrap_or_default())?;
    for piece in pieces {
        let digit = piece.chars().next().and_then(|digit| digit.to_digit(10));
        let index = digit.ok_or_else(|| Fault::LonePercent(pattern.to_owned()))? as usize;
        out.push(items.get(index).ok_or(Fault::MissingItem(index))?)?;
        out.push(&piece[1..])?;
    }
    Ok(out.text)
}

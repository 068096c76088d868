//! Macro expansion and formatting of text.

use std::borrow::Cow;
use std::sync::Arc;

use super::counts;
use crate::runtime::{Budget, Doubt, Fault, Outcome};
use crate::source::{MAX_TEXT_BYTES, array_suffix, name_length};

const MAX_PASSES: usize = 100;

/// What expansion can see. A macro's name is given with its `$`.
pub trait Macros {
    fn value(&self, name: &str) -> Option<Cow<'_, str>>;
    fn array(&self, name: &str) -> Option<&[Arc<str>]>;
}

pub type Warn<'w> = &'w mut dyn FnMut(Doubt<'_>);

/// Appends, unless the text would grow past the limits.
#[inline(always)]
pub fn push(text: &mut String, piece: &str, budget: &Budget) -> Outcome {
    match text.len() + piece.len() {
        length if length > budget.max_memory() => return Err(budget.out_of_memory()),
        length if length > MAX_TEXT_BYTES => return Err(Fault::TextSize.into()),
        // Most pieces between two macros are one byte or none, which are not worth a call to copy them.
        _ => match *piece.as_bytes() {
            [] => {}
            [byte @ ..0x80] => text.push(byte.into()),
            _ => text.push_str(piece),
        },
    }
    Ok(())
}

/// Replaces macros by their values, again and again, until none is left that has one.
pub fn expand(template: &str, macros: &impl Macros, budget: &Budget, warn: Warn<'_>) -> Outcome<String> {
    let mut text = Cow::Borrowed(template);
    for _ in 0..MAX_PASSES {
        match expand_once(&text, macros, budget, warn)? {
            Some(expanded) => text = Cow::Owned(expanded),
            None => return Ok(text.into_owned()),
        }
        budget.check_time()?;
    }
    Err(Fault::EndlessExpansion.into())
}

/// `None` if there is nothing to replace.
fn expand_once(text: &str, macros: &impl Macros, budget: &Budget, warn: Warn<'_>) -> Outcome<Option<String>> {
    let mut out = String::new();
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
                let index = macros.value(index);
                let element = index.as_ref().and_then(|index| array.get(counts::parse_index(index)?));
                // An index with no value may be the start of a name that a later pass completes.
                if let (Some(index), None) = (index, element) {
                    warn(Doubt::NoElement(&text[start..scanned], &index, array.len()));
                }
                (element.map(|element| Cow::Borrowed(&**element)), scanned)
            }
            None => match (macros.value(name), array_suffix(&text[name_end..])) {
                (None, Some(suffix)) if let Some(array) = macros.array(&name[1..]) => {
                    scanned = name_end + 1 + suffix.len();
                    let missing = || Fault::NoSuchElement(text[start..scanned].to_owned(), array.len());
                    (Some(fixed_element(array, suffix).ok_or_else(missing)?.to_string().into()), scanned)
                }
                // After a macro that is no array, `.$index` waits for the next pass.
                (value, _) => (value, name_end),
            },
        };
        if let Some(value) = value {
            // Most values are about as long as their names, so this is mostly the only allocation.
            out.reserve(if copied == 0 { text.len() + 32 } else { 0 });
            push(&mut out, &text[copied..start], budget)?;
            push(&mut out, &value, budget)?;
            copied = end;
        }
    }
    if copied == 0 {
        return Ok(None);
    }
    push(&mut out, &text[copied..], budget)?;
    Ok(Some(out))
}

/// What `SIZE` or digits stand for after an array's name.
pub fn fixed_element(array: &[Arc<str>], suffix: &str) -> Option<Arc<str>> {
    match suffix {
        "SIZE" => Some(array.len().to_string().into()),
        digits => array.get(digits.parse::<usize>().ok()?).cloned(),
    }
}

/// The `$NAME` that `text` starts with.
fn leading_macro(text: &str) -> Option<&str> {
    let length = name_length(text.strip_prefix('$')?);
    (length > 0).then(|| &text[..=length])
}

/// Replaces each `%` and digit in `pattern` by that word of `items`.
pub fn format(items: &str, pattern: &str, budget: &Budget) -> Outcome<String> {
    let items: Vec<&str> = items.split_ascii_whitespace().take(10).collect();
    if items.is_empty() {
        return Err(Fault::NoItems.into());
    }
    let mut out = String::new();
    let mut pieces = pattern.split('%');
    push(&mut out, pieces.next().unwrap_or_default(), budget)?;
    for piece in pieces {
        let digit = piece.chars().next().and_then(|digit| digit.to_digit(10));
        let index = digit.ok_or_else(|| Fault::LonePercent(pattern.to_owned()))? as usize;
        push(&mut out, items.get(index).ok_or(Fault::MissingItem(index))?, budget)?;
        push(&mut out, &piece[1..], budget)?;
    }
    Ok(out)
}

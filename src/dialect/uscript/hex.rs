//! The `| HEX` and `| HEX_16_BE` that may end a MATH expression.

use super::words::BLANKS;
use crate::num::bytes::ByteForm;

/// How a result is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation<'a> {
    Decimal,
    Bytes(ByteForm),
    /// With the word that has a width and no order, or an order that it cannot have.
    Malformed(&'a str),
}

/// The expression, without what selects its notation.
pub fn split(expression: &str) -> (&str, Notation<'_>) {
    if let Some(rest) = expression.strip_suffix("| HEX") {
        return (rest.trim_end_matches(BLANKS), Notation::Bytes(ByteForm::FEWEST));
    }
    match expression.rsplit_once('|') {
        Some((rest, word))
            if !rest.ends_with('|')
                && let Some(notation) = notation(word.trim_start_matches(BLANKS)) =>
        {
            (rest.trim_end_matches(BLANKS), notation)
        }
        _ => (expression, Notation::Decimal),
    }
}

/// `None` for any word but `HEX` with a width, an order or both.
pub fn notation(word: &str) -> Option<Notation<'_>> {
    let rest = word.strip_prefix("HEX").filter(|rest| !rest.is_empty())?;
    let (width, order) = match (rest.strip_suffix("_BE"), rest.strip_suffix("_LE")) {
        (Some(width), _) => (width, Some(0)),
        (_, Some(width)) => (width, Some(ByteForm::LITTLE_ENDIAN)),
        _ => (rest, None),
    };
    let form = match width {
        "" => return Some(Notation::Malformed(word)),
        "_8" => 1,
        "_16" => 2,
        "_32" => 4,
        "_64" => 8,
        "_128" => 16,
        "_FLOAT" => 4 | ByteForm::FLOAT,
        "_DOUBLE" => 8 | ByteForm::FLOAT,
        _ => return None,
    };
    let needs_order = form != 1;
    Some(if order.is_some() == needs_order {
        Notation::Bytes(ByteForm(form | order.unwrap_or(0)))
    } else {
        Notation::Malformed(word)
    })
}

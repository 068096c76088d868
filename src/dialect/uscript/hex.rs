//! The `| HEX` and `| HEX_16_BE` that may end a MATH expression.

use super::words::BLANKS;
use crate::num::bytes::ByteForm;

/// The error is a word that has a width and no order, or an order that it cannot have.
pub type Notation<'a> = Result<ByteForm, &'a str>;

/// The expression, without what selects its notation, if anything does.
pub fn split(expression: &str) -> (&str, Option<Notation<'_>>) {
    let suffix = expression.rsplit_once('|').and_then(|(rest, word)| match word {
        " HEX" => Some((rest, Ok(ByteForm::FEWEST))),
        _ if rest.ends_with('|') => None,
        _ => Some((rest, notation(word.trim_start_matches(BLANKS))?)),
    });
    suffix.map_or((expression, None), |(rest, notation)| (rest.trim_end_matches(BLANKS), Some(notation)))
}

/// `None` for any word but `HEX` with a width, an order or both.
pub fn notation(word: &str) -> Option<Notation<'_>> {
    let rest = word.strip_prefix("HEX")?;
    let width = rest.strip_suffix("_BE").or(rest.strip_suffix("_LE"));
    let form = match width.unwrap_or(rest) {
        "" => return width.map(|_| Err(word)),
        "_8" => 1,
        "_16" => 2,
        "_32" => 4,
        "_64" => 8,
        "_128" => 16,
        "_FLOAT" => 4 | ByteForm::FLOAT,
        "_DOUBLE" => 8 | ByteForm::FLOAT,
        _ => return None,
    };
    let order = if rest.ends_with("_LE") { ByteForm::LITTLE_ENDIAN } else { 0 };
    Some(if width.is_some() == (form != 1) { Ok(ByteForm(form | order)) } else { Err(word) })
}

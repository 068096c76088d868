//! From a file as people save it to the one form that every lexer reads.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, ErrorKind, Limit};

/// The size of the largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// Refuses a source file that is too large to compile.
pub fn check_size(bytes: &[u8]) -> Result<(), Error> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let message = format!("the source is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Error::new(ErrorKind::Limit(Limit::FileSize), message));
    }
    Ok(())
}

/// Decodes `bytes` to text whose lines end in LF and whose spaces are all plain ones.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let body = &bytes[mark_length..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text,
        None if encoding == UTF_8 => WINDOWS_1252.decode_without_bom_handling(body).0,
        None => return Err(Error::new(ErrorKind::InvalidFile, "the file looks like UTF-16 text, but is damaged")),
    };
    if text.contains('\0') {
        let error = Error::new(ErrorKind::InvalidFile, "the file is not text: it holds a NUL byte");
        return Err(error.with_help("save the program as plain text, in UTF-8"));
    }
    Ok(normalise(text))
}

/// In UTF-16 every ASCII character has a NUL on the same side. A stray NUL in other text does not.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    if !bytes.contains(&0) {
        return UTF_8;
    }
    let nuls_from = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let dominates = |many: usize, few: usize| many > 3 * few && many * 16 >= bytes.len();
    match (nuls_from(0), nuls_from(1)) {
        _ if bytes.len() % 2 == 1 => UTF_8,
        (even, odd) if dominates(odd, even) => UTF_16LE,
        (even, odd) if dominates(even, odd) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Ends each line in LF, and makes no-break spaces plain.
pub fn normalise(text: Cow<'_, str>) -> String {
    let mut text = text.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.is_ascii() {
        return text;
    }
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{2028}' | '\u{2029}' => plain.push('\n'),
            // Unicode's space separators.
            '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => plain.push(' '),
            // Joining files leaves the byte-order mark of each at the start of a line.
            '\u{feff}' if plain.is_empty() || plain.ends_with('\n') => {}
            _ => plain.push(character),
        }
    }
    plain
}

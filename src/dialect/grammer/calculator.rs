//! `.8xp`, the calculator's own program file.

use logos::Logos;

use super::keys::{Key, SUBTRACT};
use crate::source::{Error, ErrorKind, Span};

pub const MAGIC: &[u8] = b"**TI83F*";

/// The signature and a comment. The entry's length follows.
const PREAMBLE_BYTES: usize = 53;

/// The tokens other than digits and letters, in order of their codes.
#[rustfmt::skip]
const SPELLINGS: &[(u16, &str)] = &[
    (0x03, "▶Frac"), (0x04, "→"), (0x08, "{"), (0x0B, "°"), (0x0D, "²"), (0x10, "("), (0x11, ")"), (0x19, "max("),
    (0x1A, "min("), (0x29, " "), (0x2A, "\""), (0x2B, ","), (0x2D, "!"), (0x3A, "."), (0x3B, "ᴇ"), (0x3C, " or "),
    (0x3D, " xor "), (0x3E, ":"), (0x3F, "\n"), (0x40, " and "), (0x5B, "θ"), (0x5F, "prgm"), (0x6A, "="),
    (0x6B, "<"), (0x6C, ">"), (0x6D, "≤"), (0x6E, "≥"), (0x6F, "≠"), (0x70, "+"), (0x71, "-"), (0x72, "Ans"),
    (0x75, "Full"), (0x82, "*"), (0x83, "/"), (0x85, "ClrDraw"), (0x93, "Text("), (0x95, " nCr "), (0xAB, "rand"),
    (0xAC, "π"), (0xAE, "'"), (0xB0, "⁻"), (0xB1, "int("), (0xB2, "abs("), (0xB8, "not("), (0xB9, "iPart("),
    (0xBC, "√("), (0xBF, "e^("), (0xC0, "log("), (0xC1, "10^("), (0xC2, "sin("), (0xC3, "sin⁻¹("), (0xC4, "cos("),
    (0xC5, "cos⁻¹("), (0xC6, "tan("), (0xC7, "tan⁻¹("), (0xC8, "sinh("), (0xC9, "sinh⁻¹("), (0xCA, "cosh("),
    (0xCB, "cosh⁻¹("), (0xCC, "tanh("), (0xCD, "tanh⁻¹("), (0xCE, "If "), (0xCF, "Then"), (0xD0, "Else"),
    (0xD1, "While "), (0xD2, "Repeat "), (0xD3, "For("), (0xD4, "End"), (0xD5, "Return"), (0xD6, "Lbl "),
    (0xD7, "Goto "), (0xD9, "Stop"), (0xDF, "DispGraph"), (0xF0, "^"), (0xBB08, "lcm("), (0xBB09, "gcd("),
    (0xBB0A, "randInt("), (0xBB64, "G-T"),
];

/// A program as the calculator would list it.
pub struct Listing {
    pub text: String,
    /// Taken token by token, since neighbours in the text can look like one word, as `-` and `>` do.
    pub keys: Vec<(Key, Span)>,
}

pub fn is_program_file(bytes: &[u8]) -> bool {
    // No program starts like a piece of the signature, but a file that was cut short does.
    bytes.starts_with(MAGIC) || (bytes.len() > 2 && MAGIC.starts_with(bytes))
}

pub fn read(file: &[u8]) -> Result<Listing, Error> {
    let refuse = |cause: &str| Error::new(ErrorKind::InvalidFile, format!("the .8xp file {cause}"));
    let mut tokens = token_bytes(file).map_err(refuse)?;
    let mut listing = Listing { text: String::new(), keys: Vec::new() };
    while let Some(&first) = tokens.split_off_first() {
        let code = match first {
            0x5C..=0x5E | 0x60..=0x63 | 0x7E | 0xAA | 0xBB | 0xEF => u16::from_be_bytes([
                first,
                *tokens.split_off_first().ok_or_else(|| refuse("is damaged: it ends in half a token"))?,
            ]),
            _ => first.into(),
        };
        listing.push(code);
    }
    Ok(listing)
}

impl Listing {
    fn push(&mut self, code: u16) {
        let start = self.text.len();
        let known = SPELLINGS.binary_search_by_key(&code, |&(code, _)| code).ok();
        match (code, known) {
            (0x30..=0x39 | 0x41..=0x5A, _) => self.text.push(char::from(code as u8)),
            // The lower-case letters skip the code that is also their prefix.
            (0xBBB0..=0xBBBA, _) => self.text.push(char::from(b'a' + (code - 0xBBB0) as u8)),
            (0xBBBC..=0xBBCA, _) => self.text.push(char::from(b'l' + (code - 0xBBBC) as u8)),
            (_, Some(index)) => self.text.push_str(SPELLINGS[index].1),
            (_, None) => self.text.push('?'),
        }
        let key = match (&self.text[start..], Key::lexer(&self.text[start..]).next()) {
            ("\n", _) => return,
            // The calculator has a second minus for negating.
            ("-", _) => Key::Infix(SUBTRACT),
            (_, Some(Ok(key))) => key,
            _ => Key::Unknown(code),
        };
        self.keys.push((key, Span::new(start, self.text.len())));
    }
}

/// Checks the file's framing, and gives the program inside it or the end of a sentence on what is wrong.
fn token_bytes(file: &[u8]) -> Result<&[u8], &'static str> {
    const TRUNCATED: &str = "is truncated";
    const INCONSISTENT: &str = "is damaged: its lengths do not agree";
    let mut rest = file.get(PREAMBLE_BYTES..).ok_or(TRUNCATED)?;
    let mut entry = counted(&mut rest).ok_or(TRUNCATED)?;
    let checksum = word(&mut rest).ok_or(TRUNCATED)?;
    if checksum != entry.iter().fold(0u16, |sum, &byte| sum.wrapping_add(byte.into())) {
        return Err("is damaged: its checksum does not match");
    }
    let mut header = counted(&mut entry).filter(|header| matches!(header.len(), 11 | 13)).ok_or(INCONSISTENT)?;
    let mut data = counted(&mut entry)
        .filter(|data| word(&mut header).map(usize::from) == Some(data.len()))
        .ok_or(INCONSISTENT)?;
    if !matches!(header[0], 5 | 6) {
        return Err("holds another kind of variable, not a program");
    }
    if !entry.is_empty() {
        return Err("holds more than one program");
    }
    counted(&mut data).filter(|_| data.is_empty()).ok_or(INCONSISTENT)
}

fn word(bytes: &mut &[u8]) -> Option<u16> {
    Some(u16::from_le_bytes(bytes.split_off(..2)?.try_into().ok()?))
}

/// Takes a length, and that many bytes.
fn counted<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = word(bytes)?;
    bytes.split_off(..usize::from(length))
}

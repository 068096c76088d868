//! The calculator's own files: `.8xp` and `.83p` programs, and `.8xv` appvars.

use super::keys::{Key, SUBTRACT};
use super::spellings::first_key;
use super::tokens;
use crate::source::{Error, ErrorKind, Span};

pub const SIGNATURES: &[&[u8]] = &[b"**TI83F*", b"**TI83**"];

/// The signature and a comment. The entry's length follows.
const PREAMBLE_BYTES: usize = 53;
/// `.0:`, which marks an appvar as a Grammer program.
const GRAMMER_HEADER: &[u8] = &[0x3A, 0x30, 0x3E];
/// The tokens that start compiled Z80 code: on the TI-83 Plus and 84 Plus, the 84 Plus C and the 84 Plus CE.
const ASSEMBLY_HEADERS: [[u8; 2]; 3] = [[0xBB, 0x6D], [0xEF, 0x69], [0xEF, 0x7B]];
/// Those that start Z80 code in hexadecimal. That of the TI-83 Plus is a command of Grammer's, and refused as one.
const HEXADECIMAL_HEADERS: [[u8; 2]; 2] = [[0xEF, 0x68], [0xEF, 0x7A]];

/// A program as the calculator would list it.
pub struct Listing {
    pub text: String,
    /// Taken token by token, since neighbours in the text can look like one word, as `-` and `>` do.
    pub keys: Vec<(Key, Span)>,
}

pub fn is_program_file(bytes: &[u8]) -> bool {
    // No program starts like a piece of the signature, but a file that was cut short does.
    SIGNATURES.iter().any(|signature| bytes.starts_with(signature) || (bytes.len() > 2 && signature.starts_with(bytes)))
}

pub fn read(file: &[u8]) -> Result<Listing, Error> {
    let refuse = |cause: &str| Error::new(ErrorKind::InvalidFile, format!("the calculator file {cause}"));
    let mut tokens = token_bytes(file).map_err(refuse)?;
    if ASSEMBLY_HEADERS.iter().chain(&HEXADECIMAL_HEADERS).any(|header| tokens.starts_with(header)) {
        let help = "mvm runs Grammer's tokens, and no machine code; run this one in a calculator's emulator";
        return Err(
            Error::new(ErrorKind::Compile, "this is an assembly program, and not one in Grammer").with_help(help)
        );
    }
    let mut listing = Listing { text: String::new(), keys: Vec::new() };
    while let Some(&first) = tokens.split_off_first() {
        let code = if tokens::is_prefix(first) {
            let second = tokens.split_off_first().ok_or_else(|| refuse("is damaged: it ends in half a token"))?;
            u16::from_be_bytes([first, *second])
        } else {
            first.into()
        };
        listing.push(code);
    }
    Ok(listing)
}

impl Listing {
    fn push(&mut self, code: u16) {
        let start = self.text.len();
        let spelling = tokens::spelling(code);
        self.text.push_str(spelling.unwrap_or("?"));
        let key = match spelling {
            Some("\n") => return,
            // The calculator has a second minus for negating.
            Some("-") => Key::Infix(SUBTRACT),
            Some(_) if tokens::is_only_text(code) => Key::Stray,
            Some(word) => first_key(word).map_or(Key::Stray, |(key, _)| key),
            None => Key::Unknown(code),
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
    let is_appvar = header[0] == 21;
    if !matches!(header[0], 5 | 6) && !is_appvar {
        return Err("holds another kind of variable, not a program");
    }
    if !entry.is_empty() {
        return Err("holds more than one program");
    }
    let tokens = counted(&mut data).filter(|_| data.is_empty()).ok_or(INCONSISTENT)?;
    if is_appvar && !tokens.starts_with(GRAMMER_HEADER) {
        return Err("holds an appvar that does not start `.0:`, and so is no Grammer program");
    }
    Ok(tokens)
}

fn word(bytes: &mut &[u8]) -> Option<u16> {
    Some(u16::from_le_bytes(bytes.split_off(..2)?.try_into().ok()?))
}

/// Takes a length, and that many bytes.
fn counted<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = word(bytes)?;
    bytes.split_off(..usize::from(length))
}

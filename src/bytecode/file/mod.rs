//! The `.mbc` file: its frame here, and its body in `encode` and `decode`. `docs/format.md` gives the layout.

mod decode;
mod encode;

use super::{Draft, Module, verify};
use crate::source::{Error, ErrorKind, Limit};
use crate::text_macros::marks::{Held, SYMBOL_ARRAY};
use crate::text_macros::words::Shape;

/// Its first byte starts no UTF-8 text.
pub const MAGIC: [u8; 4] = *b"\x89MBC";
/// The size of the largest `.mbc`, in bytes.
pub const MAX_FILE_BYTES: usize = 1 << 30;

/// The newest. A file is written in the oldest that can hold it.
const VERSION: u16 = 3;
/// The magic, the version, and the length of the body.
const HEADER_BYTES: usize = 4 + 2 + 4;
const CHECKSUM_BYTES: usize = 4;

pub fn write(module: &Draft) -> Vec<u8> {
    frame(version_for_code(module).max(version_for_floats(module)), &encode::body(module))
}

/// A mark for bytes can outlast the op that made it, as a folded constant. Older versions take it for a plain NaN.
fn version_for_floats(module: &Draft) -> u16 {
    let mut floats = module.floats.constants.iter().chain(&module.floats.variables);
    if floats.any(|&float| matches!(Held::of(float), Held::Bytes { .. })) { 3 } else { 1 }
}

/// The oldest that has its ops and its symbols.
fn version_for_code(module: &Draft) -> u16 {
    let symbols = module.array(SYMBOL_ARRAY).unwrap_or_default().iter();
    let for_symbols = symbols.map(|text| if Shape::of(text) == Shape::Word { 2 } else { 3 }).fold(1, u16::max);
    module.code.iter().map(|instruction| instruction.op.format_version()).fold(for_symbols, u16::max)
}

fn frame(version: u16, body: &[u8]) -> Vec<u8> {
    let length = u32::try_from(body.len()).unwrap_or(u32::MAX);
    let mut file = [&MAGIC[..], &version.to_le_bytes(), &length.to_le_bytes(), body].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

pub fn read(file: &[u8]) -> Result<Module, Error> {
    let (version, body) = body(file)?;
    let draft = decode::body(body)
        .filter(|draft| version_for_code(draft) <= version)
        .ok_or_else(|| refuse("the .mbc file is damaged: its contents are malformed"))?;
    verify(draft).map_err(|flaw| refuse(format!("the .mbc file is damaged: {flaw}")))
}

/// With its version.
fn body(file: &[u8]) -> Result<(u16, &[u8]), Error> {
    if file.len() > MAX_FILE_BYTES {
        return Err(Error::new(ErrorKind::Limit(Limit::FileSize), "the .mbc file is larger than the limit of 1 GiB"));
    }
    if !file.starts_with(&MAGIC) && !MAGIC.starts_with(file) {
        return Err(refuse("this is not an .mbc file, or its start is damaged"));
    }
    let Some(&[.., v0, v1, l0, l1, l2, l3]) = file.first_chunk::<HEADER_BYTES>() else {
        return Err(refuse("the .mbc file is truncated: it ends within its header"));
    };
    let version = u16::from_le_bytes([v0, v1]);
    if version > VERSION {
        let message = format!("the .mbc file has format version {version}, which is newer than this mvm's {VERSION}");
        return Err(refuse(message).with_help("upgrade mvm, or compile the source again"));
    }
    let size = u64::from(u32::from_le_bytes([l0, l1, l2, l3])) + (HEADER_BYTES + CHECKSUM_BYTES) as u64;
    if (file.len() as u64) < size {
        return Err(refuse(format!("the .mbc file is truncated: it has {} of its {size} bytes", file.len())));
    }
    let (content, checksum) = file.split_at(size as usize - CHECKSUM_BYTES);
    if checksum != crc32fast::hash(content).to_le_bytes() || version == 0 {
        return Err(refuse("the .mbc file is damaged: its checksum does not match"));
    }
    Ok((version, &content[HEADER_BYTES..]))
}

fn refuse(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidFile, message).with_help("compile the source again")
}

//! The `.8xp` reader: first on the bytes as a file's framing, then on them as the tokens of a well-framed file.

#![no_main]

use mvm::Dialect;

fn counted(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u16).to_le_bytes(), bytes].concat()
}

fn file(entry: &[u8]) -> Vec<u8> {
    let checksum = entry.iter().fold(0u16, |sum, &byte| sum.wrapping_add(byte.into()));
    [b"**TI83F*", &[0; 45][..], &counted(entry), &checksum.to_le_bytes()].concat()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mvm_fuzz::exercise(Dialect::Grammer, &[b"**TI83F*", bytes].concat());
    mvm_fuzz::exercise(Dialect::Grammer, &file(bytes));
    let data = counted(bytes);
    let header = [&(data.len() as u16).to_le_bytes()[..], b"\x05FUZZ\0\0\0\0"].concat();
    mvm_fuzz::exercise(Dialect::Grammer, &file(&[counted(&header), counted(&data)].concat()));
});

//! The `.mbc` loader. The bytes are framed and given a right checksum, so that they reach the decoder and the verifier.

#![no_main]

use mvm::{Jit, Program};

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let _ = Program::from_bytes(body);
    // The newest version, which allows every op.
    let mut file = [b"\x89MBC\x03\x00", &(body.len() as u32).to_le_bytes()[..], body].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    if let Ok(program) = Program::from_bytes(&file) {
        program.disassemble();
        mvm_fuzz::run(&program, Jit::Never);
        if mvm_fuzz::is_sampled(body) {
            mvm_fuzz::run(&program, Jit::Always);
        }
    }
});

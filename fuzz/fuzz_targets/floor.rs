#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| mvm_fuzz::exercise(mvm::Dialect::Floor, source));

//! Damaged bytecode, with its checksum repaired so that the damage reaches the decoder and the verifier,
//! is refused or runs within its budgets.

use std::time::Duration;

use mvm::{Dialect, ErrorKind, Jit, Program};

use crate::differential::rounds;
use crate::generate::{Dice, program};
use crate::support::{bounded, compile, integer, run};

const HEADER_BYTES: usize = 10;

/// The magic and the version.
const FIRST_FORMAT: &[u8] = b"\x89MBC\x01\x00";

fn framed(format: &[u8], body: &[u8]) -> Vec<u8> {
    let mut file = [format, &(body.len() as u32).to_le_bytes()[..], body].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

fn mutate(body: &mut Vec<u8>, dice: &mut Dice) {
    let (at, byte) = (dice.below(body.len()), dice.below(256) as u8);
    match dice.below(8) {
        0 => _ = body.remove(at),
        1 => body.insert(at, byte),
        2 => _ = body.splice(at..=at, [0xFF, 0xFF, 0xFF, 0xFF, byte % 16]),
        3 | 4 => body[at] = byte,
        _ => body[at] = body[at].wrapping_add(byte % 5).wrapping_sub(2),
    }
}

#[test]
fn a_mutant_is_refused_or_stays_within_its_budgets() {
    let (mut accepted, mut refused) = (0, 0);
    let mut accepted_versions = std::collections::BTreeSet::new();
    for (seed, &dialect) in (0..rounds(200)).zip(Dialect::ALL.iter().cycle()) {
        let mut dice = Dice::new(seed);
        let file = compile(dialect, &program(dialect, &mut dice), seed % 2 == 0).unwrap().to_bytes();
        for round in 0..50 {
            let mut body = file[HEADER_BYTES..file.len() - 4].to_vec();
            (0..=dice.below(3)).for_each(|_| mutate(&mut body, &mut dice));
            match Program::from_bytes(&framed(&file[..FIRST_FORMAT.len()], &body)) {
                Ok(mutant) => {
                    let mut options = bounded(if round % 4 == 0 { Jit::Always } else { Jit::Never });
                    options.limits.timeout = Some(Duration::from_millis(20));
                    run(&mutant, &options, &[integer(3)]);
                    assert!(!mutant.disassemble().is_empty());
                    accepted += 1;
                    accepted_versions.insert(mutant.to_bytes()[4]);
                }
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::InvalidFile);
                    refused += 1;
                }
            }
        }
    }
    assert!(accepted > refused / 10 && refused > accepted / 10, "{accepted} were accepted, and {refused} refused");
    assert!(accepted_versions.len() > 1, "only mutants of the versions {accepted_versions:?} were run");
}

#[test]
fn any_cut_or_flipped_bit_is_noticed() {
    let file = compile(Dialect::Floor, "g: x -> x/3\nf: n -> g^n 2", true).unwrap().to_bytes();
    for at in 0..file.len() {
        assert!(Program::from_bytes(&file[..at]).unwrap_err().message().contains("truncated"));
        let mut flipped = file.clone();
        flipped[at] ^= 1 << (at % 8);
        assert_eq!(Program::from_bytes(&flipped).unwrap_err().kind(), ErrorKind::InvalidFile);
    }
}

#[test]
fn a_count_cannot_ask_for_more_than_the_file_justifies() {
    let halting = |temporaries: &[u8]| {
        framed(FIRST_FORMAT, &[&[0, 0, 0], temporaries, &[0; 13], &[1, 0, 0, 0, 0, 0], &[1, 0], &[0, 0]].concat())
    };
    assert!(Program::from_bytes(&halting(&[1])).is_ok());
    assert!(
        Program::from_bytes(&halting(&[0xFF, 0xFF, 0xFF, 0xFF, 0x0F]))
            .unwrap_err()
            .message()
            .contains("number of registers")
    );
    assert!(Program::from_bytes(&framed(FIRST_FORMAT, &[0, 0xFF, 0xFF, 0xFF, 0xFF, 0x0F])).is_err());
}

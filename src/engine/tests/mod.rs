//! Tests that need to see inside a run.

mod assembly;
mod families;
mod formula;
#[allow(dead_code, unreachable_patterns, reason = "the integration tests use the rest")]
#[path = "../../../tests/suite/generate/mod.rs"]
mod generate;
mod interpreter;
#[cfg(feature = "native")]
mod native;
#[cfg(feature = "native")]
mod passes;
mod random_formula;
#[cfg(feature = "native")]
mod stress;
#[cfg(feature = "native")]
mod tier;
#[cfg(feature = "native")]
#[path = "../../../tests/suite/transcript.rs"]
mod transcript;
#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../../../benches/workloads/mod.rs"]
mod workloads;

use rustc_hash::FxHashSet;

use super::{Machine, Program};
use crate::num::ratio::Ratio;
use crate::op::Op;

/// Each version with its sample files.
const FORMATS: [(u16, &[&str]); 3] = [
    (1, &["mathpp", "hatemath", "floor", "uscript", "grammer"]),
    (2, &["uscript", "grammer", "floor", "ranges", "strings"]),
    (3, &["uscript", "singles", "texts"]),
];

#[test]
fn a_file_has_the_oldest_version_that_can_hold_it() {
    for (source, version) in [("PRINT 1", 1), ("r ?= MATH 255 | HEX\nPRINT $r", 3), ("r ?= two words\nPRINT $r", 3)] {
        let program = Program::compile(crate::Dialect::UScript, "version", source).unwrap();
        assert_eq!(program.to_bytes()[4..6], u16::to_le_bytes(version), "{source}");
    }
}

#[test]
fn files_of_each_format_still_run_and_cover_its_ops() {
    for (version, names) in FORMATS {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/format-{version}"));
        let mut seen = FxHashSet::default();
        for name in names {
            let read = |extension: &str| std::fs::read(folder.join(name).with_extension(extension)).unwrap();
            let program = Program::from_bytes(&read("mbc")).unwrap();
            assert_eq!(program.to_bytes()[4..6], version.to_le_bytes(), "{name} is written in another version");
            let (mut machine, mut output) = (Machine::new(&program), Vec::new());
            machine.options().seed = Some(1);
            machine.set_arguments(&vec![Ratio::integer(7).to_rational(); program.parameters().len()]).unwrap();
            machine.run(&mut "2 3".as_bytes(), &mut output).unwrap();
            assert_eq!(String::from_utf8(output), String::from_utf8(read("out")), "{name}");
            seen.extend(program.module().code.iter().map(|instruction| instruction.op));
        }
        let unused: Vec<_> = Op::ALL.iter().filter(|op| op.format_version() == version && !seen.contains(op)).collect();
        assert!(unused.is_empty(), "no file of version {version} uses {unused:?}");
    }
}

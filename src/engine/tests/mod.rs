//! Tests that need to see inside a run.

mod assembly;
#[allow(dead_code, reason = "the integration tests use the rest")]
#[path = "../../../tests/suite/generate/mod.rs"]
mod generate;
mod interpreter;
#[cfg(feature = "native")]
mod native;
#[cfg(feature = "native")]
mod passes;
#[path = "../../../benches/workloads/mod.rs"]
mod workloads;

use rustc_hash::FxHashSet;

use super::{Machine, Program};
use crate::num::ratio::Ratio;
use crate::op::Op;

#[test]
fn files_of_format_1_still_run_and_cover_its_ops() {
    /// Ops that are added later need files of their own.
    const OPS_OF_FIRST_RELEASE: usize = 161;
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1");
    let mut seen = FxHashSet::default();
    for name in ["mathpp", "hatemath", "floor", "uscript", "grammer"] {
        let read = |extension: &str| std::fs::read(folder.join(name).with_extension(extension)).unwrap();
        let program = Program::from_bytes(&read("mbc")).unwrap();
        let (mut machine, mut output) = (Machine::new(&program), Vec::new());
        machine.options().seed = Some(1);
        machine.set_arguments(&vec![Ratio::integer(7).to_rational(); program.parameters().len()]).unwrap();
        machine.run(&mut "2 3".as_bytes(), &mut output).unwrap();
        assert_eq!(String::from_utf8(output), String::from_utf8(read("out")), "{name}");
        seen.extend(program.module().code.iter().map(|instruction| instruction.op));
    }
    assert_eq!(
        Op::ALL[..OPS_OF_FIRST_RELEASE].iter().filter(|op| !seen.contains(op)).collect::<Vec<_>>(),
        [&Op::Halt; 0]
    );
}

//! Tests that need to see inside a run.

#[cfg(feature = "native")]
mod native;
#[cfg(feature = "native")]
mod passes;
#[path = "../../../benches/workloads/mod.rs"]
mod workloads;

use std::fmt::Write;

use rustc_hash::FxHashSet;
use workloads::Workload;

use super::calculator::TextCompiler;
use super::{Machine, Program};
use crate::bytecode::{Pc, Reg};
use crate::dialect::Dialect;
use crate::num::ratio::Ratio;
use crate::op::Op;
use crate::runtime::{Buffering, Input, Output};
use crate::vm::{Observer, Run, State, Stop};

/// How often a handler was dispatched to at each instruction.
struct Dispatches(Vec<u64>);

impl Observer for Dispatches {
    fn dispatch(&mut self, pc: Pc) {
        self.0[pc] += 1;
    }
}

fn dispatches(workload: &Workload) -> (Program, Vec<u64>) {
    let program =
        Program::compile(Dialect::from_path(&workload.file).unwrap(), &workload.file, &workload.source).unwrap();
    let (executable, entry, mut state) = (&program.0.executable, program.module().entry(), State::default());
    state.load(executable);
    state.budget.fuel = i64::MAX;
    if !entry.parameters.is_empty() {
        state.store_ratio(Reg::new(entry.ratios.start as u32), Ratio::integer(workload.size.parse().unwrap())).unwrap();
    }
    let (mut input, mut output, mut calculator) = (workload.size.as_bytes(), Vec::new(), TextCompiler::default());
    let mut run = Run::new(
        executable,
        &mut state,
        Input::new(&mut input),
        Output::new(&mut output, Buffering::Blocks),
        &mut calculator,
    );
    let mut counts = Dispatches(vec![0; program.module().code.len()]);
    assert!(matches!(run.interpret_with(entry.start, &mut counts), Stop::Halted));
    run.output.flush().unwrap();
    workload.check(&state.result.map_or(output, |result| result.to_string().into_bytes()));
    (program, counts.0)
}

/// A change to these figures is a change of speed that no noise can hide. Accept one with `INSTA_UPDATE=always`.
#[test]
fn dispatches_are_pinned() {
    let (mut table, mut used) = (String::new(), FxHashSet::default());
    for workload in Workload::all() {
        let (program, counts) = dispatches(&workload);
        writeln!(table, "{:20}{:>8}", workload.file, counts.iter().sum::<u64>()).unwrap();
        used.extend((0..counts.len()).filter(|&pc| counts[pc] > 100).map(|pc| program.0.executable.handler(pc)));
    }
    insta::assert_snapshot!(table);
    let unused: Vec<_> = crate::vm::fused_handlers().filter(|(handler, _)| !used.contains(handler)).collect();
    assert!(unused.is_empty(), "no workload needs {unused:#?}");
}

/// Prints where the dispatches that are left go, which is where to look for a new fused handler.
#[test]
#[ignore = "a report, not a test"]
fn most_dispatched() {
    for workload in Workload::all() {
        let (program, counts) = dispatches(&workload);
        let total: u64 = counts.iter().sum();
        for pc in (0..counts.len()).filter(|&pc| counts[pc] * 20 > total) {
            let ops: Vec<Op> = program.module().code[pc..].iter().take(5).map(|instruction| instruction.op).collect();
            println!("{:20}{:>3}% at {pc:<3} {ops:?}", workload.file, counts[pc] * 100 / total);
        }
    }
}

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

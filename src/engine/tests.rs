//! Tests that need to see inside a run.

#[path = "../../benches/workloads/mod.rs"]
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

#[cfg(feature = "native")]
mod native {
    use super::*;
    use crate::Jit;
    use crate::bytecode::{BankPlan, Draft, Instruction, Routine, Variable, verify};
    use crate::op::{Effect, Slot, Type};

    #[rustfmt::skip]
    const FLOATS: &[f64] = &[
        0.0, -0.0, 1.0, -1.0, 2.0, 0.5, -2.5, 7.0, 63.0, 64.0, 1.0 / 3.0, 1.000_000_000_000_000_2, 5e-324, -5e-324, 1e15, 999_999_999_999_999.0,
        2_147_483_648.0, 9_223_372_036_854_775_808.0, -9_223_372_036_854_775_808.0, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN,
    ];
    const WORDS: &[u16] = &[0, 1, 2, 7, 15, 16, 255, 32767, 32768, 65533, 65535];

    /// `op` on the variables `x` and `y`, or with a constant for one. A jump skips a store, and a store is read back.
    fn program(op: Op, constant: Option<(usize, usize)>) -> Program {
        let (floats, words) = (FLOATS.len() as u32, WORDS.len() as u32);
        let mut inputs = 0..;
        let operands = op.slots().iter().map(|&slot| match slot {
            Slot::In(bank) => {
                match (inputs.next().unwrap(), constant, if bank == Type::Float { floats } else { words }) {
                    (input, Some((wanted, index)), constants) if input == wanted => index as u32 % constants,
                    (input, _, constants) => constants + 1 + input as u32,
                }
            }
            Slot::Out(bank) => {
                if bank == Type::Float {
                    floats
                } else {
                    words
                }
            }
            Slot::Target => 4,
            _ => 0x2492_4925,
        });
        let instruction = Instruction::new(op, operands);
        let afterwards = match op {
            Op::StoreMap => Instruction::new(Op::LoadMap, [floats, instruction.operands[0]]),
            _ if op.effect() == Effect::Stores => Instruction::new(Op::LoadWord, [words, instruction.operands[0]]),
            _ if op.effect() == Effect::Branches => Instruction::new(Op::WordMove, [words, 1]),
            _ => Instruction::new(Op::Halt, []),
        };
        let fill = [Instruction::new(Op::StoreMap, [7, 10]), Instruction::new(Op::StoreSingle, [9, 10])];
        let names = ["float", "float x", "float y"]
            .into_iter()
            .zip(floats..)
            .map(|(name, register)| (name, Variable::Float(Reg::new(register))));
        let names = names.chain(
            ["word", "word x", "word y"]
                .into_iter()
                .zip(words..)
                .map(|(name, register)| (name, Variable::Word(Reg::new(register)))),
        );
        let draft = Draft {
            floats: BankPlan { constants: FLOATS.to_vec(), variables: vec![0.0; 3], temporaries: 0 },
            words: BankPlan { constants: WORDS.to_vec(), variables: vec![0; 3], temporaries: 0 },
            variables: names.map(|(name, variable)| (name.to_owned(), variable)).collect(),
            routines: vec![Routine { name: String::new(), parameters: Vec::new(), start: 0, ratios: 0..0 }],
            code: [&fill[..], &[instruction, afterwards, Instruction::new(Op::Halt, [])]].concat(),
            ..Draft::default()
        };
        Program::new(verify(draft).unwrap(), None, Vec::new())
    }

    #[test]
    fn every_op_on_floats_and_words_agrees_with_the_interpreter_on_edge_values() {
        let is_scalar =
            |slot: &Slot| !matches!(slot, Slot::In(Type::Ratio | Type::Text) | Slot::Out(Type::Ratio | Type::Text));
        let is_compiled = |op: &&Op| op.slots().len() > 1 && op.slots().iter().all(is_scalar);
        for &op in Op::ALL.iter().filter(is_compiled) {
            let constants = (0..op.inputs().len().min(2)).flat_map(|input| {
                (0..FLOATS.len()).step_by(1 + usize::from(input == 0)).map(move |index| Some((input, index)))
            });
            for constant in constants.chain([None]) {
                let program = program(op, constant);
                let mut machines = [Jit::Never, Jit::Always].map(|jit| {
                    let mut machine = Machine::new(&program);
                    machine.options().jit = jit;
                    machine
                });
                let pairs = (0..FLOATS.len()).flat_map(|x| (0..FLOATS.len()).map(move |y| (x, y)));
                for (x, y) in pairs.filter(|(x, y)| constant.is_none() || x == y) {
                    let [interpreted, native] = machines.each_mut().map(|machine| {
                        for (name, index) in [("x", x), ("y", y)] {
                            machine.set(&format!("float {name}"), FLOATS[index]).unwrap();
                            machine.set(&format!("word {name}"), WORDS[index % WORDS.len()]).unwrap();
                        }
                        let outcome = machine.run(&mut std::io::empty(), &mut std::io::sink());
                        format!("{:?}", (outcome, machine.get("float"), machine.get("word")))
                    });
                    assert_eq!(native, interpreted, "{op} with {constant:?} on {x} and {y}");
                }
                assert!(program.0.native.regions() > 0);
            }
        }
    }

    #[test]
    fn only_a_hot_loop_is_compiled_and_only_once() {
        let source = "a+1>a\n".repeat(20_000) + "n-1>n\n20001+2*!n>$\na";
        let program = Program::compile(Dialect::MathPP, "long", source).unwrap();
        for (rounds, regions) in [(1000.0, 0), (500_000.0, 1), (500_000.0, 1)] {
            let mut machine = Machine::new(&program);
            machine.set("n", rounds).and_then(|()| machine.run(&mut std::io::empty(), &mut std::io::sink())).unwrap();
            assert_eq!(program.0.native.regions(), regions);
        }
    }
}

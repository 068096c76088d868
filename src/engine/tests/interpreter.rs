//! The fast loop: that its handlers do what `execute` does, and how many ops they run to a dispatch.

use std::fmt::Write;
use std::sync::Arc;

use super::assembly::{FLOATS, NAMES, WORDS, assemble, variable};
use super::generate::{self, Dice};
use super::workloads::Workload;
use crate::bytecode::{Instruction, Pc, Reg};
use crate::engine::calculator::TextCompiler;
use crate::num::ratio::Ratio;
use crate::op::{Op, Slot, Type};
use crate::runtime::{Buffering, Input, Output, Random};
use crate::vm::{Executable, Link, Run, State, Stop, TREES};
use crate::{Dialect, Jit, Machine, Program};

#[derive(Clone, Copy)]
enum Way {
    /// One instruction at a time.
    Stepped,
    Dispatched,
}

/// Runs the program from `state`. Gives the number of steps or of dispatches, the output, and where any fault was.
fn count(program: &Program, way: Way, state: &mut State, input: &str) -> (u64, Vec<u8>, Option<Pc>) {
    let (mut input, mut output, mut calculator) = (input.as_bytes(), Vec::new(), TextCompiler::default());
    let writer = Output::new(&mut output, Default::default(), Buffering::Blocks);
    let mut run = Run::new(&program.0.executable, state, Input::new(&mut input), writer, &mut calculator);
    let (mut count, mut pc) = (0, program.module().entry().start);
    let fault = match way {
        Way::Dispatched => match run.interpret_with(pc, 0, |_| count += 1) {
            Stop::Failed(pc, _) => Some(pc),
            _ => None,
        },
        Way::Stepped => loop {
            count += 1;
            match run.execute(pc) {
                Ok(Some(next)) if run.state.budget.fuel >= 0 => pc = next,
                end => break end.err().map(|_| pc),
            }
        },
    };
    run.output.close_line().and_then(|()| run.output.flush()).unwrap();
    (count, output, fault)
}

pub fn loaded(program: &Program, fuel: i64) -> State {
    let mut state = State::default();
    program.0.executable.load(&mut state);
    (state.budget.fuel, state.random) = (fuel, Random::new(Some(1)));
    state
}

/// A workload's program, and the state that it starts from.
pub fn start(workload: &Workload) -> (Program, State) {
    let program =
        Program::compile(Dialect::from_path(&workload.file).unwrap(), &workload.file, &workload.source).unwrap();
    let mut state = loaded(&program, i64::MAX);
    let entry = program.module().entry();
    if !entry.parameters.is_empty() {
        let size = Ratio::integer(workload.size.parse().unwrap());
        state.store_ratio(Reg::new(entry.ratios.start as u32), size).unwrap();
    }
    (program, state)
}

/// The ops that a workload runs, and its dispatches.
fn workload_counts(workload: &Workload) -> [u64; 2] {
    [Way::Stepped, Way::Dispatched].map(|way| {
        let (program, mut state) = start(workload);
        let (count, output, _) = count(&program, way, &mut state, &workload.size);
        workload.check(&state.result.map_or(output, |result| result.to_string().into_bytes()));
        count
    })
}

fn random_counts(dialect: Dialect) -> [u64; 2] {
    let mut totals = [0; 2];
    for seed in 0..200 {
        let program =
            Program::compile(dialect, "random", generate::hot::program(dialect, &mut Dice::new(seed), 9000)).unwrap();
        for (total, way) in totals.iter_mut().zip([Way::Stepped, Way::Dispatched]) {
            *total += count(&program, way, &mut loaded(&program, 500), "").0;
        }
    }
    totals
}

/// A change to these figures is a change of speed that no noise can hide. Accept one with `INSTA_UPDATE=always`.
#[test]
fn dispatches_are_pinned() {
    let workloads = Workload::all().into_iter().map(|workload| (workload.file.clone(), workload_counts(&workload)));
    let random = [Dialect::MathPP, Dialect::Grammer, Dialect::UScript]
        .map(|dialect| (format!("random {dialect}"), random_counts(dialect)));
    let mut table = format!("{:20}{:>10}{:>12}{:>8}\n", "", "ops", "dispatches", "per op");
    for (name, [ops, dispatches]) in workloads.chain(random) {
        writeln!(table, "{name:20}{ops:>10}{dispatches:>12}{:>8.2}", dispatches as f64 / ops as f64).unwrap();
    }
    insta::assert_snapshot!(table);
}

#[test]
fn every_handler_does_what_its_ops_do_one_by_one() {
    let mut dice = Dice::new(1);
    for first in &TREES {
        try_handler(first.pattern.links().collect(), |executable| executable.start_with(first.alone), &mut dice);
        let group: Vec<_> = TREES.iter().filter(|other| other.group == first.group).collect();
        for (second, &pair) in group.iter().zip(first.pairs) {
            assert!(first.pairs.len() == group.len() && std::ptr::eq(*second, group[usize::from(second.number)]));
            let links = first.pattern.links().chain(second.pattern.links()).collect();
            try_handler(links, |executable| executable.start_with(pair), &mut dice);
        }
    }
}

/// `install` gives the first instruction the handler, which the fuser might not have chosen.
fn try_handler(links: Vec<Link>, install: impl Fn(&mut Executable), dice: &mut Dice) {
    let mut code: Vec<Instruction> = Vec::new();
    for link in &links {
        let operand = |(index, &slot): (usize, &Slot)| match slot {
            _ if link.chained >> index & 1 == 1 => code[code.len() - 1].operands[0],
            Slot::In(bank) | Slot::Out(bank) => variable(bank, dice.below(NAMES.len())),
            _ => links.len() as u32,
        };
        code.push(Instruction::new(link.op, link.op.slots().iter().enumerate().map(operand).collect::<Vec<_>>()));
    }
    // A jump that is taken skips this, so that it shows even at the end of a tree.
    code.iter_mut().filter(|jump| jump.target().is_some()).for_each(|jump| jump.operands[jump.op.last_slot()] += 1);
    code.push(Instruction::new(Op::WordPowerOfTwo, [variable(Type::Word, NAMES.len()), 1]));
    let mut program = assemble(code);
    install(&mut Arc::get_mut(&mut program.0).unwrap().executable);
    for trial in 0..24 {
        // Most trials keep to small whole numbers, on which a tree runs to its end.
        let choices = [(); NAMES.len()].map(|()| dice.below(if trial % 3 == 0 { FLOATS.len() } else { 8 }));
        let [stepped, dispatched] = [Way::Stepped, Way::Dispatched].map(|way| {
            let mut state = loaded(&program, 10);
            (0..9).for_each(|key| state.map.store(key, f64::from(key % 3), 1 << 10).unwrap());
            (0..20).for_each(|address| state.memory.set_byte(address, address % 3));
            for (index, choice) in choices.into_iter().enumerate() {
                state.registers.floats[Reg::new(variable(Type::Float, index))] = FLOATS[choice];
                state.registers.words[Reg::new(variable(Type::Word, index))] = WORDS[choice % WORDS.len()];
            }
            let (_, _, fault) = count(&program, way, &mut state, "");
            let stored = [-14, -1, 0, 1, 2, 7, 63].map(|key| (state.map.load(key), state.memory.word(key as u16)));
            let floats = state.registers.floats.0.iter().copied().chain(stored.map(|(element, _)| element));
            let bits: Vec<_> = floats.map(|float| (!float.is_nan()).then(|| float.to_bits())).collect();
            (fault, bits, state.registers.words.0, stored.map(|(_, word)| word))
        });
        assert_eq!(dispatched, stepped, "{}on {choices:?}", program.disassemble());
    }
}

/// Handlers call each other, and only the optimiser makes those calls jumps.
#[test]
fn a_long_run_needs_only_a_small_stack() {
    let programs = [
        (Dialect::MathPP, "a+{-1}+1>a\n".repeat(50_000) + "i+1>i\n1+50002*!(i-20)>$\na", "1000000.0\n"),
        (Dialect::Floor, "g: x -> floor(x*3/2 + 1) - floor(x/2)\nf: -> g^300000 0".to_owned(), "300000\n"),
    ];
    for (dialect, source, answer) in programs {
        let program = Program::compile(dialect, "long", source).unwrap();
        let run = move || {
            let (mut machine, mut output) = (Machine::new(&program), Vec::new());
            machine.options().jit = Jit::Never;
            machine.run(&mut std::io::empty(), &mut output).map(|()| output).unwrap()
        };
        assert_eq!(
            std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap(),
            answer.as_bytes()
        );
    }
}

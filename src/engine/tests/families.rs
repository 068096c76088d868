//! What each family of trees saves, for deciding which are worth their time in a build.

use std::collections::{BTreeMap, BTreeSet};

use super::generate::{self, Dice};
use super::interpreter::{loaded, start};
use super::workloads::Workload;
use crate::bytecode::Pc;
use crate::engine::calculator::TextCompiler;
use crate::runtime::{Buffering, Input, Output};
use crate::vm::{self, Run, State, TREES, Tree};
use crate::{Dialect, Program};

/// A program, and how often a run went straight from one instruction to another and then jumped.
struct Trace {
    program: Program,
    stretches: BTreeMap<(Pc, Pc), u64>,
}

impl Trace {
    fn new(program: Program, mut state: State, input: &str) -> Self {
        let (mut input, mut sink) = (input.as_bytes(), std::io::sink());
        let mut calculator = TextCompiler::default();
        let output = Output::new(&mut sink, Default::default(), Buffering::Blocks);
        let mut run = Run::new(&program.0.executable, &mut state, Input::new(&mut input), output, &mut calculator);
        let mut stretches = BTreeMap::new();
        let mut first = program.module().entry().start;
        let mut pc = first;
        while let Ok(Some(next)) = run.execute(pc)
            && run.state.budget.fuel >= 0
        {
            if next != pc + 1 {
                *stretches.entry((first, pc)).or_default() += 1;
                first = next;
            }
            pc = next;
        }
        Self { program, stretches }
    }

    fn dispatches(&self, allowed: impl Fn(&Tree) -> bool) -> f64 {
        let lengths = vm::dispatch_lengths(&self.program.module().code, allowed);
        let within = |first, last| {
            std::iter::successors(Some(first), |pc| Some(pc + lengths[*pc]).filter(|&pc| pc <= last)).count()
        };
        self.stretches.iter().map(|(&(first, last), &times)| within(first, last) as f64 * times as f64).sum()
    }
}

/// Each workload by itself, and each language's generated programs together.
fn samples() -> Vec<(String, Vec<Trace>)> {
    let workloads = Workload::all().into_iter().map(|workload| {
        let (program, state) = start(&workload);
        (workload.file, vec![Trace::new(program, state, &workload.size)])
    });
    let generated = [Dialect::MathPP, Dialect::Grammer, Dialect::UScript].map(|dialect| {
        let trace = |seed| {
            let source = generate::hot::program(dialect, &mut Dice::new(seed), 9000);
            let program = Program::compile(dialect, "random", source).unwrap();
            let state = loaded(&program, 500);
            Trace::new(program, state, "")
        };
        (format!("random {dialect}"), (0..200).map(trace).collect())
    });
    workloads.chain(generated).collect()
}

#[test]
#[ignore = "a report, to be read with --nocapture"]
fn family_savings() {
    let rows: Vec<&str> = include_str!("../../vm/families.txt").lines().collect();
    let samples = samples();
    println!("handlers | more dispatches without it: on average, at most, and where | family");
    for line in TREES.iter().map(|tree| tree.family_line).collect::<BTreeSet<_>>() {
        let loss = |traces: &[Trace]| {
            let without: f64 = traces.iter().map(|trace| trace.dispatches(|tree| tree.family_line != line)).sum();
            100.0
                * (without / traces.iter().map(|trace| trace.dispatches(|_| true)).sum::<f64>().max(1.0) - 1.0).max(0.0)
        };
        let losses: Vec<_> = samples.iter().map(|(name, traces)| (loss(traces), name)).collect();
        let mean = losses.iter().map(|&(loss, _)| loss).sum::<f64>() / losses.len() as f64;
        let (most, name) = losses.iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let as_second = |tree: &Tree| {
            TREES
                .iter()
                .filter(|first| first.group == tree.group && first.family_line != line && !first.pairs.is_empty())
                .count()
        };
        let own = TREES.iter().filter(|tree| tree.family_line == line);
        let handlers: usize = own.map(|tree| 1 + tree.pairs.len() + as_second(tree)).sum();
        println!("{handlers:5} {mean:5.1}% {most:5.1}% {name:20} {}", rows[line - 1]);
    }
}

//! Compiling, loading and running each workload, timed apart. Every run's answer is checked.

#[allow(dead_code, reason = "each benchmark uses a part")]
mod workloads;

use criterion::Criterion;
use mvm::{Dialect, Jit, Machine, Program};
use workloads::Workload;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for workload in Workload::all() {
        let dialect = Dialect::from_path(&workload.file).unwrap();
        let compile = || Program::compile(dialect, &workload.file, &workload.source).unwrap();
        let bytes = compile().to_bytes();
        let mut group = criterion.benchmark_group(&workload.file);
        group.bench_function("compile", |bencher| bencher.iter(compile));
        group.bench_function("load", |bencher| bencher.iter(|| Program::from_bytes(&bytes).unwrap()));
        for (name, jit) in [("interpreter", Jit::Never), ("native", Jit::WhenHot)] {
            let mut machine = Machine::new(&Program::from_bytes(&bytes).unwrap());
            machine.options().jit = jit;
            if dialect == Dialect::Floor {
                machine.set_arguments(&[workload.size.parse().unwrap()]).unwrap();
            }
            let mut run = || {
                let mut output = Vec::new();
                machine.run(&mut workload.size.as_bytes(), &mut output).unwrap();
                workload.check(&output);
            };
            group.bench_function(name, |bencher| bencher.iter(&mut run));
        }
    }
    criterion.final_summary();
}

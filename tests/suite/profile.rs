//! A profile's counts are exact, wherever the lines run.

use mvm::{CompileOptions, Dialect, Jit, Machine, Program};

/// Each has hot loops, and guards that fail midway.
#[rustfmt::skip]
const PROGRAMS: &[(Dialect, &str)] = &[
    (Dialect::MathPP, "90000>n\n5+!(n%3)>$\n0\n0\ns+n/(1+!(n-500))>s\ns>{n%50}\nn-1>n\n2*!!n>$"),
    (Dialect::Grammer, "For(I,1,300\nFor(J,1,300\nIf J and 3\nprgmLbl \"S\nEnd\nEnd\nStop\n.S\nA+J→A\nEnd"),
    (Dialect::UScript, "s ?= 1\ni ?= REPEAT l 5, 900000, 2\nIF EVAL $i < 700000 GOTO a\ns ?= MATH $s / 3\nLABEL a\ns ?= MATH $s + $i\nEND_REPEAT l"),
    (Dialect::Floor, "mod: a m -> a - m*floor(a/m)\nmix: x -> mod (5x+1) 1009\nstep: x -> x + mix^3 x + 2^47\nf: -> step^70000 1"),
];

#[test]
fn machine_code_counts_as_the_interpreter_does() {
    for &(dialect, source) in PROGRAMS {
        let mut options = CompileOptions::default();
        options.count_lines = true;
        let program = Program::compile_with(dialect, "test", source, &options).unwrap();
        let counts = |jit: Jit| {
            let mut machine = Machine::new(&program);
            machine.options().jit = jit;
            let (profile, outcome) = machine.run_profiled(&mut std::io::empty(), &mut std::io::sink());
            assert_eq!(
                profile.samples,
                profile.compiling_samples + profile.lines.values().map(|line| line.samples).sum::<u64>()
            );
            outcome.map(|()| machine.line_counts()).unwrap()
        };
        let interpreted = counts(Jit::Never);
        assert_eq!(counts(Jit::WhenHot), interpreted, "{source}");
        assert_eq!(program.native_loops().is_empty(), !cfg!(feature = "native"), "{source}");
        assert_eq!(counts(Jit::Always), interpreted, "{source}");
    }
}

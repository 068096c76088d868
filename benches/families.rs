//! Each family of ops in the interpreter, and the cost of one small run. Every run's answer is checked.

use criterion::Criterion;
use mvm::{Dialect, Jit, Machine, Program, Value};

/// The family, a loop that is nearly all of it, and what the loop prints.
#[rustfmt::skip]
const FAMILIES: &[(&str, Dialect, &str, &str)] = &[
    ("f64", Dialect::MathPP, "1e5>n\n(x+n*2-1)/2*2>x\nn-1>n\n2+3*!n>$\nx", "1.0E10\n"),
    ("u16", Dialect::Grammer, "For(I,1,50000\nS+I*I:*3:-S+S→S\nEnd\nS", "42792\n"),
    ("floats by pointer", Dialect::Grammer, "G-T→P\nFor(50000\nP+.0.5→.P\nEnd\nP+.0.", "25000\n"),
    ("subroutines", Dialect::Grammer, "For(50000\nprgmLbl \"UP\nEnd\nA\nStop\n.UP\nA+1→A\nEnd", "50000\n"),
    ("line jump", Dialect::MathPP, "1e5>n\n3+n%4>$\ns+1>s\ns+1>s\ns+1>s\nn-1>n\n2+6*!n>$\ns", "150000.0\n"),
    ("dense map", Dialect::MathPP, "{i}+2>{i+1}\ni+1>i\n1+3*!(i-1e5)>$\n{i}", "200000.0\n"),
    ("elements", Dialect::MathPP, "1>{9}\n{i%4+2}+{9}*2>{i%4+2}\ni+1>i\n2+3*!(i-8e4)>$\n{2}", "40000.0\n"),
    ("less than", Dialect::MathPP, "1e5>n\ni%7>a\n4+!(abs(a-b)+(a-b))>$\ns+1>s\ni+1>i\n2+5*!(n-i)>$\ns", "85714.0\n"),
    ("memory", Dialect::Grammer, "For(I,1,20000\nint(40000+I,3+(39999+I\nEnd\n(60000", "96\n"),
    ("sparse map", Dialect::MathPP, "{i}+2>{i+20011}\ni+20011>i\n1+3*!(i-400220000)>$\n{i}", "40000.0\n"),
    ("iteration", Dialect::Floor, "step: x -> floor(x + 3/2)\nf: -> step^100000 0", "100000\n"),
    ("small rationals", Dialect::Floor, "step: x -> 1/(2 - x)\nf: -> step^50000 0", "50000/50001\n"),
    ("large rationals", Dialect::Floor, "step: x -> (x + 2/x)/2\nf: -> floor(10^20 * step^14 1)", "141421356237309504880\n"),
    ("15-digit rounding", Dialect::UScript, "x ?= 0\nREPEAT l 50000\nx ?= MATH $x + 0.1\nEND_REPEAT l\nPRINT $x", "5000\n"),
    ("array elements", Dialect::UScript, "A [= 3, 1, 4, 2\ns ?= 0\nREPEAT l 10000\ni ?= REPEAT m 4\ns ?= MATH $s + $A.$i\nEND_REPEAT m\nEND_REPEAT l\nPRINT $s", "100000\n"),
    ("expanded text", Dialect::UScript, "op ?= + 2\nr ?= MATH x = 0\nREPEAT l 5000\nr ?= MATH x = x $op\nEND_REPEAT l\nPRINT $r", "10000\n"),
];

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for &(family, dialect, source, answer) in FAMILIES {
        let mut machine = Machine::new(&Program::compile(dialect, family, source).unwrap());
        machine.options().jit = Jit::Never;
        let mut run = || {
            let mut output = Vec::new();
            machine.run(&mut std::io::empty(), &mut output).unwrap();
            assert_eq!(str::from_utf8(&output), Ok(answer));
        };
        criterion.bench_function(family, |bencher| bencher.iter(&mut run));
    }

    let mut machine = Machine::new(&Program::compile(Dialect::MathPP, "hypotenuse", "sqrt(a*a+b*b)>c").unwrap());
    let mut small_run = || {
        machine.set("a", 3.0).and_then(|()| machine.set("b", 4.0)).unwrap();
        machine.run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
        assert_eq!(machine.get("c"), Some(Value::Float(5.0)));
    };
    criterion.bench_function("one small run", |bencher| bencher.iter(&mut small_run));
    criterion.final_summary();
}

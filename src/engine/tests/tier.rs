//! What is compiled in a run, and when.

use crate::{Dialect, JitOutcome, Machine, Program};
use JitOutcome::{Compiled, Replaced, TurnedDown};

/// An outcome, with a piece of its line in the log.
type Decision = (JitOutcome, &'static str);

/// A program, and in order what its log must say, less the loops that wait to pay.
#[rustfmt::skip]
const LOGS: &[(Dialect, &str, &[Decision])] = &[
    (Dialect::MathPP, "i+1>i\n1+2*!(i-900)>$\n0>$", &[]),
    (Dialect::MathPP, "0>s\ni+1>i\n2+2*!(i-900000)>$\n0>$", &[(Compiled, "lines 2-3")]),
    // The outer loop follows the inner one, however long that is.
    (Dialect::Grammer, "For(J,1,20000\nFor(I,1,9000\nS*3:+I→S\nEnd\nS+J→S\nEnd", &[(Compiled, "lines 3-4"), (Compiled, "lines 2-6")]),
    // A wrong guess is worth new code only if it goes on being wrong.
    (Dialect::MathPP, "i+1>i\n(s+i+.5*!(i-900000))%7>s\n1+3*!(i-2000000)>$\ns", &[(Compiled, "hot"), (Replaced, "not a small whole one")]),
    (Dialect::MathPP, "i+1>i\n(s+{i%9-5*!(i-900000)})%7>s\n1+3*!(i-2000000)>$\ns", &[(Compiled, "hot")]),
    // -0 is only compared, and the second call is guessed from the line that it stores.
    (Dialect::MathPP, "i+1>i\n!!(i%500000)>t\ns+!(abs-t+-t)+{abs-t}>s\n1+4*!(i-3000000)>$\ns", &[(Compiled, "hot")]),
    (Dialect::MathPP, "?>{1} i+1>i 5>{0} 10>$ 6+2*!_(i/900000)>$ 8>{0} 10>$ 2+7*!(i-3000000)>$ 0>$ s+1>s {0}>$", &[(Compiled, "hot")]),
    (Dialect::Floor, "g: x -> x + 1 + floor(0/(x - 3*floor(x/3)))\nf: -> g^900000 0", &[(Compiled, "line 1")]),
    (Dialect::Floor, "g: x -> x + floor(x/10^9) + 1\nf: -> g^90000 (2^70)", &[(Compiled, "hot")]),
    (Dialect::Floor, "g: x -> x + floor(x/10^9) + 1\nf: -> g^30000 (2^5000)", &[(TurnedDown, "more than 4096 bits")]),
    (Dialect::UScript, "i ?= REPEAT l 200000\na ?= FORMAT $i | %0:%0:%0:%0\nEND_REPEAT l\nPRINT $a", &[(Compiled, "hot")]),
    (Dialect::Grammer, "For(60000\nClrDraw\nEnd", &[(TurnedDown, "mostly")]),
];

#[test]
fn each_run_makes_the_decisions_that_it_should() {
    let mut failures = String::new();
    for &(dialect, source, wanted) in LOGS {
        let (program, mut log) = (Program::compile(dialect, "hot", source).unwrap(), Vec::new());
        Machine::new(&program)
            .run_logged(&mut "1".as_bytes(), &mut std::io::sink(), &mut |event| log.push(event))
            .unwrap();
        log.retain(|event| !event.reason.contains("to pay"));
        let agree = log
            .iter()
            .zip(wanted)
            .all(|(event, &(outcome, text))| event.outcome == outcome && event.to_string().contains(text));
        if !agree || log.len() != wanted.len() {
            failures += &format!("{source:?} gives {log:#?}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_long_loop_pays_for_its_code_sooner_if_it_rounds_fractions() {
    for (start, statement, loops) in [("0.1", "x ?= MATH $x + 0.7\n", 1), ("-0", "x ?= MATH $x * 0.7\n", 0)] {
        let source = format!("x ?= MATH {start}\nREPEAT l 60000\n{}END_REPEAT l", statement.repeat(120));
        let program = Program::compile(Dialect::UScript, "long", source).unwrap();
        Machine::new(&program).run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
        assert_eq!(program.native_loops().len(), loops, "from {start}");
    }
}

#[test]
fn snapshots_stay_short_however_many_variables_a_loop_changes() {
    for count in [60, 200] {
        let [start, body] = ["v# ?= #\n", "v# ?= MATH $v# + $i\n"]
            .map(|line| (0..count).map(|k| line.replace('#', &k.to_string())).collect::<String>());
        let program =
            Program::compile(Dialect::UScript, "many", format!("{start}i ?= REPEAT l 400000\n{body}END_REPEAT l"))
                .unwrap();
        program.0.native.take_listings();
        Machine::new(&program).run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
        let (_, listing) = program.0.native.take_listings().pop().expect("the loop is hot").pop().unwrap();
        let most = listing.lines().filter(|line| line.contains("exit @")).map(|line| line.matches(" $v").count()).max();
        assert!(most.is_some_and(|most| most <= 12), "{count} variables: {most:?}");
    }
}

/// Seven levels of 63 rounds would never end. Each level is the one below it, since an odd number of reflections is one.
#[test]
fn nested_affine_iterations_keep_their_closed_form() {
    let source = "a: x n -> n - x\nb: x n -> a^n x n\nc: x n -> b^n x n\nd: x n -> c^n x n\ne: x n -> d^n x n\n\
        g: x n -> e^n x n\nh: x n -> g^n x n\n\
        s: t -> t + 1 + floor((h t (3 + 60*floor(t/9000)) + 10000000)/1000000000)\nf: -> s^9003 0";
    let (program, mut output) = (Program::compile(Dialect::Floor, "nested", source).unwrap(), Vec::new());
    Machine::new(&program).run(&mut std::io::empty(), &mut output).unwrap();
    assert_eq!(output, b"9003\n");
}

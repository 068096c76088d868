//! The warning of a variable that is set in vain.

use mvm::{CompileOptions, Dialect, Machine, Program};

/// A program, what is set, and the line that overwrites it, if it is never read.
#[rustfmt::skip]
const PRESETS: &[(Dialect, &str, &str, Option<u32>)] = &[
    (Dialect::MathPP, "1\n1000>n\nn-1>n\n3*!!n>$", "n", Some(2)),
    (Dialect::MathPP, "?>n\nn*n", "n", Some(1)),
    (Dialect::MathPP, "3>$\nn\n5>n\nn", "n", Some(3)),
    (Dialect::MathPP, "n+1>n\nn", "n", None),
    (Dialect::MathPP, "n>{1}\n5>n\n{1}", "n", None),
    (Dialect::MathPP, "2+!?>$\n5>n\nn", "n", None),
    (Dialect::MathPP, "n|1000>n\nn", "n", None),
    (Dialect::Grammer, "For(N,1,10\nS+N→S\nEnd\nText('0,0,S", "N", Some(1)),
    (Dialect::Grammer, "For(N,1,10\nS+N→S\nEnd\nText('0,0,S", "S", None),
    (Dialect::Grammer, "If A\nThen\n1→N\nElse\n2→N\nEnd\nText('0,0,N", "N", Some(3)),
    (Dialect::Grammer, "If A\n1→N\nText('0,0,N", "N", None),
    (Dialect::Grammer, "prgmLbl \"I\nText('0,0,N\nStop\n.I\n5→N\nEnd", "N", Some(5)),
    (Dialect::Grammer, "prgmLbl \"I\nText('0,0,N\n5→N\nStop\n.I\n5→A\nEnd", "N", None),
    (Dialect::UScript, "n ?= 1000\nREPEAT l $n\nEND_REPEAT l", "n", Some(1)),
    (Dialect::UScript, "n ?= 1.50\nREPEAT l 3\nr ?= MATH $n + 1\nn ?= 2.50\nEND_REPEAT l", "$n", Some(1)),
    (Dialect::UScript, "REPEAT l 3\nr ?= MATH $n + 1\nn ?= 2.50\nEND_REPEAT l", "$n", None),
    (Dialect::UScript, "r ?= MATH $k + 1\nn ?= 5\nPRINT n is $n $r\nk ?= 1", "n", Some(2)),
    (Dialect::UScript, "r ?= MATH x = 3\nr ?= MATH 2x", "x", Some(1)),
    (Dialect::UScript, "N := 1000\nPRINT $N", "N", None),
    (Dialect::UScript, "p ?= n\nPRINT $$p\nn ?= 5", "n", None),
    (Dialect::UScript, "i ?= 1\nPRINT $v$i\nv1 ?= 5", "v1", None),
    (Dialect::UScript, "A [= $n, 2\nPRINT $A.0\nn ?= 5", "n", None),
    (Dialect::UScript, "e ?= x + 1\nr ?= MATH $e\nr ?= MATH x = 3", "x", None),
];

#[test]
fn only_a_value_that_no_run_can_read_is_warned_of() {
    for &(dialect, source, name, line) in PRESETS {
        for (optimise, is_exact) in [(false, true), (true, true), (true, false)] {
            let mut options = CompileOptions::default();
            (options.optimise, options.exact_variables) = (optimise, is_exact);
            options.presets.insert(name.to_owned(), "7".to_owned());
            let compiled = Program::compile_with(dialect, "test", source, &options).unwrap();
            for program in [Program::from_bytes(&compiled.to_bytes()).unwrap(), compiled] {
                let mut machine = Machine::new(&program);
                machine.set_from_text(name, "7").unwrap();
                let found = machine.unread_presets().first().map(|warning| warning.position().unwrap().line);
                let is_right = if is_exact { found == line } else { found.is_some() == line.is_some() };
                assert!(is_right, "{name} in {source:?}, optimised: {optimise}, exact: {is_exact}: {found:?}");
            }
        }
    }
}

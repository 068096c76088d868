//! What each pass of native code does to the listing of a hot loop.

use super::workloads::Workload;
use crate::{CompileOptions, Dialect, Machine, Program};

/// A pass, a program, a piece of text, and how many lines in its innermost loops hold that before and after the pass.
/// A Math++ program is given as its loop's body, with `i` counting to `n` and the map filled.
#[rustfmt::skip]
const EFFECTS: &[(&str, Dialect, &str, &str, [usize; 2])] = &[
    ("orderings", Dialect::MathPP, "{i}-.5>d s+!(abs d+d)>s", "float_abs", [1, 0]),
    ("orderings", Dialect::MathPP, "s+!_({i}/3)>s", "float_floor", [1, 0]),
    ("orderings", Dialect::MathPP, "s+!_(-{i}/3)>s", "float_floor", [1, 1]),
    ("narrow", Dialect::MathPP, "(s*7+i)%1001>s", " float_", [5, 0]),
    ("narrow", Dialect::MathPP, "s+{i}>s", "float_add", [2, 1]),
    ("narrow", Dialect::MathPP, "({i}+{i+1})%7>{i}", "modulo(", [0, 0]),
    ("narrow", Dialect::MathPP, "(s+{i})%7>s", "modulo(", [0, 1]),
    ("fold", Dialect::MathPP, "{i}+1>{i}", "below v", [2, 1]),
    ("forward", Dialect::MathPP, "s>{i} 1>{i+1} {i}+.5>s", "load", [1, 0]),
    ("forward", Dialect::MathPP, "s>{i} 1>{j} {i}+.5>s", "load", [1, 1]),
    ("ranges", Dialect::MathPP, "{3*i+1}>s", "9007199254740991", [8, 0]),
    ("ranges", Dialect::MathPP, "(s*7+i)%1001>s", "modulo(", [1, 0]),
    ("hoist", Dialect::MathPP, "s+{7}*.5>s", "load", [1, 0]),
    ("hoist", Dialect::MathPP, "{7}*.5>{i}", "load", [1, 1]),
    ("predicate", Dialect::MathPP, "{n-i}+{2*i}>{i}", "guard", [4, 0]),
    ("predicate", Dialect::MathPP, "{i%8}>s", "below v", [1, 1]),
    ("group", Dialect::MathPP, "i%64>k {k}+{k+1}+{k+2}+{k+3}>s", "below v", [4, 1]),
    ("addresses", Dialect::MathPP, "s/3+{n+i}>s", "= add", [3, 2]),
    ("narrow", Dialect::MathPP, "{abs-i}>s", " == 0 else", [0, 0]),
    ("counted", Dialect::MathPP, "{i}*.5+{n+i}>{i}", "store(entry).floats", [0, 4]),
    ("counted", Dialect::MathPP, "{i}-.5>d !(abs d+d)*{i}>{n+i}", "compare.floats", [0, 8]),
    ("counted", Dialect::MathPP, "s+{i}>s", ".floats", [0, 0]),
    ("counted", Dialect::MathPP, "s+{i}>s", "load", [1, 5]),
    ("counted", Dialect::MathPP, "s/3+{i}>s", "load", [1, 1]),
    ("counted", Dialect::MathPP, "{n+i}>{i}", "load", [1, 1]),
    ("counted", Dialect::Grammer, "For(900\nFor(I,0,999\n(I+3000: xor A→B\nint(I,B+1\nEnd\nA+1→A\nEnd\n0→B", "store(byte).bytes", [0, 2]),
    ("counted", Dialect::Grammer, "For(900\nFor(I,0,999\n(I:/10:+S→S\nEnd\nEnd\nS", "scale(", [0, 4]),
    ("counted", Dialect::Grammer, "For(900\nFor(I,0,999\n(I→A\ne^(A:+S→S\nEnd\nEnd\nS", "shifteach(", [0, 4]),
    ("counted", Dialect::Grammer, "For(900\nFor(I,0,767\n(I+3000→B\nint(I,B+1\nEnd\nEnd\n0→B", "store(byte).bytes", [0, 4]),
    ("recurrences", Dialect::MathPP, "{i}*.5+1>{i+1}", "load", [1, 0]),
    ("recurrences", Dialect::MathPP, "{i}*.5+1>{i+2}", "load", [1, 1]),
    ("recurrences", Dialect::MathPP, "{i}>h (s+h+abs(s-h))/2>s", " ? ", [0, 1]),
    ("recurrences", Dialect::MathPP, "{i}/7>h (s+h+abs(s-h))/2>s", " ? ", [0, 0]),
    ("latches", Dialect::Grammer, "For(9\nFor(I,1,N-1\nX/I:+3→X\nEnd\nEnd\nX", " < ", [1, 0]),
    ("selects", Dialect::Grammer, "For(9\nFor(0\nX*141:+3→X\nIf X>30000\nS+1→S\nEnd\nEnd\nS", " ? ", [0, 1]),
    ("selects", Dialect::Grammer, "For(9\nFor(0\nX*141:+3→X\nIf X>65000\nS+1→S\nEnd\nEnd\nS", " ? ", [0, 0]),
    ("forward", Dialect::Grammer, "If rand or 1\nG-T→X\nFor(9\nFor(0\nX*.0.5:+.1.→.X\nEnd\nEnd", "load(single)", [1, 0]),
    ("symbols", Dialect::UScript, "w ?= on\nREPEAT l 300000\nIF EVAL $w == on GOTO a\nw ?= on\nGOTO b\nLABEL a\nw ?= off\nLABEL b\nEND_REPEAT l", "macro_symbol v", [1, 0]),
    ("roundings", Dialect::UScript, "x ?= MATH 1/3\nREPEAT l 300000\nu ?= MATH $x + 0.7\ns ?= MATH $u * 0.1\nx ?= $u\nEND_REPEAT l\nPRINT $s", "round(", [2, 1]),
    ("roundings", Dialect::UScript, "x ?= MATH 1/3\nREPEAT l 300000\nx ?= MATH $x + 0.7\nEND_REPEAT l", "round(steady)", [1, 1]),
    ("roundings", Dialect::UScript, "x ?= MATH 1/3\ni ?= REPEAT l 300000\nx ?= MATH sin($x + $i) / 7\nEND_REPEAT l", "round(scattered)", [0, 1]),
    ("roundings", Dialect::UScript, "i ?= REPEAT l 300000\nx ?= MATH $i % 2 ? 0.1 : 2.7\ns ?= MATH $x * 0.3\nEND_REPEAT l\nPRINT $s", "round(", [1, 0]),
    ("roundings", Dialect::UScript, "x ?= MATH 1/3\ni ?= REPEAT l 300000\nu ?= MATH sin($i)\nx ?= MATH min($x, $u)\nEND_REPEAT l", "round(", [2, 1]),
    ("roundings", Dialect::UScript, "x ?= MATH 1/3\ni ?= REPEAT l 300000\nIF EVAL $i == 7 GOTO a\ny ?= MATH $x * 3\nLABEL a\nu ?= MATH $x + 0.7\ns ?= MATH $u * 0.1\nx ?= $u\nEND_REPEAT l\nPRINT $s $y", "round(", [3, 1]),
    ("compared", Dialect::UScript, "n ?= 0\ni ?= REPEAT l 300000\nx ?= MATH sin($i)\nIF EVAL $x < 0.3 :NUM GOTO a\nn ?= MATH $n + 1\nLABEL a\nEND_REPEAT l", "round(", [1, 0]),
    ("compared", Dialect::UScript, "i ?= REPEAT l 300000\nx ?= MATH sin($i)\nIF EVAL $x < 0.3 :NUM GOTO a\ny ?= MATH $x + 1\nLABEL a\nEND_REPEAT l", "roundagainst", [0, 0]),
    ("sink", Dialect::MathPP, "s/3>r s+.5>s", "= float_divide", [1, 0]),
];

/// A program, and what the listing of its hot loop must lack. Each copies a subroutine into two callers.
#[rustfmt::skip]
const INLINED: &[(Dialect, &str, &str)] = &[
    (Dialect::Grammer, "For(9\nFor(0\nprgmLbl \"UP\nprgmLbl \"UP\nEnd\nEnd\nStop\n.UP\nFor(3\nA+1→A\nEnd\nEnd", "slot"),
    (Dialect::MathPP, "3>r 8>$ 5>r 8>$ i+1>i 1+6*!(i-3e5)>$ 0>$ s+.5>s r>$", "float r"),
];

fn stages(dialect: Dialect, source: &str, input: &str) -> Vec<Vec<(&'static str, String)>> {
    let program = Program::compile(dialect, "hot", source).unwrap();
    program.0.native.take_listings();
    let mut machine = Machine::new(&program);
    if dialect == Dialect::Floor {
        machine.call(&[input.trim().parse().unwrap()]).unwrap();
    } else {
        machine.run(&mut input.as_bytes(), &mut std::io::sink()).unwrap();
    }
    program.0.native.take_listings()
}

fn last_region(dialect: Dialect, source: &str) -> Vec<(&'static str, String)> {
    stages(dialect, source, "").pop().expect("the loop is hot")
}

fn counted_loop(body: &str) -> String {
    let end = 11 + body.matches('>').count();
    format!(
        "i%5+1>{{i}} i+1>i 1+3*!(i-9000)>$ {{4}}*400>n 200>z 0>s 0>i {body} i+1>i 8+{}*!(n-i)>$ z-1>z 6+{}*!z>$ 0",
        end - 9,
        end - 5
    )
}

fn lines_in_innermost_loops(listing: &str, text: &str) -> usize {
    let depth = |line: &str| (line.len() - line.trim_start().len()) / 4;
    let deepest = listing.lines().map(depth).max();
    listing.lines().filter(|&line| Some(depth(line)) == deepest && line.contains(text)).count()
}

#[test]
fn each_pass_does_its_job_and_no_more() {
    let mut failures = String::new();
    for &(pass, dialect, source, text, wanted) in EFFECTS {
        let stages =
            last_region(dialect, &if dialect == Dialect::MathPP { counted_loop(source) } else { source.to_owned() });
        let position = stages.iter().position(|&(name, _)| name == pass).unwrap();
        let [before, after] = [position - 1, position].map(|stage| &stages[stage].1);
        let found = [before, after].map(|listing| lines_in_innermost_loops(listing, text));
        if found != wanted {
            failures += &format!("{pass} on {source:?} has {text:?} {found:?} times, and gives\n{after}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn subroutines_are_copied_into_their_callers() {
    for &(dialect, source, text) in INLINED {
        let (_, listing) = last_region(dialect, source).pop().unwrap();
        assert!(!listing.contains(text) && !listing.contains("switch"), "{source}\n{listing}");
    }
}

#[test]
fn vectors_that_fill_a_short_loop_need_no_loop_of_their_own() {
    let source = "For(9000\nFor(I,0,31\n(P+I:+S→S\nEnd\nP+1→P\nEnd\nS";
    let (_, listing) = last_region(Dialect::Grammer, source).pop().unwrap();
    assert_eq!(
        (listing.matches("load(byte).words").count(), lines_in_innermost_loops(&listing, ".words")),
        (4, 0),
        "{listing}"
    );
}

#[test]
fn vectors_do_not_load_for_a_last_round_that_leaves_first() {
    // In round 128 the load would be past the memory's end. Only a limit's exit, which shows `X`, keeps it alive.
    let source =
        "For(5000\n65408→I\n0→X\nWhile 1\nI+S→S\nIf I=65535\nGoto Lbl \"OUT\nI+1→I\n(I:+X→X\nEnd\n.OUT\n0→X\nEnd";
    let options = CompileOptions { exact_variables: true, ..CompileOptions::default() };
    let program = Program::compile_with(Dialect::Grammer, "hot", source, &options).unwrap();
    program.0.native.take_listings();
    let mut machine = Machine::new(&program);
    machine.options().limits.max_steps = Some(10_000_000);
    machine.run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
    let (_, listing) = program.0.native.take_listings().pop().unwrap().pop().unwrap();
    // The vectors are bounded at 127 rounds, and have no test for having run all 128.
    let bounds = [", 127\n", " == 128 "].map(|text| listing.contains(text));
    assert!(listing.contains("load(byte).words") && bounds == [true, false], "{listing}");
}

#[test]
fn a_sum_is_converted_once_and_not_term_by_term() {
    for use_of_sum in ["(t+s)%1009>t", "t+{s}>t"] {
        let source = format!(
            "i%5>{{i}} i+1>i 1+3*!(i-9000)>$ 0>s 0>i s+{{i}}*{{i+9}}>s i+1>i 6+3*!(i-900)>$ {use_of_sum} z+1>z 4+8*!(z-9000)>$ t"
        );
        let (_, listing) = last_region(Dialect::MathPP, &source).pop().unwrap();
        let counts = ["float_multiply", "bits"].map(|text| lines_in_innermost_loops(&listing, text).min(1));
        assert!(counts == [1, 0] && listing.contains("float t"), "{listing}");
    }
}

#[test]
fn a_loop_over_two_rows_is_left_with_no_check() {
    insta::assert_snapshot!(last_region(Dialect::MathPP, &counted_loop("{i}-{n+i}/3>{2*i}")).pop().unwrap().1);
}

/// `MVM_WORKLOAD` names the file, and `MVM_PASS` the stage after which it is listed.
#[test]
#[ignore = "a report, not a test"]
fn native_listing() {
    let (file, pass) = (std::env::var("MVM_WORKLOAD").unwrap(), std::env::var("MVM_PASS").unwrap_or("sink".to_owned()));
    let workload = Workload::at_full_size(&file);
    for region in stages(Dialect::from_path(&file).unwrap(), &workload.source, &workload.size) {
        println!("{}", region.iter().find(|(name, _)| *name == pass).expect("a pass of that name").1);
    }
}

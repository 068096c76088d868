//! Each rewrite, where it must happen and on near misses where it must not. All are also run against no optimiser.

use mvm::Dialect::{Floor, Grammer, MathPP, UScript};
use mvm::{BigRational, Dialect, Jit};

use crate::support::{bounded, compile, integer, run};

const BELOW: &str = "below: x y -> -floor((x-y)/((x-y)²+1))\n";

/// A program, and ops that its bytecode must have, or with a `!` must not have.
#[rustfmt::skip]
const REWRITES: &[(Dialect, &str, &str)] = &[
    (MathPP, "2*3+sqrt4", "!float_multiply !float_sqrt"),
    (MathPP, "?>a\n(a+1)+2\na+0", "float_add"),
    (MathPP, "?/4", "float_multiply !float_divide"),
    (MathPP, "?/3", "float_divide"),
    (MathPP, "sin?>a\n1>a", "read_float !float_sin"),
    (MathPP, "2+!?>$\n1\n2", "!jump_to_line"),
    (MathPP, "!?>r\n3+r>$\n1\n2", "!jump_to_line"),
    (MathPP, "1>{?}\n3+{?}>$\n1\n2", "!jump_to_line"),
    (MathPP, "?>{?}\n3+{?}>$\n1\n2", "jump_to_line"),
    (MathPP, "2+r>$\n1\n2", "jump_to_line"),
    (MathPP, "2+9*!!?>$\n1", "no_such_line !jump_to_line"),
    (MathPP, "!(?-3)", "!float_subtract"),
    (MathPP, "!(?-?)", "float_subtract"),
    (MathPP, "!_(abs?/4)", "float_less !float_floor"),
    (MathPP, "!_(?/4)", "float_floor"),

    (Grammer, "A+B*C", "!word_carry !word_multiply_high"),
    (Grammer, "A+B:θ'", "word_carry !word_add"),
    (Grammer, "A*8", "word_shift_left !word_multiply"),
    (Grammer, "A/8:+θ'", "word_shift_right word_and !word_divide !word_remainder"),
    (Grammer, "A/7", "word_scale !word_divide"),
    (Grammer, "A/0", "word_divide"),
    (Grammer, "Lbl \"L→P\nGoto P\n.L", "!jump_to_pointer"),
    (Grammer, "While A<9\nA+1→A\nEnd", "!jump"),
    (Grammer, "If A and B\n1", "word_and"),

    (UScript, "r ?= MATH x = 2\nREPEAT l 2\nr ?= MATH x = x / 3\nEND_REPEAT l", "!checked_divide !require_set"),
    (UScript, "r ?= MATH x = 3\nREPEAT l 2\nr ?= MATH x = x ** 2\nEND_REPEAT l", "float_multiply !float_power"),
    (UScript, "r ?= MATH x = 3\nREPEAT l 2\nr ?= MATH x = x ** 3\nEND_REPEAT l", "float_power"),
    (UScript, "A [= 5, 0x7\ni ?= REPEAT l $A.SIZE\nr ?= MATH $A.$i\nPRINT $r\nEND_REPEAT l", "!text_expand"),
    (UScript, "A [= 5, 0x7\ni ?= REPEAT l 1, -1, -1\nr ?= $A.$i\nPRINT $r\nEND_REPEAT l", "!text_expand"),
    (UScript, "A [= 5, 0x7\ni ?= REPEAT l 3\nPRINT $A.$i\nEND_REPEAT l", "text_expand"),
    (UScript, "A [= 5, 0x7\ni ?= REPEAT l 2, -1, -1\nPRINT $A.$i\nEND_REPEAT l", "text_expand"),
    (UScript, "r ?= MATH 1 / 0\nr ?= 1", "checked_divide"),
    (UScript, "r ?= MATH 0 && (x = 1)\nr ?= MATH x", "require_set"),

    (Floor, "f: x y -> floor(floor x * floor y + 1) + floor(floor x / 2)", "ratio_floor_divide"),
    (Floor, "f: x y -> floor(x/(x^2+1))", "ratio_less !ratio_floor_divide"),
    (Floor, "f: x y -> floor(-x*x/(3+x*x))", "ratio_equal !ratio_floor_divide"),
    (Floor, "f: x y -> floor(x/(x^2+1/9))", "ratio_floor_divide"),
    (Floor, "f: x y -> floor(2x/(x^2+1))", "ratio_less ratio_equal !ratio_floor_divide"),
    (Floor, "f: x y -> floor(3x/(x^2+1))", "ratio_floor_divide"),
    (Floor, "f: x y -> floor(x/(x^2-1))", "ratio_floor_divide"),
    (Floor, "f: x y -> floor(1/(x*x))", "ratio_floor_divide"),
    (Floor, "f: x y -> floor(1 - (x-y)/(2(x-y)*(x-y)+2))", "ratio_less !ratio_multiply"),
    (Floor, "div: a b -> floor(a/b)\nf: x y -> div 1 (x²-2x+2)", "ratio_equal !ratio_floor_divide"),
    (Floor, "f: x y -> floor(0/x) + 0^y + x/x + y*(1/y)", "ratio_equal !ratio_floor_divide !ratio_divide !ratio_power"),
    (Floor, "f: x y -> y*((x+1)/y - floor((x+1)/y))", "ratio_modulo !ratio_divide"),
    (Floor, "f: x y -> (x*2^-3 - floor(x/8))*8", "ratio_modulo !ratio_divide !ratio_multiply"),
    (Floor, "f: x y -> y*(x/y - floor(y/x))", "!ratio_modulo"),
    (Floor, "f: x y -> floor(x*2^-y)", "unreduced_multiply"),
    (Floor, "pick: c a b -> c*a + (1-c)*b\nf: x y -> pick ((below x y)*(below y 2)) x y", "!ratio_multiply !ratio_add"),
    (Floor, "f: x y -> floor(x/(x*y+1))", "ratio_floor_divide"),
    (Floor, "f: x y -> floor(floor x - x)", "ratio_is_integer"),
    (Floor, "f: x y -> floor(floor x - y)", "!ratio_is_integer"),
    (Floor, "f: x y -> x - y*floor(x/y)", "ratio_modulo"),
    (Floor, "f: x y -> x - y*floor(y/x)", "!ratio_modulo"),
    (Floor, "pick: c a b -> c*a + (1-c)*b\nf: x y -> pick below x y x y", "!ratio_multiply !ratio_add !call"),
    (Floor, "f: x y -> (below x y)*x + (1 - below y x)*y", "ratio_add"),
    (Floor, "f: x y -> (floor x)*x + (1 - floor x)*y", "ratio_multiply"),
    (Floor, "s: x p -> (x*p - 1)/3 + p²\nf: x y -> s^9 x y", "iterate_affine"),
    (Floor, "s: x p -> (below p 0)*x + 2x\nf: x y -> s^9 x y", "iterate_affine"),
    (Floor, "s: x d -> x/(d+1) + 1\nf: x y -> s^9 x y", "iterate_affine iterate"),
    (Floor, "add: x y -> x+y\ntimes: x y -> add^y 0 x\nf: x y -> times^5 x y", "!iterate"),
    (Floor, "s: x -> x*x/9\nf: x y -> s^5 x", "!iterate_affine"),
    (Floor, "s: x -> floor x + 1/2\nf: x y -> s^9 x", "!iterate_affine"),
    (Floor, "s: x -> 1/x + 1\nf: x y -> s^9 x", "!iterate_affine"),
    (Floor, "s: x -> x/0 - 1\nf: x y -> s^9 x", "!iterate_affine"),
    (Floor, "up: x -> x+1\ns: x y -> up^x y\nf: x y -> s^9 x y", "iterate"),
    (Floor, "times: x y -> x*y\ns: x -> times^2 1 x\nf: x y -> s^4 x", "iterate"),
];

fn with_library(dialect: Dialect, source: &str) -> String {
    if dialect == Floor { [BELOW, source].concat() } else { source.to_owned() }
}

#[test]
fn each_rewrite_happens_just_where_it_may() {
    let values = [(-2, 1), (-1, 1), (-1, 3), (0, 1), (1, 3), (1, 1), (5, 2)]
        .map(|(top, bottom): (i8, i8)| BigRational::new(top.into(), bottom.into()));
    for &(dialect, source, ops) in REWRITES {
        let [plain, optimised] =
            [false, true].map(|optimise| compile(dialect, &with_library(dialect, source), optimise).unwrap());
        let listing = optimised.disassemble();
        for op in ops.split(' ') {
            let is_there =
                listing.lines().any(|line| line.split_whitespace().nth(1) == Some(op.trim_start_matches('!')));
            assert_eq!(is_there, !op.starts_with('!'), "{op} in\n{listing}");
        }
        for arguments in values.iter().flat_map(|x| values.iter().map(move |y| [x.clone(), y.clone()])) {
            let [wanted, found] = [&plain, &optimised].map(|program| run(program, &bounded(Jit::Never), &arguments));
            assert_eq!(found, wanted, "{source} for {arguments:?}");
        }
    }
}

/// Each would reach a limit if anything were computed that the program never asks for. `x` is 0.
const LAZY: &[&str] = &[
    "f: x -> x*9^9^9^9 + x*9^9^9^9",
    "huge: x -> 9^9^9^(9+x)\nf: x -> x*huge x + (x*x)*(huge x + 1)",
    "f: x -> x*(below (9^9^9^9) x) + x*(1 - below (9^9^9^9) x)",
    "s: x -> x*9^9^9^9\nf: x -> s^(10^40) x",
    "s: x y -> x/9^9^9^(9+y)\nf: x -> s^x x x",
    "s: x y -> y*(x/9^9^9^(9+y))\nf: x -> s^9 x x",
];

#[test]
fn optimising_never_computes_what_the_program_skips() {
    for (source, optimise) in LAZY.iter().flat_map(|source| [(source, true), (source, false)]) {
        let program = compile(Floor, &with_library(Floor, source), optimise).unwrap();
        assert_eq!(run(&program, &bounded(Jit::Never), &[integer(0)]).output, "0\n", "{source}");
    }
}

#[test]
fn invariants_leave_the_loop_and_repeats_are_merged() {
    let program = compile(MathPP, "s+sin a*sin a+n>s\nn-1>n\n1+3*!n>$\ns", true).unwrap();
    insta::assert_snapshot!(program.disassemble());
}

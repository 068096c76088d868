//! `Formula` as a host sees it. Its results are compared with its language's in `src/engine/tests/formula.rs`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use mvm::Dialect::{self, MathPP, UScript};
use mvm::{ErrorKind, Formula, Limit};

/// A text, the column of its error, and a part of the error as it is shown.
#[rustfmt::skip]
const REFUSED: &[(Dialect, &str, u32, &str)] = &[
    (UScript, "", 1, "is empty"),
    (UScript, " \n", 1, "is empty"),
    (UScript, "x +", 4, "expected a value"),
    (UScript, "x\nPRINT 1", 2, "one line"),
    (UScript, "x\r+ 1", 2, "one line"),
    (UScript, "x; y", 2, "one expression"),
    (UScript, "x # half", 3, "no comment"),
    (UScript, "#!x", 1, "`#`"),
    (UScript, "x\0", 2, "means nothing"),
    (UScript, "x | HEX", 5, "`HEX` is not an input"),
    (UScript, "1 + $x", 5, "no macros"),
    (UScript, "$", 1, "`$`"),
    (UScript, "1 + (x = 2)", 6, "cannot assign"),
    (UScript, "r ?= MATH x", 4, "expected a value"),
    (UScript, "2 * pirce", 5, "did you mean `price`?"),
    (UScript, "0 ? PI : 1", 5, "did you mean `pi`?"),
    (UScript, "X", 1, "did you mean `x`?"),
    (UScript, "x + z", 5, "the inputs are `x`, `y`, `price`"),
    (UScript, "sqrt x", 1, "`sqrt(…)`"),
    (UScript, "sqr(x)", 1, "did you mean `sqrt`?"),
    (UScript, "rand(1)", 1, "not a function"),
    (UScript, "x × y", 3, "multiply with `*`"),
    (MathPP, "\u{feff}\t", 1, "is empty"),
    (MathPP, "x\n-y", 2, "one line"),
    (MathPP, "x>y", 2, "cannot store"),
    (MathPP, "x>out y", 2, "cannot store"),
    (MathPP, "1>$", 2, "cannot store, print or jump"),
    (MathPP, "x+$", 3, "cannot jump"),
    (MathPP, "x+?", 3, "cannot read"),
    (MathPP, "0&$RAND", 3, "random"),
    (MathPP, "{x}", 1, "the map"),
    (MathPP, "x;y", 2, "no comments"),
    (MathPP, "x y", 3, "expected an operator, but found `y`"),
    (MathPP, "x*z", 3, "the inputs are `x`, `y`"),
];

#[test]
fn all_but_one_expression_is_refused_at_its_column() {
    for &(dialect, text, column, words) in REFUSED {
        let inputs = &["x", "y", "price"][..if dialect == UScript { 3 } else { 2 }];
        let error = Formula::compile(dialect, text, inputs).unwrap_err();
        let position = error.position().map(|at| (at.line, at.column));
        assert_eq!((error.kind(), position), (ErrorKind::Compile, Some((1, column))), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn pasted_blanks_and_an_input_with_a_function_s_name_are_taken() {
    let formula = Formula::compile(UScript, " max(max,\u{a0}2)\r\n", &["max", "unused"]).unwrap();
    assert_eq!(formula.eval(&[3.0, 0.0]), Ok(3.0));
}

#[test]
fn a_host_s_mistakes_are_errors() {
    let compile = |dialect, inputs: &[&str]| Formula::compile(dialect, "1", inputs).map(drop);
    let sum = Formula::compile(UScript, "x + y", &["x", "y"]).unwrap();
    let (long, mut out) = (vec![1.0; 50_000], vec![0.0; 50_000]);
    // The checks must hold for machine code too.
    sum.eval_columns(&[&long, &long], &mut out).unwrap();
    assert!(out.iter().all(|&result| sum.eval(&[1.0, 1.0]) == Ok(result)));
    for (outcome, words) in [
        (compile(Dialect::Floor, &[]), "`floor` has no formulas"),
        (compile(UScript, &["x", "x"]), "two inputs are named `x`"),
        (compile(UScript, &[""]), "cannot be named"),
        (compile(UScript, &["unit price"]), "letters, digits and `_`"),
        (compile(UScript, &["2x"]), "cannot be named `2x`"),
        (compile(UScript, &["$x"]), "cannot be named `$x`"),
        (compile(UScript, &["pi"]), "constants"),
        (compile(UScript, &["x"; 4097]), "may have 4096 inputs"),
        (compile(MathPP, &["price"]), "one letter"),
        (sum.eval(&[1.0]).map(drop), "has 2 inputs, but was given 1"),
        (sum.eval(&[1.0; 3]).map(drop), "has 2 inputs, but was given 3"),
        (sum.eval_columns(&[&long], &mut out), "has 2 inputs, but was given 1"),
        (sum.eval_columns(&[&long, &long[1..]], &mut out), "column 1 has a length of 49999"),
        (sum.eval_columns(&[&long, &long], &mut []), "column 0 has a length of 50000"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn threads_share_a_formula_while_it_is_compiled() {
    let formula = Formula::compile(UScript, "x % 3 ? x / 2 : -x", &["x"]).unwrap();
    let xs: Vec<f64> = (0..40_000).map(f64::from).collect();
    let wanted: Vec<f64> = xs.iter().map(|x| if x % 3.0 == 0.0 { -x } else { x / 2.0 }).collect();
    let work = || {
        let mut out = vec![0.0; xs.len()];
        formula.clone().eval_columns(&[&xs], &mut out).unwrap();
        assert!(out == wanted && xs.iter().zip(out).all(|(&x, result)| formula.eval(&[x]) == Ok(result)));
    };
    std::thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(work)));
}

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it passes each call on.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Its result, and whether getting that allocated.
fn evaluate(formula: &Formula, row: &[f64]) -> (f64, bool) {
    let before = ALLOCATIONS.get();
    (formula.eval(row).unwrap(), ALLOCATIONS.get() > before)
}

#[test]
fn only_the_row_that_compiles_allocates() {
    let formula = Formula::compile(UScript, "x > 1 ? sin(x) : x / 3", &["x"]).unwrap();
    let allocating = (0..50_000).filter(|&x| evaluate(&formula, &[x.into()]).1).count();
    assert_eq!(allocating, usize::from(cfg!(feature = "native")));
}

#[test]
fn huge_formulas_need_neither_the_heap_nor_a_large_stack() {
    let names: Vec<String> = (0..4096).map(|index| format!("x{index}")).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let terms: String = (1..=40_000).map(|factor| format!("+x0*{factor}")).collect();
    let nested = |depth| format!("{}x0{}", "(-x0)max(-x0,".repeat(depth), ")".repeat(depth));
    for (text, wanted) in [
        // Each term would wait in a register for its second use.
        (terms.repeat(2), 40_000.0 * 40_001.0),
        (format!("({})*({}+{})", nested(9997), names.join("+"), names.join("+")), -8192.0),
        (format!("{}x0", "x0<0?0:".repeat(9000)), 1.0),
    ] {
        let formula = Formula::compile(UScript, &text, &names).unwrap();
        let work = move || evaluate(&formula, &vec![1.0; 4096]);
        let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap();
        assert_eq!(thread.join().unwrap(), (wanted, false));
    }
    let error = Formula::compile(UScript, &nested(10_001), &names).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Nesting));
}

//! Any text as a formula. An error must point into it, and a row and a column must agree, in machine code too.

#![no_main]

use mvm::{Dialect, Formula};

const VALUES: [f64; 8] = [1.0, 2.5, 0.25, -3.0, 0.0, -0.0, f64::INFINITY, f64::NAN];
/// Enough for any formula to be compiled.
const HOT: usize = 25_000;
/// A longer formula would take seconds for so many rows.
const LONGEST_HOT: usize = 2000;

/// The bits of each row's result, if it has one. The rows are all the pairs of values.
fn answers(formula: &Formula) -> Vec<Option<u64>> {
    let (xs, ys): (Vec<f64>, Vec<f64>) = VALUES.into_iter().flat_map(|x| VALUES.map(|y| (x, y))).unzip();
    let by_row: Vec<_> = xs.iter().zip(&ys).map(|(&x, &y)| formula.eval(&[x, y]).ok().map(f64::to_bits)).collect();
    let mut by_column = Vec::new();
    while by_column.len() < xs.len() {
        let (start, mut out) = (by_column.len(), vec![0.0; xs.len() - by_column.len()]);
        let failed = formula.eval_columns(&[&xs[start..], &ys[start..]], &mut out).err().map(|it| it.row().unwrap());
        by_column.extend(out[..failed.unwrap_or(out.len())].iter().map(|result| Some(result.to_bits())));
        by_column.extend(failed.map(|_| None));
    }
    assert_eq!(by_column, by_row);
    by_row
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dialect in [Dialect::UScript, Dialect::MathPP] {
        let formula = match Formula::compile(dialect, text, &["x", "y"]) {
            Ok(formula) => formula,
            Err(error) => {
                assert!(error.position().is_some_and(|at| at.line == 1) && error.to_string().contains('^'), "{error}");
                continue;
            }
        };
        let interpreted = answers(&formula);
        if text.len() <= LONGEST_HOT && mvm_fuzz::is_sampled(text.as_bytes()) {
            let _ = formula.eval_columns(&[&[1.0; HOT][..]; 2], &mut [0.0; HOT]);
            (0..HOT).for_each(|_| _ = formula.eval(&[1.0; 2]));
            assert_eq!(answers(&formula), interpreted);
        }
    }
});

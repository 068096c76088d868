//! A formula gives what its language's own statement does, in every bit and error, however it is evaluated.

use super::generate::Dice;
use super::random_formula::formula;
use crate::num::float;
use crate::op::{Meaning, Op};
use crate::{CompileOptions, Dialect, Error, Formula, Jit, Machine, Program, Value};

const INPUTS: [&str; 3] = ["x", "y", "z"];
/// Past two rounds of the widest loop, so that every length of tail is met with and without one.
const ROWS: usize = 26;
const UNTOUCHED: f64 = 12345.678;
#[rustfmt::skip]
const EDGES: &[f64] = &[
    0.0, -0.0, 1.0, -1.0, 2.0, 0.5, -0.5, 2.5, 63.0, 64.0, 1e15, 5e-324, -5e-324, f64::MIN_POSITIVE, f64::MAX, f64::MIN,
    f64::INFINITY, f64::NEG_INFINITY, f64::NAN, f64::from_bits(u64::MAX), f64::from_bits(0x7FF0_0000_0000_0001),
    crate::text_macros::marks::UNSET, (1u64 << 53) as f64, i64::MAX as f64, i64::MIN as f64,
];

/// The bits of a result, or the message and the column of an error.
type Answer = Result<u64, (String, u32)>;

fn complaint(error: &Error) -> (String, u32) {
    (error.message().to_owned(), error.position().unwrap().column)
}

/// From the plain interpreter, with no optimiser.
fn answers_of_statement(dialect: Dialect, text: &str, rows: &[[f64; 3]]) -> Vec<Answer> {
    let (before, after) = if dialect == Dialect::UScript { ("m ?= MATH r = ", "") } else { ("", ">r") };
    let options = CompileOptions { optimise: false, ..CompileOptions::default() };
    let program = Program::compile_with(dialect, "test", format!("{before}{text}{after}"), &options).unwrap();
    let mut machine = Machine::new(&program);
    machine.options().jit = Jit::Never;
    let answer = |row: &[f64; 3]| {
        for (name, &input) in INPUTS.into_iter().zip(row).filter(|(name, _)| program.variables().any(|it| it == *name))
        {
            machine.set(name, input).unwrap();
        }
        let ran = machine.run(&mut std::io::empty(), &mut std::io::sink());
        ran.map_err(|error| complaint(&error)).map_err(|(message, column)| (message, column - before.len() as u32))?;
        let Some(Value::Float(result)) = machine.get("r") else { panic!("{text} has left no result") };
        Ok(if result.is_nan() { f64::NAN.to_bits() } else { result.to_bits() })
    };
    rows.iter().map(answer).collect()
}

fn check(formula: &Formula, rows: &[[f64; 3]], wanted: &[Answer]) {
    for (row, wanted) in rows.iter().zip(wanted) {
        let found = formula.eval(row).map(f64::to_bits).map_err(|error| complaint(&error));
        assert_eq!(&found, wanted, "{formula:?} of {row:?}");
    }
    let columns = [0, 1, 2].map(|input| rows.iter().map(|row| row[input]).collect::<Vec<_>>());
    // Each start shifts the rows among the lanes, and leaves another tail.
    for start in 0..=rows.len() {
        let (wanted, mut out) = (&wanted[start..], vec![UNTOUCHED; rows.len() - start + 1]);
        let ended = formula.eval_columns(&columns.each_ref().map(|column| &column[start..]), &mut out[..wanted.len()]);
        let mut filled: Vec<u64> = wanted.iter().map_while(|answer| answer.clone().ok()).collect();
        let failure = wanted.get(filled.len()).map(|answer| {
            let (row, (message, column)) = (filled.len(), answer.clone().unwrap_err());
            (Some(row), (format!("in row {row}: {message}"), column))
        });
        filled.resize(out.len(), UNTOUCHED.to_bits());
        let found = (out.into_iter().map(f64::to_bits).collect(), ended.err().map(|it| (it.row(), complaint(&it))));
        assert_eq!(found, (filled, failure), "{formula:?} of {:?}", &rows[start..]);
    }
}

fn agrees_with_its_language(dialect: Dialect) {
    let count = std::env::var("MVM_ROUNDS").map_or(200, |rounds| rounds.parse().unwrap());
    for seed in 0..count {
        let mut dice = Dice::new(seed);
        let (text, rarity) = (formula(dialect, &mut dice), dice.pick(&[1, 3, 20]));
        let mut input = |_| if dice.one_in(rarity) { dice.pick(EDGES) } else { dice.below(1000) as f64 / 300.0 };
        let rows: Vec<[f64; 3]> = (0..ROWS).map(|_| std::array::from_fn(&mut input)).collect();
        let wanted = answers_of_statement(dialect, &text, &rows);
        let formula = Formula::compile(dialect, &text, &INPUTS).unwrap();
        check(&formula, &rows, &wanted);
        #[cfg(feature = "native")]
        {
            let (native, expression) = (&formula.0.native, &formula.0.expression);
            assert_eq!(native.has_code(), [false; 2], "{text}");
            native.credit_rows(expression, 1 << 20);
            native.credit_columns(expression, 1 << 20);
            assert_eq!(native.has_code(), [true; 2], "{text}");
            check(&formula, &rows, &wanted);
        }
    }
}

#[test]
fn uscript() {
    agrees_with_its_language(Dialect::UScript);
}

#[test]
fn mathpp() {
    agrees_with_its_language(Dialect::MathPP);
}

/// A host may pass any NaN, and the optimiser and the processor may turn one into another.
#[test]
fn no_op_of_a_formula_tells_one_nan_from_another() {
    for &op in Op::ALL.iter().filter(|&&op| op <= Op::CheckedWithinOne) {
        let apply = |a, b| match op.meaning() {
            Meaning::FloatUnary(f) => Some(f(a)),
            Meaning::FloatBinary(f) => Some(f(a, b)),
            Meaning::CheckedUnary(f) => f(a).ok(),
            Meaning::CheckedBinary(f) => f(a, b).ok(),
            _ => None,
        };
        let bits = |[a, b]: [f64; 2]| apply(a, b).map(|result| float::canonical(result).to_bits());
        for pair in EDGES.iter().flat_map(|&a| EDGES.iter().map(move |&b| [a, b])) {
            assert_eq!(bits(pair), bits(pair.map(float::canonical)), "{op} of {pair:?}");
        }
    }
}

#[cfg(feature = "native")]
#[test]
fn machine_code_does_the_usual_rows_itself_and_in_vectors_where_it_can() {
    #[rustfmt::skip]
    const HAS_VECTORS: &[(Dialect, &str, bool)] = &[
        (Dialect::UScript, "x * y + 2 * x", true),
        (Dialect::UScript, "7", true),
        (Dialect::UScript, "a + b + c + d + f + g + h + i + j + k + l + m + x + y", true),
        (Dialect::UScript, "x > y ? sqrt(x - y) : x < 0 ? 1 / (x - 2) : min(x, y) // 3 % 4", true),
        (Dialect::UScript, "x != 2 && 1 / (x - 2) > 0 || !y", true),
        (Dialect::UScript, "sign(x - y) * (x < y)", true),
        (Dialect::MathPP, "!(x&y)+(!x|!y)+(x%3|y)", true),
        (Dialect::UScript, "x > 2 ? log(x - 2) : sin(y)", false),
        (Dialect::UScript, "(x & 6) << 1", false),
    ];
    let ladder = (3..40).map(|bound| format!("x < {bound} ? y / {bound} + x : ")).collect::<String>() + "0";
    for &(dialect, text, has_vectors) in HAS_VECTORS.iter().chain([&(Dialect::UScript, &*ladder, false)]) {
        let inputs = ["a", "b", "c", "d", "f", "g", "h", "i", "j", "k", "l", "m", "x", "y"];
        let formula = Formula::compile(dialect, text, &inputs).unwrap();
        let (column, mut out) = (vec![2.0; 50_000], vec![0.0; 50_000]);
        let (columns, row) = (inputs.map(|_| &column[..]), inputs.map(|_| 2.0));
        formula.eval_columns(&columns, &mut out).unwrap();
        assert!(out.iter().all(|&result| formula.eval(&row) == Ok(result)), "{text}");
        assert_eq!(formula.0.native.columns(&columns, &mut out, 0), out.len(), "{text}");
        assert_eq!(formula.0.native.row(&row), Some(out[0]), "{text}");
        assert_eq!(crate::native::FormulaTier::has_vectors(&formula.0.expression), has_vectors, "{text}");
    }
}

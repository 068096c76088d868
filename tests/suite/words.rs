//! Each of Grammer's 16-bit operations, and its `θ'`, against plain wide arithmetic.

use mvm::{Dialect, Machine, Value};
use proptest::prelude::*;

use crate::support::{compile, seeded};

/// What `θ'` is before the operation.
const KEPT: i64 = 12345;

fn signed(word: i64) -> i64 {
    if word >= 32768 { word - 65536 } else { word }
}

fn divide(a: i64, b: i64) -> [i64; 2] {
    if b == 0 { [65535, a] } else { [a / b, a % b] }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn choose(a: i64, b: i64) -> i64 {
    let ways = (0..b.min(a - b)).fold(1.0, |ways, taken| ways * (a - taken) as f64 / (taken + 1) as f64).round();
    if b > a || ways > 65535.0 { 0 } else { ways as i64 }
}

fn wave(function: fn(f64) -> f64, a: i64) -> [i64; 2] {
    [((128.0 * function(a as f64 * std::f64::consts::TAU / 256.0)).round() as i64).min(127), KEPT]
}

fn root(a: i64, rounding: fn(f64) -> f64) -> [i64; 2] {
    [rounding((a as f64).sqrt()) as i64, a - a.isqrt().pow(2)]
}

fn factor(a: i64) -> [i64; 2] {
    let factor = if a == 0 { 2 } else { (2..256).find(|factor| a % factor == 0).unwrap_or(a) };
    [a / factor, factor]
}

/// The expression, and its result and `θ'` before they are wrapped.
type Unary = (&'static str, fn(i64) -> [i64; 2]);
type Binary = (&'static str, fn(i64, i64) -> [i64; 2]);

#[rustfmt::skip]
const UNARY: &[Unary] = &[
    ("A²", |a| [a * a, (a * a) >> 16]),
    ("⁻A", |a| [-a, KEPT]),
    ("!A", |a| [(a == 0).into(), KEPT]),
    ("not(A", |a| [65535 - a, KEPT]),
    ("abs(A", |a| [signed(a).abs(), KEPT]),
    ("√(A", |a| root(a, f64::floor)),
    ("√('A", |a| root(a, f64::round)),
    ("A▶Frac", factor),
    ("sin(A", |a| wave(f64::sin, a)),
    ("cos(A", |a| wave(f64::cos, a)),
    ("e^(A", |a| [1 << (a % 256).min(16), KEPT]),
];

#[rustfmt::skip]
const BINARY: &[Binary] = &[
    ("A+B", |a, b| [a + b, (a + b) >> 16]),
    ("A-B", |a, b| [a - b, (a - b) >> 16]),
    ("A*B", |a, b| [a * b, (a * b) >> 16]),
    ("A/B", divide),
    ("A/ B", |a, b| {
        let [quotient, rest] = divide(signed(a).abs(), signed(b).abs());
        [if (signed(a) < 0) == (signed(b) < 0) { quotient } else { -quotient }, rest]
    }),
    ("A and B", |a, b| [a & b, KEPT]),
    ("A or B", |a, b| [a | b, KEPT]),
    ("A xor B", |a, b| [a ^ b, KEPT]),
    ("A nCr B", |a, b| [choose(a, b), KEPT]),
    ("min(A,B", |a, b| [a.min(b), KEPT]),
    ("max(A,B", |a, b| [a.max(b), KEPT]),
    ("gcd(A,B", |a, b| [gcd(a, b), KEPT]),
    ("lcm(A,B", |a, b| [a * b / gcd(a, b).max(1), KEPT]),
    ("A=B", |a, b| [(a == b).into(), KEPT]),
    ("A≠B", |a, b| [(a != b).into(), KEPT]),
    ("A<B", |a, b| [(a < b).into(), KEPT]),
    ("A≤B", |a, b| [(a <= b).into(), KEPT]),
    ("A>B", |a, b| [(a > b).into(), KEPT]),
    ("A≥B", |a, b| [(a >= b).into(), KEPT]),
];

fn machine(expression: &str) -> Machine {
    Machine::new(&compile(Dialect::Grammer, &format!("A:B:{KEPT}→θ'\n{expression}→R:θ'→T"), true).unwrap())
}

fn check(machine: &mut Machine, [a, b]: [u16; 2], wanted: [i64; 2], expression: &str) {
    machine
        .set("A", a)
        .and_then(|()| machine.set("B", b))
        .and_then(|()| machine.run(&mut std::io::empty(), &mut std::io::sink()))
        .unwrap();
    assert_eq!(
        ["R", "T"].map(|name| machine.get(name)),
        wanted.map(|wide| Some(Value::Word(wide as u16))),
        "{expression} for {a} and {b}"
    );
}

#[test]
fn every_operation_of_one_operand_is_right_for_every_word() {
    for &(expression, reference) in UNARY {
        let mut machine = machine(expression);
        (0..=u16::MAX).for_each(|a| check(&mut machine, [a, 0], reference(a.into()), expression));
    }
}

fn word() -> impl Strategy<Value = u16> {
    prop_oneof![any::<u16>(), 0..24u16, (0..=16, -1..=1).prop_map(|(bit, offset)| ((1i32 << bit) + offset) as u16)]
}

proptest! {
    #![proptest_config(seeded(400))]

    /// With each operand as a constant too, which is where strength is reduced.
    #[test]
    fn every_operation_of_two_is_right(a in word(), b in word()) {
        for &(variables, reference) in BINARY {
            for expression in [variables.to_owned(), variables.replace('A', &a.to_string()), variables.replace('B', &b.to_string())] {
                check(&mut machine(&expression), [a, b], reference(a.into(), b.into()), &expression);
            }
        }
    }
}

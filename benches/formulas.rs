//! `Formula` against fasteval, exmex and a loop in Rust, on the same rows. Every answer is checked.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use exmex::{BinOp, Express, FlatEx, FloatOpsFactory, MakeOperators, Operator};
use fasteval::{Compiler, Evaler};
use mvm::{Dialect, Formula};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// Too many for a processor to learn their branches, and few enough for its second cache.
const ROWS: usize = 16_384;
const INPUTS: [&str; 3] = ["x", "y", "z"];

/// One formula, as each contestant spells it. Neither crate has `?:`. fasteval can skip a side by `&&` and `||`.
struct Case {
    name: &'static str,
    math: &'static str,
    fasteval: &'static str,
    exmex: &'static str,
    rust: fn([&[f64]; 3], &mut [f64]),
}

/// The formula is inlined in a loop with no bounds checks, which the compiler is free to run in vectors.
macro_rules! rust {
    ($formula:expr) => {
        |[xs, ys, zs], out| {
            let formula: fn(f64, f64, f64) -> f64 = $formula;
            for (result, ((&x, &y), &z)) in out.iter_mut().zip(xs.iter().zip(ys).zip(zs)) {
                *result = formula(x, y, z);
            }
        }
    };
}

const CASES: &[Case] = &[
    Case {
        name: "tuned/product",
        math: "x*y+2*x",
        fasteval: "x*y+2*x",
        exmex: "x*y+2*x",
        rust: rust!(|x, y, _| x * y + 2.0 * x),
    },
    Case {
        name: "tuned/polynomial",
        math: "((((0.5*x+1.5)*x-2)*x+0.25)*x-3)*y+z",
        fasteval: "((((0.5*x+1.5)*x-2)*x+0.25)*x-3)*y+z",
        exmex: "((((0.5*x+1.5)*x-2)*x+0.25)*x-3)*y+z",
        rust: rust!(|x, y, z| ((((0.5 * x + 1.5) * x - 2.0) * x + 0.25) * x - 3.0) * y + z),
    },
    Case {
        name: "tuned/distance",
        math: "sqrt(x*x+y*y+z*z)/(1+x)",
        fasteval: "(x*x+y*y+z*z)^0.5/(1+x)",
        exmex: "sqrt(x*x+y*y+z*z)/(1+x)",
        rust: rust!(|x, y, z| (x * x + y * y + z * z).sqrt() / (1.0 + x)),
    },
    Case {
        name: "tuned/choice",
        math: "x>y ? (x-y)*z : (y-x)/z",
        fasteval: "(x>y && (x-y)*z) || (y-x)/z",
        exmex: "(x>y)*(x-y)*z+(x<y)*(y-x)/z",
        rust: rust!(|x, y, z| if x > y { (x - y) * z } else { (y - x) / z }),
    },
    Case {
        name: "tuned/waves",
        math: "sin(x)*cos(y)+z",
        fasteval: "sin(x)*cos(y)+z",
        exmex: "sin(x)*cos(y)+z",
        rust: rust!(|x, y, z| x.sin() * y.cos() + z),
    },
    Case {
        name: "tuned/bell",
        math: "exp(-(x-y)*(x-y)/(2*z*z))/(z*2.5066)",
        fasteval: "e()^(-(x-y)*(x-y)/(2*z*z))/(z*2.5066)",
        exmex: "exp(-(x-y)*(x-y)/(2*z*z))/(z*2.5066)",
        rust: rust!(|x, y, z| (-(x - y) * (x - y) / (2.0 * z * z)).exp() / (z * 2.5066)),
    },
    Case {
        name: "tuned/interest",
        math: "x*(1+y/12)**(12*z)",
        fasteval: "x*(1+y/12)^(12*z)",
        exmex: "x*(1+y/12)^(12*z)",
        rust: rust!(|x, y, z| x * (1.0 + y / 12.0).powf(12.0 * z)),
    },
    Case {
        name: "tuned/thirty",
        math: "(x<z ? x*x-3*y+1 : y*z+0.5*x+9)*max(x-y,0.1)+abs(z-1)*(x+y+z)/(1+y*y)-min(x*z,y)*(2*x-z)+(y>1)*(z-x)",
        fasteval: "((x<z && x*x-3*y+1) || y*z+0.5*x+9)*max(x-y,0.1)+abs(z-1)*(x+y+z)/(1+y*y)-min(x*z,y)*(2*x-z)+(y>1)*(z-x)",
        exmex: "((x<z)*(x*x-3*y+1)+(x>z)*(y*z+0.5*x+9))*((x-y) max 0.1)+abs(z-1)*(x+y+z)/(1+y*y)-((x*z) min y)*(2*x-z)+(y>1)*(z-x)",
        rust: rust!(|x, y, z| {
            (if x < z { x * x - 3.0 * y + 1.0 } else { y * z + 0.5 * x + 9.0 }) * (x - y).max(0.1)
                + (z - 1.0).abs() * (x + y + z) / (1.0 + y * y)
                - (x * z).min(y) * (2.0 * x - z)
                + f64::from(y > 1.0) * (z - x)
        }),
    },
    // These are only timed, so they show what to expect of a new formula. One that is used for tuning moves up.
    Case {
        name: "held-out/smoothstep",
        math: "min(max((x-y)/z,0),1)**2*(3-2*min(max((x-y)/z,0),1))",
        fasteval: "min(max((x-y)/z,0),1)^2*(3-2*min(max((x-y)/z,0),1))",
        exmex: "((((x-y)/z) max 0) min 1)^2*(3-2*((((x-y)/z) max 0) min 1))",
        rust: rust!(|x, y, z| ((x - y) / z).clamp(0.0, 1.0).powi(2) * (3.0 - 2.0 * ((x - y) / z).clamp(0.0, 1.0))),
    },
    Case {
        name: "held-out/haversine",
        math: "2*asin(sqrt(sin((x-y)/2)**2+cos(x)*cos(y)*sin(z/2)**2))",
        fasteval: "2*asin((sin((x-y)/2)^2+cos(x)*cos(y)*sin(z/2)^2)^0.5)",
        exmex: "2*asin(sqrt((sin((x-y)/2))^2+cos(x)*cos(y)*(sin(z/2))^2))",
        rust: rust!(|x, y, z| {
            2.0 * (((x - y) / 2.0).sin().powi(2) + x.cos() * y.cos() * (z / 2.0).sin().powi(2)).sqrt().asin()
        }),
    },
    Case {
        name: "held-out/brackets",
        math: "x<0.5 ? x*0.1 : x<1 ? 0.05+(x-0.5)*0.25 : 0.175+(x-1)*0.4",
        fasteval: "(x<0.5 && x*0.1) || (x<1 && 0.05+(x-0.5)*0.25) || 0.175+(x-1)*0.4",
        exmex: "(x<0.5)*x*0.1+(x>0.5)*(x<1)*(0.05+(x-0.5)*0.25)+(x>1)*(0.175+(x-1)*0.4)",
        rust: rust!(|x, _, _| match x {
            ..0.5 => x * 0.1,
            ..1.0 => 0.05 + (x - 0.5) * 0.25,
            _ => 0.175 + (x - 1.0) * 0.4,
        }),
    },
    Case {
        name: "held-out/softplus",
        math: "log(1+exp(x*y-z))",
        fasteval: "log(e(),1+e()^(x*y-z))",
        exmex: "ln(1+exp(x*y-z))",
        rust: rust!(|x, y, z| (1.0 + (x * y - z).exp()).ln()),
    },
    Case {
        name: "held-out/gas",
        math: "8.314*x/(y+2-0.04)-1.36/((y+2)*(y+2))+z",
        fasteval: "8.314*x/(y+2-0.04)-1.36/((y+2)*(y+2))+z",
        exmex: "8.314*x/(y+2-0.04)-1.36/((y+2)*(y+2))+z",
        rust: rust!(|x, y, z| 8.314 * x / (y + 2.0 - 0.04) - 1.36 / ((y + 2.0) * (y + 2.0)) + z),
    },
    Case {
        name: "held-out/logic",
        math: "x>y && y>z || x+y<z ? sqrt(x*y) : abs(x-z)*floor(10*y)",
        fasteval: "(((x>y && y>z) || x+y<z) && (x*y)^0.5) || abs(x-z)*floor(10*y)",
        exmex: "((x>y)*(y>z)+(x+y<z))*sqrt(x*y)+(1-(x>y)*(y>z)-(x+y<z))*abs(x-z)*floor(10*y)",
        rust: rust!(|x, y, z| {
            if x > y && y > z || x + y < z { (x * y).sqrt() } else { (x - z).abs() * (10.0 * y).floor() }
        }),
    },
];

/// exmex's own comparisons need its tagged values. On plain floats it is quicker.
#[derive(Clone, Debug)]
struct WithComparisons;

impl MakeOperators<f64> for WithComparisons {
    fn make<'a>() -> Vec<Operator<'a, f64>> {
        let comparison = |name, apply| Operator::make_bin(name, BinOp { apply, prio: -1, is_commutative: false });
        let comparisons = [comparison("<", |a, b| f64::from(a < b)), comparison(">", |a, b| f64::from(a > b))];
        FloatOpsFactory::make().into_iter().chain(comparisons).collect()
    }
}

fn each_row([xs, ys, zs]: [&[f64]; 3], out: &mut [f64], mut evaluate: impl FnMut([f64; 3]) -> f64) {
    for (result, ((&x, &y), &z)) in out.iter_mut().zip(xs.iter().zip(ys).zip(zs)) {
        *result = evaluate([x, y, z]);
    }
}

fn race(criterion: &mut Criterion, case: &Case, columns: [&[f64]; 3]) {
    let compile = || Formula::compile(Dialect::UScript, case.math, &INPUTS).unwrap();
    let mut group = criterion.benchmark_group(case.name);
    group.bench_function("first result", |bencher| bencher.iter(|| compile().eval(&[0.3, 0.6, 0.9]).unwrap()));

    let mut wanted = vec![0.0; ROWS];
    (case.rust)(columns, &mut wanted);
    group.throughput(Throughput::Elements(ROWS as u64));
    let mut time = |name: &str, fill: &dyn Fn(&mut [f64])| {
        let mut out = vec![f64::NAN; ROWS];
        group.bench_function(name, |bencher| {
            bencher.iter(|| fill(black_box(&mut out)));
            assert!(out.iter().zip(&wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-9), "{name} is wrong");
        });
    };
    time("rust", &|out| (case.rust)(columns, out));

    let formula = compile();
    time("eval_columns", &|out| formula.eval_columns(&columns, out).unwrap());
    time("eval", &|out| each_row(columns, out, |row| formula.eval(&row).unwrap()));

    let mut slab = fasteval::Slab::new();
    let parsed = fasteval::Parser::new().parse(case.fasteval, &mut slab.ps).unwrap();
    let compiled = parsed.from(&slab.ps).compile(&slab.ps, &mut slab.cs);
    time("fasteval", &|out| {
        each_row(columns, out, |row| {
            let mut look_up = |name: &str, _: Vec<f64>| Some(row[usize::from(name.as_bytes()[0] - b'x')]);
            compiled.eval(&slab, &mut look_up).unwrap()
        });
    });

    let flat = FlatEx::<f64, WithComparisons>::parse(case.exmex).unwrap();
    let used = flat.var_names().len();
    time("exmex", &|out| each_row(columns, out, |row| flat.eval(&row[..used]).unwrap()));
}

fn main() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut input = || 0.1 + 1.4 * (generator.next_u64() as f64 / u64::MAX as f64);
    let columns = INPUTS.map(|_| (0..ROWS).map(|_| input()).collect::<Vec<_>>());
    let mut criterion = Criterion::default().configure_from_args();
    for case in CASES {
        race(&mut criterion, case, columns.each_ref().map(Vec::as_slice));
    }
    criterion.final_summary();
}
